/* What signals.c offers entry.c and the loader. */
#ifndef BABERUTH_SIGNALS_H
#define BABERUTH_SIGNALS_H

#include "entry.h"

#ifdef _WIN32

typedef int visit;

#else

#include <signal.h>

/* A call in progress on this thread. */
typedef struct visit {
  sigset_t host_mask;
} visit;

/* Undoes what Go did to the signal handlers as it started, given the action for
 * each signal from before then. Only the loader calls this, with all signals blocked. */
BABERUTH_API void baberuth_restore_signals(const struct sigaction host[NSIG]);

#endif

/* A thread runs Go only between these two. */
BABERUTH_PRIVATE void begin_visit(visit *state);
BABERUTH_PRIVATE void end_visit(visit *state);

#endif
