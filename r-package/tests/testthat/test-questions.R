expect_caution <- function(code, words) {
  expect_warning(result <- code, words, class = "baberuth_question_warning")
  expect_match(capture.output(result), paste0("^Note: .*", words), all = FALSE)
  invisible(result)
}

karate <- function() {
  testthat::skip_if_not_installed("igraph")
  igraph::as_adjacency_matrix(igraph::make_graph("Zachary"), sparse = FALSE)
}

test_that("a model named by axis on the wrong side is warned of, and one named by role is not", {
  otu <- t(random_matrix())
  nti <- function(m = otu, ...) {
    beta_test(m, "beta_mntd", 19, tree = random_tree(), adjust = "none", ...)
  }
  wrong <- expect_caution(nti(model = "column_labels", species = "rows", seed = 1),
                          'use model = "species_labels"')
  expect_identical(expect_silent(nti(model = "site_labels", species = "rows", seed = 1))$ses,
                   wrong$ses)
  right <- expect_silent(nti(model = "species_labels", species = "rows", seed = 1))
  expect_equal(right$ses, nti(t(otu), model = "species_labels", seed = 1)$ses)
  expect_identical(attr(right, "model"), "row_labels")
  expect_silent(nti(null_sampler(otu, model = "site_labels", species = "rows")))
  expect_caution(nti(null_sampler(otu, model = "column_labels"), species = "rows"), "the sites")
  expect_caution(beta_test(t(random_matrix(9, 40)), model = "rows_weighted", species = "rows",
                           adjust = "none"), 'use model = "sites_weighted"')
  expect_caution(null_test(otu * 3, sum, 19, abundances = "regional", species = "rows"),
                 "each species' individuals")
})

test_that("every function with a model takes the side of the species", {
  m <- with_counts(random_matrix())
  by_role <- list(t(m), model = "sites", abundances = "sites", species = "rows", seed = 1)
  expect_equal(colSums(do.call(shuffle_matrix, by_role)), rowSums(m))
  expect_equal(colSums(do.call(babe_ruth, by_role)[, , 1]), rowSums(m))
  expect_equal(ses_mpd(t(m), random_tree(), runs = 19, species = "rows", seed = 1),
               ses_mpd(m, random_tree(), runs = 19, seed = 1))
  expect_equal(colSums(randomize_matrix(t(m), "richness", species = "rows")), rowSums(m))
  skip_if_not_installed("vegan")
  made <- do.call(babe_ruth_commsim, by_role[-1])
  expect_equal(colSums(simulate(vegan::nullmodel(t(m), made))[, , 1]), rowSums(m))
})

test_that("a statistic of graphs picks the model of graphs", {
  a <- karate()
  result <- expect_silent(null_test(a, "transitivity", seed = 1))
  expect_identical(result$model, "undirected")
  expect_equal(unname(c(result$ses, result$p_value)), c(1.3, 0.24), tolerance = 0.1)
  expect_false(any(grepl("species", capture.output(result))))
  expect_identical(null_test(a * upper.tri(a), "reciprocity", 19)$model, "directed")
  expect_null(null_test(a, "c_score", 19)$model)
  expect_caution(null_test(a, "transitivity", 19, model = "margins"), 'use model = "undirected"')
  expect_caution(null_test(a, "transitivity", 19, method = "curveball"), "are not graphs")
  expect_caution(null_test(null_sampler(a), "transitivity", 19), "are not graphs")
})

test_that("the two sides of a graph must be the same vertices", {
  edges <- data.frame(from = letters[1:5], to = letters[2:6])
  shifted <- table(edges)
  expect_error(matrix_statistics(shifted, "reciprocity"), "give both sides every vertex")
  expect_error(babe_ruth(shifted, model = "directed"), "different names")
  expect_error(null_test(null_sampler(shifted), "reciprocity"), "different names")
  read <- function(header) {
    utils::read.csv(text = c(header, "green algae,0,1,0", "snail,0,0,1", "1st fish,0,0,0"))
  }
  expect_equal(matrix_statistics(read(",green algae,snail,1st fish"), "reciprocity")[[1]], 0)
  expect_error(matrix_statistics(read(",snail,green algae,1st fish"), "reciprocity"),
               "different orders")
  expect_error(babe_ruth(edges), "graph_from_data_frame")
  expect_error(null_test(cbind(1:6, c(2:6, 1)), "transitivity"), "list of edges")
  expect_error(babe_ruth(data.frame(site = c("a", "a", "b"), species = c("u", "v", "u"))), "xtabs")
})

test_that("statistics that ignore the values say so", {
  m <- with_counts(random_matrix())
  expect_caution(null_test(m, "nodf", 19, model = "table"), "no statistic reads them")
  expect_warning(matrix_statistics(m, "nodf", abundances = TRUE), "no statistic reads them")
  mixed <- expect_silent(null_test(m, c("nodf", "bray_curtis"), 19, model = "table"))
  expect_identical(grepl("presences only", mixed$note), c(TRUE, FALSE))
  expect_output(print(site_test(m, c("pd", "mpd"), 19, tree = random_tree(), abundances = TRUE,
                                adjust = "none")), 'only presences, .* by "pd"')
  expect_silent(null_test(random_matrix(), "nodf", 19, abundances = TRUE))
})

test_that("unequal depths are warned of where the nulls do not keep them", {
  samples <- function(spread) {
    withr::with_seed(1, {
      pool <- stats::rlnorm(60, 0, 1.5)
      t(sapply(stats::rnorm(20, 1000, spread), stats::rmultinom, n = 1, prob = pool))
    })
  }
  test <- function(m, ...) null_test(m, "bray_curtis", 99, seed = 1, ...)
  expect_caution(test(samples(200), abundances = TRUE), 'use model = "table"')
  expect_silent(test(samples(200), model = "table"))
  expect_silent(test(samples(0), abundances = TRUE))
  expect_silent(test(vegan_data("dune"), abundances = TRUE))
})

