/* Passes names to the library, which matches things by them. */
#include "glue.h"

#include <R_ext/Memory.h>

baberuth_names names_of(SEXP strings, R_xlen_t count) {
  if (TYPEOF(strings) != STRSXP) return (baberuth_names){.names = NULL, .count = count};
  const char **names = (const char **)R_alloc((size_t)XLENGTH(strings) + 1, sizeof *names);
  for (R_xlen_t i = 0; i < XLENGTH(strings); i++) {
    SEXP name = STRING_ELT(strings, i);
    /* Translate to UTF-8, so that equal names in different encodings match. R refuses to
     * translate strings that are marked as bytes, so those pass unchanged. */
    names[i] = name == NA_STRING ? NULL : Rf_getCharCE(name) == CE_BYTES ? CHAR(name) : Rf_translateCharUTF8(name);
  }
  return (baberuth_names){.names = names, .count = XLENGTH(strings)};
}

baberuth_names side_names(SEXP dimnames, int side, R_xlen_t count) {
  return names_of(side < Rf_length(dimnames) ? VECTOR_ELT(dimnames, side) : R_NilValue, count);
}

SEXP r_match_strata(SEXP context, SEXP codes, SEXP names, SEXP kept, SEXP side, SEXP dim, SEXP dimnames) {
  core_call s;
  baberuth_labels labels = {.codes = INTEGER(codes), .names = names_of(names, XLENGTH(codes)),
                            .kept = RAW(kept), .kept_length = XLENGTH(kept), .side = Rf_asInteger(side) - 1};
  baberuth_names rows = side_names(dimnames, 0, INTEGER(dim)[0]), cols = side_names(dimnames, 1, INTEGER(dim)[1]);
  R_xlen_t lines = INTEGER(dim)[labels.side];
  int64_t *strata = (int64_t *)S_alloc((long)lines + 1, sizeof *strata);
  begin_call(&s, context);
  core_match_strata(&labels, &rows, &cols, strata, lines, &s.call, &s.error);
  finish_call(&s);
  SEXP result = Rf_allocVector(INTSXP, lines);
  for (R_xlen_t i = 0; i < lines; i++) INTEGER(result)[i] = (int)strata[i] + 1; /* the library counts from 0 */
  return result;
}
