/* Opens the baberuth library at first use, and again in each forked child.
 * Compile baberuth_loader.c into the host. */
#ifndef BABERUTH_LOADER_H
#define BABERUTH_LOADER_H

#include "baberuth.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Returns the address of a function of baberuth.h, such as "baberuth_draw_dense",
 * in the library at `path` (UTF-8), or NULL with `error` set. Any thread may call
 * it, always with the same path.
 *
 * It puts back the signal handlers and the limit on open files, which Go changes
 * as it starts. The module that it is compiled into stays loaded from then on.
 *
 * A forked child cannot use its parent's Go runtime, so there this function opens
 * a private copy of the library, or on Intel Macs fails with BABERUTH_FORKED. The
 * parent's addresses and handles are invalid in the child: look up the functions
 * again, and rebuild samplers with baberuth_sampler_restore. */
void *baberuth_loader_find(const char *path, const char *name, baberuth_error *error);

#ifdef __cplusplus
}
#endif

#endif
