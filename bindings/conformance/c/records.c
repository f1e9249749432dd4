/* Tests the calls that take and give records, as a host of the library would use them. */
#include <math.h>

#include "check.h"

#define TEXT(name, ...) {name, BABERUTH_TEXT, sizeof(const char *[]){__VA_ARGS__} / sizeof(char *), (const char *[]){__VA_ARGS__}}
#define NUMBERS(name, ...) {name, BABERUTH_DOUBLE, sizeof(double[]){__VA_ARGS__} / sizeof(double), (double[]){__VA_ARGS__}}
#define RECORD(...) &(baberuth_record){(baberuth_field[]){__VA_ARGS__}, sizeof(baberuth_field[]){__VA_ARGS__} / sizeof(baberuth_field)}
#define OK(call) CHECK((call) == BABERUTH_OK)

enum { ROWS = 4, COLS = 5, NULLS = 40 };

static const int32_t cells[ROWS][COLS] = {{3, 1, 0, 0, 2}, {0, 7, 1, 0, 0}, {1, 0, 0, 200, 0}, {0, 0, 5, 1, 1}};
static const baberuth_dense dense = {cells, ROWS * COLS, ROWS, COLS, 0, COLS, 1, BABERUTH_INT32};
static const baberuth_input input = {.size = sizeof input, .dense = &dense};

static const baberuth_field *find(const baberuth_record *record, const char *name) {
  for (int64_t i = 0; i < record->count; i++) {
    if (!strcmp(record->fields[i].name, name)) return &record->fields[i];
  }
  static const baberuth_field absent;
  return &absent;
}

static int lists(const baberuth_record *record, const char *name, const char *text) {
  const baberuth_field *field = find(record, name);
  for (int64_t i = 0; field->type == BABERUTH_TEXT && i < field->length; i++) {
    if (!strcmp(((const char *const *)field->data)[i], text)) return 1;
  }
  return 0;
}

static int same_numbers(const baberuth_field *a, const void *numbers, int64_t length) {
  return a->type == BABERUTH_DOUBLE && a->length == length && !memcmp(a->data, numbers, (size_t)length * sizeof(double));
}

static void test_queries(void) {
  baberuth_record answer;
  OK(baberuth_query("catalogue", NULL, &answer, NULL, &error));
  CHECK(lists(&answer, "model", "margins") && lists(&answer, "statistic", "nodf") && lists(&answer, "test", "pair_test"));
  CHECK(find(&answer, "notice")->length == BABERUTH_NOTICE_TRAITS);
  OK(baberuth_record_free(&answer, &error));
  OK(baberuth_record_free(&answer, &error));
  REFUSES(baberuth_query("weather", NULL, &answer, NULL, &error), "`question`");
  REFUSES(baberuth_query("output", RECORD(NUMBERS("output", 1)), &answer, NULL, &error), "must be text");
  REFUSES(baberuth_query("output", RECORD({"output", BABERUTH_TEXT, 1, NULL}), &answer, NULL, &error), "NULL");
  REFUSES(baberuth_query("output", RECORD({"output", 99, 0, NULL}), &answer, NULL, &error), "not a type");
}