test_that("an unrooted tree is warned of where the root counts", {
  m <- rbind(c(a = 1, b = 1, c = 0, d = 0), c(0, 0, 1, 1), c(1, 0, 1, 0))
  test <- function(statistic, tree) site_test(m, statistic, 19, tree = tree, adjust = "none")
  unrooted <- "(a:1,b:1,(c:1,d:1):9);"
  expect_caution(test("pd", unrooted), "unrooted")
  expect_caution(canape(m, unrooted), "unrooted")
  expect_silent(test(c("pd_unrooted", "mpd"), unrooted))
  for (rooted in c("(a:1,b:1,(c:1,d:1):9):0;", paste("[&R]", unrooted), "(a:2,b:2,(c:1,d:1):1);")) {
    expect_silent(test("pd", rooted))
  }
  skip_if_not_installed("ape")
  tree <- ape::read.tree(text = unrooted)
  expect_caution(test("rpd", tree), "unrooted")
  tree$root.edge <- 0
  expect_silent(test("rpd", tree))
})

test_that("tests that can say nothing have a note", {
  m <- random_matrix(30, 25)
  expect_output(print(beta_test(m, n = 19, model = "species_labels", adjust = "none")),
                "the test says nothing")
  searches <- null_test(m, c("temperature", "modularity"), 19, model = "site_labels", seed = 1)
  expect_equal(unname(c(searches$ses, searches$p_value)), c(0, 0, 1, 1))
  expect_match(searches$note, "^constant")
  expect_output(print(null_test(m, n = 19, strata = c(1:28, 1:2))), "26 of 30 rows are alone")
  expect_output(print(canape(m, random_tree(25), n = 19)), "too few for the thresholds")
  acacia <- (read_real("trees/acacia.csv.gz") > 0) + 0
  tree <- readLines(real_path("trees", "acacia.nwk"))
  expect_output(print(site_test(acacia, "mntd", tree = tree, model = "species_labels", seed = 1)),
                "another seed could well give from .* n = 9999 should settle it")
})

test_that("a commsim gives distinct nulls in other processes, and repeats them under one stream", {
  skip_on_cran()
  skip_if_not_installed("vegan")
  made <- babe_ruth_commsim(seed = 1)
  expect_identical(paste(made), "babe_ruth")
  cluster <- parallel::makeCluster(2)
  withr::defer(parallel::stopCluster(cluster))
  draw <- function(i, m, made) c(stats::simulate(vegan::nullmodel(m, made)))
  environment(draw) <- globalenv()
  on_workers <- function() {
    parallel::clusterSetRNGStream(cluster, 5)
    parallel::parLapply(cluster, 1:20, draw, random_matrix(), made)
  }
  nulls <- on_workers()
  expect_length(unique(nulls), 20)
  expect_identical(on_workers(), nulls)
  expect_equal(draw(1, random_matrix(), made), cells(babe_ruth(random_matrix(), 1, seed = 1)))
})

test_that("joined tables keep a heading only if it holds for all", {
  test <- function(...) beta_test(random_matrix(), n = 19, adjust = "none", ...)
  has_heading <- function(x) any(grepl("nulls", capture.output(x)))
  one <- test(seed = 1)
  other <- test(seed = 2, model = "fill")
  joined <- rbind(one, other)
  expect_false(has_heading(joined))
  expect_null(attr(joined, "seed"))
  expect_identical(joined$ses, c(one$ses, other$ses))
  expect_true(has_heading(rbind(one[1:3, ], one[9, ])))
  expect_true(has_heading(rbind(one[1:3, ], one[9, ], make.row.names = FALSE)))
  expect_false(has_heading(rbind(one, as.list(other[1, ]))))
  expect_false(has_heading(rbind(summary(one), summary(other))))
  skip_if_not_installed("dplyr")
  expect_false(has_heading(dplyr::bind_rows(one, other)))
  expect_true(has_heading(dplyr::filter(one, ses > 0)))
})

test_that("a pair test lists its findings and stops", {
  finches <- read_real("matrices/darwin_finches.csv")
  pairs <- pair_test(finches, species = "rows", adjust = "westfall_young", seed = 1)
  printed <- utils::capture.output(print(pairs, width = 200))
  expect_length(printed, grep("^The findings", printed) + 3)
  expect_match(utils::tail(printed, 2), "conirostris")
  expect_length(grep("Geospiza", capture.output(print(pairs[1:12, ], width = 200))), 12)
})

test_that("errors name their cause", {
  m <- random_matrix()
  expect_error(null_test(m, function(x) data.frame(value = 1, kind = "a")), 'column "kind"')
  expect_error(babe_ruth(m, model = "r2dtable"), 'model = "table"')
  skip_on_cran()
  said <- in_fresh_r({
    library(tools)
    env <- 1:4
    cluster <- parallel::makeCluster(1)
    for (f in c(function(x) sum(env * x), function(x) nchar(toTitleCase("a")))) {
      writeLines(tryCatch(null_test(diag(4), f, 2, cluster = cluster), error = conditionMessage))
    }
    parallel::stopCluster(cluster)
  })
  expect_match(said[1], 'clusterExport(cluster, "env")', fixed = TRUE)
  expect_match(said[2], "clusterEvalQ(cluster, library(tools))", fixed = TRUE)
})
