# phyloseq puts the taxa in the order of the tips.
ordered_tree <- function() replace(random_tree(), "tip.label", list(paste0("sp", 1:12)))

as_phyloseq <- function(m, taxa_are_rows = TRUE) {
  counts <- phyloseq::otu_table(if (taxa_are_rows) t(m) else m, taxa_are_rows)
  phyloseq::phyloseq(counts, ordered_tree(),
                     phyloseq::sample_data(data.frame(wet = 1:9 < 5, row.names = rownames(m))))
}

as_experiment <- function(...) {
  SummarizedExperiment::SummarizedExperiment(list(...), colData = data.frame(wet = 1:9 < 5))
}

# `make` takes a matrix with its sites in rows, and `read` returns the object's own matrix.
expect_like_its_matrix <- function(make, read, species, m = random_matrix()) {
  laid_out <- if (species == "rows") t else identity
  data <- make(m)
  null <- shuffle_matrix(data, seed = 1)
  expect_identical(class(null), class(data))
  expect_true(methods::validObject(null))
  expect_equal(read(null), shuffle_matrix(laid_out(m), seed = 1))
  counts <- m * seq_along(m)
  moved <- read(shuffle_matrix(make(counts), abundances = TRUE))
  expect_equal(colSums(laid_out(moved)), colSums(counts))

  expect_identical(matrix_statistics(data, "c_score"), matrix_statistics(m, "c_score"))
  sampler <- unserialize(serialize(null_sampler(data, seed = 1), NULL))
  for (test in c(null_test, pair_test, beta_test)) {
    run <- function(...) suppressWarnings(test(..., n = 19), classes = "baberuth_few_nulls_warning")
    expect_identical(run(data, seed = 1), run(laid_out(m), species = species, seed = 1))
    expect_identical(run(sampler), run(data, seed = 1))
  }
  own <- null_test(sampler, function(x) read(x)[1, ], 9)
  expect_equal(own$simulated, t(babe_ruth(data, 9, seed = 1)[1, , ]))
  expect_identical(null_test(data, species = "columns", n = 9)$species, "columns")
}

test_that("phyloseq objects give the results of their matrices", {
  skip_if_not_installed("phyloseq")
  read <- function(x) methods::as(phyloseq::otu_table(x), "matrix")
  expect_like_its_matrix(as_phyloseq, read, "rows")
  expect_like_its_matrix(function(m) as_phyloseq(m, FALSE), read, "columns")
  expect_like_its_matrix(function(m) phyloseq::otu_table(t(m), TRUE), read, "rows")
  data <- as_phyloseq(random_matrix())
  null <- shuffle_matrix(data)
  null@otu_table <- data@otu_table
  expect_identical(null, data)
})

test_that("a phyloseq object brings its tree, where one is needed", {
  skip_if_not_installed("phyloseq")
  m <- random_matrix()
  data <- as_phyloseq(m)
  tree <- ordered_tree()
  sites <- function(...) site_test(..., statistic = "mpd", n = 19, adjust = "none", seed = 1)
  expect_identical(sites(data), sites(t(m), tree = tree, species = "rows"))
  expect_identical(sites(null_sampler(data, seed = 1)), sites(data))
  expect_equal(sites(data, distances = 2 * stats::cophenetic(tree))$observed,
               2 * sites(data)$observed)
  expect_identical(canape(data, n = 19, seed = 1), canape(t(m), tree, 19, "rows", seed = 1))
  expect_identical(matrix_statistics(data, "beta_mpd"),
                   matrix_statistics(m, "beta_mpd", tree = tree))
  expect_identical(ses_mpd(data, runs = 19, seed = 1), ses_mpd(m, tree, runs = 19, seed = 1))
  expect_identical(ses_pd(data, runs = 19, seed = 1), ses_pd(m, tree, runs = 19, seed = 1))
  expect_identical(randomize_matrix(data, "richness", seed = 1),
                   randomize_matrix(m, "richness", seed = 1))
  expect_error(sites(data, model = "column_labels"), 'would shuffle its sites; use "row_labels"')
  expect_error(sites(phyloseq::otu_table(data)), "needs a `tree`")
  data@phy_tree$edge.length <- NULL
  expect_identical(matrix_statistics(data, "jaccard"), matrix_statistics(m, "jaccard"))
})

test_that("a SummarizedExperiment gives the results of its counts", {
  skip_if_not_installed("SummarizedExperiment")
  read <- function(x) as.matrix(SummarizedExperiment::assay(x))
  expect_like_its_matrix(function(m) as_experiment(t(m)), read, "rows")
  as_sparse <- function(m) as_experiment(counts = Matrix::Matrix(t(m), sparse = TRUE))
  expect_like_its_matrix(as_sparse, read, "rows")
  m <- t(random_matrix())
  data <- as_experiment(scaled = m / 2, counts = m)
  expect_message(null <- shuffle_matrix(data), '"scaled"', class = "baberuth_attributes_message")
  expect_identical(SummarizedExperiment::assayNames(null), "counts")
  expect_identical(null$wet, data$wet)
  expect_error(null_test(as_experiment()), "no assay")
})

