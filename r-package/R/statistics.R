#' Measure co-occurrence, nestedness, modularity and beta diversity
#'
#' @section Statistics:
#' | Name | Meaning |
#' |---|---|
#' | `checkerboards` | checkerboard units, as in `vegan::nestedchecker()` |
#' | `c_score` | those units per pair of species; EcoSimR first drops empty species |
#' | `checker` | pairs of species that occur but never meet |
#' | `combinations` | distinct species lists among the sites |
#' | `nodf`, `nodf_rows`, `nodf_columns` | nestedness from 0 to 100, as in `vegan::nestednodf()` |
#' | `nested_subsets` | absences from sites richer than the poorest that a species occupies |
#' | `temperature` | nestedness from 100 down to 0, as in `vegan::nestedtemp()` |
#' | `modularity` | Barber's, of the best modules found, as in `bipartite::computeModules()` |
#' | `jaccard`, `sorensen`, `turnover`, `bray_curtis` | the mean over the pairs of [beta_test()] |
#' | `beta_mpd`, `beta_mntd` | likewise; they need a `tree` or `distances` |
#' | `transitivity`, `assortativity`, `reciprocity` | of a graph or its matrix, as in igraph |
#' | `perturbation` | percent of cells that differ from the data; it has no p-value |
#'
#' @inheritParams babe_ruth
#' @param statistic Names from the table below.
#' @param species Whether the species are the `"columns"`, as in vegan, or the `"rows"`. A data
#'   object chooses its own side, unless you give one.
#' @param abundances Whether `bray_curtis`, `beta_mpd` and `beta_mntd` weigh by the cells' values.
#'   The others read presences.
#' @param tree,distances How the species are related, as in [site_test()].
#' @return A named vector.
#' @examples
#' m <- rbind(c(1, 1, 0, 0), c(0, 1, 1, 0), c(1, 0, 1, 1))
#' matrix_statistics(m, c("c_score", "nodf"))
#' @export
matrix_statistics <- function(m, statistic, species = c("columns", "rows"), abundances = FALSE,
                              tree = NULL, distances = NULL, fixed_cells = NULL) {
  arguments <- arguments_of(environment())
  design <- design_of("null_test", arguments)
  with_input(m, arguments, function(input, context) {
    plan <- plan_test(input, design, context)
    release(plan$handle)
    stats::setNames(plan$observed, plan$statistic)
  })
}
