unadjusted <- function(m, statistic = "mpd", n = 49, ...) {
  site_test(m, statistic, n, adjust = "none", seed = 1, ...)
}

test_that("a site test summarizes the statistic on the nulls of every model", {
  m <- with_counts(random_matrix(6, 12, 0.7))
  tree <- random_tree()
  distances <- stats::cophenetic(tree)
  for (model in setdiff(baberuth:::ask("catalogue")$model, c("directed", "undirected"))) {
    of_counts <- model %in% c("table", "vazquez")
    data <- if (of_counts) m else m > 0
    result <- suppressWarnings(unadjusted(data, c("pd", "mpd"), tree = tree, model = model))
    pd <- function(x) {
      apply(x > 0, 1, function(has) {
        paths <- lapply(match(names(which(has)), tree$tip.label), ape::nodepath, phy = tree,
                        from = 13)
        sum(tree$edge.length[tree$edge[, 2] %in% unlist(paths)])
      })
    }
    simulated <- apply(babe_ruth(data, 49, model = model, seed = 1), 3, pd)
    expect_equal(result$observed[1:6], unname(pd(m)), tolerance = 1e-12)
    expect_equal(result$mean[1:6], unname(rowMeans(simulated)), tolerance = 1e-12)
    expect_equal(result$sd[1:6], unname(apply(simulated, 1, sd)), tolerance = 1e-9)
    if (!of_counts) expect_equal(result$observed[7:12], naive_mpd(m, distances))
  }
  expect_named(result, c("site", "statistic", "richness", "observed", "mean", "sd", "ses", "p_less",
                         "p_greater", "p_less_adjusted", "p_greater_adjusted"))
  expect_identical(result$site, rep(rownames(m), 2))
  expect_equal(result$richness, rep(unname(rowSums(m > 0)), 2))
})

test_that("every form of a tree or of distances gives one result", {
  m <- with_counts(random_matrix())
  tree <- random_tree(extra = 3)
  square <- stats::cophenetic(tree)
  run <- function(..., data = m) {
    unadjusted(data, c("mpd", "mntd"), abundances = TRUE, model = "column_labels", ...)$ses
  }
  saved <- function(...) {
    utils::read.csv(text = utils::capture.output(utils::write.csv(square)), ...)
  }
  for (pool in c("matrix", "tree")) {
    want <- run(tree = tree, pool = pool)
    text <- ape::write.tree(tree, digits = 17)
    rooted <- replace(tree, "root.edge", 5)
    for (form in list(text, strsplit(text, "(?<=,)", perl = TRUE)[[1]], ape::ladderize(tree),
                      ape::reorder.phylo(tree, "postorder"), ape::unroot(tree), rooted)) {
      expect_equal(run(tree = form, pool = pool), want, tolerance = 1e-9)
    }
    for (form in list(square, as.dist(square), square[15:1, ], as.data.frame(square), saved(),
                      saved(row.names = 1), tibble::as_tibble(square), Matrix::Matrix(square))) {
      expect_equal(run(distances = form, pool = pool), want, tolerance = 1e-9)
    }
  }
  in_order <- unname(square[colnames(m), colnames(m)])
  expect_equal(run(distances = in_order, data = unname(m)), run(tree = tree))
  expect_error(run(distances = in_order), "it has no names", class = "baberuth_error")
  flipped <- unadjusted(t(m > 0), "pd", tree = tree, species = "rows", pool = "tree",
                        model = "row_labels")
  expect_equal(flipped$ses,
               unadjusted(m > 0, "pd", tree = tree, pool = "tree", model = "column_labels")$ses)
})

test_that("distances whose columns read.csv respelt match either spelling", {
  m <- matrix(c(1, 1, 0, 1, 1, 0), 2, dimnames = list(NULL, c("A b", "A c", "7")))
  square <- as.matrix(dist(stats::setNames(c(0, 1, 5), colnames(m))))
  saved <- utils::read.csv(text = utils::capture.output(utils::write.csv(square)), row.names = 1)
  expect_identical(unadjusted(m, distances = saved)$observed, c(5, 1))
  expect_identical(unadjusted(data.frame(m), distances = saved)$observed, c(5, 1))
})

