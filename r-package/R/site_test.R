#' Test the diversity of each site
#'
#' Compares each site with the same site in `n` nulls. A small `p_less` marks a site whose species
#' are more alike than the model explains (clustered), and a small `p_greater` one whose species
#' differ more (overdispersed). The indices NRI and NTI are minus the `ses` of `"mpd"` and `"mntd"`.
#'
#' picante's default null is `model = "species_labels"` with `pool = "tree"`, and [ses_mpd()] takes
#' its arguments. Under that model, sites of equal richness have the same null distribution unless
#' abundances or strata count. If there are over 500 sites, they then share their null values.
#'
#' @section Statistics:
#' | Name | Meaning | Needs |
#' |---|---|---|
#' | `mpd` | mean distance between two species | any |
#' | `mntd` | mean distance to the nearest other species | any |
#' | `rao`, `fdis` | half the mean squared distance; the mean distance to the centroid | any |
#' | `feve` | evenness of the minimum spanning tree; `NaN` under three species | any |
#' | `fric`, `fdiv` | volume of the convex hull; divergence within it | any |
#' | `cwm` | mean of each trait, as `cwm:trait`, or share, as `cwm:trait:level` | `traits` |
#' | `pd` | Faith's diversity: the length of the branches from the root to the species | `tree` |
#' | `pd_unrooted` | the same, from the last common ancestor of the site's species | `tree` |
#' | `pe`, `pe_alt`, `rpe` | phylogenetic endemism, as in [canape()] | `tree` |
#' | `rpd` | `pd` over `pd` on a tree of equal branches, both scaled to length 1 | `tree` |
#'
#' "Any" is a `tree`, `distances` or `traits`. All but `fric` and those that need a tree weigh by
#' abundance if `abundances` is set. `mpd` and `mntd` are `NaN` for fewer than two species, and
#' `fric` and `fdiv` where the species do not span the `axes`.
#'
#' @inheritParams null_test
#' @param statistic Names from the table below, or a function of one matrix, which it gets as in
#'   [null_test()]. It returns a value for each site: a vector, or for several statistics a named
#'   list or a data frame of those. Values are matched by any names.
#' @param groups A label for each site, matched as `strata` are; for a data object, also the name
#'   of a column of its sample data. It adds a column `group`, by which summaries and figures go.
#'   Unlike `strata`, it does not change the nulls.
#' @param tree A `phylo`, `hclust` or `dendrogram` object, or Newick or Nexus text. Species are
#'   matched to its tips by name. It needs every species, and the lengths of their branches. A
#'   length of the root itself is not counted. If `m` is a phyloseq object or a
#'   TreeSummarizedExperiment, its tree is the default.
#' @param distances In place of a tree: a `dist`, or a square matrix or data frame. It is matched
#'   by name too, or by position if neither it nor the species have names.
#' @param traits In place of those: a data frame, matrix or vector with a row for each species,
#'   matched likewise by its row names or a column of names. Columns may be numeric, logical, text,
#'   factors or ordered, and have missing values. Distances are Euclidean on standardized columns if
#'   all are numeric and complete, and otherwise Gower's. The result says which, as `metric`.
#' @param axes How many principal coordinates `fric` and `fdiv` use, up to 6, if the distances have
#'   that many. The result has the attributes `axes` and `quality`, the share of the squared
#'   distances that they keep.
#' @param pool `"tree"` adds the species of the tree, distances or traits that the matrix lacks, as
#'   empty lines, which some models can fill. `"group"` gives each of the `groups` nulls of its own
#'   sites and of the species that occur in them, as a loop over the groups would.
#' @param model,abundances As in [babe_ruth()]. `NULL` is the default there, or the sampler's own.
#' @param adjust `"BH"`, `"BY"`, `"holm"`, `"hochberg"`, `"bonferroni"` or `"none"`, as in
#'   [p.adjust()]. Each tail of each statistic is adjusted over all sites.
#' @return A data frame of class `baberuth_sites`, with a row for each statistic and site:
#'   `site`, `statistic`, `richness`, the `observed` value, the null `mean` and `sd`, `ses`,
#'   `p_less`, `p_greater`, `p_less_adjusted` and `p_greater_adjusted`. `plot()` draws the
#'   effect sizes.
#' @examples
#' tree <- "(((a:1,b:1):1,(c:1,d:1):1):3,((e:2,f:2):1,(g:1,h:1):2):2);"
#' m <- rbind(wet = c(1, 1, 1, 1, 0, 0, 0, 0), dry = c(1, 0, 0, 1, 1, 0, 1, 0))
#' colnames(m) <- letters[1:8]
#' result <- site_test(m, c("pd", "mpd"), tree = tree, model = "species_labels", seed = 1)
#' result
#' plot(result)
#'
#' height <- stats::setNames(c(1, 2, 2, 3, 9, 12, 20, 25), letters[1:8])
#' site_test(m, "mntd", distances = dist(height), model = "species_labels", seed = 1)
#'
#' traits <- data.frame(height, woody = height > 5, leaf = rep(c("broad", "narrow"), 4))
#' site_test(m, c("fdis", "cwm"), traits = traits, model = "species_labels", seed = 1)
#' @export
site_test <- function(m, statistic, n = 999, tree = NULL, distances = NULL,
                      pool = c("matrix", "tree", "group"), species = c("columns", "rows"),
                      adjust = "BH", cluster = NULL, ..., model = NULL, abundances = NULL,
                      groups = NULL, nulls = NULL, traits = NULL, axes = 3) {
  test_table("site_test", environment())
}
