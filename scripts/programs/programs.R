# Small programs such as users write. compare-release.sh runs them on a release and on this build.
# Those that run a chain give its `steps`, since the default may improve.

suppressMessages(library(baberuth))
data(dune, sipoo, package = "vegan")
counts <- as.matrix(dune)
m <- (counts > 0) + 0L
halves <- rep(c("a", "b"), 10)
set.seed(1)
tree <- ape::rcoal(30, tip.label = colnames(m))
counts_by_taxon <- phyloseq::otu_table(t(m), taxa_are_rows = TRUE)
containers <- list(
  integer = m, logical = m > 0, double = m + 0, frame = as.data.frame(m), table = as.table(m),
  tibble = tibble::as_tibble(m, rownames = "site"), data_table = data.table::as.data.table(m),
  numbered = data.frame(plot = 120:101, m), subset = as.data.frame(m)[c(9, 2:7), 20:5],
  trap = data.frame(trap = c(11:20, 1:10), m, row.names = NULL),
  sparse = Matrix::Matrix(m, sparse = TRUE), otu_table = counts_by_taxon,
  phyloseq = phyloseq::phyloseq(counts_by_taxon, tree),
  experiment = SummarizedExperiment::SummarizedExperiment(list(counts = t(m)))
)

seeded <- function(use, ...) use(..., seed = 1, steps = 20)
columns <- function(result, ...) as.data.frame(result)[c(...)]
tails <- function(result) columns(result, "observed", "mean", "ses", "p_less", "p_greater_adjusted")
values <- function(result) unclass(result)[c("observed", "mean", "sd", "p_value", "simulated")]
own <- function(statistic) values(seeded(null_test, m, statistic, 19))
nulls <- function() seeded(babe_ruth, m, 4)

cells <- function(x) {
  if (methods::is(x, "SummarizedExperiment")) x <- SummarizedExperiment::assay(x)
  if (methods::is(x, "phyloseq")) x <- phyloseq::otu_table(x)
  if (isS4(x)) methods::as(x, "matrix") else as.list(x)
}
outline <- function(x) list(c(class(x)), dim(x), dimnames(x), cells(x))

programs <- alist(
  array = nulls()[, , 1:4], slice = nulls()[2:3, "Poaprat", ], cell = nulls()[7],
  missing_subscript = (function(x, i, j, k) x[i, j, k])(nulls(), 1, 2),
  applied = apply(nulls(), 1:2, mean),
  list = seeded(babe_ruth, m, 2, output = "list")[[2]],
  sparse = outline(seeded(babe_ruth, m, 2, output = "sparse")[[2]]),
  sampler = draw_nulls(unserialize(serialize(seeded(null_sampler, m), NULL)), c(9, 2))[, , 1:2],
  strata = seeded(shuffle_matrix, m, strata = halves),
  mask = seeded(shuffle_matrix, m, fixed_cells = row(m) == col(m)),
  mask_frame = seeded(shuffle_matrix, m, fixed_cells = as.data.frame(counts > 5)[20:1, ]),
  missing = seeded(shuffle_matrix, replace(m, 3, NA), fixed_cells = is.na(replace(m, 3, NA))),
  abundances = seeded(shuffle_matrix, counts, abundances = TRUE),
  models = lapply(c("rows", "columns_weighted", "fill", "column_labels", "table"), function(model) {
    shuffle_matrix(counts, model = model, seed = 1)
  }),
  graph = igraph::as_edgelist(seeded(shuffle_matrix, igraph::make_graph("Zachary"))),
  built_in = values(seeded(null_test, sipoo, c("c_score", "nodf"), 19)),
  printed = utils::head(utils::capture.output(seeded(null_test, m, "nodf", 19)), 2),
  own_number = own(function(x) sum(x[1:5, 1:5])),
  own_list = own(function(x) list(a = x[1, 1], b = x[2, 1:2])),
  own_sorted = own(function(x) sort(colSums(x[1:5, 1:4]))),
  own_largest = own(function(x) sort(colSums(x[1:5, ]), TRUE)[1]),
  own_top = own(function(x) sort(colSums(x[1:5, ]), TRUE)[1:3]),
  own_test = own(function(x) stats::t.test(x[, 2], x[, 3])),
  own_frame = own(function(x) data.frame(name = c("u", "v"), a = x[1:2, 1], b = NA)),
  pairs = tails(seeded(pair_test, m[, 1:8], 19)),
  sites = tails(site_test(m, "pd", 19, tree = tree, model = "column_labels", seed = 1)),
  distances = matrix_statistics(m, "beta_mpd", distances = data.frame(stats::cophenetic(tree))),
  beta = tails(seeded(beta_test, m[1:6, ], n = 19)),
  picante = ses_mpd(counts, stats::cophenetic(tree), runs = 19, seed = 1),
  vegan = c(stats::simulate(vegan::nullmodel(m, seeded(babe_ruth_commsim)), 2)),
  margins = list(from_margins(3:1, c(2, 2, 2)), format(count_matrices(diag(5))))
)
for (name in names(containers)) {
  x <- containers[[name]]
  programs[[paste0("null_of_", name)]] <- bquote(outline(seeded(shuffle_matrix, .(x))))
  programs[[paste0("statistic_gets_", name)]] <- bquote({
    seeded(null_test, .(x), function(null) length(got <<- outline(null)), 2)
    got
  })
}

rounded <- function(x) {
  if (is.list(x)) lapply(x, rounded) else if (is.double(x)) signif(x, 10) else x
}
run <- function(program) suppressMessages(suppressWarnings(eval(program, globalenv())))
for (name in names(programs)) {
  returned <- tryCatch(deparse1(rounded(run(programs[[name]]))), error = function(cause) "error")
  cat("R ", name, "\t", returned, "\n", sep = "")
}
