/* Tests the promises of baberuth.h about misuse, interrupts, threads, fork and leaks.
 * Its argument is the path of the library that it is linked with. */
#include <pthread.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "baberuth_loader.h"

static int passed, failed;
static baberuth_error error;

#define EXPECT(condition) \
  ((condition) ? (void)passed++ : (void)(failed++, printf("line %d: %s (%s)\n", __LINE__, #condition, error.message)))

static const int32_t cells[9] = {0, 1, 0, 1, 0, 1, 0, 1, 0};
static const baberuth_dense dense = {cells, 9, 3, 3, 0, 3, 1, BABERUTH_INT32};
static const baberuth_selection one = {0, 1, NULL};
static baberuth_matrix matrix;
static baberuth_sampler sampler;

static baberuth_status draw(const baberuth_sampler *from, baberuth_selection nulls, int64_t length, const baberuth_call *call) {
  int64_t room[9];
  return baberuth_draw_dense(from, &nulls, &(baberuth_dense_output){room, length, BABERUTH_INT64, BABERUTH_BY_ROWS}, call, &error);
}

static void test_handles(void) {
  baberuth_sampler first, stale, second;
  EXPECT(baberuth_sampler_new(&matrix, NULL, &first, NULL, &error) == BABERUTH_OK);
  stale = first;
  EXPECT(baberuth_sampler_free(&first, &error) == BABERUTH_OK);
  EXPECT(baberuth_sampler_free(&first, &error) == BABERUTH_BAD_HANDLE);
  EXPECT(baberuth_sampler_new(&matrix, NULL, &second, NULL, &error) == BABERUTH_OK);
  stale.slot = second.slot; /* as when the freed slot is reused */
  EXPECT(draw(&stale, one, 9, NULL) == BABERUTH_BAD_HANDLE);
  EXPECT(baberuth_sampler_free(&stale, &error) == BABERUTH_BAD_HANDLE);
  EXPECT(draw(&second, one, 9, NULL) == BABERUTH_OK);
  EXPECT(draw(NULL, one, 9, NULL) == BABERUTH_BAD_HANDLE);
  EXPECT(draw(&(baberuth_sampler){matrix.slot, matrix.serial}, one, 9, NULL) == BABERUTH_BAD_HANDLE);
  EXPECT(draw(&(baberuth_sampler){(void *)8, 1}, one, 9, NULL) == BABERUTH_BAD_HANDLE);
  EXPECT(baberuth_matrix_free(&(baberuth_matrix){second.slot, second.serial}, NULL) == BABERUTH_BAD_HANDLE);
  EXPECT(baberuth_sampler_free(&second, NULL) == BABERUTH_OK);
}

static void test_buffers(void) {
  baberuth_matrix unmade;
  EXPECT(draw(&sampler, one, 8, NULL) == BABERUTH_BAD_ARGUMENT && strstr(error.message, "too short"));
  EXPECT(draw(&sampler, (baberuth_selection){0, INT64_MAX / 2, NULL}, 9, NULL) == BABERUTH_BAD_ARGUMENT);
  EXPECT(draw(&sampler, (baberuth_selection){-1, 1, NULL}, 9, NULL) == BABERUTH_BAD_ARGUMENT);
  EXPECT(baberuth_draw_dense(&sampler, NULL, NULL, NULL, &error) == BABERUTH_BAD_ARGUMENT);
  EXPECT(baberuth_draw_sparse(&sampler, &one, &(baberuth_sparse_output){0}, NULL, &error) == BABERUTH_BAD_ARGUMENT);
  const baberuth_dense bad_dense[] = {
      {cells, 8, 3, 3, 0, 3, 1, BABERUTH_INT32},         {NULL, 9, 3, 3, 0, 3, 1, BABERUTH_INT32},
      {cells, 9, 3, 3, 0, INT64_MIN, 1, BABERUTH_INT32}, {cells, 9, 3, 3, 0, 3, 1, 99},
      {(const char *)cells + 1, 4, 2, 2, 0, 2, 1, BABERUTH_INT32},
  };
  for (size_t i = 0; i < sizeof bad_dense / sizeof *bad_dense; i++) {
    EXPECT(baberuth_matrix_from_dense(&bad_dense[i], &unmade, NULL, &error) == BABERUTH_BAD_ARGUMENT && !unmade.slot);
  }
  baberuth_dense huge = {cells, 9, INT32_MAX, INT32_MAX, 0, 0, 0, BABERUTH_INT32};
  EXPECT(baberuth_matrix_from_dense(&huge, &unmade, NULL, &error) == BABERUTH_TOO_LARGE);
  const int64_t starts[][3] = {{0, 2, 1}, {1, 1, 2}, {0, 1, 3}, {0, 1, 2}, {0, 1, 2}};
  const int32_t indices[][2] = {{0, 1}, {0, 1}, {0, 1}, {0, 2}, {-1, 0}};
  for (size_t i = 0; i < sizeof starts / sizeof *starts; i++) {
    baberuth_sparse sparse = {starts[i], indices[i], NULL, 2, 2, 2, 0, BABERUTH_BY_ROWS};
    EXPECT(baberuth_matrix_from_sparse(&sparse, &unmade, NULL, &error) == BABERUTH_BAD_ARGUMENT);
  }
  char digits[2];
  int64_t needed;
  EXPECT(baberuth_matrix_count(&matrix, digits, 1, &needed, NULL, &error) == BABERUTH_BAD_ARGUMENT && needed == 2);
  EXPECT(baberuth_matrix_count(&matrix, digits, 2, &needed, NULL, &error) == BABERUTH_OK && !strcmp(digits, "5"));
}

static void test_sizes(void) {
  baberuth_sampler made;
  baberuth_options older = {offsetof(baberuth_options, method), 7, "beyond the size", 0, NULL, 0};
  baberuth_sampler_info info = {offsetof(baberuth_sampler_info, steps), 0, -1, ""};
  EXPECT(baberuth_sampler_new(&matrix, &older, &made, NULL, &error) == BABERUTH_OK);
  EXPECT(baberuth_sampler_describe(&made, &info, &error) == BABERUTH_OK && info.seed == 7 && info.steps == -1);
  EXPECT(baberuth_sampler_free(&made, &error) == BABERUTH_OK);
  EXPECT(baberuth_sampler_new(&matrix, &(baberuth_options){0}, &made, NULL, &error) == BABERUTH_BAD_ARGUMENT);
}

static int32_t stop_on_own_thread(const baberuth_progress *progress) {
  EXPECT(pthread_equal(pthread_self(), *(pthread_t *)progress->context));
  return 1;
}

static void test_interrupt(void) {
  pthread_t caller = pthread_self();
  baberuth_call call = {sizeof call, 2, stop_on_own_thread, &caller, NULL};
  baberuth_options endless = {.size = sizeof endless, .steps = (int64_t)1 << 50};
  baberuth_sampler unmade;
  EXPECT(baberuth_sampler_new(&matrix, &endless, &unmade, &call, &error) == BABERUTH_INTERRUPTED && !unmade.slot);
  EXPECT(draw(&sampler, one, 9, NULL) == BABERUTH_OK);
}

static void *cycle(void *count) {
  for (intptr_t i = 0; i < (intptr_t)count; i++) {
    baberuth_sampler own;
    uint8_t room[9];
    baberuth_dense_output output = {room, 9, BABERUTH_UINT8, BABERUTH_BY_ROWS};
    if (baberuth_sampler_new(&matrix, NULL, &own, NULL, NULL) || baberuth_draw_dense(&own, &one, &output, NULL, NULL) ||
        baberuth_draw_dense(&sampler, &one, &output, NULL, NULL) || baberuth_sampler_free(&own, NULL)) {
      return count;
    }
  }
  return NULL;
}

static double peak_bytes(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return (double)usage.ru_maxrss;
#else
  return 1024.0 * (double)usage.ru_maxrss;
#endif
}

static void test_threads_and_leaks(void) {
  pthread_t other;
  void *outcome;
  pthread_create(&other, NULL, cycle, (void *)10000);
  EXPECT(cycle((void *)10000) == NULL);
  pthread_join(other, &outcome);
  EXPECT(outcome == NULL);
  double before = peak_bytes();
  EXPECT(cycle((void *)100000) == NULL);
  printf("peak memory rose by %.2f MB over 100,000 samplers\n", (peak_bytes() - before) / 1e6);
  EXPECT(peak_bytes() - before < 8e6);
}

static void test_fork(const char *path) {
  uint8_t state[100];
  int64_t length;
  int status = -1;
  EXPECT(baberuth_sampler_save(&sampler, state, sizeof state, &length, NULL, &error) == BABERUTH_OK);
  fflush(stdout);
  if (fork() == 0) {
    alarm(20);
    EXPECT(draw(&sampler, one, 9, NULL) == BABERUTH_FORKED);
    __typeof__(baberuth_sampler_restore) *restore = baberuth_loader_find(path, "baberuth_sampler_restore", &error);
    __typeof__(baberuth_sampler_free) *release = baberuth_loader_find(path, "baberuth_sampler_free", &error);
    baberuth_sampler restored;
    EXPECT(restore(state, length, &restored, NULL, &error) == BABERUTH_OK);
    EXPECT(release(&sampler, &error) == BABERUTH_BAD_HANDLE);
    EXPECT(release(&restored, &error) == BABERUTH_OK);
    fflush(stdout);
    _exit(failed);
  }
  wait(&status);
  EXPECT(status == 0);
}

int main(int count, char **arguments) {
  if (count != 2) return 2;
  EXPECT(baberuth_abi_version() == BABERUTH_ABI_VERSION);
  EXPECT(baberuth_matrix_from_dense(&dense, &matrix, NULL, &error) == BABERUTH_OK);
  EXPECT(baberuth_sampler_new(&matrix, NULL, &sampler, NULL, &error) == BABERUTH_OK);
  test_handles();
  test_buffers();
  test_sizes();
  test_interrupt();
  test_threads_and_leaks();
  test_fork(arguments[1]);
  printf("abi: %d passed, %d failed\n", passed, failed);
  return failed > 0;
}
