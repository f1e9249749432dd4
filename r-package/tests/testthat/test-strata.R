test_that("named strata are matched by name", {
  sipoo <- vegan_data("sipoo")
  draw <- function(strata, m = sipoo) cells(babe_ruth(m, 3, seed = 1, strata = strata))
  g <- setNames(rep(c("n", "s"), each = 9), rownames(sipoo))
  want <- draw(unname(g))
  sorted <- g[order(names(g))]
  same <- list(g, sorted, factor(sorted), cbind(sorted), c(spare = NA, rev(g), spare = "x"),
               setNames(g, paste("other", 1:18)))
  for (strata in same) expect_identical(draw(strata), want)
  names_in_column <- data.frame(island = rownames(sipoo), sipoo, row.names = NULL)
  expect_identical(draw(sorted, names_in_column), want)
  expect_false(identical(draw(unname(sorted)), want))

  expect_error(draw(g[-3]), paste0('no label for "', names(g)[3]), class = "baberuth_error")
  expect_error(draw(c(g, g[2])), paste0('more than one label for "', names(g)[2]))
  expect_error(draw(replace(sorted, 1, NA)), paste0(names(sorted)[1], '" is missing'))
  twice <- as.matrix(sipoo)[c(1, 1:17), ]
  expect_error(draw(g, twice), paste0('more than one row is called "', names(g)[1]))
  expect_identical(draw(setNames(g, rownames(twice)), twice), draw(unname(g), twice))
})

test_that("names match whatever their encoding", {
  m <- `rownames<-`(diag(4), c("\u00c5land", "b", "c", "d"))
  g <- setNames(c(2, 2, 1, 1), iconv(rev(rownames(m)), "UTF-8", "latin1"))
  expect_identical(attr(babe_ruth(m, strata = g[c(1, 3, 2, 4)]), "strata"), c(1L, 1L, 2L, 2L))
})

test_that("labels with the other side's names point to the other argument", {
  m <- random_matrix(9, 9)
  expect_error(babe_ruth(m, strata = setNames(1:9, colnames(m))), "pass them as `column_strata`")
  expect_error(babe_ruth(m, column_strata = setNames(1:9, rownames(m))), "pass them as `strata`")
  expect_error(babe_ruth(m, column_strata = 1:3), "`column_strata` .* 9 columns, not 3")
})

test_that("totals hold within column strata, and where both kinds cross", {
  skip_if_not_installed("vegan")
  m <- random_matrix(12, 12, 0.5)
  guild <- setNames(rep(c("a", "b", "c"), 4), colnames(m))
  region <- rep(1:2, each = 6)
  null <- shuffle_matrix(m, seed = 1, strata = region, column_strata = sort(guild))
  expect_identical(rowsum(t(null), guild), rowsum(t(m), guild))
  expect_identical(rowsum(null, region), rowsum(m, region))
  expect_false(identical(null, m))

  nulls <- babe_ruth(m, 9, seed = 1, column_strata = guild)
  expect_output(print(nulls), "within 3 column strata")
  model <- babe_ruth_commsim(seed = 1, column_strata = rev(guild))
  expect_identical(cells(simulate(vegan::nullmodel(m, model), 9)), cells(nulls))
  expect_equal(null_test(m, "nodf", 9, seed = 1, column_strata = guild)$simulated[, 1],
               apply(nulls, 3, matrix_statistics, "nodf"))
  frame <- data.frame(site = rownames(m), m)
  expect_identical(cells(babe_ruth(frame, 9, seed = 1, column_strata = c(NA, unname(guild)))),
                   cells(nulls))
})

test_that("only column strata need format 2, which opens whole", {
  expect_identical(null_sampler(diag(4), strata = c(1, 1, 2, 2))$format_version, 1L)
  expect_identical(null_sampler(diag(4), column_strata = c(1, 1, 2, 2))$format_version, 2L)
  saved <- readRDS(test_path("saved", "format-2.rds"))
  expect_identical(draw_nulls(saved$sampler, 1:2), saved$nulls)
  expect_identical(capture.output(print(saved$test)), saved$printed)
  expect_identical(null_test(saved$sampler, n = 19)$simulated, saved$test$simulated)
})
