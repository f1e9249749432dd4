#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include "baberuth_loader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *fail(baberuth_error *error, baberuth_status status, const char *what, const char *name, const char *why) {
  if (error) {
    error->status = status;
    snprintf(error->message, sizeof error->message, "%s %.400s: %.400s", what, name, why);
  }
  return NULL;
}

#ifdef _WIN32

#include <windows.h>

void *baberuth_loader_find(const char *path, const char *name, baberuth_error *error) {
  static HMODULE volatile library;
  if (!library) {
    wchar_t wide[4096];
    if (MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, 4096)) library = LoadLibraryW(wide);
    if (!library) return fail(error, BABERUTH_INTERNAL, "cannot load", path, "reinstall baberuth");
  }
  void *function = (void *)GetProcAddress(library, name);
  return function ? function : fail(error, BABERUTH_INTERNAL, "the library lacks", name, "reinstall baberuth");
}

#else

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/syscall.h>
#endif

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static void *library;
static pid_t owner;

/* Holding the mutex across a fork keeps the child from inheriting a half-done load. */
static void lock(void) { pthread_mutex_lock(&mutex); }
static void unlock(void) { pthread_mutex_unlock(&mutex); }
static void watch_forks(void) { pthread_atfork(lock, unlock, unlock); }

/* Returns whether the whole file was copied. */
static int copy_file(const char *path, int target) {
  char block[16384];
  int source = open(path, O_RDONLY | O_CLOEXEC);
  ssize_t size = source < 0 ? -1 : 1;
  while (size > 0 && (size = read(source, block, sizeof block)) > 0) {
    if (write(target, block, (size_t)size) != size) size = -1;
  }
  if (source >= 0) close(source);
  return size == 0;
}

static void *open_copy_in_memory(const char *path) {
  void *copy = NULL;
#ifdef SYS_memfd_create
  const unsigned close_on_exec = 1;
  int file = (int)syscall(SYS_memfd_create, "baberuth", close_on_exec);
  if (file < 0) return NULL;
  /* dlopen goes by name first, and the pid keeps the name from being an ancestor's. */
  char name[64];
  snprintf(name, sizeof name, "/proc/self/task/%ld/fd/%d", (long)getpid(), file);
  if (copy_file(path, file)) copy = dlopen(name, RTLD_NOW | RTLD_LOCAL);
  close(file);
#else
  (void)path;
#endif
  return copy;
}

static void *open_copy_on_disk(const char *path) {
  const char *folder = getenv("TMPDIR");
  char name[4096];
  snprintf(name, sizeof name, "%s/baberuth-XXXXXX", folder && *folder ? folder : "/tmp");
  int file = mkstemp(name);
  if (file < 0) return NULL;
  int copied = copy_file(path, file);
  close(file);
  void *copy = copied ? dlopen(name, RTLD_NOW | RTLD_LOCAL) : NULL;
  unlink(name);
  return copy;
}

/* Whether an opened library's runtime lives in this process. It may have been
 * opened in an ancestor by other code than ours. */
static int is_alive(void *opened) {
  baberuth_status (*describe)(baberuth_library_info *, baberuth_error *);
  *(void **)&describe = dlsym(opened, "baberuth_library_describe");
  return !describe || describe(NULL, NULL) != BABERUTH_FORKED;
}

/* Go reserves address space as it starts, and aborts the process if it cannot. */
static int has_address_space(void) {
  const size_t needed = (size_t)1600 << 20;
  void *trial = mmap(NULL, needed, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
  return trial != MAP_FAILED && munmap(trial, needed) == 0;
}

static void *open_library(const char *path, baberuth_error *error) {
  if (!has_address_space()) {
    return fail(error, BABERUTH_TOO_LARGE, "cannot load", path,
                "it reserves 1.6 GB of address space, little of which it uses; raise the limit set by ulimit -v");
  }
  if (!library) {
    void *opened = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!opened) return fail(error, BABERUTH_INTERNAL, "cannot load", path, dlerror());
    if (is_alive(opened)) return opened;
  }
  void *copy = open_copy_in_memory(path);
  if (!copy) copy = open_copy_on_disk(path);
  if (copy && is_alive(copy)) return copy;
  const char *why = dlerror();
  return fail(error, BABERUTH_FORKED,
              "baberuth cannot run in this forked process, so start workers afresh (a PSOCK cluster, or \"spawn\"); "
              "it could not load a private copy of",
              path, why ? why : strerror(errno));
}

void *baberuth_loader_find(const char *path, const char *name, baberuth_error *error) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, watch_forks);
  lock();
  if (!library || owner != getpid()) {
    /* Go's threads inherit this mask, which keeps the host's handlers off their stacks. */
    sigset_t all, host_mask;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &host_mask);
    void *opened = open_library(path, error);
    pthread_sigmask(SIG_SETMASK, &host_mask, NULL);
    if (!opened) return unlock(), NULL;
    library = opened;
    owner = getpid();
  }
  void *function = dlsym(library, name);
  unlock();
  return function ? function : fail(error, BABERUTH_INTERNAL, "the library lacks", name, "reinstall baberuth");
}

#endif
