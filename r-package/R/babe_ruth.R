#' Draw random matrices with the same row and column totals
#'
#' By default, every binary matrix with the totals of `m` is equally likely. `model` chooses
#' a looser null, and `abundances` keeps counts or cover.
#'
#' @section Models:
#' | `model` | A null keeps | In vegan, picante or bipartite |
#' |---|---|---|
#' | `"margins"` | row and column totals | curveball, quasiswap, independentswap |
#' | `"sites"`, `"species"` | their totals | r0, richness; c0, frequency |
#' | `"fill"` | the number of presences | r00 |
#' | `"sites_weighted"`, `"species_weighted"` | their totals, and favours common lines | r1 |
#' | `"site_labels"`, `"species_labels"` | whole lines, in a random order | taxa.labels |
#' | `"table"` | the row and column sums of whole counts | r2dtable |
#' | `"vazquez"` | the numbers of links and of individuals, and no line is emptied | vaznull |
#' | `"directed"`, `"undirected"` | the degrees of a simple graph; loops stay as given | |
#'
#' | `abundances` | The values above 0 are |
#' |---|---|
#' | `FALSE` | read as presences |
#' | `"species"`, `"sites"`, `"anywhere"` | shuffled over the null's presences there |
#' | `"regional"` | counts, drawn again from the species' sums; each site keeps its sum |
#' | `"regional_shares"` | the same, from the species' mean shares of the sites |
#' | `TRUE` | treated as suits the model; for `"margins"`, shuffled within each species |
#'
#' Names by role follow `species`. Results record the name by axis, which you may also give:
#' `"rows"`, `"columns"`, `"rows_weighted"`, `"columns_weighted"`, `"row_labels"` or
#' `"column_labels"`. Under `"margins"`, `"regional"` always takes the rows for the sites.
#'
#' A graph object chooses its own model, and a bipartite one gets `"margins"`. For the other
#' graphs, `abundances = TRUE` shuffles the weights over the edges.
#'
#' The weighted models, `"vazquez"` and `"regional"` have no exact p-value.
#'
#' @param m A matrix, data frame, table, sparse matrix or igraph graph, or a data object: a phyloseq
#'   object, a SummarizedExperiment (its assay `"counts"`, or else its first) or a biom table. A
#'   cell above 0 is a presence; counts give a warning unless they are kept. In a data frame, a
#'   first column of unique names or identifiers gives the row names, and wholly blank rows and
#'   columns are dropped, unless they have names and there are `fixed_cells`.
#' @param n How many nulls to draw.
#' @param seed A whole number from 0 to 2^53, which gives the same nulls on any
#'   machine and in Python, and leaves R's generator alone. `NULL` draws one from
#'   that generator, so [set.seed()] works. It does not cover a random statistic of your own.
#' @param model,abundances What the nulls keep, and what becomes of counts or cover. See the
#'   models in [babe_ruth()]. A `model` of `NULL` is `"margins"`, or for a graph or a statistic of
#'   graphs, a model of graphs. For a statistic of webs, whole counts get `"table"` unless you give
#'   `abundances`.
#' @param species Whether the species are the `"columns"`, as in vegan, or the `"rows"`. A data
#'   object chooses its own side, unless you give one.
#' @param method How to draw the model `"margins"`. `"global"` trades all rows or all columns in
#'   each step, and gives valid p-values however short the chain. `"curveball"`, `"original"` and
#'   `"trial_swap"` are the chains of the literature. `"swap"` and `"sequential_swap"` are biased,
#'   and are there for comparison; `"reweighted_swap"` is the latter, corrected in [null_test()].
#'   `"exact"` needs no chain, but only suits small matrices.
#' @param steps The length of the chain. `NULL` chooses it from the totals, any fixed cells and
#'   any probabilities.
#' @param strata A label for each row. What the model keeps then holds within each stratum.
#'   Named labels are matched to the row names, and others go by position.
#' @param column_strata A label for each column, as `strata` has for each row. With both, what the
#'   model keeps holds wherever two strata cross.
#' @param fixed_cells A matrix that is `TRUE` where a cell must keep its value, such as `is.na(m)`.
#'   It is matched by names where both have them. Only these cells may be missing. They are then
#'   missing in every null, and built-in statistics read them as absences.
#' @param probabilities A matrix with the chance of a presence in each cell, as from a model of
#'   each species' habitat, and matched as `fixed_cells` is. The nulls keep their totals, and are
#'   otherwise as likely as those chances make them. A 0 or a 1 fixes its cell. For the models
#'   `"margins"`, `"sites"` and `"species"`. If they were fitted to `m`, p-values are approximate.
#' @param ... Not used. It keeps `probabilities` from taking the abbreviations of `progress`.
#' @param output An `"array"`, a `"list"` of matrices or graphs, or a list of `"sparse"` ones.
#' @param threads How many to use; see [baberuth-package] for the default.
#' @param progress Whether to show a bar during long work.
#' @return An array of rows x columns x `n` with the names of `m`, which vegan accepts as a
#'   `simmat`, or a list. Presences and counts are integers, and cover is double. The attributes
#'   `seed`, `method`, `steps` and any `model` and `abundances` record how it was made.
#'
#'   An array of presences is held as bits, in a 32nd of the memory. `nulls[, , i]` leaves
#'   it so, and `apply()` works on a copy. Changing it, saving it or most
#'   arithmetic on the whole of it expands it for good.
#' @seealso [null_test()] computes statistics without keeping the nulls.
#' @references Strona, G., Nappo, D., Boccacci, F., Fattorini, S. & San-Miguel-Ayanz, J.
#'   (2014) A fast and unbiased procedure to randomize ecological binary matrices
#'   with fixed row and column totals. *Nature Communications* 5, 4114.
#' @examples
#' m <- rbind(a = c(1, 1, 0, 0), b = c(0, 1, 1, 0), c = c(1, 0, 1, 1))
#' nulls <- babe_ruth(m, n = 1000, seed = 1)
#' nulls
#' nulls[, , 1]
#' babe_ruth(m * 1:3, model = "sites", abundances = TRUE, seed = 1)[, , 1]
#' @export
babe_ruth <- function(m, n = 1, seed = NULL, method = "global", steps = NULL, strata = NULL,
                      output = c("array", "list", "sparse"), threads = NULL,
                      progress = interactive(), column_strata = NULL,
                      model = NULL, abundances = FALSE, fixed_cells = NULL,
                      species = c("columns", "rows"), ..., probabilities = NULL) {
  options <- arguments_of(environment())
  output <- output_kind(output)
  n <- whole_number(n, "n")
  options$returns_object <- output == "list" && inherits(m, "igraph")
  with_input(m, options, function(input, context) {
    sparse <- is_sparse_output(output, input$outline)
    check_memory(n, input, sparse)
    sampler <- open_sampler(input, options, context)
    on.exit(close_sampler(sampler))
    # Sharing the user's own matrix saves a copy of it.
    as_given <- is.matrix(m) && !is.object(m) && !input$had_counts && !sparse
    observed <- if (as_given) m else fetch_list(input$handle, NULL, input, sparse, context)[[1]]
    collect_nulls(sampler, null_range(1, null_count(n)), output, observed, context, input$outline)
  })
}

