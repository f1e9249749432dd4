/* The example, written with the calls of baberuth_legacy.h. It must print the same. */
#include <stdio.h>
#include <stdlib.h>

#include "baberuth.h"

enum { ROWS = 6, COLS = 8, NULLS = 999 };

static baberuth_error error;

static void check(baberuth_status status) {
  if (status == BABERUTH_OK) return;
  fprintf(stderr, "baberuth: %s\n", error.message);
  exit(1);
}

int main(void) {
  static const uint8_t cells[ROWS][COLS] = {
      {1, 1, 1, 1, 0, 0, 0, 0}, {1, 1, 1, 0, 0, 0, 0, 0}, {1, 1, 0, 1, 1, 0, 0, 0},
      {0, 0, 0, 0, 1, 1, 1, 1}, {0, 0, 0, 0, 0, 1, 1, 1}, {0, 0, 0, 1, 1, 1, 0, 1},
  };
  baberuth_dense dense = {.cells = cells, .length = ROWS * COLS, .rows = ROWS, .cols = COLS,
                          .row_stride = COLS, .col_stride = 1, .type = BABERUTH_UINT8};
  baberuth_options options = {.size = sizeof options, .seed = 1};
  baberuth_matrix matrix;
  baberuth_sampler sampler;
  check(baberuth_matrix_from_dense(&dense, &matrix, NULL, &error));
  check(baberuth_sampler_new(&matrix, &options, &sampler, NULL, &error));

  uint8_t null[ROWS][COLS];
  baberuth_dense_output output = {null, ROWS * COLS, BABERUTH_UINT8, BABERUTH_BY_ROWS};
  check(baberuth_draw_dense(&sampler, &(baberuth_selection){.count = 1}, &output, NULL, &error));
  for (int i = 0; i < ROWS; i++) {
    for (int j = 0; j < COLS; j++) printf("%d%c", null[i][j], j + 1 < COLS ? ' ' : '\n');
  }

  const char *name = "c_score";
  double simulated[NULLS];
  baberuth_statistics statistics = {.names = &name, .count = 1};
  baberuth_comparison comparison = {.name = name, .built_in = 1, .simulated = simulated, .length = NULLS};
  baberuth_summary summary;
  check(baberuth_matrix_statistics(&matrix, &statistics, &comparison.observed, 1, NULL, &error));
  check(baberuth_draw_statistics(&sampler, &(baberuth_selection){.count = NULLS}, &statistics, simulated, NULLS, NULL, &error));
  check(baberuth_summarize(&comparison, &summary, NULL, &error));
  printf("C-score %.2f, null mean %.2f, p = %.3f\n%s\n", comparison.observed, summary.mean, summary.p_value, summary.note);

  check(baberuth_sampler_free(&sampler, &error));
  check(baberuth_matrix_free(&matrix, &error));
  return 0;
}