/* A test that was run in parts, out of order, has the digits of one run and of the buffer calls. */
static void test_parts(const baberuth_matrix *matrix, const baberuth_sampler *sampler, const baberuth_record *options) {
  baberuth_test whole, early, late;
  baberuth_record part, at_once, merged;
  OK(baberuth_test_new(matrix, options, &whole, NULL, NULL, &error));
  OK(baberuth_test_new(matrix, options, &early, NULL, NULL, &error));
  OK(baberuth_test_new(matrix, options, &late, NULL, NULL, &error));
  REFUSES(baberuth_test_tabulate(&whole, sampler, &at_once, NULL, &error), "no nulls");
  OK(baberuth_test_run(&whole, sampler, 0, NULLS, NULL, &error));
  OK(baberuth_test_run(&early, sampler, 10, 5, NULL, &error));
  OK(baberuth_test_run(&early, sampler, 0, 10, NULL, &error));
  OK(baberuth_test_run(&late, sampler, 15, NULLS - 15, NULL, &error));
  REFUSES(baberuth_test_run(&late, sampler, 14, 2, NULL, &error), "twice");
  REFUSES(baberuth_test_run(&late, sampler, -1, 1, NULL, &error), "negative");
  OK(baberuth_test_part(&early, &part, NULL, &error));
  OK(baberuth_test_merge(&late, &part, NULL, &error));
  REFUSES(baberuth_test_merge(&late, &part, NULL, &error), "twice");
  OK(baberuth_test_tabulate(&whole, sampler, &at_once, NULL, &error));
  OK(baberuth_test_tabulate(&late, sampler, &merged, NULL, &error));
  CHECK(at_once.count == merged.count && find(&merged, "sd")->length > 0);
  for (int64_t i = 0; i < at_once.count; i++) {
    const baberuth_field *field = &at_once.fields[i];
    CHECK(field->type != BABERUTH_DOUBLE || same_numbers(&merged.fields[i], field->data, field->length));
  }
  if (lists(options, "statistic", "nodf")) {
    double values[NULLS];
    const baberuth_statistics nodf = {(const char *[]){"nodf"}, 1, NULL};
    OK(baberuth_draw_statistics(sampler, &(baberuth_selection){0, NULLS, NULL}, &nodf, values, NULLS, NULL, &error));
    CHECK(same_numbers(find(&merged, "simulated"), values, NULLS));
  }
  REFUSES(baberuth_test_merge(&whole, RECORD(NUMBERS("first", 99), NUMBERS("count", 2), NUMBERS("values", 1)), NULL, &error), "`values`");
  REFUSES(baberuth_test_tabulate(&whole, sampler, &merged, NULL, &error), "start a new one");
  OK(baberuth_record_free(&part, &error) || baberuth_record_free(&at_once, &error) || baberuth_record_free(&merged, &error));
  OK(baberuth_test_free(&whole, &error) || baberuth_test_free(&early, &error) || baberuth_test_free(&late, &error));
  CHECK(baberuth_test_run(&whole, sampler, 0, 1, NULL, &error) == BABERUTH_BAD_HANDLE);
}

/* The compressed form of each null has the cells of the dense one. */
static void test_compressed(const baberuth_sampler *sampler, int64_t room) {
  double expected[NULLS][ROWS][COLS], found[NULLS][ROWS][COLS] = {0};
  int64_t starts[NULLS][COLS + 1];
  int32_t indices[NULLS * ROWS * COLS];
  double values[NULLS * ROWS * COLS];
  const baberuth_selection nulls = {0, NULLS, NULL};
  baberuth_compressed_output output = {starts[0], NULLS * (COLS + 1), indices, values, NULLS * room, room, BABERUTH_BY_COLUMNS};
  OK(baberuth_draw_dense(sampler, &nulls, &(baberuth_dense_output){expected, NULLS * ROWS * COLS, BABERUTH_DOUBLE, BABERUTH_BY_ROWS}, NULL, &error));
  OK(baberuth_draw_compressed(sampler, &nulls, &output, NULL, &error));
  for (int k = 0; k < NULLS; k++) {
    for (int j = 0; j < COLS; j++) {
      for (int64_t at = k * room + starts[k][j]; at < k * room + starts[k][j + 1]; at++) found[k][indices[at]][j] = values[at];
    }
  }
  CHECK(!memcmp(found, expected, sizeof found));
  output.room = 3;
  REFUSES(baberuth_draw_compressed(sampler, &nulls, &output, NULL, &error), "`room`");
}

