processes <- c("heterogeneous_selection", "homogeneous_selection", "dispersal_limitation",
               "homogenizing_dispersal", "drift")
counts <- with_counts(random_matrix(14, 30, 0.5))
halves <- rep(c("wet", "dry"), 7)
thirds <- factor(rep(c("x", "y", "z"), 10), c("z", "y", "x"))

test_that("without bins, the result is that of two beta tests", {
  tree <- random_tree(30, extra = 5)
  for (options in list(list(), list(groups = halves, pool = "group"), list(pool = "tree"),
                       list(strata = halves))) {
    run <- function(test, ...) do.call(test, c(list(counts, ..., n = 99, seed = 1), options))
    beta <- function(...) run(beta_test, ..., tree = tree, adjust = "none")
    result <- run(assembly_test, tree)
    expect_identical(result$beta_nti,
                     beta("beta_mntd", model = "species_labels", abundances = TRUE)$ses)
    expect_identical(result$raup_crick, beta("relative_bray_curtis", model = "sites_weighted",
                                             abundances = "regional_shares")$raup_crick)
    expect_equal(processes[max.col(result[processes])], as.character(result$process))
  }
  expect_equal(to_matrix(result, "beta_nti")["site2", "site1"], result$beta_nti[1])
  expect_error(to_matrix(result, "process"), "must be one of")
})

test_that("at equal depths, the pool of shares is that of the sums", {
  m <- global_patterns()$m
  draw <- function(m, way) cells(babe_ruth(m, 5, 1, model = "sites_weighted", abundances = way))
  expect_identical(draw(m, "regional_shares"), draw(m, "regional"))
  expect_false(identical(draw(m * 1:26, "regional_shares"), draw(m * 1:26, "regional")))
})

test_that("bins and their shares are iCAMP's", {
  case <- global_patterns()
  theirs <- utils::read.csv(real_path("assembly", "globalpatterns_icamp.csv"))
  given <- assembly_test(case$m, case$tree, bins = case$bins, seed = 1)
  expect_lt(max(abs(summary(given)$share - colMeans(theirs[3:7]))), 0.03)
  for (k in 1:5) {
    ours <- to_matrix(given, processes[k])[as.matrix(theirs[1:2])]
    expect_lt(mean(abs(ours - theirs[[2 + k]])), 0.04)
  }
  cut <- assembly_test(t(case$m), case$tree, bins = 24, species = "rows", n = 99, seed = 1)
  expect_equal(attr(cut, "bins")[names(case$bins)], case$bins)
})

test_that("the process that was simulated leads", {
  leading <- function(process, bins, ...) {
    case <- assembled_by(process, seed = 1, ...)
    shares <- summary(assembly_test(case$m, case$tree, bins = bins, n = 199, seed = 1))
    as.character(shares$process[which.max(shares$share)])
  }
  for (process in processes[-2]) expect_equal(leading(process, NULL), process)
  expect_equal(leading(processes[2], NULL, families = 30), processes[2])
  for (process in processes[-4]) expect_equal(leading(process, 24, sorted = "genera"), process)
})

test_that("the summaries add up", {
  result <- assembly_test(counts, random_tree(30), halves, thirds, n = 99, seed = 1)
  expect_named(result, c("site_1", "site_2", processes, "group"))
  expect_equal(rowSums(result[processes]), rep(1, 42), ignore_attr = TRUE)
  by_group <- summary(result)
  by_bin <- summary(result, by = "bin")
  expect_equal(by_bin$bin, thirds[c(3:1, 3:1)])
  expect_equal(by_bin$species, rep(10, 6))
  for (group in unique(halves)) {
    means <- colMeans(result[result$group == group, processes])
    own <- by_bin[by_bin$group == group, ]
    expect_equal(colSums(own[processes] * own$abundance), means)
    expect_equal(by_group$share[by_group$group == group], unname(means))
  }
  expect_true(all(by_group$share_low <= by_group$share & by_group$share <= by_group$share_high))
  dry <- result[rev(which(result$group == "dry")), ]
  expect_equal(summary(dry)$share_high, by_group$share_high[6:10])
  expect_error(summary(dry, by = "bin"), "needs the whole result")
  expect_error(summary(result, by = "site"), '"group" or "bin"')
  expect_error(summary(assembly_test(counts, random_tree(30), n = 9), by = "bin"), "with `bins`")
  expect_output(print(result), "3 bins of species.*conventions, not tests")
})

