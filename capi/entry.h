/* What entry.c offers the Go side. */
#ifndef BABERUTH_ENTRY_H
#define BABERUTH_ENTRY_H

#include <stddef.h>

#ifdef _WIN32
#define BABERUTH_API __declspec(dllexport)
#else
#define BABERUTH_API __attribute__((visibility("default")))
#endif

#include "baberuth.h"

#ifndef _WIN32
#pragma GCC visibility push(hidden)
#endif

/* Runs the host's poll function under the host's signal mask. */
int32_t poll_host(const baberuth_call *call, int64_t done, int64_t total);

/* Blocks asynchronous signals in the calling thread, which Go started, for good. */
void shield_thread(void);

/* Asks for huge pages behind a buffer that is about to be filled. */
void advise_huge_pages(uintptr_t start, size_t bytes);

#ifndef _WIN32
#pragma GCC visibility pop
#endif

#endif
