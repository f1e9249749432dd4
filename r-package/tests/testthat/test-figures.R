quietly <- function(code) suppressWarnings(code, classes = "baberuth_few_nulls_warning")

test_that("the pair plot has a key, and puts guilds together", {
  m <- do.call(cbind, rep(list(kronecker(diag(2), rep(1, 10))), 3))
  colnames(m) <- c("a", "x", "b", "y", "c", "z")
  pairs <- pair_test(m, seed = 1)
  text <- drawn_text(plot(pairs))
  expect_setequal(text[text %in% colnames(m)][1:3], c("a", "b", "c"))
  expect_match(text, "or more: together", all = FALSE)
  expect_match(text, "Dots: 15 significant pairs", all = FALSE)
  expect_match(drawn_text(plot(pairs[1, ])), "Dots: 1 significant pair ", all = FALSE)
  many <- quietly(pair_test(random_matrix(20, 200), 19))
  expect_match(drawn_text(plot(many)), "60 of 200 species", all = FALSE)
})

test_that("a histogram takes the graphical arguments of R's own", {
  result <- null_test(diag(2), function(x) x[1], 999, seed = 1)
  ones <- sum(result$simulated)
  expect_true(as.character(ones) %in% drawn_text(plot(result, labels = TRUE)))
  densities <- drawn_text(plot(result, labels = TRUE, freq = FALSE))
  expect_true(as.character(round(ones / 999, 3)) %in% densities)
})

test_that("the data is drawn beside its nulls, sorted by totals", {
  m <- random_matrix()
  for (data in list(m, Matrix::Matrix(m, sparse = TRUE))) {
    text <- drawn_text(plot(null_sampler(data), 2))
    expect_identical(grep("^(Data|Null)", text, value = TRUE), c("Data", "Null 1", "Null 2"))
    expect_identical(grep("^sp", text, value = TRUE)[1:12], names(sort(-colSums(m))))
  }
  m[1] <- NA
  expect_match(drawn_text(plot(null_sampler(m, fixed_cells = is.na(m)))), "missing", all = FALSE)
  expect_match(drawn_text(plot(null_sampler(diag(300)))), "several cells", all = FALSE)
})

test_that("no name stops a plot, even on a small page", {
  skip_if_not(l10n_info()[["UTF-8"]])
  odd <- c(NA, strrep("x", 500), "$a^$", "caf\xe9", iconv("na\u00efve", "UTF-8", "latin1"), "a\nb")
  drawn <- c("(no name)", paste0(strrep("x", 12), "...", strrep("x", 13)), "$a^$", "caf\u00e9",
             "na\u00efve", "a b")
  m <- `dimnames<-`(random_matrix(6, 6), list(odd, odd))
  named <- `colnames<-`(m, paste0("sp", 1:6))
  results <- quietly(list(
    pair_test(m, 9), beta_test(m, n = 9), null_sampler(m),
    site_test(named, "pd", 9, tree = random_tree())
  ))
  for (result in results) {
    expect_identical(setdiff(drawn, drawn_text(plot(result), width = 4, height = 4)), character())
  }
  own <- null_test(m, function(x) x[, 1], 9)
  expect_identical(setdiff(c("NA", drawn[-1]), drawn_text(plot(own))), character())
})

test_that("summaries print, and fall back on a data frame's where columns are gone", {
  pairs <- pair_test(kronecker(diag(2), matrix(1, 10, 3)), seed = 1)
  expect_output(print(summary(pairs)), "Pairwise co-occurrence.*shared_sites +15 +0 +9 +6")
  expect_identical(summary(pairs[pairs$ses > 0, ])$lower, 0L)
  expect_s3_class(summary(pairs["ses"]), "table")
  expect_output(print(summary(null_test(random_matrix(), seed = 1))), "null_median.*c_score: ")
})

test_that("notebooks get tables", {
  m <- random_matrix()
  results <- quietly(list(null_test(m), pair_test(m), beta_test(m), mixing_trace(m)))
  results <- c(results, lapply(results, summary))
  skip_if_not_installed("knitr")
  withr::defer(knitr::opts_knit$delete("rmarkdown.pandoc.to"))
  knitr::opts_knit$set(rmarkdown.pandoc.to = "latex")
  expect_output(knitr::knit_print(results[[1]]), "Null-model test")
  knitr::opts_knit$set(rmarkdown.pandoc.to = "html")
  for (result in results) expect_match(knitr::knit_print(result), "seed.*<table")
  skip_if_not_installed("repr")
  for (result in results) expect_match(repr::repr_html(result), "seed.*<table")
  expect_match(repr::repr_html(results[[2]]["ses"]), "<th>ses</th>.*and 46 more")
})
