test_that("a statistic's values are matched by name", {
  m <- random_matrix()
  corners <- function(x) c(a = sum(x[1:4, 1:4]), b = sum(x[5:9, 5:7]), c = sum(x[1:6, 9:11]))
  want <- null_test(m, corners, 50, seed = 1)$simulated
  got <- null_test(m, function(x) sort(corners(x)), 50, seed = 1)$simulated
  expect_identical(got[, colnames(want)], want)
  on_nulls <- function(observed, null) function(x) if (identical(x, m)) observed else null
  expect_error(null_test(m, on_nulls(c(a = 1, a = 2, b = 3), c(a = 1, b = 2, a = 3))), "repeated")
  expect_equal(null_test(m, on_nulls(c(a = 1, b = 2), 3:4), 9)$mean, c(a = 3, b = 4))
})

test_that("ties follow the scale of the statistic", {
  sipoo <- vegan_data("sipoo")
  want <- null_test(sipoo, "c_score", 199, seed = 1)
  tiny <- null_test(sipoo, function(x) 1e-9 * matrix_statistics(x, "c_score"), 199, seed = 1)
  expect_equal(tiny[c("ses", "p_value")], want[c("ses", "p_value")])
  huge <- null_test(sipoo, function(x) sum(as.matrix(x) %*% (1e12 * log(2:51))), 199, seed = 1)
  expect_equal(unname(c(huge$sd, huge$ses, huge$p_value)), c(0, 0, 1))
  withr::local_pdf(NULL)
  for (result in list(tiny, huge)) expect_identical(plot(result), result)
})

test_that("a pair that meets only in the data has an infinite effect, which plots", {
  m <- rbind(c(1, 1, 0), cbind(0, 0, rep(1, 3000)), c(0, 0, 0))
  m <- cbind(m, diag(3002)[, 2:4])
  pairs <- suppressWarnings(pair_test(m, 19, seed = 1), classes = "baberuth_few_nulls_warning")
  expect_identical(unlist(pairs[1, c("observed", "sd", "ses")], use.names = FALSE), c(1, 0, Inf))
  result <- null_test(m, function(x) -sum(x[, 1] * x[, 2]), 19, seed = 1)
  expect_identical(result$ses[[1]], -Inf)
  withr::local_pdf(NULL)
  for (x in list(pairs, result)) expect_identical(plot(x), x)
})

test_that("a saved sampler gives each test the result of the original call", {
  frame <- data.frame(site = letters[1:9], random_matrix(), row.names = NULL)
  options <- list(seed = 5, method = "curveball", strata = rep(1:2, 4:5))
  sampler <- unserialize(serialize(do.call(null_sampler, c(list(frame), options)), NULL))
  own <- function(x) x["b", "sp1"] + sum(x$sp2 & x$sp3)
  tests <- list(function(m, ...) null_test(m, c("nodf", "checker"), 99, ...),
                function(m, ...) null_test(m, own, 99, ...),
                function(m, ...) pair_test(m, 1500, ...), mixing_trace)
  for (test in tests) {
    want <- do.call(test, c(list(frame), options))
    expect_identical(test(sampler), want)
    expect_identical(do.call(test, c(list(sampler), options)), want)
  }
  changes <- list(seed = 6, method = "global", steps = 1, strata = 1:9, column_strata = 1:12)
  for (name in names(changes)) {
    expect_error(do.call(null_test, c(list(sampler), changes[name])), paste0("`", name, "` would"))
  }
  expect_error(babe_ruth(sampler), "draw_nulls")
  swaps <- suppressWarnings(null_sampler(diag(3), method = "swap"))
  expect_warning(null_test(swaps, n = 9), class = "baberuth_bias_warning")
})

test_that("samplers saved in format 1 serve the tests, on a cluster too", {
  skip_on_cran()
  cluster <- parallel::makePSOCKcluster(1)
  withr::defer(parallel::stopCluster(cluster))
  saved <- readRDS(test_path("saved", "format-1.rds"))
  weigh <- local(function(x) sum(which(x > 0)^2), globalenv())
  result <- null_test(saved$samplers$global, weigh, 2, cluster = cluster)
  expect_equal(result$simulated[, 1], apply(saved$nulls$global, 3, weigh))
  expect_identical(result$stream_version, 1L)
})
