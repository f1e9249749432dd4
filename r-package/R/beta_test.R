#' Test the dissimilarity of each pair of sites
#'
#' Compares how much each two sites differ with how much they do in `n` nulls, and gives
#' the Raup-Crick index. A small `p_greater` marks sites that differ more than the model
#' explains, and a small `p_less` sites that are more alike.
#'
#' With `model = "rows_weighted"`, `p_less` of `"jaccard"` is what `vegan::raupcrick()` estimates.
#' For the Raup-Crick index of Stegen et al. (2013), use `"bray_curtis"` with that model and
#' `abundances = TRUE`.
#'
#' @inheritParams null_test
#' @param statistic One or more of `"jaccard"`, `"sorensen"`, `"turnover"` (Simpson's) and
#'   `"bray_curtis"`. The last weighs by abundance if `abundances` is set; the others
#'   read presences.
#' @param model,abundances As in [babe_ruth()]. `NULL` is the default there, or the sampler's own.
#' @param adjust `"BH"`, `"BY"`, `"holm"`, `"hochberg"`, `"bonferroni"` or `"none"`, as in
#'   [p.adjust()]. Each tail of each statistic is adjusted over all pairs.
#' @return A data frame of class `baberuth_beta`, with a row for each statistic and pair, in the
#'   order of a `dist`: `site_1`, `site_2`, `statistic`, the `observed` value, the null `mean` and
#'   `sd`, `ses`, `p_less`, `p_greater`, `p_less_adjusted`, `p_greater_adjusted` and
#'   `raup_crick`. That runs from -1, if every null differs more, to 1. A pair whose value is
#'   undefined, as for two empty sites, has `NaN`. [as.dist()][as.dist.baberuth_beta]
#'   reshapes a column, and `plot()` draws the effect sizes as a heat map.
#' @examples
#' m <- outer(1:8, 1:30, function(i, j) (i <= 4) == (j <= 15) | (i + j) %% 7 == 0)
#' result <- beta_test(m, seed = 1)
#' result
#' as.dist(result, value = "raup_crick")
#' plot(result)
#' @export
beta_test <- function(m, statistic = "jaccard", n = 999, ..., species = c("columns", "rows"),
                      adjust = "BH", cluster = NULL, model = NULL, abundances = NULL,
                      column_strata = NULL) {
  options <- sampling_dots(list(...), model, abundances, column_strata)
  if (!is.character(statistic)) fail("`statistic` must be names, not ", describe(statistic))
  n <- whole_number(n, "n")
  design <- list(test = "beta_test", statistic = statistic, species = species_choice(species),
                 adjust = one_string(adjust, "adjust"), n = n, parts = length(cluster))
  with_test_input(m, options, function(input, context) {
    test <- new_test(input$handle, design, context)
    on.exit(release(test$handle))
    sampler <- open_sampler(input, options, context, test)
    on.exit(close_sampler(sampler), add = TRUE)
    columns <- run_test(test, sampler, n, cluster, context)
    sites <- line_labels(input, match(test$species, c("columns", "rows")))
    for_each_statistic <- function(positions) sites[rep(positions, length(statistic)) + 1L]
    about <- c(lapply(columns[c("site_1", "site_2")], for_each_statistic),
               list(statistic = rep(test$statistic, each = length(columns$site_1))))
    as_result_frame(c(about, columns[test$long_columns]), "baberuth_beta", sampler,
                    n = n, adjust = adjust, species = test$species, sites = sites)
  })
}

#' @export
print.baberuth_beta <- function(x, digits = 3, rows = 10, ...) {
  about <- attributes(x)
  if (!is.null(about[["seed"]])) { # selecting columns drops the attributes
    of_row <- factor(x$statistic, unique(x$statistic))
    grouped <- order(of_row)
    words <- report(about, test = "beta_test", n = about[["n"]], adjust = about$adjust,
                    species = about$species, statistic = levels(of_row),
                    pairs = tabulate(of_row, nlevels(of_row)),
                    p_less_adjusted = x$p_less_adjusted[grouped],
                    p_greater_adjusted = x$p_greater_adjusted[grouped])
    writeLines(c(words$heading, ""))
  }
  print(utils::head(as.data.frame(x), rows), digits = digits, ...)
  if (nrow(x) > rows) cat("... and", plain(nrow(x) - rows), "more; as.data.frame() prints all\n")
  invisible(x)
}
