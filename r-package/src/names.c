/* Passes names to the library, which matches things by them. */
#include "glue.h"

#include <R_ext/Memory.h>

baberuth_names names_of(SEXP strings, R_xlen_t count) {
  if (TYPEOF(strings) != STRSXP) return (baberuth_names){NULL, count};
  const char **names = (const char **)R_alloc((size_t)XLENGTH(strings) + 1, sizeof *names);
  for (R_xlen_t i = 0; i < XLENGTH(strings); i++) {
    SEXP name = STRING_ELT(strings, i);
    /* One name must have one spelling, but R refuses to translate bytes. */
    names[i] = name == NA_STRING ? NULL : Rf_getCharCE(name) == CE_BYTES ? CHAR(name) : Rf_translateCharUTF8(name);
  }
  return (baberuth_names){names, XLENGTH(strings)};
}

baberuth_names side_names(SEXP dimnames, int side, R_xlen_t count) {
  return names_of(side < Rf_length(dimnames) ? VECTOR_ELT(dimnames, side) : R_NilValue, count);
}

/* The library counts from 0, and R from 1. */
static SEXP from_one(const int64_t *numbers, R_xlen_t count) {
  SEXP result = Rf_allocVector(INTSXP, count);
  for (R_xlen_t i = 0; i < count; i++) INTEGER(result)[i] = (int)numbers[i] + 1;
  return result;
}

static int64_t *zeros(R_xlen_t count) { return (int64_t *)S_alloc((long)count + 1, sizeof(int64_t)); }

SEXP r_match_strata(SEXP context, SEXP codes, SEXP names, SEXP kept, SEXP side, SEXP dim, SEXP dimnames) {
  core_call s;
  baberuth_labels labels = {INTEGER(codes), names_of(names, XLENGTH(codes)), RAW(kept), XLENGTH(kept), Rf_asInteger(side) - 1};
  baberuth_names rows = side_names(dimnames, 0, INTEGER(dim)[0]), cols = side_names(dimnames, 1, INTEGER(dim)[1]);
  R_xlen_t lines = INTEGER(dim)[labels.side];
  int64_t *strata = zeros(lines);
  begin(&s, context);
  core_match_strata(&labels, &rows, &cols, strata, lines, &s.call, &s.error);
  finish(&s);
  return from_one(strata, lines);
}

static baberuth_names value_names(SEXP values) { return names_of(Rf_getAttrib(values, R_NamesSymbol), XLENGTH(values)); }

SEXP r_match_values(SEXP context, SEXP observed, SEXP returned, SEXP where) {
  core_call s;
  baberuth_names wanted = value_names(observed), given = value_names(returned);
  const char *null = text_of(where);
  int64_t *positions = zeros(XLENGTH(observed));
  begin(&s, context);
  core_match_values(&wanted, &given, null, positions, XLENGTH(observed), &s.call, &s.error);
  finish(&s);
  return from_one(positions, XLENGTH(observed));
}
