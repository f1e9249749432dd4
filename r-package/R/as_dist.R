#' Reshape a test of site pairs as distances
#'
#' `as.dist(result)` gives the effect sizes of [beta_test()] as a `dist`.
#' `as.dist(result, value = "raup_crick")` gives another column, and `statistic` says which
#' one if the test has several. Pairs whose rows have been removed become `NA`. [to_matrix()]
#' does the same for any test of pairs, and masks nothing.
#'
#' R's own [stats::as.dist()] cannot pass on `value` and `statistic`, so this one masks it, and
#' hands every other object on unchanged. `library(baberuth, exclude = "as.dist")` leaves it out.
#'
#' @param m What [beta_test()] returned.
#' @param ... `value` and `statistic`; and `diag` and `upper`, which say whether to print the
#'   diagonal and the upper triangle.
#' @return A `dist`.
#' @examples
#' m <- outer(1:5, 1:30, function(i, j) (i <= 2) == (j <= 15) | (i + j) %% 7 == 0)
#' as.dist(beta_test(m, adjust = "none", seed = 1), value = "raup_crick")
#' @aliases as.dist.baberuth_beta
#' @rawNamespace S3method(stats::as.dist, baberuth_beta, beta_as_dist)
#' @export
as.dist <- function(m, ...) { # nolint: object_name_linter.
  if (!missing(m) && inherits(m, "baberuth_beta")) {
    return(asNamespace("baberuth")$beta_as_dist(m, ...))
  }
  further <- pos.to.env(match("package:baberuth", search(), nomatch = 1) + 1)
  other <- get0("as.dist", further, mode = "function", ifnotfound = stats::as.dist)
  # Dispatching here keeps this a generic, for methods() and getS3method().
  if (identical(other, stats::as.dist)) UseMethod("as.dist") else other(m, ...)
}
# R files a generic's methods in the namespace around it, and those must stay with stats.
environment(as.dist) <- asNamespace("stats") # nolint: object_name_linter.

beta_as_dist <- function(m, diag = FALSE, upper = FALSE, value = NULL, statistic = NULL, ...) {
  check_dots(list(...), c("diag", "upper", "value", "statistic"))
  structure(pairs_as_dist(m, value, statistic), Diag = diag, Upper = upper)
}