static void test_sampler(const baberuth_record *options) {
  baberuth_matrix matrix, other;
  baberuth_sampler sampler;
  baberuth_record about;
  baberuth_test test;
  OK(baberuth_matrix_open(&input, options, &matrix, NULL, NULL, &error));
  REFUSES(baberuth_sampler_make(&matrix, RECORD(NUMBERS("sed", 1)), &sampler, NULL, &error), "sed");
  OK(baberuth_sampler_make(&matrix, options, &sampler, NULL, &error));
  OK(baberuth_sampler_check(&sampler, options, NULL, &error));
  REFUSES(baberuth_sampler_check(&sampler, RECORD(NUMBERS("seed", 99)), NULL, &error), "`seed` would change");
  OK(baberuth_sampler_about(&sampler, &about, NULL, &error));
  test_compressed(&sampler, *(const int64_t *)find(&about, "room")->data);
  test_parts(&matrix, &sampler, RECORD(TEXT("statistic", "nodf")));
  test_parts(&matrix, &sampler, RECORD(TEXT("test", "pair_test"), TEXT("adjust", "holm")));
  test_parts(&matrix, &sampler, RECORD(TEXT("test", "beta_test"), TEXT("statistic", "turnover", "bray_curtis")));

  OK(baberuth_matrix_from_margins((int64_t[]){1, 1}, 2, (int64_t[]){1, 1}, 2, &other, NULL, &error));
  OK(baberuth_test_new(&other, RECORD(TEXT("statistic", "nodf")), &test, NULL, NULL, &error));
  REFUSES(baberuth_test_run(&test, &sampler, 0, 1, NULL, &error), "another matrix");
  OK(baberuth_record_free(&about, &error) || baberuth_test_free(&test, &error) || baberuth_sampler_free(&sampler, &error));
  OK(baberuth_matrix_free(&matrix, &error) || baberuth_matrix_free(&other, &error));
}

/* No call may drop or bend a value without saying so. */
static void test_values_are_not_lost(void) {
  const baberuth_record *options = RECORD(TEXT("abundances", "anywhere"));
  const baberuth_selection first = {0, 1, NULL};
  baberuth_matrix matrix;
  baberuth_sampler sampler;
  OK(baberuth_matrix_load(&input, &matrix, NULL, &error));
  REFUSES(baberuth_sampler_make(&matrix, options, &sampler, NULL, &error), "without its values");
  OK(baberuth_matrix_free(&matrix, &error));

  const double cover[] = {0.5, 0, 0, 2};
  const baberuth_input fractions = {.size = sizeof input, .dense = &(baberuth_dense){cover, 4, 2, 2, 0, 2, 1, BABERUTH_DOUBLE}};
  int64_t starts[3];
  int32_t narrow[4];
  OK(baberuth_matrix_open(&fractions, options, &matrix, NULL, NULL, &error));
  CHECK(baberuth_sampler_make(&matrix, RECORD(TEXT("model", "table")), &sampler, NULL, &error) == BABERUTH_BAD_DATA);
  OK(baberuth_sampler_make(&matrix, options, &sampler, NULL, &error));
  REFUSES(baberuth_draw_dense(&sampler, &first, &(baberuth_dense_output){narrow, 4, BABERUTH_INT32, 0}, NULL, &error), "cannot hold");
  REFUSES(baberuth_draw_dense(&sampler, &first, &(baberuth_dense_output){narrow, 4, BABERUTH_BIT, 0}, NULL, &error), "cannot hold");
  const baberuth_sparse_output shared = {starts, 3, narrow, 4, BABERUTH_BY_ROWS};
  REFUSES(baberuth_draw_sparse(&sampler, &first, &shared, NULL, &error), "compressed");
  OK(baberuth_sampler_free(&sampler, &error) || baberuth_sampler_make(&matrix, RECORD(TEXT("model", "fill")), &sampler, NULL, &error));
  REFUSES(baberuth_draw_sparse(&sampler, &first, &shared, NULL, &error), "compressed");
  OK(baberuth_sampler_free(&sampler, &error) || baberuth_matrix_free(&matrix, &error));
}