#' Shuffle a matrix once
#'
#' @inheritParams babe_ruth
#' @param ... The sampling options of [babe_ruth()]: `seed`, `method`, `steps`, `strata`,
#'   `column_strata`, `fixed_cells`, `probabilities`, `threads` and `progress`.
#' @return One null, in the class and with the names of `m`. A symmetric or
#'   triangular sparse matrix comes back as a general one. A graph keeps its own attributes
#'   and those of its vertices. Its edges are new, and have only a `weight`, with `abundances`.
#'   A data object keeps its annotations and any tree, but loses any other assays.
#' @examples
#' sites <- data.frame(site = c("a", "b", "c"), oak = c(1, 0, 1), ash = c(0, 1, 0))
#' shuffle_matrix(sites, seed = 2)
#' @export
shuffle_matrix <- function(m, ..., model = NULL, abundances = FALSE,
                           species = c("columns", "rows")) {
  options <- c(arguments_of(environment()), returns_object = TRUE)
  with_input(m, options, function(input, context) {
    template <- template_of(m, input, keep_names_column = TRUE)
    check_memory(1, input, template$sparse, copies = 3)
    sampler <- open_sampler(input, options, context)
    on.exit(close_sampler(sampler))
    null <- fetch_list(sampler$cache$handle, null_range(1, 1), input, template$sparse, context)
    rebuild(null[[1]], template)
  })
}

output_kind <- function(output) {
  if (!is.null(output)) output <- one_choice(output, "output", c("array", "list", "sparse"))
  ask("output", output = output)$output
}

# The `outline` is that of a graph, or NULL. A list of graphs is made from sparse nulls.
is_sparse_output <- function(output, outline) {
  output == "sparse" || output == "list" && !is.null(outline)
}

collect_nulls <- function(sampler, nulls, output, observed, context, outline) {
  record <- c(provenance(sampler), list(data = observed))
  if (output == "array") {
    if (is.na(record$method)) record$method <- record$model # vegan prints it
    simmat <- list(binary = is.null(sampler$reach), isSeq = FALSE, mode = storage_of(sampler),
                   start = 1L, end = as.integer(nulls$count), thin = 1L,
                   class = c("baberuth_nulls", "simmat", "array"))
    handle <- sampler_handle(sampler, context)
    packed <- simmat$binary && is.null(sampler$missing_count)
    return(fetch_array(handle, nulls, sampler, context, c(record, simmat), packed))
  }
  sparse <- is_sparse_output(output, outline)
  result <- map_nulls(sampler, nulls, sparse, context, function(null) {
    if (output == "list" && sparse) as_graph(null, outline) else null
  })
  attributes(result) <- c(record, list(class = c("baberuth_nulls", "list")))
  result
}

#' @export
print.baberuth_nulls <- function(x, ...) {
  n <- if (is.list(x)) length(x) else dim(x)[3]
  shape <- dim(attr(x, "data"))
  words <- report(attributes(x))
  cat(counted(n, "null"), " of a ", shape[1], " x ", shape[2], " matrix; ",
      if (is.list(x)) "x[[1]]" else "x[, , 1]", " is the first\n",
      "Drawn with ", words$keep, "\n", words$how, "\n", sep = "")
  invisible(x)
}
