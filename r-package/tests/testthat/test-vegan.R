expect_vegan_statistics <- function(m) {
  m <- (as.matrix(m) > 0) + 0
  checker <- vegan::nestedchecker(m)
  want <- c(checker$statistic, checker$C.score, vegan::nestednodf(m)$statistic)
  got <- matrix_statistics(m, c("checkerboards", "c_score", "nodf_columns", "nodf_rows", "nodf"))
  testthat::expect_lt(max(abs(got - want)), 1e-9)
}

test_that("statistics equal vegan's on its data, with empty lines too", {
  for (name in c("BCI", "dune", "mite", "pyrifos", "sipoo", "varespec")) {
    m <- as.matrix(vegan_data(name))
    expect_vegan_statistics(m)
    expect_vegan_statistics(rbind(0, cbind(m, 0, 0)))
  }
})

test_that("statistics equal vegan's on the Atmar-Patterson matrices", {
  skip_if_not_installed("vegan")
  for (file in grep("atmar", real_files(), value = TRUE)) expect_vegan_statistics(read_real(file))
})

test_that("effect sizes and p-values equal oecosimu's on the same nulls", {
  sipoo <- vegan_data("sipoo")
  nulls <- babe_ruth(sipoo, 999, seed = 1)
  for (alternative in c("two.sided", "less", "greater")) {
    want <- vegan::oecosimu(nulls, vegan::nestedchecker, alternative = alternative)$oecosimu
    got <- null_test(sipoo, "checkerboards", alternative = alternative, seed = 1)
    expect_equal(unname(c(got$ses, got$p_value, got$simulated)),
                 unname(c(want$z, want$pval, want$simulated)), tolerance = 1e-12)
  }
})

test_that("the commsim gives new, mixed nulls in each batch", {
  sipoo <- vegan_data("sipoo")
  withr::local_seed(1)
  want <- null_test(sipoo, "checkerboards", 5000)
  measure <- function(x) c(vegan::nestedchecker(x)$statistic, sum(sqrt(which(x > 0))))
  for (model in list(babe_ruth_commsim(), babe_ruth_commsim(seed = 1))) {
    got <- vegan::oecosimu(sipoo, measure, model, 400, batchsize = 0.1)$oecosimu
    expect_lt(abs(got$means[1] - want$mean) / want$sd, 0.2)
    expect_false(anyDuplicated(t(got$simulated)) > 0)
  }
  expect_s3_class(vegan::oecosimu(sipoo, vegan::nestedchecker, babe_ruth_commsim()), "oecosimu")
  expect_error(babe_ruth_commsim(step = 1), "option `step`")
})

test_that("as_permat serves vegan's methods", {
  sipoo <- vegan_data("sipoo")
  loadNamespace("vegan")
  for (output in c("array", "list", "sparse")) {
    permat <- as_permat(babe_ruth(sipoo, 5, strata = rep(1:2, 9), output = output))
    expect_true(all(unlist(summary(permat)[c("sum", "rowsums", "colsums", "strsum")])))
    expect_output(print(permat), "5 simulations")
  }
})
