#define R_NO_REMAP
#include <Rinternals.h>
#include <baberuth_r.h>

SEXP first_null(SEXP m) {
  SEXP null = PROTECT(Rf_duplicate(m));
  baberuth_dense dense = {REAL(m), XLENGTH(m), Rf_nrows(m), Rf_ncols(m), 0, 1, Rf_nrows(m), BABERUTH_DOUBLE};
  baberuth_dense_output output = {REAL(null), XLENGTH(null), BABERUTH_DOUBLE, BABERUTH_BY_COLUMNS};
  baberuth_options options = {.size = sizeof options, .seed = 1};
  baberuth_matrix matrix = {0};
  baberuth_sampler sampler = {0};
  baberuth_error error;
  int failed = baberuth_matrix_from_dense(&dense, &matrix, NULL, &error) ||
               baberuth_sampler_new(&matrix, &options, &sampler, NULL, &error) ||
               baberuth_draw_dense(&sampler, &(baberuth_selection){.count = 1}, &output, NULL, &error);
  baberuth_sampler_free(&sampler, NULL);
  baberuth_matrix_free(&matrix, NULL);
  if (failed) Rf_error("%s", error.message);
  UNPROTECT(1);
  return null;
}
