#' Test a statistic of each species
#'
#' Compares each species with the same species in `n` nulls. It is the twin of [site_test()].
#'
#' @inheritParams site_test
#' @inheritParams pair_test
#' @param statistic `"d_prime"`, a species' specialization from 0 to 1, as in `bipartite::dfun()`;
#'   or `"niche_breadth"`, Levins' index. Both need counts or other amounts, and choose the model as
#'   the statistics of webs do in [null_test()]. Or else a function of one matrix, which it gets as
#'   in [null_test()]. It returns a value for each species: a vector, or for several statistics a
#'   named list or a data frame of those. With `among`, it may return values for those alone.
#' @param adjust `"BH"`, `"BY"`, `"holm"`, `"hochberg"`, `"bonferroni"` or `"none"`, as in
#'   [p.adjust()]. Each tail of each statistic is adjusted over the tested species.
#' @return A data frame of class `baberuth_table`, with a row for each statistic and species:
#'   `species`, `statistic`, its `frequency` in sites, the `observed` value, the null `mean` and
#'   `sd`, `ses`, `p_less`, `p_greater`, `p_less_adjusted` and `p_greater_adjusted`. `plot()` draws
#'   the effect sizes.
#' @examples
#' m <- outer(1:30, 1:6, function(i, j) (i <= 15) == (j <= 3) | (i + j) %% 7 == 0)
#' elevation <- seq(100, 3000, by = 100)
#' result <- species_test(m, function(x) list(optimum = colSums(x * elevation) / colSums(x)),
#'                        seed = 1)
#' result
#' plot(result)
#' @export
species_test <- function(m, statistic, n = 999, ..., species = c("columns", "rows"), adjust = "BH",
                         cluster = NULL, model = NULL, abundances = NULL, among = NULL,
                         nulls = NULL) {
  test_table("species_test", environment())
}
