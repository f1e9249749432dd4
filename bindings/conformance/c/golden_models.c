/* Checks golden_models.csv, which golden_test.go describes, through the C ABI. */
#include <inttypes.h>
#include <stdlib.h>

#include "check.h"

typedef struct golden {
  char model[32], abundances[32], method[32];
  int64_t rows, cols, modulus, slope, largest, seed, steps, strata[2], number, checksum;
} golden;

static void fill(const golden *g, int32_t *cells) {
  for (int64_t cell = 0; cell < g->rows * g->cols; cell++) {
    int64_t i = cell / g->cols, j = cell % g->cols, hash = (31 * i * i + 17 * j * j + 7 * i * j + i + 3 * j) % 10007;
    cells[cell] = hash % g->modulus <= g->slope * (i + j) / (g->rows + g->cols) ? (int32_t)(1 + (37 * i + 11 * j) % g->largest) : 0;
  }
}

static void check_draw(const golden *g) {
  enum { MOST_LINES = 1000 };
  int64_t size = g->rows * g->cols, sum = 0, labels[2][MOST_LINES];
  const char *texts[] = {g->model, g->method, g->abundances};
  const uint8_t flag = !strcmp(g->abundances, "true");
  baberuth_field fields[7] = {{"model", BABERUTH_TEXT, 1, &texts[0]},
                              {"method", BABERUTH_TEXT, 1, &texts[1]},
                              {"abundances", BABERUTH_TEXT, 1, &texts[2]},
                              {"seed", BABERUTH_INT64, 1, &g->seed},
                              {"steps", BABERUTH_INT64, 1, &g->steps}};
  baberuth_record options = {fields, 5};
  if (flag || !strcmp(g->abundances, "false")) fields[2] = (baberuth_field){"abundances", BABERUTH_UINT8, 1, &flag};
  for (int side = 0; side < 2; side++) {
    if (!g->strata[side]) continue;
    for (int line = 0; line < MOST_LINES; line++) labels[side][line] = line % g->strata[side];
    fields[options.count++] = (baberuth_field){side ? "column_strata" : "strata", BABERUTH_INT64, side ? g->cols : g->rows, labels[side]};
  }
  int32_t *cells = malloc((size_t)size * sizeof *cells);
  fill(g, cells);
  const baberuth_input input = {.size = sizeof input, .dense = &(baberuth_dense){cells, size, g->rows, g->cols, 0, g->cols, 1, BABERUTH_INT32}};
  const baberuth_dense_output output = {cells, size, BABERUTH_INT32, BABERUTH_BY_ROWS};
  baberuth_matrix matrix;
  baberuth_sampler sampler;
  int failure = baberuth_matrix_open(&input, &options, &matrix, NULL, NULL, &error) ||
                baberuth_sampler_make(&matrix, &options, &sampler, NULL, &error) ||
                baberuth_draw_dense(&sampler, &(baberuth_selection){g->number, 1, NULL}, &output, NULL, &error) ||
                baberuth_sampler_free(&sampler, &error) || baberuth_matrix_free(&matrix, &error);
  while (size-- > 0) sum += cells[size] * (size % 65521 * (size % 65521) % 65521);
  CHECK(!failure && sum == g->checksum);
  free(cells);
}

#define NAME "%31[^,],"
#define TWO_NUMBERS ",%" SCNd64 ",%" SCNd64

int main(int count, char **arguments) {
  FILE *file = count == 2 ? fopen(arguments[1], "r") : NULL;
  if (!file || fscanf(file, "%*s") != 0) return fprintf(stderr, "usage: golden_models golden_models.csv\n"), 2;
  golden g;
  while (fscanf(file, " " NAME NAME NAME "%" SCNd64 TWO_NUMBERS TWO_NUMBERS TWO_NUMBERS TWO_NUMBERS TWO_NUMBERS, g.model,
                g.abundances, g.method, &g.rows, &g.cols, &g.modulus, &g.slope, &g.largest, &g.seed, &g.steps, &g.strata[0],
                &g.strata[1], &g.number, &g.checksum) == 14) {
    check_draw(&g);
  }
  CHECK(checks > 0 && feof(file));
  return report("golden models");
}
