/* Calls that those of baberuth.h have superseded. They keep working, and gain nothing new.
 * baberuth.h includes this file. */
#ifndef BABERUTH_LEGACY_H
#define BABERUTH_LEGACY_H

#include "baberuth.h"

#ifdef __cplusplus
extern "C" {
#endif

/* These copy their input. */
BABERUTH_API baberuth_status baberuth_matrix_from_dense(const baberuth_dense *dense, baberuth_matrix *matrix,
                                                        const baberuth_call *call, baberuth_error *error);
BABERUTH_API baberuth_status baberuth_matrix_from_sparse(const baberuth_sparse *sparse, baberuth_matrix *matrix,
                                                         const baberuth_call *call, baberuth_error *error);
BABERUTH_API baberuth_status baberuth_matrix_from_table(baberuth_table *table, baberuth_matrix *matrix,
                                                        const baberuth_call *call, baberuth_error *error);

/* Copies the input as presences. */
BABERUTH_API baberuth_status baberuth_matrix_load(const baberuth_input *input, baberuth_matrix *matrix,
                                                  const baberuth_call *call, baberuth_error *error);

typedef struct baberuth_shape {
  int64_t rows, cols, presences;
} baberuth_shape;

BABERUTH_API baberuth_status baberuth_matrix_shape(const baberuth_matrix *matrix, baberuth_shape *shape,
                                                   baberuth_error *error);

/* Buffers for compressed matrices that have the data's totals and no values. All the matrices
 * share `starts`. Their indices come one matrix after another, and ascend within each line. */
typedef struct baberuth_sparse_output {
  int64_t *starts;
  int64_t starts_length;
  int32_t *indices;
  int64_t indices_length;
  int32_t order;
} baberuth_sparse_output;

BABERUTH_API baberuth_status baberuth_matrix_write_sparse(const baberuth_matrix *matrix,
                                                          const baberuth_sparse_output *output,
                                                          const baberuth_call *call, baberuth_error *error);
BABERUTH_API baberuth_status baberuth_draw_sparse(const baberuth_sampler *sampler, const baberuth_selection *nulls,
                                                  const baberuth_sparse_output *output, const baberuth_call *call,
                                                  baberuth_error *error);

typedef struct baberuth_options {
  uint32_t size;
  uint64_t seed;
  /* "global" (or NULL), "curveball", "original", "trial_swap", "swap", "exact", or another
   * in the catalogue. */
  const char *method;
  int64_t steps;         /* 0 for the method's default */
  const int32_t *strata; /* NULL, or a label for each row */
  int64_t strata_length;
} baberuth_options;

/* baberuth_sampler_make with the options in that struct. */
BABERUTH_API baberuth_status baberuth_sampler_new(const baberuth_matrix *matrix, const baberuth_options *options,
                                                  baberuth_sampler *sampler, const baberuth_call *call,
                                                  baberuth_error *error);

/* An option by name. "method" uses `text`. The others use `numbers`: one number for "seed" (as
 * 64 unsigned bits) and for "steps", a 32-bit label for each row for "strata", and one for each
 * column for "column_strata". With both kinds of strata, totals are kept within each submatrix
 * where a stratum of rows crosses a stratum of columns. */
typedef struct baberuth_setting {
  const char *name, *text;
  const int64_t *numbers;
  int64_t length;
} baberuth_setting;

/* baberuth_sampler_make with an array of settings in place of the record. */
BABERUTH_API baberuth_status baberuth_sampler_open(const baberuth_matrix *matrix, const baberuth_setting *settings,
                                                   int64_t count, baberuth_sampler *sampler, const baberuth_call *call,
                                                   baberuth_error *error);

/* baberuth_sampler_check with an array of settings in place of the record. */
BABERUTH_API baberuth_status baberuth_sampler_confirm(const baberuth_sampler *sampler,
                                                      const baberuth_setting *settings, int64_t count,
                                                      const baberuth_call *call, baberuth_error *error);

/* Strata as the user gave them. */
typedef struct baberuth_labels {
  const int32_t *codes; /* equal for equal labels, and negative for a missing one */
  baberuth_names names; /* any name of each label; its `count` is also the number of codes */
  /* NULL, or a table's row_kept or col_kept. There may then be a label for each line of the
   * table, including those that are not in the matrix. */
  const uint8_t *kept;
  int64_t kept_length;
  int32_t side; /* BABERUTH_BY_ROWS for "strata", or BABERUTH_BY_COLUMNS for "column_strata" */
} baberuth_labels;

/* Writes the stratum of each line on the labels' side of a matrix, numbered from 0. Labels are
 * matched to lines by name if they share any name with the matrix, and otherwise by position. */
BABERUTH_API baberuth_status baberuth_match_strata(const baberuth_labels *labels, const baberuth_names *rows,
                                                   const baberuth_names *cols, int64_t *strata, int64_t length,
                                                   const baberuth_call *call, baberuth_error *error);

/* The version of a sampler's random stream, and of the format that it is saved in, which is the
 * oldest format that can hold it. */
typedef struct baberuth_versions {
  int32_t format_version, stream_version;
} baberuth_versions;

BABERUTH_API baberuth_status baberuth_sampler_versions(const baberuth_sampler *sampler, baberuth_versions *versions,
                                                       baberuth_error *error);

typedef struct baberuth_sampler_info {
  uint32_t size;
  uint64_t seed;
  int64_t steps; /* as chosen; 0 if there is no chain */
  char method[16];
} baberuth_sampler_info;

BABERUTH_API baberuth_status baberuth_sampler_describe(const baberuth_sampler *sampler, baberuth_sampler_info *info,
                                                       baberuth_error *error);

/* Writes the columns of the result to `table`. The sampler is the one that the nulls came from. */
BABERUTH_API baberuth_status baberuth_test_tabulate(const baberuth_test *test, const baberuth_sampler *sampler,
                                                    baberuth_record *table, const baberuth_call *call,
                                                    baberuth_error *error);

/* Statistics in the caller's own buffers. `species` is "columns" (or NULL) or "rows". */

/* The names are those in the catalogue whose unit is "matrix". */
typedef struct baberuth_statistics {
  const char *const *names;
  int64_t count;
  const char *species;
} baberuth_statistics;

BABERUTH_API baberuth_status baberuth_matrix_statistics(const baberuth_matrix *matrix,
                                                        const baberuth_statistics *statistics, double *values,
                                                        int64_t length, const baberuth_call *call,
                                                        baberuth_error *error);

/* Writes all the statistics of the first null, then of the second, and so on. */
BABERUTH_API baberuth_status baberuth_draw_statistics(const baberuth_sampler *sampler,
                                                      const baberuth_selection *nulls,
                                                      const baberuth_statistics *statistics, double *values,
                                                      int64_t length, const baberuth_call *call,
                                                      baberuth_error *error);

/* For the caller's own statistic, which may return its values in a different order on a null
 * than on the data. Writes, for each observed value, its position among the returned ones.
 * Values with no names go by position, and names that differ are an error, whose message calls
 * that null `where`. */
BABERUTH_API baberuth_status baberuth_match_values(const baberuth_names *observed, const baberuth_names *returned,
                                                   const char *where, int64_t *positions, int64_t length,
                                                   const baberuth_call *call, baberuth_error *error);

typedef struct baberuth_comparison {
  const char *name;
  int32_t built_in;        /* nonzero if `name` is one of ours, and not the caller's own */
  const char *alternative; /* "two-sided" (or NULL), "less" or "greater" */
  double observed;
  const double *simulated; /* NaN values are left out */
  int64_t length;
} baberuth_comparison;

typedef struct baberuth_summary {
  double mean, sd, ses, p_value;
  int64_t missing; /* how many simulated values were NaN */
  char note[160]; /* the result in words */
} baberuth_summary;

BABERUTH_API baberuth_status baberuth_summarize(const baberuth_comparison *comparison, baberuth_summary *summary,
                                                const baberuth_call *call, baberuth_error *error);

/* Pairs of species come in the order (0,1), (0,2), ..., (1,2), ... */

enum { BABERUTH_TALLY_FIELDS = 4, BABERUTH_PAIR_FIELDS = 10 };

/* Adds nulls to `tally`, which has BABERUTH_TALLY_FIELDS for each pair and starts
 * as zeros. The tallies of separate selections may be added element by element. */
BABERUTH_API baberuth_status baberuth_tally_pairs(const baberuth_sampler *sampler, const baberuth_selection *nulls,
                                                  const char *species, double *tally, int64_t length,
                                                  const baberuth_call *call, baberuth_error *error);

typedef struct baberuth_pair_tally {
  const double *tally;
  int64_t length;
  int64_t nulls; /* how many were added */
  const char *species;
  const char *adjust; /* "BH" (or NULL), "BY", "holm", "hochberg", "bonferroni" or "none" */
} baberuth_pair_tally;

/* Writes BABERUTH_PAIR_FIELDS for each pair: the two species, their shared sites,
 * the null mean, sd and SES, the lower and upper p-values, and those two adjusted.
 * With no nulls in the tally, it only checks `species` and `adjust`. */
BABERUTH_API baberuth_status baberuth_summarize_pairs(const baberuth_matrix *matrix, const baberuth_pair_tally *tally,
                                                      double *results, int64_t length, const baberuth_call *call,
                                                      baberuth_error *error);

#ifdef __cplusplus
}
#endif

#endif
