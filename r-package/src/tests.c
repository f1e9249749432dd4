/* Tests and traces. */
#include "glue.h"

/* Fills the new `test` handle, and returns the plan. */
SEXP r_new_test(SEXP context, SEXP test, SEXP matrix, SEXP options) {
  core_call s;
  baberuth_record given = record_of(options), plan = {NULL, 0};
  begin(&s, context);
  core_test_new(matrix_of(matrix), &given, test_of(test), &plan, &s.call, &s.error);
  return finish_with(&s, &plan);
}

SEXP r_run_test(SEXP context, SEXP test, SEXP sampler, SEXP nulls) {
  core_call s;
  baberuth_selection selection = selection_of(nulls);
  begin(&s, context);
  core_test_run(test_of(test), sampler_of(sampler), selection.first, selection.count, &s.call, &s.error);
  finish(&s);
  return R_NilValue;
}

SEXP r_test_part(SEXP context, SEXP test) {
  core_call s;
  baberuth_record part = {NULL, 0};
  begin(&s, context);
  core_test_part(test_of(test), &part, &s.call, &s.error);
  return finish_with(&s, &part);
}

SEXP r_merge_test(SEXP context, SEXP test, SEXP part) {
  core_call s;
  baberuth_record given = record_of(part);
  begin(&s, context);
  core_test_merge(test_of(test), &given, &s.call, &s.error);
  finish(&s);
  return R_NilValue;
}

SEXP r_tabulate_test(SEXP context, SEXP test, SEXP sampler) {
  core_call s;
  baberuth_record table = {NULL, 0};
  begin(&s, context);
  core_test_tabulate(test_of(test), sampler_of(sampler), &table, &s.call, &s.error);
  return finish_with(&s, &table);
}

SEXP r_trace(SEXP context, SEXP sampler, SEXP chains, SEXP length, SEXP points) {
  core_call s;
  const char *names[] = {"steps", "values", "points", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP steps = SET_VECTOR_ELT(result, 0, Rf_allocVector(REALSXP, Rf_asInteger(points)));
  SEXP values = SET_VECTOR_ELT(result, 1, Rf_allocVector(REALSXP, 2 * XLENGTH(steps) * Rf_asInteger(chains)));
  baberuth_trace trace = {Rf_asInteger(chains), (int64_t)Rf_asReal(length), XLENGTH(steps), REAL(steps), REAL(values)};
  begin(&s, context);
  core_mixing_trace(sampler_of(sampler), &trace, &s.call, &s.error);
  finish(&s);
  SET_VECTOR_ELT(result, 2, Rf_ScalarReal((double)trace.points));
  UNPROTECT(1);
  return result;
}
