#' Find centres of old and of young endemism
#'
#' The categorical analysis of neo- and paleo-endemism (CANAPE) of Mishler et al. (2014).
#'
#' The tree is pruned to the matrix's species and scaled to a length of 1. A site's phylogenetic
#' endemism, `pe`, sums its branches, each divided by the number of sites that hold it. `pe_alt` is
#' the same on a tree whose branches are all equal, and `rpe` is their ratio.
#'
#' A site is a candidate if `pe` or `pe_alt` is above more than 95% of its nulls. It is then
#' `paleo` if `rpe` is above more than 97.5%, or `neo` if it is below as many. Otherwise it is
#' `super` if both `pe` and `pe_alt` are above more than 99%, and else `mixed`. As in the
#' published method, nothing is adjusted for the number of sites.
#'
#' @inheritParams site_test
#' @param x What `canape()` returned.
#' @param coordinates A matrix or data frame with the x and y of each site. It is matched by its
#'   row names or a first column of names, or else by position.
#' @param ... For `canape()`, the sampling options of [babe_ruth()]. For `plot()`, graphical ones.
#' @return A data frame of class `baberuth_canape`, with a row for each `site`: the observed `pe`,
#'   `pe_alt` and `rpe`; for each of them its `_rank`, the number of nulls strictly below it, and
#'   `_upper`, their share; `rpe_lower`, the share strictly above; and the class, `endemism`.
#' @examples
#' tree <- "(((a:1,b:1):1,(c:1,d:1):1):3,((e:2,f:2):1,(g:1,h:1):2):2);"
#' m <- outer(1:36, 1:8, function(site, species) site %% (species + 1) == 0 | species < 2)
#' colnames(m) <- letters[1:8]
#' result <- canape(m, tree, seed = 1)
#' result
#' plot(result, expand.grid(x = 1:6, y = 1:6))
#' @export
canape <- function(m, tree = NULL, n = 999, species = c("columns", "rows"), cluster = NULL, ...,
                   model = NULL, abundances = NULL, nulls = NULL) {
  test_table("canape", environment())
}
