test_that("null_test sees the nulls of babe_ruth, through any statistic", {
  m <- random_matrix()
  names <- c("c_score", "nodf", "nested_subsets")
  measure <- function(x) matrix_statistics(x, names, "rows")
  for (method in c("global", "exact")) {
    want <- t(apply(babe_ruth(m, 30, seed = 1, method = method), 3, measure))
    built_in <- null_test(m, names, 30, species = "rows", seed = 1, method = method)
    expect_identical(built_in$simulated, want)
    expect_identical(null_test(m, measure, 30, seed = 1, method = method)$simulated, want)
  }
})

test_that("a function gets the names and class of the data, and may return a list", {
  frame <- data.frame(site = c("a", "b"), oak = c(TRUE, FALSE), ash = c(0, 1))
  seen <- function(x) {
    list(statistic = c(ok = is.data.frame(x) && is.logical(x$oak) && rownames(x)[2] == "b"))
  }
  result <- null_test(frame, seen, 9)
  expect_equal(unname(c(result$mean, result$ses, result$p_value)), c(1, 0, 1))
  expect_match(result$note[["ok"]], "constant")
})

test_that("a function's errors and missing values are reported", {
  m <- diag(2)
  calls <- 0
  failing <- function(x) if ((calls <<- calls + 1) == 4) stop("no good") else 1
  expect_error(null_test(m, failing), "failed on null 3: no good")
  expect_error(null_test(m, function(x) "a"), "must return numbers")
  expect_error(null_test(m, function(x) seq_len(x[1] + 1), seed = 1), "1 values on null")
  moved <- sum(babe_ruth(m, 99, seed = 1)[1, 1, ] == 0)
  result <- with_notices(null_test(m, function(x) if (x[1]) 1:2 else NA, 99, seed = 1))
  expect_match(result$notices, paste(moved, "of 99"))
  expect_equal(unname(result$value$missing), c(moved, moved))
})

test_that("results print, plot and become data frames", {
  m <- kronecker(diag(2), matrix(1, 5, 4))
  result <- null_test(m, c("c_score", "perturbation"), seed = 1)
  expect_output(print(result), "seed 1.*segregation.*no p-value")
  expect_equal(as.data.frame(result)$p_value, c(0.001, NA))
  trace <- mixing_trace(m, seed = 1, chains = 3)
  expect_equal(trace$perturbation[trace$step == 0], numeric(3))
  expect_equal(max(trace$step), 2 * result$steps)
  withr::local_pdf(NULL)
  pairs <- pair_test(m, 9999)
  for (x in list(result, trace, pairs, pairs[1:4, ])) expect_identical(plot(x, main = "Mine"), x)
  expect_error(null_test(m, "cscore"), '"c_score"')
})

test_that("pair_test agrees with a direct calculation", {
  m <- random_matrix(14, 6)
  shared <- function(x) crossprod(x)[lower.tri(diag(6))]
  simulated <- apply(babe_ruth(m, 1500, seed = 1), 3, shared)
  greater <- (rowSums(simulated >= shared(m)) + 1) / 1501
  less <- (rowSums(simulated <= shared(m)) + 1) / 1501
  for (adjust in c("BH", "BY", "holm", "hochberg", "bonferroni", "none")) {
    got <- pair_test(m, 1500, adjust = adjust, seed = 1)
    expect_equal(unname(as.list(got)[-c(1, 2, 6)]), list(
      shared(m), rowMeans(simulated), apply(simulated, 1, sd), less, greater,
      p.adjust(less, adjust), p.adjust(greater, adjust)
    ))
  }
  expect_equal(got$ses, (got$observed - got$mean) / got$sd)
  expect_identical(rbind(got$species_1, got$species_2), combn(colnames(m), 2))
  expect_equal(pair_test(t(m), 1500, "rows")$observed, shared(m))
  expect_warning(pair_test(m, 19, seed = 1), "n = 299", class = "baberuth_few_nulls_warning")
  expect_error(pair_test(m, adjust = "sidak"), "`adjust`")
})

test_that("a cluster gives the local result", {
  skip_on_cran()
  cluster <- parallel::makePSOCKcluster(2)
  withr::defer(parallel::stopCluster(cluster))
  m <- random_matrix()
  corner <- local(function(x) sum(x[1:3, "sp1"]), globalenv())
  for (statistic in list(c("nodf", "checker"), corner)) {
    expect_identical(null_test(m, statistic, 101, cluster = cluster, seed = 1),
                     null_test(m, statistic, 101, seed = 1))
  }
  expect_identical(pair_test(m, 2001, cluster = cluster, seed = 1), pair_test(m, 2001, seed = 1))
  failing <- local(function(x) if (x[1]) 1 else stop("moved"), globalenv())
  expect_error(null_test(diag(2), failing, cluster = cluster, seed = 1), "on null .*moved")
})
