/* The exported functions. Each makes it safe to enter Go, and then does so. */
#include "entry.h"

#include <stdio.h>

#include "_cgo_export.h"
#include "baberuth_functions.h"

#ifdef _WIN32

typedef int visit;
static int enter(visit *state, baberuth_error *error) { return (void)state, (void)error, 1; }
static void leave(visit *state) { (void)state; }
void shield_thread(void) {}
void advise_huge_pages(uintptr_t start, size_t bytes) { (void)start, (void)bytes; }

int32_t poll_host(const baberuth_call *call, int64_t done, int64_t total) {
  return call->poll(&(baberuth_progress){call->context, done, total});
}

#else

#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

/* A handler that lacks SA_ONSTACK runs on whatever stack it interrupts, and
 * overflows a goroutine's. R installs such handlers again each time they fire, so
 * setting the flag is not enough: no thread takes a signal while it runs Go. */
static void block_signals(sigset_t *previous) {
  static const int synchronous[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGSYS, SIGURG};
  sigset_t blocked;
  sigfillset(&blocked);
  for (size_t i = 0; i < sizeof synchronous / sizeof *synchronous; i++) sigdelset(&blocked, synchronous[i]);
  pthread_sigmask(SIG_BLOCK, &blocked, previous);
}

/* Go unblocks these in each thread that it starts, until we shield that thread. */
static void keep_handlers_on_stack(void) {
  static const int unblocked[] = {SIGINT, SIGCHLD, SIGPROF};
  for (size_t i = 0; i < sizeof unblocked / sizeof *unblocked; i++) {
    struct sigaction action;
    if (sigaction(unblocked[i], NULL, &action) != 0 || action.sa_flags & SA_ONSTACK) continue;
    if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) continue;
    action.sa_flags |= SA_ONSTACK;
    sigaction(unblocked[i], &action, NULL);
  }
}

/* A call in progress on this thread. Calls nest when a poll function makes one. */
typedef struct visit {
  sigset_t host_mask;
  struct visit *outer;
} visit;

static pthread_key_t current_visit;
static pid_t loading_process;

__attribute__((constructor(101))) static void remember_process(void) {
  loading_process = getpid();
  pthread_key_create(&current_visit, NULL);
}

static int enter(visit *state, baberuth_error *error) {
  if (getpid() != loading_process) {
    if (error) {
      error->status = BABERUTH_FORKED;
      snprintf(error->message, sizeof error->message,
               "baberuth was loaded before this process was forked, and its threads did not survive; "
               "open it through baberuth_loader.h, or start a fresh process");
    }
    return 0;
  }
  block_signals(&state->host_mask);
  keep_handlers_on_stack();
  state->outer = pthread_getspecific(current_visit);
  pthread_setspecific(current_visit, state);
  return 1;
}

static void leave(visit *state) {
  pthread_setspecific(current_visit, state->outer);
  pthread_sigmask(SIG_SETMASK, &state->host_mask, NULL);
}

int32_t poll_host(const baberuth_call *call, int64_t done, int64_t total) {
  visit *state = pthread_getspecific(current_visit);
  pthread_sigmask(SIG_SETMASK, &state->host_mask, NULL);
  int32_t stop = call->poll(&(baberuth_progress){call->context, done, total});
  block_signals(NULL);
  return stop;
}

void shield_thread(void) { block_signals(NULL); }

void advise_huge_pages(uintptr_t start, size_t bytes) {
#ifdef MADV_HUGEPAGE
  const uintptr_t page = (uintptr_t)1 << 21;
  uintptr_t first = (start + page - 1) & ~(page - 1), end = (start + bytes) & ~(page - 1);
  if (first < end) madvise((void *)first, end - first, MADV_HUGEPAGE);
#else
  (void)start, (void)bytes;
#endif
}

#endif

int32_t baberuth_abi_version(void) { return BABERUTH_ABI_VERSION; }

/* cgo cannot declare const parameters. The Go side does not write through them. */
#ifdef __clang__
#pragma clang diagnostic ignored "-Wincompatible-pointer-types-discards-qualifiers"
#else
#pragma GCC diagnostic ignored "-Wdiscarded-qualifiers"
#endif

#define DEFINE_ENTRY(name, parameters, arguments)      \
  baberuth_status baberuth_##name parameters {         \
    visit visiting;                                    \
    if (!enter(&visiting, error)) return BABERUTH_FORKED; \
    baberuth_status status = go_##name arguments;      \
    leave(&visiting);                                  \
    return status;                                     \
  }

BABERUTH_FUNCTIONS(DEFINE_ENTRY)
