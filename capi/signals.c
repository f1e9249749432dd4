/* Keeps the host's signal handlers from running on Go's stacks, and Go's handlers from seeing
 * the host's faults. */
#include "signals.h"

#ifdef _WIN32

void enter_go(saved_signals *state) { (void)state; }
void leave_go(saved_signals *state) { (void)state; }
void block_host_signals(void) {}

int32_t poll_host(const baberuth_call *call, int64_t done, int64_t total) {
  return call->poll(&(baberuth_progress){.context = call->context, .done = done, .total = total});
}

#else

#include <pthread.h>

#define LENGTH(array) (sizeof(array) / sizeof *(array))

/* For each thread, this points to its saved_signals while it runs Go, and is NULL while it runs
 * the host's code. */
static pthread_key_t running_go;
static int loaded_by_loader;

__attribute__((constructor(101))) static void create_key(void) { pthread_key_create(&running_go, NULL); }

/* Blocks every signal except those that the thread's own instructions cause.
 *
 * A handler that lacks SA_ONSTACK runs on whatever stack it interrupts, and would overflow a
 * goroutine's small one. R installs such handlers again each time they fire, so setting the flag
 * on them is not enough. Instead, no thread takes an asynchronous signal while it runs Go. */
static void block_signals(sigset_t *previous) {
  static const int synchronous[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGSYS};
  sigset_t blocked;
  sigfillset(&blocked);
  for (size_t i = 0; i < LENGTH(synchronous); i++) sigdelset(&blocked, synchronous[i]);
  pthread_sigmask(SIG_BLOCK, &blocked, previous);
}

/* Adds SA_ONSTACK to a signal's handler, so that it runs on the alternate signal stack. This is
 * for the signals that can reach Go's own threads in spite of the blocking. */
static void keep_handler_on_stack(int number) {
  struct sigaction action;
  if (sigaction(number, NULL, &action) != 0 || action.sa_flags & SA_ONSTACK) return;
  if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) return;
  action.sa_flags |= SA_ONSTACK;
  sigaction(number, &action, NULL);
}

/* Whether Go unblocks this signal in each thread that it starts. Such a signal can arrive there
 * until block_host_signals blocks it again, so its handler must stay as Go left it. */
static int reaches_go(int number) {
#ifdef SIGRTMIN
  if (number == SIGRTMIN) return 1;
#endif
  return number == SIGCHLD || number == SIGPROF;
}

void enter_go(saved_signals *state) {
  block_signals(&state->host_mask);
  keep_handler_on_stack(SIGCHLD);
  keep_handler_on_stack(SIGPROF);
  /* Without the loader, Go's first threads did not start with all signals blocked. */
  if (!loaded_by_loader) keep_handler_on_stack(SIGINT);
  pthread_setspecific(running_go, state);
}

void leave_go(saved_signals *state) {
  pthread_setspecific(running_go, NULL);
  pthread_sigmask(SIG_SETMASK, &state->host_mask, NULL);
}

int32_t poll_host(const baberuth_call *call, int64_t done, int64_t total) {
  saved_signals *state = pthread_getspecific(running_go), polling = *state;
  /* SIGPIPE stays blocked, because R's handler for it would longjmp across Go's frames. */
  sigaddset(&polling.host_mask, SIGPIPE);
  leave_go(&polling);
  int32_t stop = call->poll(&(baberuth_progress){.context = call->context, .done = done, .total = total});
  block_signals(NULL);
  pthread_setspecific(running_go, state);
  return stop;
}

void block_host_signals(void) {
  static const saved_signals permanent; /* never restored: it only marks the thread as running Go */
  block_signals(NULL);
  pthread_setspecific(running_go, &permanent);
}

static struct sigaction go_actions[NSIG], host_actions[NSIG];

/* Passes a fault to Go's handler if the thread is running Go, and otherwise to the host's.
 *
 * Go turns its own faults into panics, which become errors. The host's faults must not pass
 * through Go's handler, which blocks every signal while it runs: after a stack overflow R jumps
 * out of its own handler, and would leave them all blocked. */
static void route_fault(int number, siginfo_t *info, void *context) {
  const struct sigaction *action = &(pthread_getspecific(running_go) ? go_actions : host_actions)[number];
  if (action->sa_handler == SIG_DFL || action->sa_handler == SIG_IGN) {
    sigaction(number, action, NULL);
    raise(number);
  } else if (action->sa_flags & SA_SIGINFO) {
    action->sa_sigaction(number, info, context);
  } else {
    action->sa_handler(number);
  }
}

/* Installs route_fault for a signal, with the mask and flags of the host's action. */
static void install_fault_router(int number, const struct sigaction *go, const struct sigaction *host) {
  struct sigaction router = host_actions[number] = *host;
  go_actions[number] = *go;
  router.sa_sigaction = route_fault;
  router.sa_flags |= SA_SIGINFO | SA_ONSTACK;
  sigaction(number, &router, NULL);
}

void baberuth_restore_signals(const struct sigaction host[NSIG]) {
  loaded_by_loader = 1;
  for (int number = 1; number < NSIG; number++) {
    struct sigaction now;
    if (reaches_go(number) || sigaction(number, NULL, &now) != 0) continue;
    /* Go replaces the handlers of the five signals below, and adds SA_ONSTACK to the others. Any
     * other new handler was installed by another thread of the host, and is left alone. */
    int replaced = now.sa_handler != host[number].sa_handler;
    if (replaced && (number == SIGSEGV || number == SIGBUS || number == SIGFPE)) {
      install_fault_router(number, &now, &host[number]);
    } else if (replaced ? number == SIGPIPE || number == SIGURG : now.sa_flags != host[number].sa_flags) {
      sigaction(number, &host[number], NULL);
    }
  }
}

#endif
