# vegan breaks ties at random, so its temperature varies between runs. Ours should be like one more.

# Returns how far ours lies outside vegan's runs, in degrees.
beyond_vegan <- function(m, runs, ours = matrix_statistics(m, "temperature")) {
  theirs <- withr::with_seed(1, replicate(runs, vegan::nestedtemp(m)$statistic))
  max(0, min(theirs) - ours, ours - max(theirs))
}

# vegan finds the isocline only to about 1e-4, which moves its result by up to this much.
vegans_rounding <- 0.02

test_that("the temperature is within vegan's spread on the Atmar-Patterson matrices", {
  skip_if_not_installed("vegan")
  long <- nzchar(Sys.getenv("BABERUTH_TEST_LONG"))
  files <- grep("^atmar", real_files(), value = TRUE)
  matrices <- lapply(files, function(file) (read_real(file) > 0) + 0L)
  if (!long) matrices <- utils::head(Filter(function(m) length(m) %in% 100:300, matrices), 20)
  gaps <- vapply(matrices, beyond_vegan, 0, runs = 19)
  outside <- sum(gaps > vegans_rounding)
  if (long) cat(outside, "of", length(gaps), "are outside, by at most", max(gaps), "degrees\n")
  # One more run of vegan's own would fall outside up to a tenth of the time.
  expect_lte(outside, length(gaps) / 10)
})

test_that("that comparison tells a temperature that is 2% off", {
  m <- (as.matrix(vegan_data("dune")) > 0) + 0L
  expect_lte(beyond_vegan(m, 19), vegans_rounding)
  expect_gt(beyond_vegan(m, 19, 1.02 * matrix_statistics(m, "temperature")), vegans_rounding)
})
