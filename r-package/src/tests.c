/* Tests and traces. */
#include "glue.h"

#include <R_ext/Memory.h>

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

/* Returns the short fields of the result, and the long columns with those names, as two lists. */
SEXP r_tabulate_test(SEXP context, SEXP test, SEXP sampler, SEXP names, SEXP rows) {
  core_call s;
  baberuth_record rest = {NULL, 0};
  SEXP both = PROTECT(Rf_allocVector(VECSXP, 2));
  SEXP columns = SET_VECTOR_ELT(both, 1, Rf_allocVector(VECSXP, XLENGTH(names)));
  Rf_setAttrib(columns, R_NamesSymbol, names);
  double **values = (double **)R_alloc((size_t)XLENGTH(names) + 1, sizeof *values);
  baberuth_columns room = {names_of(names, 0), values, (int64_t)Rf_asReal(rows)};
  for (R_xlen_t i = 0; i < XLENGTH(names); i++) {
    values[i] = REAL(SET_VECTOR_ELT(columns, i, Rf_allocVector(REALSXP, (R_xlen_t)room.length)));
  }
  begin(&s, context);
  core_test_tabulate_into(test_of(test), sampler_of(sampler), &room, &rest, &s.call, &s.error);
  SET_VECTOR_ELT(both, 0, finish_with(&s, &rest));
  UNPROTECT(1);
  return both;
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
