/* A list of the functions in baberuth.h that return a status, for code that treats them all
 * alike. BABERUTH_FUNCTIONS(X) expands X(name, parameters, arguments) for each. Where the list
 * is used to define the functions, the compiler checks it against baberuth.h. */
#ifndef BABERUTH_FUNCTIONS_H
#define BABERUTH_FUNCTIONS_H

#include "baberuth.h"

#define BABERUTH_FUNCTIONS(X) \
  X(library_describe, \
    (baberuth_library_info *info, baberuth_error *error), \
    (info, error)) \
  X(check_memory, \
    (const char *what, double count, double bytes_each, baberuth_error *error), \
    (what, count, bytes_each, error)) \
  X(matrix_free, \
    (baberuth_matrix *matrix, baberuth_error *error), \
    (matrix, error)) \
  X(sampler_free, \
    (baberuth_sampler *sampler, baberuth_error *error), \
    (sampler, error)) \
  X(matrix_from_dense, \
    (const baberuth_dense *dense, baberuth_matrix *matrix, const baberuth_call *call, baberuth_error *error), \
    (dense, matrix, call, error)) \
  X(matrix_from_sparse, \
    (const baberuth_sparse *sparse, baberuth_matrix *matrix, const baberuth_call *call, baberuth_error *error), \
    (sparse, matrix, call, error)) \
  X(matrix_from_table, \
    (baberuth_table *table, baberuth_matrix *matrix, const baberuth_call *call, baberuth_error *error), \
    (table, matrix, call, error)) \
  X(matrix_from_margins, \
    (const int64_t *row_totals, int64_t rows, const int64_t *col_totals, int64_t cols, baberuth_matrix *matrix, \
     const baberuth_call *call, baberuth_error *error), \
    (row_totals, rows, col_totals, cols, matrix, call, error)) \
  X(matrix_shape, \
    (const baberuth_matrix *matrix, baberuth_shape *shape, baberuth_error *error), \
    (matrix, shape, error)) \
  X(matrix_write_dense, \
    (const baberuth_matrix *matrix, const baberuth_dense_output *output, const baberuth_call *call, baberuth_error \
     *error), \
    (matrix, output, call, error)) \
  X(matrix_write_sparse, \
    (const baberuth_matrix *matrix, const baberuth_sparse_output *output, const baberuth_call *call, \
     baberuth_error *error), \
    (matrix, output, call, error)) \
  X(matrix_count, \
    (const baberuth_matrix *matrix, char *digits, int64_t length, int64_t *needed, const baberuth_call *call, \
     baberuth_error *error), \
    (matrix, digits, length, needed, call, error)) \
  X(sampler_new, \
    (const baberuth_matrix *matrix, const baberuth_options *options, baberuth_sampler *sampler, const \
     baberuth_call *call, baberuth_error *error), \
    (matrix, options, sampler, call, error)) \
  X(sampler_describe, \
    (const baberuth_sampler *sampler, baberuth_sampler_info *info, baberuth_error *error), \
    (sampler, info, error)) \
  X(sampler_matrix, \
    (const baberuth_sampler *sampler, baberuth_matrix *matrix, baberuth_error *error), \
    (sampler, matrix, error)) \
  X(sampler_save, \
    (const baberuth_sampler *sampler, uint8_t *state, int64_t length, int64_t *needed, const baberuth_call *call, \
     baberuth_error *error), \
    (sampler, state, length, needed, call, error)) \
  X(sampler_restore, \
    (const uint8_t *state, int64_t length, baberuth_sampler *sampler, const baberuth_call *call, baberuth_error \
     *error), \
    (state, length, sampler, call, error)) \
  X(draw_dense, \
    (const baberuth_sampler *sampler, const baberuth_selection *nulls, const baberuth_dense_output *output, const \
     baberuth_call *call, baberuth_error *error), \
    (sampler, nulls, output, call, error)) \
  X(draw_sparse, \
    (const baberuth_sampler *sampler, const baberuth_selection *nulls, const baberuth_sparse_output *output, const \
     baberuth_call *call, baberuth_error *error), \
    (sampler, nulls, output, call, error)) \
  X(matrix_statistics, \
    (const baberuth_matrix *matrix, const baberuth_statistics *statistics, double *values, int64_t length, const \
     baberuth_call *call, baberuth_error *error), \
    (matrix, statistics, values, length, call, error)) \
  X(draw_statistics, \
    (const baberuth_sampler *sampler, const baberuth_selection *nulls, const baberuth_statistics *statistics, \
     double *values, int64_t length, const baberuth_call *call, baberuth_error *error), \
    (sampler, nulls, statistics, values, length, call, error)) \
  X(summarize, \
    (const baberuth_comparison *comparison, baberuth_summary *summary, const baberuth_call *call, baberuth_error \
     *error), \
    (comparison, summary, call, error)) \
  X(tally_pairs, \
    (const baberuth_sampler *sampler, const baberuth_selection *nulls, const char *species, double *tally, int64_t \
     length, const baberuth_call *call, baberuth_error *error), \
    (sampler, nulls, species, tally, length, call, error)) \
  X(summarize_pairs, \
    (const baberuth_matrix *matrix, const baberuth_pair_tally *tally, double *results, int64_t length, const \
     baberuth_call *call, baberuth_error *error), \
    (matrix, tally, results, length, call, error)) \
  X(mixing_trace, \
    (const baberuth_sampler *sampler, baberuth_trace *trace, const baberuth_call *call, baberuth_error *error), \
    (sampler, trace, call, error)) \
  X(matrix_load, \
    (const baberuth_input *input, baberuth_matrix *matrix, const baberuth_call *call, baberuth_error *error), \
    (input, matrix, call, error)) \
  X(sampler_open, \
    (const baberuth_matrix *matrix, const baberuth_setting *settings, int64_t count, baberuth_sampler *sampler, \
     const baberuth_call *call, baberuth_error *error), \
    (matrix, settings, count, sampler, call, error)) \
  X(sampler_confirm, \
    (const baberuth_sampler *sampler, const baberuth_setting *settings, int64_t count, const baberuth_call *call, \
     baberuth_error *error), \
    (sampler, settings, count, call, error)) \
  X(sampler_versions, \
    (const baberuth_sampler *sampler, baberuth_versions *versions, baberuth_error *error), \
    (sampler, versions, error)) \
  X(match_strata, \
    (const baberuth_labels *labels, const baberuth_names *rows, const baberuth_names *cols, int64_t *strata, \
     int64_t length, const baberuth_call *call, baberuth_error *error), \
    (labels, rows, cols, strata, length, call, error)) \
  X(match_values, \
    (const baberuth_names *observed, const baberuth_names *returned, const char *where, int64_t *positions, \
     int64_t length, const baberuth_call *call, baberuth_error *error), \
    (observed, returned, where, positions, length, call, error)) \
  X(record_free, \
    (baberuth_record *record, baberuth_error *error), \
    (record, error)) \
  X(query, \
    (const char *question, const baberuth_record *given, baberuth_record *answer, const baberuth_call *call, \
     baberuth_error *error), \
    (question, given, answer, call, error)) \
  X(matrix_open, \
    (const baberuth_input *input, const baberuth_record *options, baberuth_matrix *matrix, baberuth_record *about, \
     const baberuth_call *call, baberuth_error *error), \
    (input, options, matrix, about, call, error)) \
  X(matrix_write_compressed, \
    (const baberuth_matrix *matrix, const baberuth_compressed_output *output, const baberuth_call *call, \
     baberuth_error *error), \
    (matrix, output, call, error)) \
  X(sampler_make, \
    (const baberuth_matrix *matrix, const baberuth_record *options, baberuth_sampler *sampler, \
     const baberuth_call *call, baberuth_error *error), \
    (matrix, options, sampler, call, error)) \
  X(sampler_check, \
    (const baberuth_sampler *sampler, const baberuth_record *options, const baberuth_call *call, \
     baberuth_error *error), \
    (sampler, options, call, error)) \
  X(sampler_about, \
    (const baberuth_sampler *sampler, baberuth_record *about, const baberuth_call *call, baberuth_error *error), \
    (sampler, about, call, error)) \
  X(draw_compressed, \
    (const baberuth_sampler *sampler, const baberuth_selection *nulls, const baberuth_compressed_output *output, \
     const baberuth_call *call, baberuth_error *error), \
    (sampler, nulls, output, call, error)) \
  X(test_new, \
    (const baberuth_matrix *matrix, const baberuth_record *options, baberuth_test *test, baberuth_record *plan, \
     const baberuth_call *call, baberuth_error *error), \
    (matrix, options, test, plan, call, error)) \
  X(test_run, \
    (const baberuth_test *test, const baberuth_sampler *sampler, int64_t first, int64_t count, \
     const baberuth_call *call, baberuth_error *error), \
    (test, sampler, first, count, call, error)) \
  X(test_observe, \
    (const baberuth_test *test, const baberuth_record *returned, baberuth_record *plan, const baberuth_call *call, \
     baberuth_error *error), \
    (test, returned, plan, call, error)) \
  X(test_add_values, \
    (const baberuth_test *test, int64_t first, int64_t count, const baberuth_record *returned, \
     const baberuth_call *call, baberuth_error *error), \
    (test, first, count, returned, call, error)) \
  X(test_add_nulls, \
    (const baberuth_test *test, int64_t first, int64_t count, const baberuth_matrix *nulls, \
     const baberuth_call *call, baberuth_error *error), \
    (test, first, count, nulls, call, error)) \
  X(test_part, \
    (const baberuth_test *test, baberuth_record *part, const baberuth_call *call, baberuth_error *error), \
    (test, part, call, error)) \
  X(test_merge, \
    (const baberuth_test *test, const baberuth_record *part, const baberuth_call *call, baberuth_error *error), \
    (test, part, call, error)) \
  X(test_tabulate, \
    (const baberuth_test *test, const baberuth_sampler *sampler, baberuth_record *table, const baberuth_call *call, \
     baberuth_error *error), \
    (test, sampler, table, call, error)) \
  X(test_tabulate_into, \
    (const baberuth_test *test, const baberuth_sampler *sampler, const baberuth_columns *columns, \
     baberuth_record *rest, const baberuth_call *call, baberuth_error *error), \
    (test, sampler, columns, rest, call, error)) \
  X(test_free, \
    (baberuth_test *test, baberuth_error *error), \
    (test, error))

#endif
