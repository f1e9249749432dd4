#' Reshape a test of pairs as a square matrix
#'
#' Gives one column of the result of [beta_test()], [pair_test()] or [assembly_test()] as a
#' symmetric matrix, named by the sites or species, for `as.dist()`, a Mantel test or a network. The
#' diagonal is 0. Pairs that were not tested, or whose rows have been removed, are `NA`.
#'
#' @param result What the test returned, or some of its rows.
#' @param value The name of the column.
#' @param statistic Which one, if the test has several.
#' @return A matrix.
#' @examples
#' m <- outer(1:5, 1:30, function(i, j) (i <= 2) == (j <= 15) | (i + j) %% 7 == 0)
#' to_matrix(beta_test(m, adjust = "none", seed = 1), "raup_crick")
#' @export
to_matrix <- function(result, value = "ses", statistic = NULL) {
  as.matrix(pairs_as_dist(result, one_string(value, "value"), statistic))
}

# With NULL for the `value`, it takes the only column of numbers that is left, or else the SES.
pairs_as_dist <- function(result, value, statistic) {
  ends <- pair_columns(result)
  rows <- rows_of_statistic(result, statistic)
  numeric_columns <- setdiff(names(result), c(ends, "statistic", "process", "group"))
  if (is.null(value)) value <- if (length(numeric_columns) == 1) numeric_columns else "ses"
  if (!one_string(value, "value") %in% numeric_columns) {
    fail("`value` must be one of ", toString(numeric_columns), ", not ", describe(value))
  }
  layout <- pair_places(result[[ends[1]]][rows], result[[ends[2]]][rows], attr(result, "sites"))
  size <- length(layout$labels)
  first <- pmin(layout$places[, 1], layout$places[, 2])
  second <- pmax(layout$places[, 1], layout$places[, 2])
  positions <- choose(size, 2) - choose(size - first + 1, 2) + second - first
  if (anyNA(positions) || any(first == second) || anyDuplicated(positions)) {
    fail("the rows must be pairs of the test's sites or species, each once: keep one statistic, ",
         "and give them distinct names")
  }
  values <- replace(rep(NA_real_, choose(size, 2)), positions, result[[value]][rows])
  structure(values, Size = size, Labels = as.character(layout$labels), Diag = FALSE, Upper = FALSE,
            method = paste(c(value, result[["statistic"]][rows[1]]), collapse = " of "),
            class = "dist")
}

pair_columns <- function(result) {
  for (ends in list(c("site_1", "site_2"), c("species_1", "species_2"))) {
    if (is.data.frame(result) && all(ends %in% names(result))) {
      return(ends)
    }
  }
  fail("the result must be of pairs, and still have its columns site_1 and site_2, ",
       "or species_1 and species_2")
}

rows_of_statistic <- function(result, statistic) {
  tested <- unique(result[["statistic"]])
  if (is.null(statistic) && length(tested) <= 1) {
    return(seq_len(nrow(result)))
  }
  if (is.null(statistic) || !one_string(statistic, "statistic") %in% tested) {
    fail("`statistic` must be one of ", toString(tested))
  }
  which(result[["statistic"]] == statistic)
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
