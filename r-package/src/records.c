/* Converts between named lists and the library's records. */
#include <string.h>

#include "glue.h"

#include <R_ext/Memory.h>

baberuth_record record_of(SEXP list) {
  baberuth_field *fields = (baberuth_field *)R_alloc((size_t)Rf_xlength(list) + 1, sizeof *fields);
  int64_t count = 0;
  for (R_xlen_t i = 0; i < Rf_xlength(list); i++) {
    SEXP value = VECTOR_ELT(list, i);
    if (value == R_NilValue) continue;
    baberuth_field field = {.name = CHAR(STRING_ELT(Rf_getAttrib(list, R_NamesSymbol), i)), .type = BABERUTH_TEXT,
                            .length = Rf_xlength(value)};
    switch (TYPEOF(value)) {
      case STRSXP: field.data = names_of(value, 0).names; break;
      case REALSXP: field.type = BABERUTH_DOUBLE, field.data = DATAPTR_RO(value); break;
      case INTSXP:
      case LGLSXP: field.type = BABERUTH_INT32, field.data = DATAPTR_RO(value); break;
      default: Rf_error("`%s` must be text or numbers", field.name);
    }
    fields[count++] = field;
  }
  return (baberuth_record){.fields = fields, .count = count};
}

/* Copies a field to an R vector. R has no 64-bit integers, so those become doubles. */
static SEXP vector_of(const baberuth_field *field) {
  int32_t type = field->type;
  SEXPTYPE own = type == BABERUTH_TEXT ? STRSXP : type == BABERUTH_UINT8 ? LGLSXP : type == BABERUTH_INT32 ? INTSXP : REALSXP;
  R_xlen_t length = (R_xlen_t)field->length;
  SEXP vector = PROTECT(Rf_allocVector(own, length));
  if (length > 0 && type == BABERUTH_DOUBLE) {
    memcpy(REAL(vector), field->data, (size_t)length * sizeof(double));
  } else if (length > 0 && type == BABERUTH_INT32) {
    memcpy(INTEGER(vector), field->data, (size_t)length * sizeof(int));
  } else {
    for (R_xlen_t i = 0; i < length; i++) {
      if (own == STRSXP) SET_STRING_ELT(vector, i, Rf_mkCharCE(((const char *const *)field->data)[i], CE_UTF8));
      if (own == LGLSXP) LOGICAL(vector)[i] = ((const uint8_t *)field->data)[i];
      if (own == REALSXP) REAL(vector)[i] = (double)((const int64_t *)field->data)[i];
    }
  }
  UNPROTECT(1);
  return vector;
}

static SEXP list_of(void *data) {
  const baberuth_record *record = data;
  SEXP list = PROTECT(Rf_allocVector(VECSXP, (R_xlen_t)record->count));
  SEXP names = PROTECT(Rf_allocVector(STRSXP, XLENGTH(list)));
  for (R_xlen_t i = 0; i < XLENGTH(list); i++) {
    SET_STRING_ELT(names, i, Rf_mkChar(record->fields[i].name));
    SET_VECTOR_ELT(list, i, vector_of(&record->fields[i]));
  }
  Rf_setAttrib(list, R_NamesSymbol, names);
  UNPROTECT(2);
  return list;
}

static void free_record(void *record) { core_record_free(record, NULL); }

SEXP finish_with_record(core_call *s, baberuth_record *record) {
  finish_call(s);
  return record->fields ? R_ExecWithCleanup(list_of, record, free_record, record) : R_NilValue;
}

SEXP r_query(SEXP context, SEXP question, SEXP fields) {
  core_call s;
  baberuth_record given = record_of(fields), answer = {.fields = NULL};
  const char *name = text_of(question);
  begin_call(&s, context);
  core_query(name, &given, &answer, &s.call, &s.error);
  return finish_with_record(&s, &answer);
}
