/* Tests that the loader leaves the process as it was. Its argument is the path of
 * the library, which it is not linked with. */
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "baberuth_loader.h"
#include "check.h"

#define FIND(name) ((__typeof__(name) *)baberuth_loader_find(path, #name, &error))

static const char *path;
static struct sigaction before[NSIG];
static sigjmp_buf recovery;
static sigset_t mask_in_handler;

static void do_nothing(int number) { (void)number; }

static void recover(int number) {
  sigprocmask(SIG_SETMASK, NULL, &mask_in_handler);
  siglongjmp(recovery, number);
}

static void fault_reaches_host(void) {
  static int *volatile nowhere;
  if (!sigsetjmp(recovery, 1)) *nowhere = 1;
  CHECK(sigismember(&mask_in_handler, SIGSEGV) && sigismember(&mask_in_handler, SIGHUP));
  CHECK(!sigismember(&mask_in_handler, SIGFPE));
  sigemptyset(&mask_in_handler);
}

static int32_t fault_while_polling(const baberuth_progress *progress) {
  (void)progress;
  fault_reaches_host();
  return 1;
}

static void test_faults(void) {
  const uint8_t cells[] = {1, 0, 0, 1};
  baberuth_dense dense = {mmap(NULL, 4, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0), 4, 2, 2, 0, 2, 1, BABERUTH_UINT8};
  baberuth_matrix matrix;
  if (sigsetjmp(recovery, 1)) _exit(1);
  REFUSES(FIND(baberuth_matrix_from_dense)(&dense, &matrix, NULL, &error), "cannot be reached"); /* a fault in Go */
  fault_reaches_host();

  dense.cells = cells;
  baberuth_sampler unmade;
  const baberuth_options endless = {.size = sizeof endless, .steps = (int64_t)1 << 50};
  const baberuth_call call = {.size = sizeof call, .poll = fault_while_polling};
  CHECK(FIND(baberuth_matrix_from_dense)(&dense, &matrix, NULL, &error) == BABERUTH_OK);
  CHECK(FIND(baberuth_sampler_new)(&matrix, &endless, &unmade, &call, &error) == BABERUTH_INTERRUPTED);
}

static void test_settings(void) {
  static const int untouched[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM, SIGUSR1, SIGUSR2, SIGURG, SIGALRM, SIGWINCH};
  for (size_t i = 0; i < sizeof untouched / sizeof *untouched; i++) {
    struct sigaction now, *then = &before[untouched[i]];
    sigaction(untouched[i], NULL, &now);
    CHECK(now.sa_handler == then->sa_handler && now.sa_flags == then->sa_flags);
  }
  struct rlimit files;
  CHECK(getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_cur == 100);
}

static void test_child(void) {
#if BABERUTH_ONE_RUNTIME || (defined(__APPLE__) && defined(__x86_64__))
  CHECK(!FIND(baberuth_matrix_from_dense) && error.status == BABERUTH_FORKED && strstr(error.message, "PSOCK"));
#else
  test_faults();
#endif
  test_settings();
}

int main(int count, char **arguments) {
  if (count != 2) return 2;
  path = arguments[1];
  setvbuf(stdout, NULL, _IONBF, 0);
  alarm(60);
  setrlimit(RLIMIT_NOFILE, &(struct rlimit){100, 200});
  for (int number = 1; number < NSIG; number++) {
    if (number != SIGALRM) signal(number, number == SIGPIPE ? SIG_IGN : do_nothing);
    sigaction(number, NULL, &before[number]);
  }
  struct sigaction on_fault = {.sa_handler = recover};
  sigaddset(&on_fault.sa_mask, SIGHUP);
  sigaction(SIGSEGV, &on_fault, NULL);

  test_faults();
  test_settings();
  if (fork() == 0) {
    alarm(60);
    test_child();
    _exit(failed);
  }
  int status = -1;
  wait(&status);
  CHECK(status == 0);
  return report("host");
}
