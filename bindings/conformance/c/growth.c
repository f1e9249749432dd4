/* Tests structs from a later header than the library's. */
#include "check.h"

#define LATER(type) \
  struct {          \
    type known;     \
    int64_t added;  \
  }

int main(void) {
  const uint8_t cells[] = {1, 0, 0, 1};
  const baberuth_dense dense = {cells, 4, 2, 2, 0, 2, 1, BABERUTH_UINT8};
  LATER(baberuth_input) input = {{.size = sizeof input, .dense = &dense, .rows = {NULL, 2}, .cols = {NULL, 2}}, 0};
  LATER(baberuth_call) call = {{.size = sizeof call}, 0};
  LATER(baberuth_options) options = {{.size = sizeof options, .seed = 7}, 0};
  LATER(baberuth_sampler_info) info = {{.size = sizeof info}, -1};
  baberuth_matrix matrix, no_matrix;
  baberuth_sampler sampler, no_sampler;

  /* Zero is the default, which every library can give. */
  CHECK(baberuth_matrix_load(&input.known, &matrix, &call.known, &error) == BABERUTH_OK);
  CHECK(baberuth_sampler_new(&matrix, &options.known, &sampler, &call.known, &error) == BABERUTH_OK);
  CHECK(baberuth_sampler_describe(&sampler, &info.known, &error) == BABERUTH_OK && info.known.seed == 7 && info.added == -1);

  input.added = call.added = options.added = (int64_t)1 << 56;
  REFUSES(baberuth_matrix_load(&input.known, &no_matrix, NULL, &error), "`input` sets a field");
  REFUSES(baberuth_sampler_new(&matrix, NULL, &no_sampler, &call.known, &error), "`call` sets a field");
  REFUSES(baberuth_sampler_new(&matrix, &options.known, &no_sampler, NULL, &error), "`options` sets a field");
  CHECK(!no_matrix.slot && !no_sampler.slot);
  options.known.size = 1u << 30;
  REFUSES(baberuth_sampler_new(&matrix, &options.known, &no_sampler, NULL, &error), "set options.size");
  return report("growth");
}
