/* Makes, saves and restores samplers. */
#include "glue.h"

#include <R_ext/Memory.h>

/* `settings` is a named list of strings and of whole numbers. */
static baberuth_setting *settings_of(SEXP settings) {
  baberuth_setting *all = (baberuth_setting *)R_alloc((size_t)XLENGTH(settings) + 1, sizeof *all);
  for (R_xlen_t i = 0; i < XLENGTH(settings); i++) {
    SEXP value = VECTOR_ELT(settings, i);
    const char *name = CHAR(STRING_ELT(Rf_getAttrib(settings, R_NamesSymbol), i));
    all[i] = Rf_isString(value) ? (baberuth_setting){name, text_of(value), NULL, 0}
                                : (baberuth_setting){name, NULL, as_int64(value), XLENGTH(value)};
  }
  return all;
}

SEXP r_new_sampler(SEXP context, SEXP matrix, SEXP settings) {
  core_call s;
  SEXP sampler = PROTECT(new_handle());
  baberuth_setting *given = settings_of(settings);
  begin(&s, context);
  core_sampler_open(matrix_of(matrix), given, XLENGTH(settings), sampler_of(sampler), &s.call, &s.error);
  finish(&s);
  UNPROTECT(1);
  return sampler;
}

SEXP r_confirm_sampler(SEXP context, SEXP sampler, SEXP settings) {
  core_call s;
  baberuth_setting *given = settings_of(settings);
  begin(&s, context);
  core_sampler_confirm(sampler_of(sampler), given, XLENGTH(settings), &s.call, &s.error);
  finish(&s);
  return R_NilValue;
}

SEXP r_describe_sampler(SEXP context, SEXP sampler) {
  core_call s;
  baberuth_sampler_info info = {.size = sizeof info};
  baberuth_versions versions = {0, 0};
  begin(&s, context);
  if (core_sampler_describe(sampler_of(sampler), &info, &s.error) == BABERUTH_OK) {
    core_sampler_versions(sampler_of(sampler), &versions, &s.error);
  }
  finish(&s);
  const char *names[] = {"method", "steps", "format_version", "stream_version", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(result, 0, Rf_mkString(info.method));
  SET_VECTOR_ELT(result, 1, Rf_ScalarReal(info.steps ? (double)info.steps : NA_REAL));
  SET_VECTOR_ELT(result, 2, Rf_ScalarInteger(versions.format_version));
  SET_VECTOR_ELT(result, 3, Rf_ScalarInteger(versions.stream_version));
  UNPROTECT(1);
  return result;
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