test_that("a pool for each group gives what a loop would", {
  m <- counts * outer(halves == "wet", 1:30 > 6, `|`)
  bins <- stats::setNames(thirds, colnames(m))
  run <- function(m, ...) assembly_test(m, random_tree(30), bins = bins, n = 99, seed = 1, ...)
  pooled <- run(m, groups = halves, pool = "group")
  dry <- m[halves == "dry", ]
  expect_equal(pooled[pooled$group == "dry", processes], run(dry[, colSums(dry) > 0])[processes],
               ignore_attr = TRUE)
  expect_output(print(run(dry)), "6 species found at no site")
})

test_that("stochasticity is that of the package NST", {
  m <- read_real("assembly/dune.csv")
  result <- stochasticity(m, real_labels("dune_groups.csv"), seed = 1)
  expect_named(result, c("group", "pairs", "st", "nst", "mst", "nst_low", "nst_high"))
  expect_equal(result$group, c("Treat", "Control"))
  expect_lt(max(abs(c(result$st, result$mst) - c(0.81, 0.83, 0.56, 0.53))), 0.01)
  expect_lt(max(abs(result$nst - c(0.745, 0.74))), 0.03)
  on_tree <- stochasticity(m, real_labels("dune_groups.csv"), "beta_mntd", seed = 1,
                           tree = readLines(real_path("assembly", "dune.nwk")))
  expect_equal(attr(on_tree, "model"), "column_labels")
  expect_lt(max(abs(on_tree$nst - c(0.863, 0.804))), 0.03) # the mean of three runs of pNST
})

test_that("stochasticity is high under drift, and low under selection", {
  nst <- function(process) stochasticity(assembled_by(process, 1)$m, n = 199, seed = 1)
  expect_gt(nst("drift")$nst_low, 0.5)
  expect_lt(nst("heterogeneous_selection")$nst_high, 0.5)
})

test_that("stochasticity takes a function, nulls and a sampler", {
  skip_if_not_installed("vegan")
  sampler <- null_sampler(counts, 1, model = "sites_weighted", abundances = TRUE)
  want <- as.data.frame(stochasticity(counts, halves, n = 99, seed = 1))
  own <- stochasticity(counts, halves, function(x) vegan::vegdist(x, "jaccard"), 99, seed = 1)
  expect_equal(as.data.frame(own), want, ignore_attr = "statistic")
  expect_equal(as.data.frame(stochasticity(sampler, halves, n = 99)), want)
  expect_equal(stochasticity(counts, halves, nulls = draw_nulls(sampler, 1:99))$nst, want$nst)
  expect_gt(attr(stochasticity(counts, statistic = dist, n = 9), "limit"), 1)
  expect_null(attr(stochasticity(counts > 0, statistic = "jaccard", n = 9), "abundances"))
  other <- whatever_the_question(stochasticity(counts, n = 9, model = "margins"))
  expect_equal(attr(other, "abundances"), "columns")
})

test_that("the scale of distances ends at the largest in the pool, however the sites are grouped", {
  run <- function(m, ...) stochasticity(m, ..., "beta_mntd", 99, random_tree(30), seed = 1)
  whole <- run(counts, NULL)
  expect_equal(attr(run(counts, rep(1:7, 2)), "limit"), attr(whole, "limit"))
  expect_equal(run(counts, halves)$nst[1], run(counts, rep(c(1, 2, 1, 3), length.out = 14))$nst[1])
  pooled <- run(counts, halves, pool = "group")
  for (k in 1:2) {
    own <- counts[halves == pooled$group[k], ]
    expect_equal(unlist(pooled[k, -1]), unlist(run(own[, colSums(own) > 0], NULL)[-1]))
  }
  expect_output(print(pooled), "each group's largest")
})

test_that("a data object gives its tree and its groups", {
  skip_if_not_installed("phyloseq")
  tree <- random_tree(30)
  object <- phyloseq::phyloseq(
    phyloseq::otu_table(t(counts), TRUE), tree,
    phyloseq::sample_data(data.frame(use = halves, row.names = rownames(counts)))
  )
  m <- methods::as(phyloseq::otu_table(object), "matrix")
  expect_identical(assembly_test(object, groups = "use", bins = 6, n = 99, seed = 1),
                   assembly_test(m, tree, halves, 6, 99, species = "rows", seed = 1))
  expect_identical(stochasticity(object, "use", "beta_mntd", 99, seed = 1),
                   stochasticity(m, halves, "beta_mntd", 99, tree, species = "rows", seed = 1))
})

