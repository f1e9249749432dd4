/* Writes nulls straight into R's vectors. `source` is a sampler, or if `nulls` is NULL, a matrix
 * to write as it is. */
#include "glue.h"

#include <R_ext/Memory.h>

R_xlen_t size_of(double size, R_xlen_t least) {
  if (!(size >= (double)least && size <= (double)R_XLEN_T_MAX)) Rf_error("%g is not a size that can be allocated", size);
  return (R_xlen_t)size;
}

baberuth_selection selection_of(SEXP nulls) {
  if (nulls == R_NilValue) return (baberuth_selection){.count = 1};
  SEXP numbers = VECTOR_ELT(nulls, 2);
  int64_t count = (int64_t)Rf_asReal(VECTOR_ELT(nulls, 1));
  if (numbers != R_NilValue && XLENGTH(numbers) != count) Rf_error("the nulls do not have a number each");
  return (baberuth_selection){.first = (int64_t)Rf_asReal(VECTOR_ELT(nulls, 0)), .count = count,
                              .numbers = numbers == R_NilValue ? NULL : as_int64(numbers)};
}

void set_attributes(SEXP object, SEXP attributes) {
  for (R_xlen_t i = 0; i < XLENGTH(attributes); i++) {
    SEXP name = Rf_installChar(STRING_ELT(Rf_getAttrib(attributes, R_NamesSymbol), i));
    Rf_setAttrib(object, name, VECTOR_ELT(attributes, i));
  }
}

/* Returns one vector, of length `cells`, that holds all the matrices as integers or as doubles. */
SEXP r_write_dense(SEXP context, SEXP source, SEXP nulls, SEXP cells, SEXP doubles, SEXP attributes) {
  core_call s;
  baberuth_selection selection = selection_of(nulls);
  int wide = Rf_asLogical(doubles);
  SEXP result = PROTECT(Rf_allocVector(wide ? REALSXP : INTSXP, size_of(Rf_asReal(cells), 0)));
  baberuth_dense_output output = {.cells = wide ? (void *)REAL(result) : INTEGER(result), .length = XLENGTH(result),
                                  .type = wide ? BABERUTH_DOUBLE : BABERUTH_INT32, .order = BABERUTH_BY_COLUMNS};
  begin_call(&s, context);
  if (nulls == R_NilValue) {
    core_matrix_write_dense(matrix_of(source), &output, &s.call, &s.error);
  } else {
    core_draw_dense(sampler_of(source), &selection, &output, &s.call, &s.error);
  }
  finish_call(&s);
  set_attributes(result, attributes);
  UNPROTECT(1);
  return result;
}

/* Returns the matrices compressed by columns. Each has its own cols + 1 `starts`, and `capacity`
 * elements of the `indices` and of any `values`. */
SEXP r_write_sparse(SEXP context, SEXP source, SEXP nulls, SEXP cols, SEXP capacity, SEXP has_values) {
  core_call s;
  baberuth_selection selection = selection_of(nulls);
  const char *names[] = {"starts", "indices", "values", ""};
  double count = (double)selection.count;
  R_xlen_t each = size_of(Rf_asReal(capacity), 0), entries = size_of((double)each * count, 0);
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP starts = SET_VECTOR_ELT(result, 0, Rf_allocVector(INTSXP, size_of((Rf_asReal(cols) + 1) * count, 0)));
  SEXP indices = SET_VECTOR_ELT(result, 1, Rf_allocVector(INTSXP, entries));
  double *values = Rf_asLogical(has_values) ? REAL(SET_VECTOR_ELT(result, 2, Rf_allocVector(REALSXP, entries))) : NULL;
  baberuth_compressed_output output = {.starts = (int64_t *)S_alloc((long)XLENGTH(starts) + 1, sizeof(int64_t)),
                                       .starts_length = XLENGTH(starts), .indices = INTEGER(indices), .values = values,
                                       .length = XLENGTH(indices), .room = each, .order = BABERUTH_BY_COLUMNS};
  begin_call(&s, context);
  if (nulls == R_NilValue) {
    core_matrix_write_compressed(matrix_of(source), &output, &s.call, &s.error);
  } else {
    core_draw_compressed(sampler_of(source), &selection, &output, &s.call, &s.error);
  }
  finish_call(&s);
  int *narrow = INTEGER(starts);
  for (R_xlen_t j = 0; j < output.starts_length; j++) narrow[j] = (int)output.starts[j];
  UNPROTECT(1);
  return result;
}
