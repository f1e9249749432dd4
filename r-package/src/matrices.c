/* Loads matrices. */
#include "glue.h"

#include <R_ext/Memory.h>

int64_t *as_int64(SEXP numbers) {
  R_xlen_t length = XLENGTH(numbers);
  int64_t *copy = (int64_t *)R_alloc((size_t)length + 1, sizeof *copy);
  for (R_xlen_t i = 0; i < length; i++) {
    copy[i] = TYPEOF(numbers) == REALSXP ? (int64_t)REAL_ELT(numbers, i) : INTEGER_ELT(numbers, i);
  }
  return copy;
}

static int32_t type_of(SEXP cells) { return TYPEOF(cells) == REALSXP ? BABERUTH_DOUBLE : BABERUTH_INT32; }

static baberuth_dense dense_of(SEXP cells) {
  int rows = Rf_nrows(cells);
  return (baberuth_dense){.cells = DATAPTR_RO(cells), .length = XLENGTH(cells), .rows = rows, .cols = Rf_ncols(cells),
                          .row_stride = 1, .col_stride = rows, .type = type_of(cells)};
}

/* Loads the input, and returns a list of the matrix's `handle` and the record `about` it. For a
 * table the list has three more items, which r_load_table fills in. */
static SEXP load(SEXP context, baberuth_input input, SEXP dimnames, SEXP options) {
  core_call s;
  const char *names[] = {"handle", "about", "rows", "cols", "names_column", ""};
  if (!input.table) names[2] = ""; /* an empty name ends the list */
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names)), matrix = SET_VECTOR_ELT(result, 0, r_new_handle());
  baberuth_record given = record_of(options), about = {.fields = NULL};
  input.size = sizeof input;
  input.rows = side_names(dimnames, 0, 0);
  input.cols = side_names(dimnames, 1, 0);
  begin_call(&s, context);
  core_matrix_open(&input, &given, matrix_of(matrix), &about, &s.call, &s.error);
  SET_VECTOR_ELT(result, 1, finish_with_record(&s, &about));
  UNPROTECT(1);
  return result;
}

SEXP r_load_dense(SEXP context, SEXP cells, SEXP dimnames, SEXP options) {
  baberuth_dense dense = dense_of(cells);
  return load(context, (baberuth_input){.dense = &dense}, dimnames, options);
}

SEXP r_load_sparse(SEXP context, SEXP dim, SEXP starts, SEXP indices, SEXP values, SEXP dimnames, SEXP options) {
  int has_values = values != R_NilValue;
  if (XLENGTH(dim) != 2 || XLENGTH(starts) != (R_xlen_t)INTEGER(dim)[1] + 1 ||
      (has_values && XLENGTH(values) != XLENGTH(indices))) {
    Rf_error("the sparse matrix is malformed: its slots do not match in length");
  }
  int rows = INTEGER(dim)[0], cols = INTEGER(dim)[1];
  baberuth_sparse sparse = {.starts = as_int64(starts), .indices = INTEGER(indices),
                            .values = has_values ? DATAPTR_RO(values) : NULL, .length = XLENGTH(indices),
                            .rows = rows, .cols = cols, .type = type_of(values), .order = BABERUTH_BY_COLUMNS};
  return load(context, (baberuth_input){.sparse = &sparse}, dimnames, options);
}

SEXP r_load_table(SEXP context, SEXP numbers, SEXP text, SEXP header, SEXP dimnames, SEXP options) {
  SEXP rows = PROTECT(Rf_allocVector(RAWSXP, Rf_nrows(numbers))), cols = PROTECT(Rf_allocVector(RAWSXP, Rf_ncols(numbers)));
  const char *const **columns = (const char *const **)R_alloc((size_t)XLENGTH(text) + 1, sizeof *columns);
  if (XLENGTH(text) != XLENGTH(cols)) Rf_error("the table is malformed: its columns do not match in number");
  for (R_xlen_t j = 0; j < XLENGTH(text); j++) {
    baberuth_names cells = names_of(VECTOR_ELT(text, j), XLENGTH(rows));
    if (cells.count != XLENGTH(rows)) Rf_error("the table is malformed: its columns do not match in length");
    columns[j] = cells.names;
  }
  baberuth_table table = {.numbers = dense_of(numbers), .text = columns,
                          .first_header = header == R_NilValue ? NULL : text_of(header),
                          .row_kept = RAW(rows), .col_kept = RAW(cols), .names_column = -1};
  SEXP result = PROTECT(load(context, (baberuth_input){.table = &table}, dimnames, options));
  SET_VECTOR_ELT(result, 2, rows);
  SET_VECTOR_ELT(result, 3, cols);
  SET_VECTOR_ELT(result, 4, Rf_ScalarInteger((int)table.names_column + 1));
  UNPROTECT(3);
  return result;
}

SEXP r_load_graph(SEXP context, SEXP dimnames, SEXP options) {
  return load(context, (baberuth_input){.dense = NULL}, dimnames, options);
}

SEXP r_load_margins(SEXP context, SEXP rows, SEXP cols) {
  core_call s;
  SEXP matrix = PROTECT(r_new_handle());
  int64_t *row_totals = as_int64(rows), *col_totals = as_int64(cols);
  begin_call(&s, context);
  core_matrix_from_margins(row_totals, XLENGTH(rows), col_totals, XLENGTH(cols), matrix_of(matrix), &s.call, &s.error);
  finish_call(&s);
  UNPROTECT(1);
  return matrix;
}

/* Returns the count as a string. If the buffer turns out too short, it counts again with a
 * longer one. */
SEXP r_count_matrices(SEXP context, SEXP matrix) {
  core_call s;
  char *digits;
  const int64_t first_length = 1 << 16; /* generous, since counting again is slow */
  int64_t length, needed = first_length;
  do {
    length = needed;
    digits = S_alloc((long)length, 1);
    begin_call(&s, context);
    core_matrix_count(matrix_of(matrix), digits, length, &needed, &s.call, &s.error);
    if (needed > length) s.error.status = BABERUTH_OK;
    finish_call(&s);
  } while (needed > length);
  return Rf_mkString(digits);
}
