# Each saved case has a `sampler`, two of its `nulls`, a `test` on it, and how that `printed`.
expect_opens_whole <- function(saved) {
  for (case in saved) {
    expect_identical(draw_nulls(case$sampler, 1:2), case$nulls)
    expect_identical(capture.output(print(case$test)), case$printed)
    expect_identical(null_test(case$sampler, n = 19), case$test)
  }
}
