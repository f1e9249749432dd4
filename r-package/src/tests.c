/* Tests and traces. */
#include "glue.h"

#include <R_ext/Memory.h>

/* Makes a test, stores it in `test`, which is a new handle, and returns its plan. */
SEXP r_new_test(SEXP context, SEXP test, SEXP matrix, SEXP options) {
  core_call s;
  baberuth_record given = record_of(options), plan = {.fields = NULL};
  begin_call(&s, context);
  core_test_new(matrix_of(matrix), &given, test_of(test), &plan, &s.call, &s.error);
  return finish_with_record(&s, &plan);
}

SEXP r_run_test(SEXP context, SEXP test, SEXP sampler, SEXP nulls) {
  core_call s;
  baberuth_selection selection = selection_of(nulls);
  begin_call(&s, context);
  core_test_run(test_of(test), sampler_of(sampler), selection.first, selection.count, &s.call, &s.error);
  finish_call(&s);
  return R_NilValue;
}

SEXP r_observe_test(SEXP context, SEXP test, SEXP returned) {
  core_call s;
  baberuth_record given = record_of(returned), plan = {.fields = NULL};
  begin_call(&s, context);
  core_test_observe(test_of(test), &given, &plan, &s.call, &s.error);
  return finish_with_record(&s, &plan);
}

SEXP r_add_values(SEXP context, SEXP test, SEXP nulls, SEXP returned) {
  core_call s;
  baberuth_selection selection = selection_of(nulls);
  baberuth_record given = record_of(returned);
  begin_call(&s, context);
  core_test_add_values(test_of(test), selection.first, selection.count, &given, &s.call, &s.error);
  finish_call(&s);
  return R_NilValue;
}

/* `matrices` is a list of handles. One that is not live is passed as null, which the library refuses. */
SEXP r_add_nulls(SEXP context, SEXP test, SEXP nulls, SEXP matrices) {
  core_call s;
  baberuth_selection selection = selection_of(nulls);
  baberuth_matrix *handles = (baberuth_matrix *)R_alloc((size_t)XLENGTH(matrices) + 1, sizeof *handles);
  for (R_xlen_t i = 0; i < XLENGTH(matrices); i++) {
    baberuth_matrix *handle = matrix_of(VECTOR_ELT(matrices, i));
    handles[i] = handle ? *handle : (baberuth_matrix){0};
  }
  begin_call(&s, context);
  core_test_add_nulls(test_of(test), selection.first, XLENGTH(matrices), handles, &s.call, &s.error);
  finish_call(&s);
  return R_NilValue;
}

SEXP r_test_part(SEXP context, SEXP test) {
  core_call s;
  baberuth_record part = {.fields = NULL};
  begin_call(&s, context);
  core_test_part(test_of(test), &part, &s.call, &s.error);
  return finish_with_record(&s, &part);
}

SEXP r_merge_test(SEXP context, SEXP test, SEXP part) {
  core_call s;
  baberuth_record given = record_of(part);
  begin_call(&s, context);
  core_test_merge(test_of(test), &given, &s.call, &s.error);
  finish_call(&s);
  return R_NilValue;
}

/* Returns the result as two lists: its short fields, and the long columns with the given names.
 * The library writes those straight into R's vectors, each of length `rows`. */
SEXP r_tabulate_test(SEXP context, SEXP test, SEXP sampler, SEXP names, SEXP rows) {
  core_call s;
  baberuth_record rest = {.fields = NULL};
  SEXP both = PROTECT(Rf_allocVector(VECSXP, 2));
  SEXP columns = SET_VECTOR_ELT(both, 1, Rf_allocVector(VECSXP, XLENGTH(names)));
  Rf_setAttrib(columns, R_NamesSymbol, names);
  double **values = (double **)R_alloc((size_t)XLENGTH(names) + 1, sizeof *values);
  baberuth_columns output = {.names = names_of(names, 0), .values = values, .length = (int64_t)Rf_asReal(rows)};
  for (R_xlen_t i = 0; i < XLENGTH(names); i++) {
    values[i] = REAL(SET_VECTOR_ELT(columns, i, Rf_allocVector(REALSXP, (R_xlen_t)output.length)));
  }
  begin_call(&s, context);
  core_test_tabulate_into(test_of(test), sampler_of(sampler), &output, &rest, &s.call, &s.error);
  SET_VECTOR_ELT(both, 0, finish_with_record(&s, &rest));
  UNPROTECT(1);
  return both;
}

SEXP r_trace(SEXP context, SEXP sampler, SEXP chains, SEXP length, SEXP points) {
  core_call s;
  enum { values_per_point = 2 }; /* the perturbation and the checkerboards */
  const char *names[] = {"steps", "values", "points", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP steps = SET_VECTOR_ELT(result, 0, Rf_allocVector(REALSXP, Rf_asInteger(points)));
  SEXP values = SET_VECTOR_ELT(result, 1, Rf_allocVector(REALSXP, values_per_point * XLENGTH(steps) * Rf_asInteger(chains)));
  baberuth_trace trace = {.chains = Rf_asInteger(chains), .length = (int64_t)Rf_asReal(length),
                          .points = XLENGTH(steps), .steps = REAL(steps), .values = REAL(values)};
  begin_call(&s, context);
  core_mixing_trace(sampler_of(sampler), &trace, &s.call, &s.error);
  finish_call(&s);
  SET_VECTOR_ELT(result, 2, Rf_ScalarReal((double)trace.points));
  UNPROTECT(1);
  return result;
}