test_that("threads and a cluster change no digit", {
  skip_on_cran()
  cluster <- parallel::makeCluster(2)
  withr::defer(parallel::stopCluster(cluster))
  tree <- random_tree(30, extra = 4)
  for (run in list(
    function(...) assembly_test(counts, tree, ...),
    function(...) assembly_test(counts, tree, halves, 6, pool = "tree", ...),
    function(...) assembly_test(counts, tree, halves, thirds, pool = "group", ...),
    function(...) stochasticity(counts, halves, ...),
    function(...) stochasticity(counts, halves, "beta_mntd", tree = tree, ...)
  )) {
    want <- run(n = 101, seed = 1, threads = 1)
    expect_identical(run(n = 101, seed = 1, threads = 3), want)
    expect_identical(run(n = 101, seed = 1, cluster = cluster), want)
  }
})

test_that("what cannot be answered gets a clear message", {
  tree <- random_tree(30)
  for (run in list(function(m, ...) assembly_test(m, tree, ..., n = 99, seed = 1),
                   function(m, ...) stochasticity(m, ..., n = 99, seed = 1))) {
    expect_error(run(proportions(counts, 1)), "need whole counts.*multiply each site's shares")
    expect_error(run(counts * (1:14 != 3)), 'no species; drop row "site3"')
    expect_error(run(counts > 0), "only 0 and 1")
    expect_error(run(counts[1, , drop = FALSE]), "pairs of sites|at least two")
    expect_warning(lone <- run(counts, replace(halves, 2, "wt")), 'alone in its group.*"site2"')
    expect_setequal(lone$group, c("wet", "dry"))
    expect_error(run(counts[rep(1:14, 20000), ]), "pairs of sites would take.*give `groups`")
  }
  expect_silent(stochasticity(proportions(counts, 1), n = 9, abundances = "sites"))
  expect_silent(stochasticity(proportions(counts, 1), NULL, "beta_mntd", 9, tree))
  expect_warning(assembly_test(counts, ape::unroot(tree), bins = 6, n = 9), "root changes the bins")
  expect_silent(assembly_test(counts, ape::unroot(tree), bins = thirds, n = 9))
  expect_error(assembly_test(counts), "needs a `tree`")
  expect_error(assembly_test(counts, tree, model = "margins"), "unknown or repeated option `model`")
  expect_error(assembly_test(null_sampler(counts, abundances = TRUE), tree), "its own two models")
  expect_error(assembly_test(counts, tree, bins = TRUE), "least size of a bin")
  expect_error(assembly_test(counts, tree, bins = 1), "least size of a bin")
  expect_error(assembly_test(counts, tree, bins = halves), "`bins` is for the species")
  expect_output(print(assembly_test(counts, tree, bins = 1:30 %/% 3, n = 9)),
                "n = 9 is too few.*selection cannot show")
  expect_warning(stochasticity(counts, tree = tree, n = 9), 'use statistic = "beta_mntd"')
  expect_error(stochasticity(counts, statistic = c("ruzicka", "bray_curtis")), "one statistic")
  expect_error(stochasticity(counts, statistic = function(x) -dist(x), n = 9), "not negative")
  expect_warning(fixed <- stochasticity(counts, model = "species_labels", n = 9), "no meaning")
  expect_true(is.nan(fixed$nst))
  expect_warning(stochasticity(counts, model = "site_labels", n = 9), "same sites in another order")
  expect_warning(stochasticity(t(counts), halves, n = 9, pool = "group", species = "rows",
                               model = "site_labels"), "same sites in another order")
  expect_silent(stochasticity(counts, halves, model = "site_labels", n = 9, seed = 1))
  expect_true(all(is.nan(stochasticity(counts, rep(1:7, 2), n = 99, seed = 1)$nst_low)))
})

test_that("the figures name the groups and the processes", {
  result <- assembly_test(counts, random_tree(30), halves, n = 99, seed = 1)
  expect_true(all(c("wet", "dry", "Dispersal limitation", "Mine") %in%
                    drawn_text(plot(result, main = "Mine"))))
  expect_true("all" %in% drawn_text(plot(assembly_test(counts, random_tree(30), n = 9, seed = 1))))
  expect_true(all(c("wet", "dry", "Normalized stochasticity (NST)") %in%
                    drawn_text(plot(stochasticity(counts, halves, n = 99, seed = 1)))))
})
