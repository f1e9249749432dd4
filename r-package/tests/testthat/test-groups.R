m <- random_matrix(14, 16, 0.3)
groups <- rep(c("wet", "dry", "wet", "rock"), c(3, 5, 3, 3))
quiet <- suppressWarnings

test_that("groups change what is reported, and not the nulls", {
  tree <- random_tree(16)
  counts <- with_counts(m)
  for (model in c("margins", "column_labels")) {
    run <- function(test, statistic, ...) {
      quiet(test(counts, statistic, 49, tree = tree, seed = 1, model = model,
                 abundances = TRUE, ...))
    }
    sites <- run(site_test, c("mpd", "pe"), groups = groups)
    expect_identical(c(sites), c(run(site_test, c("mpd", "pe")), list(group = rep(groups, 2))))
    names <- c("bray_curtis", "beta_mntd")
    pairs <- run(beta_test, names, groups = groups)
    all <- run(beta_test, names)
    of <- stats::setNames(groups, rownames(m))
    within <- of[all$site_1] == of[all$site_2]
    expect_same_table(pairs, cbind(all[within, ], group = unname(of[all$site_1[within]])),
                      adjusted_columns)
  }
  expect_equal(pairs$p_less_adjusted[1:28], stats::p.adjust(pairs$p_less[1:28], "BH"))
  digest <- summary(pairs)
  expect_identical(digest$group, rep(c("wet", "dry", "rock"), 2))
  expect_identical(digest$tested + digest$undefined, rep(c(15L, 10L, 3L), 2))
  expect_output(print(pairs), "3 groups of sites")
  expect_identical(is.na(to_matrix(pairs, "mean", "bray_curtis")), outer(of, of, "!="))
})

test_that("null_test measures each group as a matrix of its own", {
  names <- c("c_score", "nodf")
  result <- null_test(m, names, 19, seed = 1, groups = groups)
  by_hand <- function(x) {
    unlist(lapply(unique(groups), function(own) matrix_statistics(x[groups == own, ], names)))
  }
  expect_equal(unname(result$simulated), unname(t(apply(babe_ruth(m, 19, seed = 1), 3, by_hand))))
  expect_named(result$observed, paste0(rep(unique(groups), each = 2), ":", names))
  expect_identical(as.data.frame(result)$group, rep(unique(groups), each = 2))
  own <- null_test(as.data.frame(m), function(x) matrix_statistics(x, names), 19, seed = 1,
                   groups = groups)
  expect_identical(as.data.frame(own), as.data.frame(result))
  refused(null_test(m, function(x) if (nrow(x) == 5) stop("small") else 1, groups = groups),
          "the observed matrix, in group \"dry\": small")
})

test_that("a pool for each group agrees with a loop over the subsets", {
  tree <- random_tree(16)
  counts <- with_counts(m)
  cluster <- local_cluster()
  cases <- list(
    list(beta_test, c("bray_curtis", "beta_mntd"), tree = tree, model = "column_labels"),
    list(beta_test, "bray_curtis", model = "rows_weighted"),
    list(beta_test, function(x) stats::dist(x) / ncol(x), model = "table"),
    list(site_test, c("mpd", "pe"), tree = tree),
    list(site_test, "mntd", distances = stats::cophenetic(tree), method = "sequential_swap")
  )
  for (case in cases) {
    run <- function(data, ...) {
      quiet(do.call(case[[1]], c(list(data), case[-1], n = 29, seed = 3, abundances = TRUE,
                                 list(...))))
    }
    pooled <- run(counts, groups = groups, pool = "group")
    for (own in unique(groups)) {
      part <- counts[groups == own, colSums(m[groups == own, ]) > 0]
      expect_same_table(pooled[pooled$group == own, ], run(part), c("group", adjusted_columns))
    }
    expect_identical(run(counts, groups = groups, pool = "group", cluster = cluster), pooled)
  }
  expect_output(print(pooled), "a pool of species for each group, seed 3")
})

test_that("pools follow the species' side, strata and fixed cells", {
  strata <- rep(1:2, 8)
  fixed <- t(m == 1 & row(m) == 2)
  run <- function(data, ...) quiet(beta_test(data, n = 29, seed = 1, species = "rows", ...))
  pooled <- run(t(m), groups = groups, pool = "group", strata = strata, fixed_cells = fixed)
  sites <- groups == "wet"
  present <- colSums(m[sites, ]) > 0
  alone <- run(t(m)[present, sites], strata = strata[present], fixed_cells = fixed[present, sites])
  expect_same_table(pooled[pooled$group == "wet", ], alone, c("group", adjusted_columns))
  expect_warning(few(beta_test(rbind(m, 1, 1), groups = c(groups, "x", "x"), pool = "group")),
                 "in group \"x\": .*copy of the data", class = "baberuth_frozen_warning")
})

test_that("groups are matched as strata are, and keep their type", {
  run <- function(...) few(beta_test(m, n = 9, seed = 1, ...))
  expect_identical(c(run(groups = rev(stats::setNames(groups, rownames(m))))),
                   c(run(groups = groups)))
  levels <- c("rock", "unused", "dry", "wet")
  expect_identical(summary(run(groups = factor(groups, levels)))$group,
                   factor(levels[-2], levels[-2]))
  refused(run(groups = groups[-1]), "one label for each of the 14 rows, not 13")
  refused(run(groups = rep(1:2, 8)), "`groups` is for the sites, so check `species`")
  refused(run(groups = replace(groups, 2, NA)), "row 2 is missing")
  refused(run(groups = replace(groups, 2, "")), "row \"site2\" is blank")
  expect_warning(run(groups = replace(groups, 2, "Wet")), 'leaves out row "site2" .group "Wet"')
  refused(run(groups = 1:14), "no two sites")
  refused(run(pool = "group"), "needs `groups`")
  refused(beta_test(null_sampler(m), groups = groups, pool = "group"), "`pool` would change them")
  expect_identical(run(pool = c("matrix", "tree")), run())
})

