#' Test a matrix against nulls with the same totals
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
#' @param statistic Names from the table below, or a function of one matrix that
#'   returns a number, a named vector, or a list with `statistic`. It gets presences
#'   and absences in the class of `m`, with a column of names moved to the row
#'   names. Named values are matched by name. Nulls on which it returns `NA` are
#'   counted and left out.
#' @param n How many nulls to draw.
#' @param alternative Whether the observed value may be `"less"` or `"greater"` than
#'   the nulls, or either.
#' @param cluster A cluster from [parallel::makeCluster()] whose workers have this
#'   package. It does not change the result.
#' @return A list of class `baberuth_test`. `observed`, `mean`, `sd`, `ses`,
#'   `p_value`, `missing` and `note` have an entry for each statistic, and
#'   `simulated` has a row for each null. It has `print()`, `plot()` and
#'   `as.data.frame()` methods.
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
                      species = c("columns", "rows"), cluster = NULL, ..., column_strata = NULL) {
  options <- sampling_dots(list(...), column_strata)
  alternative <- one_of(alternative, "alternative", c("two.sided", "less", "greater"))
  species <- species_side(species)
  n <- null_count(n)
  with_test_input(m, options, function(input, context) {
    plan <- plan_statistic(statistic, m, input, species, context)
    labels <- names(plan$observed)
    check_memory("statistics", n, 24 * length(labels) + 64 * is.function(statistic))
    sampler <- open_sampler(input, options, context)
    on.exit(close_sampler(sampler))
    parts <- do.call(run_in_parts, c(list(sampler, n, cluster, context, plan$job), plan$arguments))
    simulated <- matrix(unlist(parts), n, byrow = TRUE, dimnames = list(NULL, labels))
    result <- c(
      list(observed = plan$observed),
      summarize(plan$observed, simulated, is.character(statistic), alternative),
      list(simulated = simulated, n = n, alternative = alternative, species = species),
      provenance(sampler)
    )
    class(result) <- "baberuth_test"
    result
  })
}

summarize <- function(observed, simulated, built_in, alternative) {
  summaries <- lapply(seq_along(observed), function(k) {
    core(c_summarize, names(observed)[k], built_in, alternative, observed[[k]], simulated[, k])
  })
  lapply(stats::setNames(nm = names(summaries[[1]])), function(field) {
    stats::setNames(unlist(lapply(summaries, `[[`, field)), names(observed))
  })
}

#' @export
as.data.frame.baberuth_test <- function(x, ...) {
  fields <- unclass(x)[c("observed", "mean", "sd", "ses", "p_value")]
  data.frame(statistic = names(x$observed), lapply(fields, unname))
}

#' @export
print.baberuth_test <- function(x, digits = 4, ...) {
  cat("Null-model test with fixed row and column totals\n",
      plain(x$n), " nulls, species in ", x$species, ", alternative: ",
      sub(".", "-", x$alternative, fixed = TRUE), "\n", describe_chain(x), "\n\n", sep = "")
  table <- as.data.frame(x)
  table[-1] <- lapply(table[-1], function(values) vapply(values, format, "", digits = digits))
  print(table, row.names = FALSE)
  left_out <- ifelse(x$missing > 0, paste0(" (missing on ", plain(x$missing), " nulls)"), "")
  cat("\n", paste0(names(x$note), ": ", x$note, left_out, "\n"), sep = "")
  invisible(x)
}
