/* Carries interrupts, progress, errors and notices between R and one call. */
#include <setjmp.h>

#include "glue.h"

#include <R_ext/Utils.h>

typedef struct report {
  SEXP progress;
  double done, total;
} report;

/* Checks for an interrupt and reports the progress. R may jump out of either. */
static SEXP run_r(void *data) {
  report *r = data;
  R_CheckUserInterrupt();
  if (r->progress != R_NilValue) {
    SEXP done = PROTECT(Rf_ScalarReal(r->done)), total = PROTECT(Rf_ScalarReal(r->total));
    Rf_eval(PROTECT(Rf_lang3(r->progress, done, total)), R_BaseEnv);
    UNPROTECT(3);
  }
  return R_NilValue;
}

/* R_UnwindProtect's clean-up function. It diverts a jump of R's back to poll_r. */
static void stop_jump(void *target, Rboolean jumping) {
  if (jumping) longjmp(*(jmp_buf *)target, 1);
}

/* The library's poll function. R must not longjmp across Go's frames, so an interrupt, a time
 * limit or an error is caught here. The library is told to stop, and finish_call resumes the
 * jump once it has. */
static int32_t poll_r(const baberuth_progress *progress) {
  core_call *s = progress->context;
  report r = {.progress = s->progress, .done = (double)progress->done, .total = (double)progress->total};
  jmp_buf target;
  if (setjmp(target)) return s->jumped = 1;
  R_UnwindProtect(run_r, &r, stop_jump, &target, s->continuation);
  return 0;
}

static SEXP setting(SEXP context, const char *name) { return Rf_eval(Rf_install(name), context); }

void begin_call(core_call *s, SEXP context) {
  s->context = context;
  s->progress = setting(context, "progress");
  s->jumped = s->error.status = s->notices.count = 0;
  s->call = (baberuth_call){.size = sizeof s->call, .threads = Rf_asInteger(setting(context, "threads")),
                            .poll = poll_r, .context = s, .notices = &s->notices};
  s->continuation = PROTECT(R_MakeUnwindCont());
}

void finish_call(core_call *s) {
  if (s->jumped) R_ContinueUnwind(s->continuation);
  UNPROTECT(1);
  int failed = s->error.status != BABERUTH_OK, count = failed ? 1 : s->notices.count;
  if (count == 0) return;
  const char *names[] = {"failed", "codes", "messages", ""};
  SEXP outcome = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(outcome, 0, Rf_ScalarLogical(failed));
  SEXP codes = SET_VECTOR_ELT(outcome, 1, Rf_allocVector(INTSXP, count));
  SEXP messages = SET_VECTOR_ELT(outcome, 2, Rf_allocVector(STRSXP, count));
  for (int i = 0; i < count; i++) {
    INTEGER(codes)[i] = failed ? s->error.status : s->notices.topics[i];
    SET_STRING_ELT(messages, i, Rf_mkCharCE(failed ? s->error.message : s->notices.messages[i], CE_UTF8));
  }
  Rf_defineVar(Rf_install("outcome"), outcome, s->context);
  UNPROTECT(1);
}

SEXP r_describe_library(SEXP context) {
  core_call s;
  baberuth_library_info info = {.size = sizeof info};
  begin_call(&s, context);
  core_library_describe(&info, &s.error);
  finish_call(&s);
  const char *names[] = {"version", "kernel", "threads", "format_version", "stream_version", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(result, 0, Rf_mkString(info.version));
  SET_VECTOR_ELT(result, 1, Rf_mkString(info.kernel));
  SET_VECTOR_ELT(result, 2, Rf_ScalarInteger(info.threads));
  SET_VECTOR_ELT(result, 3, Rf_ScalarInteger(info.format_version));
  SET_VECTOR_ELT(result, 4, Rf_ScalarInteger(info.stream_version));
  UNPROTECT(1);
  return result;
}