static void test_bits_and_columns(void) {
  baberuth_matrix matrix;
  baberuth_sampler sampler;
  OK(baberuth_matrix_load(&input, &matrix, NULL, &error));
  OK(baberuth_sampler_make(&matrix, NULL, &sampler, NULL, &error));
  enum { BYTES = (ROWS * COLS + 7) / 8, PAIRS = ROWS * (ROWS - 1) / 2 };
  uint8_t plain[2][ROWS * COLS], bits[2][BYTES];
  const baberuth_selection two = {3, 2, NULL};
  OK(baberuth_draw_dense(&sampler, &two, &(baberuth_dense_output){plain, sizeof plain, BABERUTH_UINT8, BABERUTH_BY_COLUMNS}, NULL, &error));
  OK(baberuth_draw_dense(&sampler, &two, &(baberuth_dense_output){bits, sizeof bits, BABERUTH_BIT, BABERUTH_BY_COLUMNS}, NULL, &error));
  for (int cell = 0; cell < ROWS * COLS; cell++) CHECK((bits[1][cell / 8] >> cell % 8 & 1) == plain[1][cell]);
  REFUSES(baberuth_draw_dense(&sampler, &two, &(baberuth_dense_output){bits, sizeof bits - 1, BABERUTH_BIT, 0}, NULL, &error), "`cells`");

  baberuth_test test;
  baberuth_record table, rest;
  double ses[PAIRS];
  OK(baberuth_test_new(&matrix, RECORD(TEXT("test", "beta_test"), TEXT("statistic", "jaccard")), &test, NULL, NULL, &error));
  OK(baberuth_test_run(&test, &sampler, 0, NULLS, NULL, &error));
  baberuth_columns room = {{(const char *[]){"ses"}, 1}, (double *[]){ses}, PAIRS};
  OK(baberuth_test_tabulate(&test, &sampler, &table, NULL, &error));
  OK(baberuth_test_tabulate_into(&test, &sampler, &room, &rest, NULL, &error));
  CHECK(same_numbers(find(&table, "ses"), ses, PAIRS) && !find(&rest, "ses")->name && rest.count == table.count - 1);
  OK(baberuth_record_free(&table, &error) || baberuth_record_free(&rest, &error));
  room.length--;
  REFUSES(baberuth_test_tabulate_into(&test, &sampler, &room, &rest, NULL, &error), "`values`");
  room.names.names = (const char *[]){"site_1"};
  REFUSES(baberuth_test_tabulate_into(&test, &sampler, &room, &rest, NULL, &error), "no long column");
  REFUSES(baberuth_summarize_pairs(&matrix, &(baberuth_pair_tally){.adjust = "westfall_young"}, NULL, 0, NULL, &error), "pair_test");
  OK(baberuth_test_free(&test, &error) || baberuth_sampler_free(&sampler, &error) || baberuth_matrix_free(&matrix, &error));
}

static void test_missing_cells(void) {
  const int32_t holed[2][3] = {{1, 0, INT32_MIN}, {0, 1, 1}};
  const baberuth_input given = {.size = sizeof given, .dense = &(baberuth_dense){holed, 6, 2, 3, 0, 3, 1, BABERUTH_INT32}};
  const baberuth_record *options = RECORD(NUMBERS("fixed_cells", 4), NUMBERS("fixed_shape", 2, 3));
  const baberuth_selection first = {0, 1, NULL};
  baberuth_matrix matrix;
  baberuth_sampler sampler;
  double null[2][3];
  REFUSES(baberuth_matrix_open(&given, RECORD(NUMBERS("fixed_cells", 6), NUMBERS("fixed_shape", 2, 3)), &matrix, NULL, NULL, &error), "its shape");
  OK(baberuth_matrix_open(&given, options, &matrix, NULL, NULL, &error) || baberuth_sampler_make(&matrix, options, &sampler, NULL, &error));
  OK(baberuth_draw_dense(&sampler, &first, &(baberuth_dense_output){null, 6, BABERUTH_DOUBLE, BABERUTH_BY_ROWS}, NULL, &error));
  CHECK(isnan(null[0][2]) && null[1][2] == 1 && null[0][0] + null[0][1] == 1);
  REFUSES(baberuth_draw_dense(&sampler, &first, &(baberuth_dense_output){null, 1, BABERUTH_BIT, BABERUTH_BY_ROWS}, NULL, &error), "1 missing cell");
  OK(baberuth_sampler_free(&sampler, &error) || baberuth_matrix_free(&matrix, &error));
  OK(baberuth_matrix_open(&input, NULL, &matrix, NULL, NULL, &error));
  REFUSES(baberuth_sampler_make(&matrix, options, &sampler, NULL, &error), "loaded without fixed cells");
  OK(baberuth_matrix_free(&matrix, &error));
}