test_that("biom tables give the results of their matrices", {
  skip_if_not_installed("biomformat")
  read <- function(x) as.matrix(biomformat::biom_data(x))
  expect_like_its_matrix(function(m) biomformat::make_biom(t(m)), read, "rows")
  file <- system.file("extdata", "rich_sparse_otu_table.biom", package = "biomformat")
  data <- biomformat::read_biom(file)
  null <- shuffle_matrix(data, abundances = TRUE, seed = 1)
  expect_equal(read(null), shuffle_matrix(read(data), abundances = "rows", seed = 1))
  expect_identical(null[names(null) != "data"], data[names(data) != "data"])
})

test_that("saved samplers of objects open whole", {
  skip_if_not_installed("phyloseq")
  sampler <- readRDS(test_path("saved", "objects.rds"))
  data <- as_phyloseq(random_matrix())
  expect_identical(null_test(sampler, "beta_mpd", 9),
                   null_test(data, "beta_mpd", 9, seed = 1, steps = 10))
  expect_equal(null_test(sampler, function(x) sum(phyloseq::sample_data(x)$wet), 9)$mean[[1]], 4)
})

test_that("objects that were subset and reordered keep each line's name and total", {
  lapply(c("phyloseq", "SummarizedExperiment", "biomformat"), skip_if_not_installed)
  m <- random_matrix()
  part <- t(m)[c(9, 2, 11, 5, 1, 7), c(8, 3, 1, 6, 4)]
  otus <- function(x) methods::as(phyloseq::otu_table(x), "matrix")
  pruned <- phyloseq::prune_taxa(rownames(part), as_phyloseq(m))
  pruned <- phyloseq::prune_samples(colnames(part), pruned)
  pruned@otu_table <- pruned@otu_table[rownames(part), colnames(part)]
  cases <- list(
    list(pruned, otus),
    list(phyloseq::otu_table(t(m), TRUE)[rownames(part), colnames(part)], otus),
    list(as_experiment(t(m))[rownames(part), colnames(part)], SummarizedExperiment::assay),
    list(biomformat::make_biom(part), function(x) as.matrix(biomformat::biom_data(x)))
  )
  for (case in cases) {
    expect_equal(case[[2]](shuffle_matrix(case[[1]], seed = 1)), shuffle_matrix(part, seed = 1))
  }
  wet <- stats::setNames(1:9 < 5, rownames(m))[colnames(part)]
  for (data in list(pruned, cases[[3]][[1]])) {
    got <- null_test(data, "c_score", 9, groups = "wet", seed = 1)$simulated
    want <- null_test(part, "c_score", 9, species = "rows", groups = wet, seed = 1)$simulated
    expect_identical(got[, colnames(want)], want)
  }
})

test_that("a sparse delayed assay stays sparse and delayed", {
  skip_if_not_installed("SummarizedExperiment")
  delayed <- function(m) DelayedArray::DelayedArray(Matrix::Matrix(m, sparse = TRUE))
  read <- function(x) as.matrix(SummarizedExperiment::assay(x))
  expect_like_its_matrix(function(m) as_experiment(counts = delayed(t(m))), read, "rows")
  m <- random_matrix()
  null <- shuffle_matrix(as_experiment(counts = delayed(t(m)))[12:2, ])
  expect_true(DelayedArray::is_sparse(SummarizedExperiment::assay(null)))
  expect_identical(rowSums(read(null)), colSums(m)[12:2])
  huge <- DelayedArray::DelayedArray(Matrix::sparseMatrix(1:3, 1:3, x = 1, dims = c(1e6, 1e5)))
  expect_identical(null_sampler(SummarizedExperiment::SummarizedExperiment(huge))$presences, 3)
})

test_that("a TreeSummarizedExperiment brings the tree that its rows are linked to", {
  skip_if_not_installed("SummarizedExperiment")
  m <- random_matrix()
  # Few systems package it, so this class has the slots that we read.
  with_tree <- methods::setClass(
    "TreeSummarizedExperiment", slots = c(rowTree = "list", rowLinks = "list"),
    contains = methods::className("SummarizedExperiment", "SummarizedExperiment"), where = new.env()
  )
  tree <- random_tree()
  linked <- function(nodes) {
    other_labels <- replace(tree, "tip.label", list(rev(tree$tip.label)))
    with_tree(as_experiment(t(m[, 10:1])), rowTree = list(phylo = other_labels),
              rowLinks = list(nodeNum = nodes, whichTree = rep("phylo", 10)))
  }
  sites <- function(...) site_test(..., statistic = "pd", n = 19, adjust = "none", seed = 1)
  data <- linked(match(colnames(m)[10:1], tree$tip.label))
  expect_identical(sites(data), sites(t(m[, 10:1]), tree = tree, species = "rows"))
  expect_error(sites(linked(c(1:9, 14))), "not each linked to a tip")
})
