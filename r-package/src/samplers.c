/* Makes, saves and restores samplers. */
#include "glue.h"

SEXP r_new_sampler(SEXP context, SEXP matrix, SEXP options) {
  core_call s;
  SEXP sampler = PROTECT(r_new_handle());
  baberuth_record given = record_of(options);
  begin_call(&s, context);
  core_sampler_make(matrix_of(matrix), &given, sampler_of(sampler), &s.call, &s.error);
  finish_call(&s);
  UNPROTECT(1);
  return sampler;
}

SEXP r_check_sampler(SEXP context, SEXP sampler, SEXP options) {
  core_call s;
  baberuth_record given = record_of(options);
  begin_call(&s, context);
  core_sampler_check(sampler_of(sampler), &given, &s.call, &s.error);
  finish_call(&s);
  return R_NilValue;
}

SEXP r_about_sampler(SEXP context, SEXP sampler) {
  core_call s;
  baberuth_record about = {.fields = NULL};
  begin_call(&s, context);
  core_sampler_about(sampler_of(sampler), &about, &s.call, &s.error);
  return finish_with_record(&s, &about);
}

SEXP r_sampler_matrix(SEXP context, SEXP sampler) {
  core_call s;
  SEXP matrix = PROTECT(r_new_handle());
  begin_call(&s, context);
  core_sampler_matrix(sampler_of(sampler), matrix_of(matrix), &s.error);
  finish_call(&s);
  UNPROTECT(1);
  return matrix;
}

SEXP r_save_sampler(SEXP context, SEXP sampler) {
  core_call s;
  int64_t needed = 0;
  begin_call(&s, context);
  core_sampler_save(sampler_of(sampler), NULL, 0, &needed, &s.call, &s.error);
  finish_call(&s);
  if (s.error.status != BABERUTH_OK) return R_NilValue;
  SEXP state = PROTECT(Rf_allocVector(RAWSXP, (R_xlen_t)needed));
  begin_call(&s, context);
  core_sampler_save(sampler_of(sampler), RAW(state), needed, &needed, &s.call, &s.error);
  finish_call(&s);
  UNPROTECT(1);
  return state;
}

SEXP r_restore_sampler(SEXP context, SEXP state) {
  core_call s;
  SEXP sampler = PROTECT(r_new_handle());
  const uint8_t *bytes = RAW(state);
  begin_call(&s, context);
  core_sampler_restore(bytes, XLENGTH(state), sampler_of(sampler), &s.call, &s.error);
  finish_call(&s);
  UNPROTECT(1);
  return sampler;
}
