/* The functions of signals.c that entry.c and the loader call. */
#ifndef BABERUTH_SIGNALS_H
#define BABERUTH_SIGNALS_H

#include "entry.h"

#ifdef _WIN32

typedef int saved_signals;

#else

#include <signal.h>

/* What a call must restore when it returns to the host. */
typedef struct saved_signals {
  sigset_t host_mask;
} saved_signals;

/* Undoes the changes that Go made to the signal handlers as it started. `host` has the action of
 * each signal from before the library was loaded. Only the loader calls this, with all signals
 * blocked. */
BABERUTH_API void baberuth_restore_signals(const struct sigaction host[NSIG]);

#endif

/* A thread of the host runs Go only between these two. The first blocks asynchronous signals,
 * and the second restores the host's signal mask. */
BABERUTH_PRIVATE void enter_go(saved_signals *state);
BABERUTH_PRIVATE void leave_go(saved_signals *state);

#endif