test_that("a data object's groups may be a column of its sample data", {
  skip_if_not_installed("phyloseq")
  skip_if_not_installed("SummarizedExperiment")
  skip_if_not_installed("biomformat")
  samples <- data.frame(soil = groups, depth = 1:14, row.names = rownames(m))
  objects <- list(
    phyloseq::phyloseq(phyloseq::otu_table(t(m), TRUE), phyloseq::sample_data(samples)),
    SummarizedExperiment::SummarizedExperiment(list(counts = t(m)), colData = samples)
  )
  run <- function(data, ...) c(few(beta_test(data, n = 9, seed = 1, ...)))
  for (object in objects) {
    expect_identical(run(object, groups = "soil"), run(t(m), groups = groups, species = "rows"))
    expect_identical(run(null_sampler(object, seed = 1), groups = "soil"),
                     run(object, groups = "soil"))
    refused(run(object, groups = "ph"), "its columns are: soil, depth")
  }
  sizes <- null_test(objects[[1]], phyloseq::nsamples, 2, groups = "soil")$observed
  expect_equal(unname(sizes), c(6, 5, 3))
  expect_equal(unname(null_test(objects[[2]], ncol, 2, groups = "soil")$observed), c(6, 5, 3))
  file <- system.file("extdata", "rich_dense_otu_table.biom", package = "biomformat")
  biom <- biomformat::read_biom(file)
  expect_identical(quiet(run(biom, groups = "BODY_SITE"))$group, rep(c("gut", "skin"), each = 3))
})

test_that("among gives the full test's rows, adjusted by themselves", {
  chosen <- c("sp9", "sp2", "sp16", "sp4")
  cluster <- local_cluster()
  for (data in list(m, t(m))) {
    run <- function(...) {
      few(pair_test(data, 99, if (nrow(data) == 14) "columns" else "rows", seed = 1, ...))
    }
    all <- run()
    some <- run(among = chosen)
    expect_same_table(some, all[all$species_1 %in% chosen & all$species_2 %in% chosen, ],
                      adjusted_columns)
    expect_equal(some$p_less_adjusted, stats::p.adjust(some$p_less, "BH"))
    expect_identical(run(among = c(9, 2, 16, 4)), some)
    expect_identical(run(among = colnames(m) %in% chosen, cluster = cluster), some)
  }
  expect_identical(to_matrix(some), to_matrix(all)[c(2, 4, 9, 16), c(2, 4, 9, 16)])
  refused(run(among = c("sp1", "oak")), "no species has: \"oak\"")
  refused(run(among = c("site1", "site2")), "check `species`")
  refused(run(among = c(1, 17)), "from 1 to 16, not 17")
  refused(run(among = c(1, 1)), "\"sp1\" more than once")
  refused(run(among = "sp1"), "at least two")
  refused(run(among = c(TRUE, TRUE)), "each of the 16 species")
})

test_that("with among, a function may return all the species or the chosen ones", {
  score <- function(x) colSums(x * seq_len(14))
  run <- function(f, ...) species_test(m, f, 19, adjust = "none", seed = 1, ...)
  wanted <- run(score)[c(2, 9), ]
  for (f in list(score, function(x) score(x[, c(2, 9)]), function(x) unname(score(x)[c(9, 2)]))) {
    expect_same_table(run(f, among = c(9, 2)), wanted)
  }
})

test_that("to_matrix takes any result of pairs", {
  pairs <- pair_test(m, 19, adjust = "none", seed = 1)
  expect_equal(to_matrix(pairs, "observed"), crossprod(m) - diag(colSums(m)))
  beta <- beta_test(m, c("jaccard", "turnover"), 19, adjust = "none", seed = 1)
  expect_equal(to_matrix(beta, "observed", "jaccard"), as.matrix(dist(m, "binary")))
  refused(to_matrix(beta), "one of jaccard, turnover")
  refused(to_matrix(pairs, "nothing"), "`value` must be one of")
  refused(to_matrix(null_test(m, n = 9)), "must be of pairs")
})

test_that("results by group and curves are drawn", {
  withr::local_pdf(NULL)
  richer <- function(x) stats::setNames(sapply(1:15, function(k) sum(crossprod(x) >= k)), 1:15)
  results <- list(
    few(beta_test(m, n = 19, groups = groups)), few(site_test(m, rowSums, 19, groups = groups)),
    null_test(m, richer, 19), null_test(m, richer, 19, groups = groups),
    quiet(null_test(m, c("nodf", "checker"), 19, groups = rep(1:7, 2)))
  )
  before <- graphics::par("mar", "mfrow")
  for (result in results) expect_identical(plot(result), result)
  expect_identical(plot(results[[3]], kind = "histogram"), results[[3]])
  expect_identical(graphics::par("mar", "mfrow"), before)
})

test_that("results saved in format 5 open whole", {
  saved <- readRDS(test_path("saved", "format-5.rds"))
  expect_length(saved, 5)
  for (case in saved) {
    expect_identical(capture.output(print(case$result), print(summary(case$result))), case$printed)
  }
})
