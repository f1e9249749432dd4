indices <- c("jaccard", "sorensen", "turnover", "bray_curtis")

test_that("observed values are vegdist's, in its order, with species on either side", {
  counts <- as.matrix(vegan_data("BCI"))
  want <- list(vegan::vegdist(counts, "jaccard", binary = TRUE),
               vegan::vegdist(counts, binary = TRUE), vegan::betadiver(counts, "sim"),
               vegan::vegdist(counts))
  result <- beta_test(counts, indices, 19, adjust = "none", abundances = TRUE)
  flipped <- beta_test(t(counts), indices, 19, adjust = "none", abundances = TRUE, species = "rows")
  expect_equal(result$observed, unlist(lapply(want, c)), tolerance = 1e-14)
  expect_identical(flipped[1:4], result[1:4])
  expect_equal(as.matrix(as.dist(result, value = "observed", statistic = "bray_curtis")),
               as.matrix(want[[4]]))
  expect_equal(unname(matrix_statistics(counts, indices, abundances = TRUE)), sapply(want, mean))
  expect_equal(null_test(counts, "bray_curtis", 9, model = "table")$observed[[1]], mean(want[[4]]))
})

test_that("the weighted model agrees with raupcrick, and another does not", {
  m <- (vegan_data("dune") > 0) + 0
  theirs <- c(withr::with_seed(1, vegan::raupcrick(m, nsimul = 1999)))
  farthest <- function(model) {
    ours <- beta_test(m, n = 1999, model = model, seed = 1, adjust = "none")$p_less
    pooled <- (ours + theirs) / 2
    max(abs(ours - theirs) / sqrt(2 * (pooled * (1 - pooled) + 1e-3) / 1999))
  }
  expect_lt(farthest("rows_weighted"), 4)
  expect_gt(farthest("rows"), 8)
})

test_that("each statistic and tail is adjusted as by p.adjust, without the undefined pairs", {
  m <- random_matrix(8, 30)
  m[1:2, ] <- 0L
  for (adjust in c("BH", "holm", "BY")) {
    result <- suppressWarnings(beta_test(m, indices[c(1, 3)], seed = 1, adjust = adjust))
    expect_equal(result$p_less_adjusted,
                 stats::ave(result$p_less, result$statistic, FUN = function(p) p.adjust(p, adjust)))
  }
  expect_identical(c(tapply(is.na(result$ses), result$statistic, sum)),
                   c(jaccard = 1L, turnover = 13L))
  expect_warning(beta_test(diag(4), "turnover", model = "fill", adjust = "none"),
                 class = "baberuth_undefined_warning")
})

test_that("a cluster, a sampler and saving change no digit", {
  skip_on_cran()
  m <- random_matrix(12, 30) * seq(0.1, 3, length.out = 12)
  cluster <- parallel::makeCluster(2)
  withr::defer(parallel::stopCluster(cluster))
  sampler <- null_sampler(m, seed = 1, abundances = TRUE)
  whatever_the_question({
    want <- beta_test(m, indices, 99, seed = 1, abundances = TRUE, adjust = "none")
    expect_identical(beta_test(sampler, indices, 99, adjust = "none", cluster = cluster), want)
    expect_identical(unserialize(serialize(want, NULL)), want)
    searches <- c("temperature", "modularity", "bray_curtis")
    expect_identical(null_test(sampler, searches, 19, cluster = cluster),
                     null_test(sampler, searches, 19))
    expect_identical(pair_test(sampler, 99, adjust = "westfall_young", cluster = cluster),
                     pair_test(sampler, 99, adjust = "westfall_young"))
  })
})

