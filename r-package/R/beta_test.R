#' Test the dissimilarity of each pair of sites
#'
#' Compares how much each two sites differ with how much they do in `n` nulls, and gives
#' the Raup-Crick index. A small `p_greater` marks sites that differ more than the model
#' explains, and a small `p_less` sites that are more alike.
#'
#' With `model = "sites_weighted"`, `p_less` of `"jaccard"` is what `vegan::raupcrick()` estimates.
#' For the Raup-Crick index of Stegen et al. (2013), use `"bray_curtis"` with that model and
#' `abundances = TRUE`. Their beta NTI is the `ses` of `"beta_mntd"`, with
#' `model = "species_labels"` and `abundances = TRUE`. [assembly_test()] joins the two.
#'
#' @section Statistics:
#' | Name | Meaning | Reads |
#' |---|---|---|
#' | `jaccard`, `sorensen` | the share of species that differ | presences |
#' | `turnover`, `nestedness_component` | the two parts of `sorensen` (Baselga 2010) | presences |
#' | `bray_curtis` | Sorensen's index for abundances | any `abundances` |
#' | `ruzicka`, `relative_bray_curtis` | Jaccard's for them; Bray-Curtis of shares | values |
#' | `beta_mpd`, `beta_mntd` | picante's `comdist()` and `comdistnt()` | any `abundances` |
#' | `unifrac`, `phylosor` | Jaccard's and Sorensen's index of branches | presences |
#' | `weighted_unifrac` | its normalized form for abundances | values |
#'
#' The last three need a `tree`, and the two before them that, `distances` or `traits`. Those that
#' read values keep them without being asked. With no `model`, whole counts then get `"table"`.
#'
#' @inheritParams site_test
#' @param statistic Names from the table below, or a function of one matrix, which it gets as in
#'   [null_test()]. It returns a `dist` or a symmetric matrix, or a named list of those.
#' @param groups A label for each site, as in [site_test()]. Only pairs within a group are tested.
#' @param adjust `"BH"`, `"BY"`, `"holm"`, `"hochberg"`, `"bonferroni"` or `"none"`, as in
#'   [p.adjust()]. Each tail of each statistic is adjusted over all pairs.
#' @return A data frame of class `baberuth_beta`, with a row for each statistic and pair, in the
#'   order of a `dist`: `site_1`, `site_2`, `statistic`, the `observed` value, the null `mean` and
#'   `sd`, `ses`, `p_less`, `p_greater`, `p_less_adjusted`, `p_greater_adjusted` and
#'   `raup_crick`. That runs from -1, if every null differs more, to 1. A pair whose value is
#'   undefined, as for two empty sites, has `NaN`. [to_matrix()]
#'   reshapes a column, and `plot()` draws the effect sizes as a heat map.
#' @examples
#' m <- outer(1:8, 1:30, function(i, j) (i <= 4) == (j <= 15) | (i + j) %% 7 == 0)
#' result <- beta_test(m, seed = 1)
#' result
#' to_matrix(result, "raup_crick")
#' plot(result)
#' @export
beta_test <- function(m, statistic = "jaccard", n = 999, tree = NULL, distances = NULL,
                      pool = c("matrix", "tree", "group"), species = c("columns", "rows"),
                      adjust = "BH", cluster = NULL, ..., model = NULL, abundances = NULL,
                      groups = NULL, nulls = NULL, traits = NULL) {
  test_table("beta_test", environment())
}
