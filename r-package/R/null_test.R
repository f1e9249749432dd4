#' Test a matrix against a null model
#'
#' Computes statistics on `n` nulls as they are drawn, without keeping the nulls.
#' These are the nulls that [babe_ruth()] gives for the same seed.
#'
#' The effect size and p-value follow `vegan::oecosimu()`: ties count as extreme,
#' and p is (k + 1) / (n + 1), where a two-sided k is twice the smaller tail.
#'
#' @inheritSection matrix_statistics Statistics
#' @inheritParams matrix_statistics
#' @inheritParams shuffle_matrix
#' @param m A matrix or data frame, as for [babe_ruth()], or a sampler from
#'   [null_sampler()], whose nulls are then used.
#' @param statistic Names from the table below, or a function of one matrix. The function gets
#'   presences, or any `abundances`, in the class of `m`, with a column of names moved to the row
#'   names. It returns numbers, as a vector, matrix, table, `dist` or data frame, or a list of
#'   those; of a list with `statistic`, only that is read. Labels are kept, as in `"oak:ash"` for a
#'   cell or a pair, and values are matched by them. Nulls on which it returns `NA` or `NULL` are
#'   counted and left out.
#' @param n How many nulls to draw.
#' @param model,abundances As in [babe_ruth()]. `NULL` is the default there, or the sampler's own.
#'   With `abundances = TRUE`, `"margins"` shuffles within each of the `species`. Of the built-in
#'   statistics, `bray_curtis`, `beta_mpd`, `beta_mntd` and `spectral_radius` read any abundances.
#'   Those of webs, `ruzicka`, `relative_bray_curtis` and `weighted_unifrac` need them, and whole
#'   counts then get `"table"` if you give neither option.
#' @param alternative Whether the observed value may be `"less"` or `"greater"` than
#'   the nulls, or either.
#' @param cluster A cluster from [parallel::makeCluster()] whose workers have this
#'   package. It does not change the result.
#' @param groups A label for each site, matched as `strata` are; for a data object, also the name
#'   of a column of its sample data. It does not change the nulls. Each group's sites are measured
#'   as a matrix of their own, and the values are labelled `group:statistic`.
#' @param nulls Your own nulls, in place of a model: a list or array of matrices, vegan's `simmat`
#'   or `permat`, a `commsim`, or a function of the data that returns one null. With ready ones, `n`
#'   is their number. Each must have the data's shape, and its names or none. Their values are read
#'   if `abundances` is `TRUE`. Sampling options are then an error, and the p-values are valid only
#'   if the data could be one more of these nulls.
#' @param adjust `"none"`, or a method of [p.adjust()] as in [site_test()], which adds `p_adjusted`
#'   over all the values.
#' @param x What `null_test()` returned.
#' @param kind `plot()` draws a `"histogram"` for each value. More than 12 values in an order make a
#'   `"curve"` over the nulls' band instead, and those of many groups stand side by side.
#' @return A list of class `baberuth_test`. `observed`, `mean`, `sd`, `ses`,
#'   `p_value`, `missing`, `note` and any `p_adjusted` and `group` have an entry for each value, and
#'   `simulated` has a row for each null. With method `"reweighted_swap"`, `weights` has
#'   that of each null. It has `print()`, `plot()`, `as.data.frame()` and
#'   [summary()][summary.baberuth_test] methods.
#' @examples
#' m <- outer(1:12, 1:10, function(i, j) (i <= 6) == (j <= 5) | (i + j) %% 7 == 0)
#' result <- null_test(m, c("c_score", "nodf"), seed = 1)
#' result
#' plot(result)
#'
#' null_test(m, function(x) max(crossprod(x)[upper.tri(diag(10))]), n = 199, seed = 1)
#' @export
null_test <- function(m, statistic = "c_score", n = 999,
                      alternative = c("two.sided", "less", "greater"),
                      species = c("columns", "rows"), cluster = NULL, ...,
                      model = NULL, abundances = NULL, tree = NULL, distances = NULL,
                      groups = NULL, nulls = NULL, adjust = "none", traits = NULL) {
  outcome <- run_test("null_test", arguments_of(environment()))
  table <- outcome$table
  summaries <- names(picked(table, c("mean", "sd", "ses", "p_value", "p_adjusted")))
  table[summaries] <- lapply(table[summaries], function(values) replace(values, is.nan(values), NA))
  settings <- outcome$settings
  settings$alternative <- chartr("-", ".", settings$alternative)
  simulated <- matrix(table$simulated, settings[["n"]], dimnames = list(NULL, table$statistic))
  columns <- picked(table, c("observed", summaries, "missing", "note", "group"))
  result <- c(
    lapply(columns, stats::setNames, table$statistic),
    list(simulated = simulated), settings, provenance_from(table)
  )
  result$weights <- table$weights
  result$cautions <- table$cautions
  structure(result, class = "baberuth_test")
}

#' @export
as.data.frame.baberuth_test <- function(x, ...) {
  declared <- declaration_of(x)
  fields <- picked(x, c(declared$columns, declared$optional_columns))
  data.frame(statistic = names(x$observed), lapply(fields, unname))
}

#' @export
print.baberuth_test <- function(x, digits = 4, ...) {
  words <- words_for(x)
  writeLines(c(words$heading, ""))
  print(formatted(as.data.frame(x), digits), row.names = FALSE)
  writeLines(c("", words$notes))
  invisible(x)
}
