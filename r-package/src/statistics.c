/* Statistics, pair tests and traces. */
#include <string.h>

#include "glue.h"

#include <R_ext/Memory.h>

/* With NULL for `nulls`, it measures the matrix itself. */
SEXP r_measure(SEXP context, SEXP source, SEXP nulls, SEXP names, SEXP species) {
  core_call s;
  baberuth_selection selection = selection_of(nulls);
  const char **texts = (const char **)R_alloc((size_t)XLENGTH(names) + 1, sizeof *texts);
  for (R_xlen_t i = 0; i < XLENGTH(names); i++) texts[i] = Rf_translateCharUTF8(STRING_ELT(names, i));
  baberuth_statistics statistics = {texts, XLENGTH(names), text_of(species)};
  SEXP values = PROTECT(Rf_allocVector(REALSXP, (R_xlen_t)selection.count * XLENGTH(names)));
  begin(&s, context);
  if (nulls == R_NilValue) {
    core_matrix_statistics(matrix_of(source), &statistics, REAL(values), XLENGTH(values), &s.call, &s.error);
  } else {
    core_draw_statistics(sampler_of(source), &selection, &statistics, REAL(values), XLENGTH(values), &s.call, &s.error);
  }
  finish(&s);
  UNPROTECT(1);
  return values;
}

static SEXP number_or_na(double value) { return Rf_ScalarReal(ISNAN(value) ? NA_REAL : value); }

SEXP r_summarize(SEXP context, SEXP name, SEXP built_in, SEXP alternative, SEXP observed, SEXP simulated) {
  core_call s;
  baberuth_summary summary = {0};
  baberuth_comparison comparison = {text_of(name),       Rf_asLogical(built_in), text_of(alternative),
                                    Rf_asReal(observed), REAL(simulated),        XLENGTH(simulated)};
  begin(&s, context);
  core_summarize(&comparison, &summary, &s.call, &s.error);
  finish(&s);
  const char *names[] = {"mean", "sd", "ses", "p_value", "missing", "note", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  const double numbers[] = {summary.mean, summary.sd, summary.ses, summary.p_value, (double)summary.missing};
  for (int i = 0; i < 5; i++) SET_VECTOR_ELT(result, i, number_or_na(numbers[i]));
  SET_VECTOR_ELT(result, 5, Rf_mkString(summary.note));
  UNPROTECT(1);
  return result;
}

SEXP r_tally_pairs(SEXP context, SEXP sampler, SEXP nulls, SEXP species, SEXP pairs) {
  core_call s;
  baberuth_selection selection = selection_of(nulls);
  const char *side = text_of(species);
  SEXP tally = PROTECT(Rf_allocVector(REALSXP, BABERUTH_TALLY_FIELDS * (R_xlen_t)Rf_asReal(pairs)));
  memset(REAL(tally), 0, (size_t)XLENGTH(tally) * sizeof(double));
  begin(&s, context);
  core_tally_pairs(sampler_of(sampler), &selection, side, REAL(tally), XLENGTH(tally), &s.call, &s.error);
  finish(&s);
  UNPROTECT(1);
  return tally;
}

SEXP r_summarize_pairs(SEXP context, SEXP matrix, SEXP tally, SEXP n, SEXP species, SEXP adjust) {
  core_call s;
  baberuth_pair_tally given = {REAL(tally), XLENGTH(tally), (int64_t)Rf_asReal(n), text_of(species), text_of(adjust)};
  SEXP results = PROTECT(Rf_allocMatrix(REALSXP, BABERUTH_PAIR_FIELDS, (int)(XLENGTH(tally) / BABERUTH_TALLY_FIELDS)));
  begin(&s, context);
  core_summarize_pairs(matrix_of(matrix), &given, REAL(results), XLENGTH(results), &s.call, &s.error);
  finish(&s);
  UNPROTECT(1);
  return results;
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
