/* Holds the library's handles in external pointers. */
#include <unistd.h>

#include "glue.h"

#include <R_ext/RS.h>

/* What an external pointer points to. At most one of the three handles is set. */
typedef struct holder {
  baberuth_matrix matrix;
  baberuth_sampler sampler;
  baberuth_test test;
  long process; /* the pid of the process that made it */
} holder;

/* Returns the holder, or NULL if its handle cannot be used: after it was released, after
 * readRDS, or in a forked child. */
static holder *live(SEXP pointer) {
  holder *held = TYPEOF(pointer) == EXTPTRSXP ? R_ExternalPtrAddr(pointer) : NULL;
  return held && held->process == (long)getpid() ? held : NULL;
}

static void finalize(SEXP pointer) {
  holder *held = live(pointer);
  if (held && held->matrix.slot) core_matrix_free(&held->matrix, NULL);
  if (held && held->sampler.slot) core_sampler_free(&held->sampler, NULL);
  if (held && held->test.slot) core_test_free(&held->test, NULL);
  held = R_ExternalPtrAddr(pointer);
  if (held) R_Free(held);
  R_ClearExternalPtr(pointer);
}

/* Returns an external pointer with null handles, for a later call to set one of them. */
SEXP r_new_handle(void) {
  SEXP pointer = PROTECT(R_MakeExternalPtr(NULL, R_NilValue, R_NilValue));
  R_RegisterCFinalizer(pointer, finalize);
  holder *held = R_Calloc(1, holder);
  held->process = (long)getpid();
  R_SetExternalPtrAddr(pointer, held);
  UNPROTECT(1);
  return pointer;
}

baberuth_matrix *matrix_of(SEXP pointer) { return live(pointer) ? &live(pointer)->matrix : NULL; }

baberuth_sampler *sampler_of(SEXP pointer) { return live(pointer) ? &live(pointer)->sampler : NULL; }

baberuth_test *test_of(SEXP pointer) { return live(pointer) ? &live(pointer)->test : NULL; }

SEXP r_is_live(SEXP pointer) { return Rf_ScalarLogical(live(pointer) != NULL); }

SEXP r_release(SEXP pointer) {
  if (TYPEOF(pointer) == EXTPTRSXP) finalize(pointer);
  return R_NilValue;
}
