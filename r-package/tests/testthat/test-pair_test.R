planted <- random_matrix(60, 100, 0.3)
planted[, 99:100] <- planted[, 1:2]

test_that("both passes give the same on a cluster", {
  cluster <- parallel::makeCluster(2)
  on.exit(parallel::stopCluster(cluster))
  for (adjust in c("empirical_fdr", "westfall_young")) {
    expect_identical(pair_test(planted, 99, adjust = adjust, cluster = cluster, seed = 1),
                     pair_test(planted, 99, adjust = adjust, seed = 1))
  }
})

test_that("the figure shows the few species with findings, in the user's word", {
  pairs <- pair_test(planted, 199, adjust = "empirical_fdr", seed = 1)
  text <- drawn_text(plot(pairs, noun = "genes"))
  expect_setequal(intersect(text, colnames(planted)), paste0("sp", c(1, 2, 99, 100)))
  expect_match(text, "Co-occurrence of genes", all = FALSE)
  expect_match(text, "the 4 of 100 genes", all = FALSE)
  expect_match(drawn_text(plot(pairs, only_findings = FALSE)), "60 of 100 species", all = FALSE)
  released <- pair_test(planted, 199, adjust = "westfall_young", seed = 1)
  expect_match(drawn_text(plot(released)), "60 of 100 species", all = FALSE)
  expect_error(plot(pairs[1:3, ], only_findings = TRUE), "no findings to plot")
})