test_that("the pool of the tree is the matrix with empty columns, here and on a cluster", {
  m <- random_matrix()
  tree <- random_tree(extra = 3)
  padded <- cbind(m, sp13 = 0, sp14 = 0, sp15 = 0)
  pooled <- unadjusted(m, tree = tree, pool = "tree", model = "rows")
  expect_identical(pooled$ses, unadjusted(padded, tree = tree, model = "rows")$ses)
  expect_output(print(pooled), "species in columns and 3 more in the pool")
  groups <- stats::setNames(rep(1:3, 5), colnames(padded))
  expect_identical(
    unadjusted(m, tree = tree, pool = "tree", model = "rows", column_strata = rev(groups))$ses,
    unadjusted(padded, tree = tree, model = "rows", column_strata = groups)$ses
  )
  expect_error(unadjusted(m, tree = tree, pool = "tree", column_strata = groups[1:12]), "sp13")

  sampler <- null_sampler(m, seed = 1)
  expect_identical(unadjusted(sampler, tree = tree), unadjusted(m, tree = tree))
  expect_error(unadjusted(sampler, tree = tree, pool = "tree"), "`pool` would change them")

  skip_on_cran()
  cluster <- parallel::makeCluster(2)
  withr::defer(parallel::stopCluster(cluster))
  expect_identical(unadjusted(m, tree = tree, pool = "tree", model = "rows", cluster = cluster),
                   pooled)
  expect_identical(canape(m, tree, 99, seed = 1, cluster = cluster), canape(m, tree, 99, seed = 1))
  beta <- function(...) {
    beta_test(m, "beta_mntd", 49, distances = stats::cophenetic(tree), pool = "tree", seed = 1,
              model = "column_labels", adjust = "none", ...)
  }
  expect_identical(beta(cluster = cluster), beta(threads = 3))
})

test_that("the mean over the pairs of sites takes a tree too", {
  m <- with_counts(random_matrix())
  tree <- random_tree()
  shares <- m / rowSums(m)
  between <- as.dist(shares %*% stats::cophenetic(tree)[colnames(m), colnames(m)] %*% t(shares))
  pairs <- beta_test(m, "beta_mpd", 19, tree, abundances = TRUE, seed = 1, adjust = "none")
  expect_equal(pairs$observed, c(between))
  expect_equal(matrix_statistics(m, "beta_mpd", abundances = TRUE, tree = tree)[[1]], mean(between))
  expect_equal(null_test(m, "beta_mpd", 19, abundances = TRUE, seed = 1, tree = tree)$mean[[1]],
               mean(pairs$mean))
})

test_that("bad trees, distances and names are errors that name the cause", {
  m <- random_matrix()
  tree <- random_tree()
  square <- stats::cophenetic(tree)[colnames(m), colnames(m)]
  refuses <- function(pattern, ..., data = m) {
    expect_error(unadjusted(data, ...), pattern, class = "baberuth_error")
  }
  renamed <- function(names) `colnames<-`(m, replace(colnames(m), seq_along(names), names))
  refuses('lacks 2 of the 12 species: "x" and "y"; correct',
          tree = tree, data = renamed(c("x", "y")))
  refuses('2 of them differ only by spaces, dots, underscores, case.*"sp1" for "Sp.1"',
          tree = tree, data = renamed(c("Sp.1", "sp_2", "x")))
  refuses('more than one column is called "sp2"', tree = tree, data = renamed("sp2"))
  refuses('pass species = "rows"', tree = tree, data = t(m))
  refuses("columns of the matrix have no names", tree = tree, data = unname(m))
  refuses('more than one tip called "sp1"', tree = "(sp1:1,sp1:1);")
  refuses("no length to 22 of its 22", tree = replace(tree, "edge.length", NULL))
  refuses("negative length", tree = replace(tree, "edge.length", list(-tree$edge.length)))
  refuses("malformed", tree = replace(tree, "edge", list(tree$edge + 1)))
  refuses("holds 2 trees", tree = c(tree, tree))
  refuses("reads no files", tree = "tree.nwk")
  refuses("pass distances as `distances`", tree = square)
  refuses("pass a tree as `tree`", distances = tree)
  refuses("not both", tree = tree, distances = square)
  refuses("needs a `tree` or `distances`")
  refuses("sums branches", "pd", distances = square)
  refuses('symmetric, but between "sp1" and "sp2"', distances = replace(square, 2, 9))
  refuses('"sp1" and "sp2" is missing', distances = replace(square, 2, NA))
  refuses("is missing", distances = replace(`mode<-`(square, "integer"), 2, NA))
  refuses("not negative", distances = -as.dist(square))
  refuses("to itself is 1", distances = exp(-square))
  refuses('the column "note" has text', distances = data.frame(square, note = "x"))
  refuses("separated by semicolons", distances = utils::read.csv(text = "a;b\n0;1\n1;0"))
  refuses("must be square", distances = square[, 1:3])
  refuses('no row for the column "x"', distances = `rownames<-`(square, c("x", colnames(m)[-1])))
  refuses("cannot be scaled", "rpd", tree = replace(tree, "edge.length", list(numeric(22))))
  expect_error(null_test(m, sum, tree = tree), "built-in", class = "baberuth_error")
})

