/* Counts the checks of a test program, and prints those that fail. */
#include <stdio.h>
#include <string.h>

#include "baberuth.h"

static baberuth_error error;
static int failed, checks;

static void check(int holds, int line) {
  checks++;
  if (!holds) failed++, printf("line %d (%s)\n", line, error.message);
}
#define CHECK(condition) check(condition, __LINE__)
#define REFUSES(status, words) CHECK((status) == BABERUTH_BAD_ARGUMENT && strstr(error.message, words))

static int report(const char *name) {
  printf("%s: %d passed, %d failed\n", name, checks - failed, failed);
  return failed > 0;
}
