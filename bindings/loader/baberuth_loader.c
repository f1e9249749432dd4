#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include "baberuth_loader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_PATH = 4096 }; /* PATH_MAX on Linux */

/* Describes a failure in `error`, unless that is NULL, and returns NULL. The name and the reason
 * are shortened so that the whole message fits. */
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
    HMODULE self; /* pinned for the reason given at keep_self_loaded, below */
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, (LPCWSTR)&library, &self);
    wchar_t wide[LONGEST_PATH];
    if (MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, LONGEST_PATH)) library = LoadLibraryW(wide);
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
#include <sys/resource.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/syscall.h>
#endif

/* On Intel Macs all Go runtimes in a process share one thread-local slot (golang/go#65050), so a
 * second copy of the library is unsafe. */
#ifndef BABERUTH_ONE_RUNTIME
#if defined(__APPLE__) && defined(__x86_64__)
#define BABERUTH_ONE_RUNTIME 1
#else
#define BABERUTH_ONE_RUNTIME 0
#endif
#endif

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static void *library;
static pid_t owner; /* the process that opened `library` */

/* Holding the mutex across a fork keeps the child from inheriting a half-done load. */
static void lock(void) { pthread_mutex_lock(&mutex); }
static void unlock(void) { pthread_mutex_unlock(&mutex); }

/* Keeps the module that contains this file from being unloaded, by opening a handle on it that
 * is never closed. Finalizers and fork handlers point into the module, and can run after the
 * host has tried to unload it. If the module is the program itself, dlopen may fail, and dlerror
 * clears that error. */
static void keep_self_loaded(void) {
  Dl_info self;
  if (dladdr(&library, &self) && !dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD)) dlerror();
}

static void set_up(void) {
  keep_self_loaded();
  pthread_atfork(lock, unlock, unlock);
}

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

/* Go's threads do not survive a fork, and opening the same file again would only return the
 * inherited, dead library. To dlopen, a copy of the file is a different library, so it starts a
 * new runtime. This makes the copy in memory, which only Linux allows. */
static void *open_copy_in_memory(const char *path) {
  void *copy = NULL;
#ifdef SYS_memfd_create
  const unsigned close_on_exec = 1; /* MFD_CLOEXEC */
  int file = (int)syscall(SYS_memfd_create, "baberuth", close_on_exec);
  if (file < 0) return NULL;
  /* dlopen reuses a library that was opened under the same name. The pid keeps this name from
   * matching a copy that an ancestor opened. */
  char name[64];
  snprintf(name, sizeof name, "/proc/self/task/%ld/fd/%d", (long)getpid(), file);
  if (copy_file(path, file)) copy = dlopen(name, RTLD_NOW | RTLD_LOCAL);
  close(file);
#else
  (void)path;
#endif
  return copy;
}

/* The same with a temporary file. */
static void *open_copy_on_disk(const char *path) {
  const char *folder = getenv("TMPDIR");
  char name[LONGEST_PATH];
  snprintf(name, sizeof name, "%s/baberuth-XXXXXX", folder && *folder ? folder : "/tmp");
  int file = mkstemp(name);
  if (file < 0) return NULL;
  int copied = copy_file(path, file);
  close(file);
  void *copy = copied ? dlopen(name, RTLD_NOW | RTLD_LOCAL) : NULL;
  unlink(name);
  return copy;
}

/* Whether an opened library's Go runtime runs in this process. It does not if an ancestor
 * process opened the library, which may have happened without this loader. */
static int is_alive(void *opened) {
  baberuth_status (*describe)(baberuth_library_info *, baberuth_error *);
  *(void **)&describe = dlsym(opened, "baberuth_library_describe");
  return !describe || describe(NULL, NULL) != BABERUTH_FORKED;
}

/* The body of a trial thread, which ends once the gate is unlocked. */
static void *wait_at(void *gate) {
  pthread_mutex_lock(gate);
  pthread_mutex_unlock(gate);
  return NULL;
}

