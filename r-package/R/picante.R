#' Replacements for picante's functions
#'
#' These take the arguments of `ses.mpd()`, `ses.mntd()`, `ses.pd()` and `randomizeMatrix()`
#' from picante, and return the same columns. [site_test()] offers more models and statistics.
#'
#' | `null.model` | `model` | `pool` |
#' |---|---|---|
#' | `"taxa.labels"` | `"species_labels"` | `"tree"` |
#' | `"richness"`, `"sample.pool"` | `"sites"` | `"matrix"` |
#' | `"phylogeny.pool"` | `"sites"` | `"tree"` |
#' | `"frequency"` | `"species"` | `"matrix"` |
#' | `"independentswap"`, `"trialswap"` | `"margins"` | `"matrix"` |
#'
#' The nulls here are uniform and well mixed, so effect sizes can differ from picante's for all but
#' `"taxa.labels"`. `set.seed()` repeats a result. The p-value is the rank over `runs + 1`, with
#' ties averaged. Nulls in which a site has too few species are left out of its `runs`.
#' Under `"taxa.labels"`, sites can share their null values as [site_test()] describes.
#'
#' @inheritParams babe_ruth
#' @param samp A matrix, a data frame or a data object. A phyloseq object's tree is the default for
#'   `dis` and `tree`.
#' @param dis Distances or a tree, as for [site_test()]. A tree is faster.
#' @param tree A `phylo` object, or any other tree that [site_test()] takes.
#' @param null.model A name from the table below.
#' @param abundance.weighted Whether to weigh species by their abundances.
#' @param runs How many nulls to draw.
#' @param iterations Ignored, since the length of the chain is chosen from the totals.
#' @param include.root Whether the path to the root of the tree counts.
#' @param ... The sampling options of [babe_ruth()], such as `seed` and `threads`.
#' @return `ses_mpd()` returns a data frame with a row for each site: `ntaxa`, `mpd.obs`,
#'   `mpd.rand.mean`, `mpd.rand.sd`, `mpd.obs.rank`, `mpd.obs.z`, `mpd.obs.p` and `runs`.
#'   `ses_mntd()` and `ses_pd()` are alike. `randomize_matrix()` returns one null, as a matrix of
#'   doubles that holds the abundances.
#' @examples
#' tree <- "(((a:1,b:1):1,(c:1,d:1):1):3,((e:2,f:2):1,(g:1,h:1):2):2);"
#' samp <- rbind(wet = c(4, 1, 1, 2, 0, 0, 0, 0), dry = c(1, 0, 0, 3, 1, 0, 9, 0))
#' colnames(samp) <- letters[1:8]
#' ses_mpd(samp, tree, abundance.weighted = TRUE)
#' ses_mntd(samp, tree, null.model = "richness")
#' ses_pd(samp, tree)
#' randomize_matrix(samp, "independentswap")
#' @name ses_mpd
NULL

# nolint start: object_name_linter.

#' @rdname ses_mpd
#' @export
ses_mpd <- function(samp, dis,
                    null.model = c("taxa.labels", "richness", "frequency", "sample.pool",
                                   "phylogeny.pool", "independentswap", "trialswap"),
                    abundance.weighted = FALSE, runs = 999, iterations = 1000, ...,
                    species = c("columns", "rows")) {
  ses_table(samp, "mpd", either_from(dis, samp), null.model, abundance.weighted, runs, species,
            list(...))
}

#' @rdname ses_mpd
#' @export
ses_mntd <- function(samp, dis,
                     null.model = c("taxa.labels", "richness", "frequency", "sample.pool",
                                    "phylogeny.pool", "independentswap", "trialswap"),
                     abundance.weighted = FALSE, runs = 999, iterations = 1000, ...,
                     species = c("columns", "rows")) {
  ses_table(samp, "mntd", either_from(dis, samp), null.model, abundance.weighted, runs, species,
            list(...))
}

