/* The C functions that the Go code calls. */
#ifndef BABERUTH_ENTRY_H
#define BABERUTH_ENTRY_H

#include <stddef.h>

#ifdef _WIN32
#define BABERUTH_API __declspec(dllexport)
#define BABERUTH_PRIVATE
#else
#define BABERUTH_API __attribute__((visibility("default")))
#define BABERUTH_PRIVATE __attribute__((visibility("hidden")))
#endif

#include "baberuth.h"

/* Runs the host's poll function under the host's signal mask. */
BABERUTH_PRIVATE int32_t poll_host(const baberuth_call *call, int64_t done, int64_t total);

/* Blocks asynchronous signals for good in the calling thread, which is one that Go started. */
BABERUTH_PRIVATE void block_host_signals(void);

/* Asks the system to back a buffer with huge pages, where it can. Call it before filling the
 * buffer. */
BABERUTH_PRIVATE void advise_huge_pages(uintptr_t start, size_t bytes);

#endif
