/* Writes nulls, or with NULL for `nulls` the matrix itself, straight into R's vectors. */
#include "glue.h"

baberuth_selection selection_of(SEXP nulls) {
  if (nulls == R_NilValue) return (baberuth_selection){0, 1, NULL};
  SEXP numbers = VECTOR_ELT(nulls, 2);
  return (baberuth_selection){(int64_t)Rf_asReal(VECTOR_ELT(nulls, 0)), (int64_t)Rf_asReal(VECTOR_ELT(nulls, 1)),
                              numbers == R_NilValue ? NULL : as_int64(numbers)};
}

/* The attributes are set here because R code could copy the array to do so. */
SEXP r_write_dense(SEXP context, SEXP source, SEXP nulls, SEXP cells, SEXP attributes) {
  core_call s;
  baberuth_selection selection = selection_of(nulls);
  SEXP result = PROTECT(Rf_allocVector(INTSXP, (R_xlen_t)Rf_asReal(cells)));
  baberuth_dense_output output = {INTEGER(result), XLENGTH(result), BABERUTH_INT32, BABERUTH_BY_COLUMNS};
  begin(&s, context);
  if (nulls == R_NilValue) {
    core_matrix_write_dense(matrix_of(source), &output, &s.call, &s.error);
  } else {
    core_draw_dense(sampler_of(source), &selection, &output, &s.call, &s.error);
  }
  finish(&s);
  for (R_xlen_t i = 0; i < XLENGTH(attributes); i++) {
    SEXP name = Rf_installChar(STRING_ELT(Rf_getAttrib(attributes, R_NamesSymbol), i));
    Rf_setAttrib(result, name, VECTOR_ELT(attributes, i));
  }
  UNPROTECT(1);
  return result;
}

SEXP r_write_sparse(SEXP context, SEXP source, SEXP nulls, SEXP cols, SEXP entries) {
  core_call s;
  baberuth_selection selection = selection_of(nulls);
  const char *names[] = {"starts", "indices", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP starts = SET_VECTOR_ELT(result, 0, Rf_allocVector(INTSXP, (R_xlen_t)Rf_asReal(cols) + 1));
  SEXP indices = SET_VECTOR_ELT(result, 1, Rf_allocVector(INTSXP, (R_xlen_t)Rf_asReal(entries)));
  baberuth_sparse_output output = {as_int64(starts), XLENGTH(starts), INTEGER(indices), XLENGTH(indices), BABERUTH_BY_COLUMNS};
  begin(&s, context);
  if (nulls == R_NilValue) {
    core_matrix_write_sparse(matrix_of(source), &output, &s.call, &s.error);
  } else {
    core_draw_sparse(sampler_of(source), &selection, &output, &s.call, &s.error);
  }
  finish(&s);
  for (R_xlen_t j = 0; j < XLENGTH(starts); j++) INTEGER(starts)[j] = (int)output.starts[j];
  UNPROTECT(1);
  return result;
}