#' @rdname ses_mpd
#' @export
ses_pd <- function(samp, tree,
                   null.model = c("taxa.labels", "richness", "frequency", "sample.pool",
                                  "phylogeny.pool", "independentswap", "trialswap"),
                   runs = 999, iterations = 1000, include.root = TRUE, ...,
                   species = c("columns", "rows")) {
  statistic <- if (one_flag(include.root, "include.root")) "pd" else "pd_unrooted"
  ses_table(samp, statistic, tree_from(tree, samp), null.model, FALSE, runs, species, list(...),
            "pd")
}

#' @rdname ses_mpd
#' @export
randomize_matrix <- function(samp,
                             null.model = c("frequency", "richness", "independentswap",
                                            "trialswap"),
                             iterations = 1000, ..., species = c("columns", "rows")) {
  chosen <- picante_model(null.model, eval(formals(randomize_matrix)$null.model))
  data <- sites_in_rows(samp, species)
  nulls <- babe_ruth(data$m, 1, output = "list", model = chosen[["model"]], abundances = TRUE,
                     species = data$species, ...)
  nulls[[1]] + 0
}

# nolint end

picante_models <- rbind(
  taxa.labels = c(model = "species_labels", pool = "tree"),
  richness = c("sites", "matrix"),
  frequency = c("species", "matrix"),
  sample.pool = c("sites", "matrix"),
  phylogeny.pool = c("sites", "tree"),
  independentswap = c("margins", "matrix"),
  trialswap = c("margins", "matrix")
)

picante_model <- function(name, choices) {
  chosen <- pmatch(one_choice(if (is.null(name)) choices else name, "null.model", choices), choices)
  if (is.na(chosen)) {
    fail("`null.model` must be one of ", toString(choices), ", not ", describe(name))
  }
  picante_models[choices[chosen], ]
}

either_from <- function(dis, samp) {
  if (missing(dis) || is_tree(dis)) tree_from(dis, samp) else list(distances = dis)
}

tree_from <- function(tree, samp) list(tree = if (missing(tree)) own_tree(samp) else tree)

# A data object becomes the matrix that picante would take, so `strata` labels its sites.
sites_in_rows <- function(samp, species) {
  parts <- object_parts(samp)
  if (is.null(parts)) {
    return(list(m = samp, species = species))
  }
  transpose <- if (isS4(parts$cells)) Matrix::t else t
  in_rows <- startsWith("rows", c(read_species(species, "species"), parts$object$species)[1])
  list(m = if (in_rows) transpose(parts$cells) else parts$cells, species = "columns")
}

ses_table <- function(samp, statistic, relatives, null_model, weighted, runs, species, dots,
                      prefix = statistic) {
  chosen <- picante_model(null_model, rownames(picante_models))
  check_dots(dots, c(setdiff(names(sampling_readers), c("model", "abundances")), run_options))
  arguments <- c(as.list(chosen), relatives, dots, sites_in_rows(samp, species), list(
    statistic = statistic, n = whole_number(runs, "runs"), adjust = "none",
    abundances = one_flag(weighted, "abundance.weighted")
  ))
  # The caller has chosen whether counts are read, and nothing is adjusted.
  outcome <- suppressWarnings(run_test("site_test", arguments),
                              classes = c("baberuth_counts_warning", "baberuth_few_nulls_warning"))
  columns <- outcome$table
  runs <- replace(columns$known, is.nan(columns$known), arguments[["n"]])
  numbers <- c(columns[c("observed", "mean", "sd", "rank", "ses")], list(columns$rank / (runs + 1)))
  suffixes <- c("obs", "rand.mean", "rand.sd", "obs.rank", "obs.z", "obs.p")
  names(numbers) <- paste(prefix, suffixes, sep = ".")
  table <- data.frame(ntaxa = columns$richness,
                      lapply(numbers, function(values) replace(values, is.nan(values), NA)), runs)
  if (is.character(outcome$labels)) .rowNamesDF(table, make.names = TRUE) <- outcome$labels
  table
}
