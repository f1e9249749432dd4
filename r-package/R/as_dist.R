#' Reshape a test of site pairs as distances
#'
#' `as.dist(result)` gives the effect sizes of [beta_test()] as a `dist`.
#' `as.dist(result, value = "raup_crick")` gives another column, and `statistic` says which
#' one if the test has several. Pairs whose rows have been removed become `NA`.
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

beta_as_dist <- function(m, diag = FALSE, upper = FALSE, value = NULL, statistic = NULL) {
  rows <- rows_of_statistic(m, statistic)
  numeric_columns <- setdiff(names(m), c("site_1", "site_2", "statistic"))
  if (is.null(value)) value <- if (length(numeric_columns) == 1) numeric_columns else "ses"
  if (!one_string(value, "value") %in% numeric_columns) {
    fail("`value` must be one of ", toString(numeric_columns), ", not ", describe(value))
  }
  layout <- pair_places(m$site_1[rows], m$site_2[rows], attr(m, "sites"))
  size <- length(layout$labels)
  first <- pmin(layout$places[, 1], layout$places[, 2])
  second <- pmax(layout$places[, 1], layout$places[, 2])
  positions <- choose(size, 2) - choose(size - first + 1, 2) + second - first
  if (anyNA(positions) || any(first == second) || anyDuplicated(positions)) {
    fail("the rows must be pairs of the test's sites, each once: keep one statistic, ",
         "and give the sites distinct names")
  }
  values <- replace(rep(NA_real_, choose(size, 2)), positions, m[[value]][rows])
  structure(values, Size = size, Labels = as.character(layout$labels), Diag = diag, Upper = upper,
            method = paste(c(value, m[["statistic"]][rows[1]]), collapse = " of "), class = "dist")
}

rows_of_statistic <- function(result, statistic) {
  if (!all(c("site_1", "site_2") %in% names(result))) {
    fail("the result must still have its columns site_1 and site_2")
  }
  tested <- unique(result$statistic)
  if (is.null(statistic) && length(tested) <= 1) {
    return(seq_len(nrow(result)))
  }
  if (is.null(statistic) || !one_string(statistic, "statistic") %in% tested) {
    fail("`statistic` must be one of ", toString(tested))
  }
  which(result$statistic == statistic)
}

# Returns the `labels` of the lines, and the `places` of each pair's two among them. A whole
# table is placed by position, since names may repeat. `all` is NULL, or the labels of the data.
pair_places <- function(first, second, all = NULL) {
  count <- (1 + sqrt(1 + 8 * length(first))) / 2
  if (count == round(count) && count > 1) {
    labels <- c(first[1], second[seq_len(count - 1)])
    later <- rev(seq_len(count - 1))
    places <- cbind(rep(seq_along(later), later), sequence(later, from = seq_along(later) + 1))
    whole <- is.null(all) || length(all) == count
    if (whole && identical(labels[places], c(first, second))) {
      return(list(labels = labels, places = places))
    }
  }
  if (anyDuplicated(all)) fail("some sites share a name, so the table must be whole and in order")
  labels <- if (is.null(all)) unique(c(first, second)) else all
  list(labels = labels, places = cbind(match(first, labels), match(second, labels)))
}
