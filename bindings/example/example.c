/* Draws a null and tests a matrix for segregation.
 * Build: cc example.c $(pkg-config --cflags --libs baberuth) */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "baberuth.h"

enum { ROWS = 6, COLS = 8, NULLS = 999 };

static baberuth_error error;

static void check(baberuth_status status) {
  if (status == BABERUTH_OK) return;
  fprintf(stderr, "baberuth: %s\n", error.message);
  exit(1);
}

/* Later releases add fields, so they are found by name. */
static const void *field(const baberuth_record *record, const char *name) {
  for (int64_t i = 0; i < record->count; i++) {
    if (!strcmp(record->fields[i].name, name)) return record->fields[i].data;
  }
  fprintf(stderr, "no field %s\n", name);
  exit(1);
}

static double number(const baberuth_record *record, const char *name) { return *(const double *)field(record, name); }

int main(void) {
  static const uint8_t cells[ROWS][COLS] = {
      {1, 1, 1, 1, 0, 0, 0, 0}, {1, 1, 1, 0, 0, 0, 0, 0}, {1, 1, 0, 1, 1, 0, 0, 0},
      {0, 0, 0, 0, 1, 1, 1, 1}, {0, 0, 0, 0, 0, 1, 1, 1}, {0, 0, 0, 1, 1, 1, 0, 1},
  };
  baberuth_dense dense = {.cells = cells, .length = ROWS * COLS, .rows = ROWS, .cols = COLS,
                          .row_stride = COLS, .col_stride = 1, .type = BABERUTH_UINT8};
  baberuth_input input = {.size = sizeof input, .dense = &dense};
  baberuth_field seed = {"seed", BABERUTH_INT64, 1, (int64_t[]){1}};
  baberuth_record options = {&seed, 1};
  baberuth_matrix matrix;
  baberuth_sampler sampler;
  check(baberuth_matrix_open(&input, &options, &matrix, NULL, NULL, &error));
  check(baberuth_sampler_make(&matrix, &options, &sampler, NULL, &error));

  uint8_t null[ROWS][COLS];
  baberuth_dense_output output = {null, ROWS * COLS, BABERUTH_UINT8, BABERUTH_BY_ROWS};
  check(baberuth_draw_dense(&sampler, &(baberuth_selection){.count = 1}, &output, NULL, &error));
  for (int i = 0; i < ROWS; i++) {
    for (int j = 0; j < COLS; j++) printf("%d%c", null[i][j], j + 1 < COLS ? ' ' : '\n');
  }

  baberuth_field statistic = {"statistic", BABERUTH_TEXT, 1, (const char *[]){"c_score"}};
  baberuth_test test;
  baberuth_record table;
  check(baberuth_test_new(&matrix, &(baberuth_record){&statistic, 1}, &test, NULL, NULL, &error));
  check(baberuth_test_run(&test, &sampler, 0, NULLS, NULL, &error));
  check(baberuth_test_tabulate_into(&test, &sampler, NULL, &table, NULL, &error));
  printf("C-score %.2f, null mean %.2f, p = %.3f\n%s\n", number(&table, "observed"), number(&table, "mean"),
         number(&table, "p_value"), *(const char *const *)field(&table, "note"));

  check(baberuth_record_free(&table, &error));
  check(baberuth_test_free(&test, &error));
  check(baberuth_sampler_free(&sampler, &error));
  check(baberuth_matrix_free(&matrix, &error));
  return 0;
}
