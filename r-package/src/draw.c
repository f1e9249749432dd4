/* Writes nulls, or with NULL for `nulls` the matrix itself, straight into R's vectors. */
#include "glue.h"

#include <R_ext/Memory.h>

baberuth_selection selection_of(SEXP nulls) {
  if (nulls == R_NilValue) return (baberuth_selection){0, 1, NULL};
  SEXP numbers = VECTOR_ELT(nulls, 2);
  return (baberuth_selection){(int64_t)Rf_asReal(VECTOR_ELT(nulls, 0)), (int64_t)Rf_asReal(VECTOR_ELT(nulls, 1)),
                              numbers == R_NilValue ? NULL : as_int64(numbers)};
}

void set_attributes(SEXP object, SEXP attributes) {
  for (R_xlen_t i = 0; i < XLENGTH(attributes); i++) {
    SEXP name = Rf_installChar(STRING_ELT(Rf_getAttrib(attributes, R_NamesSymbol), i));
    Rf_setAttrib(object, name, VECTOR_ELT(attributes, i));
  }
}

SEXP r_write_dense(SEXP context, SEXP source, SEXP nulls, SEXP cells, SEXP doubles, SEXP attributes) {
  core_call s;
  baberuth_selection selection = selection_of(nulls);
  int wide = Rf_asLogical(doubles);
  SEXP result = PROTECT(Rf_allocVector(wide ? REALSXP : INTSXP, (R_xlen_t)Rf_asReal(cells)));
  baberuth_dense_output output = {wide ? (void *)REAL(result) : INTEGER(result), XLENGTH(result),
                                  wide ? BABERUTH_DOUBLE : BABERUTH_INT32, BABERUTH_BY_COLUMNS};
  begin(&s, context);
  if (nulls == R_NilValue) {
    core_matrix_write_dense(matrix_of(source), &output, &s.call, &s.error);
  } else {
    core_draw_dense(sampler_of(source), &selection, &output, &s.call, &s.error);
  }
  finish(&s);
  set_attributes(result, attributes);
  UNPROTECT(1);
  return result;
}

/* Each matrix gets its own `starts`, and `room` places among the `indices` and any `values`. */
SEXP r_write_sparse(SEXP context, SEXP source, SEXP nulls, SEXP cols, SEXP room, SEXP has_values) {
  core_call s;
  baberuth_selection selection = selection_of(nulls);
  const char *names[] = {"starts", "indices", "values", ""};
  R_xlen_t each = (R_xlen_t)Rf_asReal(room), count = (R_xlen_t)selection.count;
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP starts = SET_VECTOR_ELT(result, 0, Rf_allocVector(INTSXP, ((R_xlen_t)Rf_asReal(cols) + 1) * count));
  SEXP indices = SET_VECTOR_ELT(result, 1, Rf_allocVector(INTSXP, each * count));
  double *values = Rf_asLogical(has_values) ? REAL(SET_VECTOR_ELT(result, 2, Rf_allocVector(REALSXP, each * count))) : NULL;
  baberuth_compressed_output output = {(int64_t *)S_alloc((long)XLENGTH(starts) + 1, sizeof(int64_t)), XLENGTH(starts),
                                       INTEGER(indices), values, XLENGTH(indices), each, BABERUTH_BY_COLUMNS};
  begin(&s, context);
  if (nulls == R_NilValue) {
    core_matrix_write_compressed(matrix_of(source), &output, &s.call, &s.error);
  } else {
    core_draw_compressed(sampler_of(source), &selection, &output, &s.call, &s.error);
  }
  finish(&s);
  int *narrow = INTEGER(starts);
  for (R_xlen_t j = 0; j < output.starts_length; j++) narrow[j] = (int)output.starts[j];
  UNPROTECT(1);
  return result;
}
