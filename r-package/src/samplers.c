/* Makes, saves and restores samplers. */
#include "glue.h"

SEXP r_new_sampler(SEXP context, SEXP matrix, SEXP seed, SEXP method, SEXP steps, SEXP strata) {
  core_call s;
  SEXP sampler = PROTECT(new_handle());
  baberuth_options options = {sizeof options, (uint64_t)Rf_asReal(seed), text_of(method), (int64_t)Rf_asReal(steps),
                              strata == R_NilValue ? NULL : INTEGER(strata), Rf_xlength(strata)};
  begin(&s, context);
  core_sampler_new(matrix_of(matrix), &options, sampler_of(sampler), &s.call, &s.error);
  finish(&s);
  UNPROTECT(1);
  return sampler;
}

SEXP r_sampler_steps(SEXP context, SEXP sampler) {
  core_call s;
  baberuth_sampler_info info = {.size = sizeof info};
  begin(&s, context);
  core_sampler_describe(sampler_of(sampler), &info, &s.error);
  finish(&s);
  return Rf_ScalarReal(info.steps ? (double)info.steps : NA_REAL);
}

SEXP r_sampler_matrix(SEXP context, SEXP sampler) {
  core_call s;
  SEXP matrix = PROTECT(new_handle());
  begin(&s, context);
  core_sampler_matrix(sampler_of(sampler), matrix_of(matrix), &s.error);
  finish(&s);
  UNPROTECT(1);
  return matrix;
}

SEXP r_save_sampler(SEXP context, SEXP sampler) {
  core_call s;
  int64_t needed = 0;
  begin(&s, context);
  core_sampler_save(sampler_of(sampler), NULL, 0, &needed, &s.call, &s.error);
  finish(&s);
  if (s.error.status != BABERUTH_OK) return R_NilValue;
  SEXP state = PROTECT(Rf_allocVector(RAWSXP, (R_xlen_t)needed));
  begin(&s, context);
  core_sampler_save(sampler_of(sampler), RAW(state), needed, &needed, &s.call, &s.error);
  finish(&s);
  UNPROTECT(1);
  return state;
}

SEXP r_restore_sampler(SEXP context, SEXP state) {
  core_call s;
  SEXP sampler = PROTECT(new_handle());
  const uint8_t *bytes = RAW(state);
  begin(&s, context);
  core_sampler_restore(bytes, XLENGTH(state), sampler_of(sampler), &s.call, &s.error);
  finish(&s);
  UNPROTECT(1);
  return sampler;
}
