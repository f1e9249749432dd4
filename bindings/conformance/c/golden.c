/* Checks golden.csv, which golden_test.go describes, through the C ABI. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "baberuth.h"

typedef struct golden {
  char method[16];
  int64_t rows, cols, modulus, slope, seed, steps, strata, number, checksum;
} golden;

static int64_t checksum(const golden *g, int32_t threads) {
  int64_t size = g->rows * g->cols, sum = 0;
  uint8_t *cells = malloc((size_t)size);
  int32_t *strata = malloc((size_t)g->rows * sizeof *strata);
  for (int64_t i = 0; i < g->rows; i++) {
    strata[i] = g->strata ? (int32_t)(i % g->strata) : 0;
    for (int64_t j = 0; j < g->cols; j++) {
      int64_t hash = (31 * i * i + 17 * j * j + 7 * i * j + i + 3 * j) % 10007;
      cells[i * g->cols + j] = hash % g->modulus <= g->slope * (i + j) / (g->rows + g->cols);
    }
  }
  baberuth_error error;
  baberuth_matrix matrix;
  baberuth_sampler sampler;
  baberuth_call call = {.size = sizeof call, .threads = threads};
  baberuth_dense dense = {cells, size, g->rows, g->cols, 0, g->cols, 1, BABERUTH_UINT8};
  baberuth_options options = {sizeof options, (uint64_t)g->seed, g->method, g->steps, g->strata ? strata : NULL, g->rows};
  baberuth_dense_output output = {cells, size, BABERUTH_UINT8, BABERUTH_BY_ROWS};
  if (baberuth_matrix_from_dense(&dense, &matrix, &call, &error) ||
      baberuth_sampler_new(&matrix, &options, &sampler, &call, &error) ||
      baberuth_draw_dense(&sampler, &(baberuth_selection){g->number, 1, NULL}, &output, &call, &error) ||
      baberuth_sampler_free(&sampler, &error) || baberuth_matrix_free(&matrix, &error)) {
    fprintf(stderr, "%s\n", error.message);
    exit(1);
  }
  for (int64_t cell = 0; cell < size; cell++) sum += cells[cell] * (cell % 65521 * (cell % 65521) % 65521);
  free(cells);
  free(strata);
  return sum;
}

#define FIELD ",%" SCNd64

int main(int count, char **arguments) {
  FILE *file = count == 2 ? fopen(arguments[1], "r") : NULL;
  if (!file || fscanf(file, "%*s") != 0) return fprintf(stderr, "usage: golden golden.csv\n"), 2;
  int passed = 0, failed = 0;
  golden g;
  while (fscanf(file, " %15[^,]" FIELD FIELD FIELD FIELD FIELD FIELD FIELD FIELD FIELD, g.method, &g.rows, &g.cols,
                &g.modulus, &g.slope, &g.seed, &g.steps, &g.strata, &g.number, &g.checksum) == 10) {
    int right = checksum(&g, 1) == g.checksum && checksum(&g, 2) == g.checksum && checksum(&g, 7) == g.checksum;
    if (!right) printf("draw %d (%s) differs\n", passed + failed + 1, g.method);
    passed += right;
    failed += !right;
  }
  baberuth_library_info info = {.size = sizeof info};
  baberuth_library_describe(&info, NULL);
  printf("%s: %d passed, %d failed\n", info.kernel, passed, failed);
  return failed > 0 || passed == 0 || !feof(file);
}