test_that("as.dist places rows by their sites, and leaves other objects alone", {
  m <- random_matrix(5, 30)
  result <- beta_test(m, indices[1:2], 99, seed = 1, adjust = "none")
  jaccard <- result[result$statistic == "jaccard", ]
  expect_identical(c(as.dist(jaccard)), jaccard$ses)
  expect_identical(c(as.dist(jaccard[10:2, ], value = "mean")), replace(jaccard$mean, 1, NA))
  expect_identical(c(stats::as.dist(jaccard[c("site_1", "site_2", "sd")])), jaccard$sd)
  expect_identical(labels(as.dist(jaccard)), rownames(m))
  expect_error(as.dist(result), "jaccard, sorensen", class = "baberuth_error")
  expect_error(as.dist(result[c("site_1", "site_2", "sd")]), "each once", class = "baberuth_error")
  expect_error(as.dist(jaccard, value = "z"), "raup_crick", class = "baberuth_error")
  rownames(m)[2] <- rownames(m)[1]
  expect_identical(c(as.dist(beta_test(m, n = 99, seed = 1, adjust = "none"))), jaccard$ses)

  expect_equal(as.dist(diag(3), upper = TRUE), stats::as.dist(diag(3), upper = TRUE),
               ignore_attr = "call")
  as.dist.mine <- function(m, diag, upper) "mine" # nolint: object_name_linter.
  expect_identical(as.dist(structure(1, class = "mine")), "mine")
  attach(list(as.dist = function(x, extra) extra), match("package:baberuth", search()) + 1, "other",
         warn.conflicts = FALSE)
  withr::defer(detach("other"))
  expect_identical(as.dist(1, extra = "of another package"), "of another package")
  expect_identical(in_fresh_r(cat("silent")), "silent")
})

test_that("results print and plot", {
  m <- outer(1:8, 1:30, function(i, j) (i <= 4) == (j <= 15) | (i + j) %% 7 == 0)
  result <- beta_test(m, indices[1:2], seed = 1)
  expect_output(print(result), "sorensen: of 28 pairs, 16 differ more and 12 less.*and 46 more")
  expect_output(print(result[order(result$ses), ]), "jaccard: of 28 pairs, 16 differ more and 12")
  expect_output(print(result[0, ]), "0 rows")
  expect_output(print(result[1:3, c("site_1", "ses")]), "^ +site_1")
  withr::local_pdf(NULL)
  expect_identical(plot(result), result)
  expect_identical(plot(result[result$ses > 0, ])$ses, result$ses[result$ses > 0])
  expect_error(plot(result[0, ]), "no pairs")
})

test_that("bad requests are refused before any work", {
  m <- random_matrix()
  expect_error(beta_test(m, "nodf"), "jaccard", class = "baberuth_error")
  expect_error(beta_test(m, mean), "must be names", class = "baberuth_error")
  expect_error(beta_test(m, adjust = "westfall_young"), "pair_test", class = "baberuth_error")
  expect_error(beta_test(m, n = 2^31), "2\\^31", class = "baberuth_error")
  expect_error(beta_test(matrix(0:1, 1e6 + 1, 2), steps = 1e12),
               "500000500000 pairs of sites would take 100 TB", class = "baberuth_error")
  expect_identical(nrow(suppressWarnings(beta_test(m[1, , drop = FALSE]))), 0L)
})

test_that("the warning of too few nulls offers Westfall-Young, which needs no more", {
  m <- random_matrix(30, 40)
  expect_warning(pair_test(m, seed = 1), "westfall_young", class = "baberuth_few_nulls_warning")
  expect_silent(pair_test(m, seed = 1, adjust = "westfall_young"))
  expect_warning(pair_test(m, 9, adjust = "westfall_young"), "n = 19")
})

test_that("a method that is registered for as.dist() later still reaches R's own generic", {
  skip_on_cran()
  expect_identical(in_fresh_r({
    registerS3method("as.dist", "other", function(m, ...) "found")
    x <- structure(1, class = "other")
    cat(stats::as.dist(x), as.dist(x), is.function(getS3method("as.dist", "default")))
  }), "found found TRUE")
})

test_that("the package hides no conflict, and as.dist can be left out", {
  skip_on_cran()
  expect_match(toString(in_fresh_r({
    detach("package:baberuth")
    null_test <- identity
    library(baberuth)
  })), "masked _by_.*null_test.*masked from.*as.dist")
  expect_identical(in_fresh_r({
    detach("package:baberuth")
    options(conflicts.policy = "strict")
    library(baberuth, exclude = "as.dist")
    result <- beta_test(diag(3), n = 19, adjust = "none")
    cat(identical(as.dist, stats::as.dist), length(as.dist(result)), is.function(ses_mpd))
  }), "TRUE 3 TRUE")
})
