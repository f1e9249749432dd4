# Runs a test whose few nulls would otherwise be warned of.
few <- function(code) suppressWarnings(code, classes = "baberuth_few_nulls_warning")

# Compares the columns of two results, whatever they record of their nulls.
expect_same_table <- function(a, b, without = NULL) {
  columns <- function(x) as.list(as.data.frame(x))[setdiff(names(as.data.frame(x)), without)]
  expect_equal(columns(a), columns(b), tolerance = 1e-10)
}

adjusted_columns <- c("p_less_adjusted", "p_greater_adjusted")

local_cluster <- function(frame = parent.frame()) {
  testthat::skip_on_cran()
  withr::local_envvar(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  cluster <- parallel::makeCluster(2)
  withr::defer(parallel::stopCluster(cluster), frame)
  cluster
}

refused <- function(code, text) expect_error(code, text, class = "baberuth_error")
