#' Test each pair of species for co-occurrence
#'
#' Compares the sites that each pair shares with the number in `n` nulls. A small
#' `p_greater` marks a pair that meets more than its totals explain, and a small
#' `p_less` one that meets less. Each tail is adjusted over all pairs, so halve the
#' level for a two-sided test.
#'
#' @inheritParams null_test
#' @param adjust `"BH"`, `"BY"`, `"holm"`, `"hochberg"`, `"bonferroni"` or `"none"`,
#'   as in [p.adjust()]. No p-value can be under 1 / (n + 1), so many pairs need a
#'   large `n`; a warning says when it is too small. Two more compare each pair with all the pairs
#'   of the nulls, so that `n = 999` can find one among any number. `"empirical_fdr"` limits the
#'   share of false findings, and `"westfall_young"` the chance of any. Both draw the nulls twice.
#'   Where many species associate, independent ones can seem to avoid them.
#' @param x The result.
#' @param noun What the figure calls the species, such as `"genes"`.
#' @param only_findings Whether the figure has just the species that are in a significant pair.
#'   `NULL` does so for `"empirical_fdr"`, if there are over 60 species and several such pairs.
#' @param among The names or positions of the species to test, or a flag for each. The whole matrix
#'   is still shuffled, so their rows are those of the full test, adjusted among themselves.
#'   Cutting `m` down to them would change the null.
#' @return A data frame of class `baberuth_pairs`, with a row for each pair:
#'   `species_1`, `species_2`, the `observed` shared sites, the null `mean` and `sd`,
#'   `ses`, `p_less`, `p_greater`, `p_less_adjusted` and `p_greater_adjusted`.
#'   The SES is infinite if the nulls all agree and the data differs. `plot()` draws it as a heat
#'   map, with like species together and a dot on significant pairs. It shows at most 60
#'   species: those with the most significant pairs, then the largest effects. It also has a
#'   [summary()][summary.baberuth_test]. `print()` lists the findings.
#' @examples
#' m <- outer(1:30, 1:6, function(i, j) (i <= 15) == (j <= 3) | (i + j) %% 7 == 0)
#' pairs <- pair_test(m, n = 9999, seed = 1)
#' pairs[pairs$p_greater_adjusted < 0.05, ]
#' plot(pairs)
#' @export
pair_test <- function(m, n = 999, species = c("columns", "rows"), adjust = "BH",
                      cluster = NULL, ..., model = NULL, abundances = NULL, among = NULL,
                      nulls = NULL) {
  test_table("pair_test", environment())
}