/* Go aborts the process if it cannot get its address space, memory and first threads as it
 * starts. So this tries to get them first, and gives them back. Returns NULL if that worked, and
 * otherwise a message that says which limit is too low. */
static const char *check_limits(void) {
  /* Estimates of what Go needs. The 1.9 GB in the message includes the threads' stacks. */
  enum { THREADS = 9 };
  const size_t reserved = (size_t)1750 << 20, written = (size_t)128 << 20;
  void *trial = mmap(NULL, reserved, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
  if (trial == MAP_FAILED) {
    return "it reserves 1.9 GB of address space, little of which it uses; raise the limit set by ulimit -v";
  }
  int writable = mprotect(trial, written, PROT_READ | PROT_WRITE) == 0, started = 0;
  pthread_t threads[THREADS];
  pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_lock(&gate);
  while (started < THREADS && pthread_create(&threads[started], NULL, wait_at, &gate) == 0) started++;
  pthread_mutex_unlock(&gate);
  for (int i = 0; i < started; i++) pthread_join(threads[i], NULL);
  munmap(trial, reserved);
  if (!writable) return "it needs 130 MB of memory to start; raise the limit set by ulimit -d";
  if (started == THREADS) return NULL;
  return "it cannot start its threads; raise the limit on processes (ulimit -u), or on the memory and "
         "address space for their stacks (ulimit -d, ulimit -v), or make those smaller (ulimit -s)";
}

#define CANNOT_FORK "baberuth cannot run in this forked process, so start workers afresh (a PSOCK cluster, or \"spawn\"); "

/* Opens the library itself if its runtime can run in this process, and otherwise a private copy. */
static void *open_library(const char *path, baberuth_error *error) {
  const char *problem = check_limits();
  if (problem) return fail(error, BABERUTH_TOO_LARGE, "cannot load", path, problem);
  if (!library) {
    void *opened = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!opened) return fail(error, BABERUTH_INTERNAL, "cannot load", path, dlerror());
    if (is_alive(opened)) return opened;
  }
  if (BABERUTH_ONE_RUNTIME) {
    return fail(error, BABERUTH_FORKED, CANNOT_FORK "it needs a private copy of", path, "that is unsafe on Intel Macs");
  }
  void *copy = open_copy_in_memory(path);
  if (!copy) copy = open_copy_on_disk(path);
  if (copy && is_alive(copy)) return copy;
  const char *why = dlerror();
  return fail(error, BABERUTH_FORKED, CANNOT_FORK "it could not load a private copy of", path, why ? why : strerror(errno));
}

/* Opens the library, and undoes what Go does to the process as it starts: it changes the signal
 * handlers and raises the limit on open files. */
static void *open_leaving_host_unchanged(const char *path, baberuth_error *error) {
  static struct sigaction actions[NSIG];
  struct rlimit files;
  sigset_t all, mask;
  /* Go's threads inherit this mask, which keeps the host's handlers off their stacks. */
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &mask);
  for (int number = 1; number < NSIG; number++) sigaction(number, NULL, &actions[number]);
  int has_files = getrlimit(RLIMIT_NOFILE, &files) == 0;

  void *opened = open_library(path, error);

  void (*restore_signals)(const struct sigaction *);
  *(void **)&restore_signals = opened ? dlsym(opened, "baberuth_restore_signals") : NULL;
  if (restore_signals) restore_signals(actions);
  if (has_files) setrlimit(RLIMIT_NOFILE, &files);
  pthread_sigmask(SIG_SETMASK, &mask, NULL);
  return opened;
}

void *baberuth_loader_find(const char *path, const char *name, baberuth_error *error) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, set_up);
  lock();
  if (!library || owner != getpid()) {
    void *opened = open_leaving_host_unchanged(path, error);
    if (!opened) return unlock(), NULL;
    library = opened;
    owner = getpid();
  }
  void *function = dlsym(library, name);
  unlock();
  return function ? function : fail(error, BABERUTH_INTERNAL, "the library lacks", name, "reinstall baberuth");
}

#endif
