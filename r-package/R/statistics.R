#' Measure co-occurrence and nestedness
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
#' | `perturbation` | percent of cells that differ from the data; it has no p-value |
#'
#' @inheritParams babe_ruth
#' @param statistic Names from the table below.
#' @param species Whether the species are the `"columns"`, as in vegan, or the `"rows"`.
#' @return A named vector.
#' @examples
#' m <- rbind(c(1, 1, 0, 0), c(0, 1, 1, 0), c(1, 0, 1, 1))
#' matrix_statistics(m, c("c_score", "nodf"))
#' @export
matrix_statistics <- function(m, statistic, species = c("columns", "rows")) {
  species <- species_side(species)
  if (!is.character(statistic)) fail("`statistic` must be names, not ", describe(statistic))
  with_input(m, list(), function(input, context) observe(input, statistic, species, context))
}

observe <- function(input, statistic, species, context) {
  values <- core(c_measure, input$handle, NULL, statistic, species, context = context)
  stats::setNames(values, statistic)
}

# A plan has the `observed` values, and the `job` and `arguments` that measure nulls.
plan_statistic <- function(statistic, m, input, species, context) {
  if (is.character(statistic)) {
    return(list(observed = observe(input, statistic, species, context), job = measure_built_in,
                arguments = list(statistic, species)))
  }
  if (!is.function(statistic)) {
    fail("`statistic` must be names or a function, not ", describe(statistic))
  }
  likeness <- likeness_of(m, input, keep_names_column = FALSE)
  data <- fetch_list(input$handle, NULL, input, likeness$sparse, context)[[1]]
  observed <- call_statistic(statistic, in_likeness(data, likeness), "the observed matrix")
  given <- names(observed)
  if (is.null(given)) given <- character(length(observed))
  fallback <- if (length(observed) == 1) "statistic" else paste0("statistic_", seq_along(observed))
  list(observed = stats::setNames(observed, ifelse(nzchar(given), given, fallback)),
       job = measure_own, arguments = list(statistic, likeness, observed))
}

measure_built_in <- function(sampler, nulls, context, statistic, species) {
  core(c_measure, sampler_handle(sampler, context), nulls, statistic, species, context = context)
}

measure_own <- function(sampler, nulls, context, statistic, likeness, observed) {
  unlist(use.names = FALSE, map_nulls(sampler, nulls, likeness$sparse, context, function(null, i) {
    values <- call_statistic(statistic, in_likeness(null, likeness), paste("null", plain(i)))
    if (length(values) == 1 && is.na(values)) {
      return(rep(NA_real_, length(observed)))
    }
    if (length(values) == length(observed) && identical(names(values), names(observed))) {
      return(values)
    }
    values[core(c_match_values, observed, values, paste("null", plain(i)))]
  }))
}

call_statistic <- function(statistic, m, where) {
  values <- withCallingHandlers(statistic(m), error = function(cause) {
    fail("the statistic failed on ", where, ": ", conditionMessage(cause))
  })
  if (is.list(values) && !is.null(values[["statistic"]])) values <- values[["statistic"]]
  if (!(is.numeric(values) || is.logical(values)) || length(values) == 0) {
    fail("the statistic must return numbers, or a list with `statistic`, but on ", where,
         " it returned ", describe(values))
  }
  stats::setNames(as.numeric(plain_numbers(values)), names(values))
}
