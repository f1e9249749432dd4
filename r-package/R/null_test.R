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
#'   statistics, only `bray_curtis`, `beta_mpd` and `beta_mntd` read abundances.
#' @param alternative Whether the observed value may be `"less"` or `"greater"` than
#'   the nulls, or either.
#' @param cluster A cluster from [parallel::makeCluster()] whose workers have this
#'   package. It does not change the result.
#' @return A list of class `baberuth_test`. `observed`, `mean`, `sd`, `ses`,
#'   `p_value`, `missing` and `note` have an entry for each statistic, and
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
                      model = NULL, abundances = NULL, column_strata = NULL,
                      tree = NULL, distances = NULL, fixed_cells = NULL) {
  options <- sampling_dots(list(...), model, abundances, column_strata, fixed_cells)
  design <- list(
    alternative = one_choice(alternative, "alternative", c("two.sided", "less", "greater")),
    species = species_choice(species), n = whole_number(n, "n")
  )
  if (!is.character(statistic) && !is.function(statistic)) {
    fail("`statistic` must be names or a function, not ", describe(statistic))
  }
  with_test_input(m, options, function(input, context) {
    own <- if (is.function(statistic)) own_statistic(statistic, m, input, context)
    measured <- if (is.null(own)) {
      list(statistic = statistic)
    } else {
      list(observed = own$observed, names = own$names, count_from = 1)
    }
    test <- new_test_of(input, c(design, measured, relatives_from(tree, distances)), context,
                        options$model)
    on.exit(release(test$handle))
    n <- null_count(n)
    sampler <- open_sampler(input, options, context, test)
    on.exit(close_sampler(sampler), add = TRUE)
    as_test_result(run_test(test, sampler, n, cluster, context, own), test, n, sampler)
  })
}

as_test_result <- function(table, test, n, sampler) {
  summaries <- c("mean", "sd", "ses", "p_value")
  table[summaries] <- lapply(table[summaries], function(values) replace(values, is.nan(values), NA))
  result <- c(
    lapply(table[c("observed", summaries, "missing", "note")], stats::setNames, table$statistic),
    list(simulated = matrix(table$simulated, n, dimnames = list(NULL, table$statistic)), n = n,
         alternative = chartr("-", ".", test$alternative), species = test$species),
    provenance(sampler)
  )
  result$weights <- table$weights
  class(result) <- "baberuth_test"
  result
}

#' @export
as.data.frame.baberuth_test <- function(x, ...) {
  fields <- unclass(x)[c("observed", "mean", "sd", "ses", "p_value")]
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