test_that("canape follows its rules from the nulls", {
  m <- random_matrix(60, 12, 0.25)
  result <- canape(m, random_tree(), 199, model = "rows", seed = 1)
  tails <- unadjusted(m, c("pe", "pe_alt", "rpe"), 199, tree = random_tree(), model = "rows")
  expect_identical(c(result$pe, result$pe_alt, result$rpe), tails$observed)
  expect_equal(c(result$pe_rank, result$pe_alt_rank, result$rpe_rank), 200 - 200 * tails$p_greater)
  expect_equal(result$rpe_lower * 199, 200 - 200 * tails$p_less[121:180])
  expect_identical(result$endemism != "not significant",
                   pmax(result$pe_upper, result$pe_alt_upper) > 0.95)
  expect_output(print(result), "Of 60 sites: \\d+ paleo, \\d+ neo, \\d+ mixed, \\d+ super and")
})

test_that("results of sites print, plot and survive saving", {
  m <- random_matrix()
  result <- unadjusted(m, c("pd", "mntd"), tree = random_tree())
  expect_output(print(unserialize(serialize(result, NULL))), "mntd: of 9 sites, \\d higher")
  expect_output(print(result[c("site", "ses")]), "^ +site")
  withr::local_pdf(NULL)
  expect_identical(plot(result), result)
  expect_error(plot(result[0, ]), "no sites")

  centres <- canape(m, random_tree(), 19, seed = 1)
  places <- data.frame(site = rev(rownames(m)), east = 9:1 * 100, north = 9:1)
  plot(centres[1:2, ], places)
  expect_equal(mean(graphics::par("usr")[1:2]), 150)
  expect_identical(plot(centres, cbind(1:9, 1:9)), centres)
  expect_error(plot(centres, places[-1, ]), 'no row for the site "site9"')
  expect_error(plot(centres, cbind(1:8, 1:8)), "each of the 9 sites")
  expect_error(plot(centres), "coordinates")
})

test_that("a branch needs a length only if the statistic crosses it", {
  m <- rbind(x = c(a = 1, b = 1, c = 0), y = c(0, 1, 1))
  observe <- function(statistic, tree) unadjusted(m, statistic, tree = tree)$observed
  basal <- "(((a:1,b:2):1,c:4),(d:1,e:-1));"
  expect_identical(observe("mpd", basal), c(3, 7))
  expect_error(observe("pd", basal), 'the clade of "a" and "c".*missing lengths to 0')
})

test_that("Nexus text and the dendrograms of cluster analysis are trees", {
  skip_if_not_installed("ape")
  m <- random_matrix()
  run <- function(statistic, ...) unadjusted(m, statistic, ...)
  file <- withr::local_tempfile()
  ape::write.nexus(random_tree(), file = file)
  expect_equal(run("pd", tree = readLines(file)), run("pd", tree = random_tree()))
  clusters <- stats::hclust(stats::dist(stats::setNames(sin(1:12), rev(colnames(m)))), "average")
  for (tree in list(clusters, stats::as.dendrogram(clusters, hang = 0.1))) {
    expect_equal(run("mpd", tree = tree), run("mpd", distances = stats::cophenetic(clusters)))
    expect_equal(run("pd", tree = tree), run("pd", tree = ape::as.phylo(clusters)))
  }
  expect_error(run("pd", tree = replace(clusters, "merge", list(clusters$merge + 1))), "malformed")
})
