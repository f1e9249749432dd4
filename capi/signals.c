/* Keeps the host's signal handlers away from Go, and Go's away from the host. */
#include "signals.h"

#ifdef _WIN32

void begin_visit(visit *state) { (void)state; }
void end_visit(visit *state) { (void)state; }
void shield_thread(void) {}

int32_t poll_host(const baberuth_call *call, int64_t done, int64_t total) {
  return call->poll(&(baberuth_progress){call->context, done, total});
}

#else

#include <pthread.h>

#define LENGTH(array) (sizeof(array) / sizeof *(array))

/* It is set while a thread runs Go, and NULL while it runs the host's code. */
static pthread_key_t current_visit;
static int loaded_by_loader;

__attribute__((constructor(101))) static void create_key(void) { pthread_key_create(&current_visit, NULL); }

/* A handler that lacks SA_ONSTACK runs on whatever stack it interrupts, and
 * overflows a goroutine's. R installs such handlers again each time they fire, so
 * setting the flag is not enough: no thread takes a signal while it runs Go. */
static void block_signals(sigset_t *previous) {
  static const int synchronous[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGSYS};
  sigset_t blocked;
  sigfillset(&blocked);
  for (size_t i = 0; i < LENGTH(synchronous); i++) sigdelset(&blocked, synchronous[i]);
  pthread_sigmask(SIG_BLOCK, &blocked, previous);
}

static void keep_handler_on_stack(int number) {
  struct sigaction action;
  if (sigaction(number, NULL, &action) != 0 || action.sa_flags & SA_ONSTACK) return;
  if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) return;
  action.sa_flags |= SA_ONSTACK;
  sigaction(number, &action, NULL);
}

/* Go unblocks these in each thread that it starts, until we shield that thread. */
static int reaches_go(int number) {
#ifdef SIGRTMIN
  if (number == SIGRTMIN) return 1;
#endif
  return number == SIGCHLD || number == SIGPROF;
}

void begin_visit(visit *state) {
  block_signals(&state->host_mask);
  keep_handler_on_stack(SIGCHLD);
  keep_handler_on_stack(SIGPROF);
  if (!loaded_by_loader) keep_handler_on_stack(SIGINT); /* Go's threads did not inherit a full mask */
  pthread_setspecific(current_visit, state);
}

void end_visit(visit *state) {
  pthread_setspecific(current_visit, NULL);
  pthread_sigmask(SIG_SETMASK, &state->host_mask, NULL);
}

int32_t poll_host(const baberuth_call *call, int64_t done, int64_t total) {
  visit *state = pthread_getspecific(current_visit), polling = *state;
  sigaddset(&polling.host_mask, SIGPIPE); /* R's handler would jump across Go's frames */
  end_visit(&polling);
  int32_t stop = call->poll(&(baberuth_progress){call->context, done, total});
  block_signals(NULL);
  pthread_setspecific(current_visit, state);
  return stop;
}

void shield_thread(void) {
  static const visit endless;
  block_signals(NULL);
  pthread_setspecific(current_visit, &endless);
}

static struct sigaction go_actions[NSIG], host_actions[NSIG];

/* Go turns its own faults into panics, which become errors. Other faults must not
 * pass through its handler, which blocks every signal: R jumps out of its own
 * after a stack overflow, and would leave them blocked. */
static void route_fault(int number, siginfo_t *info, void *context) {
  const struct sigaction *action = &(pthread_getspecific(current_visit) ? go_actions : host_actions)[number];
  if (action->sa_handler == SIG_DFL || action->sa_handler == SIG_IGN) {
    sigaction(number, action, NULL);
    raise(number);
  } else if (action->sa_flags & SA_SIGINFO) {
    action->sa_sigaction(number, info, context);
  } else {
    action->sa_handler(number);
  }
}

static void share_faults(int number, const struct sigaction *go, const struct sigaction *host) {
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
    /* Go replaces five handlers, and adds a flag to the rest. Any other change is another thread's. */
    int replaced = now.sa_handler != host[number].sa_handler;
    if (replaced && (number == SIGSEGV || number == SIGBUS || number == SIGFPE)) {
      share_faults(number, &now, &host[number]);
    } else if (replaced ? number == SIGPIPE || number == SIGURG : now.sa_flags != host[number].sa_flags) {
      sigaction(number, &host[number], NULL);
    }
  }
}

#endif
