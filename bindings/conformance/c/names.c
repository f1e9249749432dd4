/* Tests the calls that take names and settings, as a host of the library would use them. */
#include "check.h"

int main(void) {
  const uint8_t cells[] = {1, 0, 1, 0, 0, 1, 0, 1};
  const baberuth_dense dense = {cells, 8, 2, 4, 0, 4, 1, BABERUTH_UINT8};
  const baberuth_names rows = {NULL, 2}, cols = {(const char *[]){"oak", "ash", "elm", "Treatment"}, 4};
  baberuth_notices notices;
  const baberuth_call call = {.size = sizeof call, .notices = &notices};
  baberuth_input input = {.size = sizeof input, .rows = rows, .cols = cols};
  baberuth_matrix matrix;
  REFUSES(baberuth_matrix_load(&input, &matrix, NULL, &error), "exactly one");
  input.dense = &dense;
  CHECK(baberuth_matrix_load(&input, &matrix, &call, &error) == BABERUTH_OK);
  CHECK(notices.count == 1 && notices.topics[0] == BABERUTH_NOTICE_NOT_SPECIES);

  int64_t strata[4];
  const baberuth_labels labels = {(const int32_t[]){9, 5, 9, 5}, {(const char *[]){"elm", "ash", "Treatment", "oak"}, 4},
                                  NULL, 0, BABERUTH_BY_COLUMNS};
  REFUSES(baberuth_match_strata(&labels, &rows, &cols, strata, 3, NULL, &error), "too short");
  CHECK(baberuth_match_strata(&labels, &rows, &cols, strata, 4, NULL, &error) == BABERUTH_OK);
  CHECK(!memcmp(strata, (int64_t[]){0, 0, 1, 1}, sizeof strata));

  const baberuth_setting settings[] = {{"column_strata", NULL, strata, 4}, {"seed", NULL, &(int64_t){7}, 1}};
  baberuth_sampler sampler;
  baberuth_versions versions;
  REFUSES(baberuth_sampler_open(&matrix, &(baberuth_setting){"sed", NULL, strata, 1}, 1, &sampler, NULL, &error), "sed");
  REFUSES(baberuth_sampler_open(&matrix, &(baberuth_setting){"seed", "7", NULL, 0}, 1, &sampler, NULL, &error), "one number");
  CHECK(baberuth_sampler_open(&matrix, settings, 2, &sampler, NULL, &error) == BABERUTH_OK);
  CHECK(baberuth_sampler_versions(&sampler, &versions, &error) == BABERUTH_OK && versions.format_version == 2);
  CHECK(baberuth_sampler_confirm(&sampler, settings, 2, NULL, &error) == BABERUTH_OK);
  REFUSES(baberuth_sampler_confirm(&sampler, &(baberuth_setting){"method", "exact", NULL, 0}, 1, NULL, &error), "`method`");

  uint8_t nulls[20][8];
  const baberuth_dense_output output = {nulls, sizeof nulls, BABERUTH_UINT8, BABERUTH_BY_ROWS};
  CHECK(baberuth_draw_dense(&sampler, &(baberuth_selection){0, 20, NULL}, &output, NULL, &error) == BABERUTH_OK);
  for (int i = 0; i < 20; i++) CHECK(nulls[i][0] + nulls[i][1] == 1 && nulls[i][2] + nulls[i][3] == 1);
  return report("names");
}