/* The caller's own nulls, and its own statistic. */
static void test_own(void) {
  baberuth_matrix nulls[2];
  baberuth_test test;
  baberuth_record table;
  OK(baberuth_matrix_open(&input, NULL, &nulls[0], NULL, NULL, &error));
  OK(baberuth_matrix_open(&input, NULL, &nulls[1], NULL, NULL, &error));
  const baberuth_record *given = RECORD(TEXT("statistic", "checkerboards"), NUMBERS("given_nulls", 1));
  OK(baberuth_test_new(&nulls[0], given, &test, NULL, NULL, &error));
  REFUSES(baberuth_test_add_nulls(&test, 0, 2, NULL, NULL, &error), "NULL");
  OK(baberuth_test_add_nulls(&test, 0, 2, nulls, NULL, &error));
  REFUSES(baberuth_test_add_nulls(&test, 1, 1, nulls, NULL, &error), "twice");
  OK(baberuth_test_tabulate_into(&test, NULL, NULL, &table, NULL, &error));
  CHECK(same_numbers(find(&table, "p_value"), (double[]){1}, 1) && lists(&table, "model", "given"));
  OK(baberuth_record_free(&table, &error) || baberuth_test_free(&test, &error));

  const baberuth_record *own = RECORD(TEXT("test", "site_test"), NUMBERS("own", 1), NUMBERS("given_nulls", 1));
  const baberuth_record *one = RECORD(NUMBERS("values", 1, 2, 3, 4), NUMBERS("rank", 1), NUMBERS("shape", ROWS));
  const baberuth_record *two = RECORD(NUMBERS("values", 0, 0, 0, 0, 2, 4, 6, -8), NUMBERS("rank", 1), NUMBERS("shape", ROWS));
  OK(baberuth_test_new(&nulls[0], own, &test, NULL, NULL, &error));
  REFUSES(baberuth_test_add_values(&test, 0, 2, two, NULL, &error), "no observed values");
  OK(baberuth_test_observe(&test, one, NULL, NULL, &error));
  REFUSES(baberuth_test_add_values(&test, 0, 2, one, NULL, &error), "for each matrix");
  OK(baberuth_test_add_values(&test, 0, 2, two, NULL, &error));
  OK(baberuth_test_tabulate_into(&test, NULL, NULL, &table, NULL, &error));
  CHECK(same_numbers(find(&table, "mean"), (double[]){1, 2, 3, -4}, ROWS));
  OK(baberuth_record_free(&table, &error) || baberuth_test_free(&test, &error));
  OK(baberuth_matrix_free(&nulls[0], &error) || baberuth_matrix_free(&nulls[1], &error));
}

int main(void) {
  test_own();
  test_missing_cells();
  test_bits_and_columns();
  test_values_are_not_lost();
  test_sampler(RECORD(TEXT("model", "table")));
  test_sampler(RECORD(TEXT("model", "columns"), NUMBERS("abundances", 1), NUMBERS("strata", 1, 2, 1, 2)));
  test_sampler(RECORD(TEXT("method", "reweighted_swap")));
  test_queries();
  test_sampler(RECORD(NUMBERS("seed", 7), TEXT("method", "curveball")));
  return report("records");
}
