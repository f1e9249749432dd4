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
