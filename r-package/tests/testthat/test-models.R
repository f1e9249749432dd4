counts <- function() random_matrix() * withr::with_seed(2, sample.int(9, 9 * 12, TRUE))

every_model <- list(
  list(model = "rows"), list(model = "columns", abundances = TRUE),
  list(model = "fill", abundances = TRUE), list(model = "rows_weighted", abundances = TRUE),
  list(model = "columns_weighted"), list(model = "row_labels"),
  list(model = "column_labels", abundances = TRUE), list(model = "table"), list(abundances = TRUE),
  list(method = "reweighted_swap", steps = 50, abundances = "regional")
)

quietly <- function(f, first, options, ...) {
  expected <- paste0("baberuth_", c("counts", "bias", "few_nulls", "question"), "_warning")
  suppressWarnings(do.call(f, c(list(first, ...), options)), classes = expected)
}

test_that("golden draws of the models come out", {
  golden <- read.csv(test_path("conformance", "golden_models.csv"))
  for (g in split(golden, seq_len(nrow(golden)))) {
    m <- outer(seq_len(g$rows) - 1, seq_len(g$cols) - 1, function(i, j) {
      hash <- (31 * i^2 + 17 * j^2 + 7 * i * j + i + 3 * j) %% 10007
      present <- hash %% g$modulus <= (g$slope * (i + j)) %/% (g$rows + g$cols)
      present * (1 + (37 * i + 11 * j) %% g$largest)
    })
    nulls <- quietly(babe_ruth, m, n = g$number + 1, list(
      abundances = switch(g$abundances, true = TRUE, false = FALSE, g$abundances),
      model = g$model, method = g$method, seed = g$seed, steps = if (g$steps > 0) g$steps,
      strata = if (g$strata > 0) seq_len(g$rows) %% g$strata,
      column_strata = if (g$column_strata > 0) seq_len(g$cols) %% g$column_strata
    ))
    weights <- ((seq_along(m) - 1) %% 65521)^2 %% 65521
    expect_equal(sum(t(nulls[, , g$number + 1]) * weights), g$checksum, tolerance = 0)
  }
})

test_that("every container, output and route gives the same nulls", {
  skip_if_not_installed("Matrix")
  m <- counts()
  cluster <- parallel::makeCluster(2)
  on.exit(parallel::stopCluster(cluster))
  for (options in lapply(every_model, c, list(seed = 1, strata = rep(1:2, c(5, 4))))) {
    nulls <- quietly(babe_ruth, m, options, n = 5)
    expect_type(nulls, "integer")
    for (same in list(m + 0, as.data.frame(m), Matrix::Matrix(m, sparse = TRUE))) {
      expect_equal(as.matrix(quietly(shuffle_matrix, same, options)), nulls[, , 1])
    }
    sparse <- quietly(babe_ruth, m, options, n = 5, output = "sparse")
    expect_true(methods::validObject(sparse[[5]]))
    expect_equal(unlist(lapply(sparse, as.vector)), cells(nulls))
    saved <- unserialize(serialize(quietly(null_sampler, m, options), NULL))
    expect_identical(cells(draw_nulls(saved, c(5, 2))), cells(nulls[, , c(5, 2)]))
    spread <- function(x) sum(x * seq_along(x))
    expect_equal(null_test(saved, spread, 5)$simulated[, 1], apply(nulls, 3, spread))
    for (statistic in list("nodf", spread)) {
      expect_identical(whatever_the_question(null_test(saved, statistic, 30, cluster = cluster)),
                       quietly(null_test, m, options, statistic, 30))
    }
    expect_identical(quietly(pair_test, saved, list(), 30, cluster = cluster),
                     quietly(pair_test, m, options, 30))
  }
})

test_that("counts come back as integers and cover as doubles, in types that hold them", {
  m <- counts()
  expect_type(expect_silent(babe_ruth(m + 0, abundances = TRUE)), "integer")
  expect_setequal(babe_ruth(m / 7, abundances = TRUE), m / 7)
  expect_setequal(babe_ruth(m * 2^31, abundances = TRUE), m * 2^31)
  expect_equal(sum(shuffle_matrix(cbind(c(2e9L, 2e9L), 2e9L), model = "table")), 8e9)
  expect_equal(rowSums(shuffle_matrix(m > 0, model = "table", seed = 1)), rowSums(m > 0))
  mixed <- data.frame(a = c(1L, 0L, 2L), b = c(0.5, 1.5, 0), c = c(TRUE, FALSE, TRUE))
  for (seed in 1:5) {
    null <- shuffle_matrix(mixed, model = "fill", abundances = TRUE, seed = seed)
    expect_equal(sort(unlist(null, use.names = FALSE)), sort(unlist(mixed, use.names = FALSE)))
  }
  skip_if_not_installed("Matrix")
  pattern <- methods::as(Matrix::Matrix(m > 0, sparse = TRUE), "nMatrix")
  expect_equal(sum(shuffle_matrix(pattern, model = "table", seed = 1)), sum(m > 0))
})

test_that("abundances = TRUE shuffles within each species, and a sampler keeps its choice", {
  m <- counts()
  by_rows <- null_test(m, rowSums, 9, species = "rows", abundances = TRUE)
  expect_identical(by_rows$abundances, "rows")
  expect_true(all(by_rows$sd == 0))
  sampler <- null_sampler(m, abundances = TRUE)
  expect_true(all(null_test(sampler, colSums, 9, species = "rows")$sd == 0))
  expect_error(null_test(sampler, species = "rows", abundances = TRUE), "`abundances` would change")
  expect_error(null_test(sampler, model = "rows"), "`model` would change")
})

test_that("results print what their nulls keep", {
  m <- counts()
  expect_output(print(null_test(m > 0, model = "fill", seed = 1)),
                'a fixed number of presences\n.*\nModel "fill", seed 1')
  expect_output(print(babe_ruth(m, model = "table")), "row and column sums of the counts")
  expect_output(print(null_sampler(m, abundances = "rows")), "shuffled within each row")
  expect_output(print(pair_test(m > 0, 9999, model = "columns")), "with fixed column totals")
  expect_warning(babe_ruth(m), "`abundances`", class = "baberuth_counts_warning")
})

test_that("the reweighted swap weights its nulls in null_test, and warns elsewhere", {
  m <- rbind(c(0, 1, 0), c(1, 0, 1), c(0, 1, 0))
  is_start <- function(x) all(x == m)
  expect_warning(biased <- null_test(m, is_start, 20000, method = "sequential_swap", seed = 1),
                 class = "baberuth_bias_warning")
  result <- expect_silent(null_test(m, is_start, 20000, method = "reweighted_swap", seed = 1))
  expect_identical(result$simulated, biased$simulated)
  expect_equal(unname(c(biased$mean, result$mean)), c(0.25, 0.2), tolerance = 0.03)
  expect_equal(result$p_value[[1]], (2 * sum(result$weights * result$simulated) + 1) / 20001)
  expect_warning(babe_ruth(m, method = "reweighted_swap"), "only null_test")
  withr::local_pdf(NULL)
  expect_identical(plot(result), result)
})

test_that("vegan gets quantitative nulls", {
  dune <- vegan_data("dune")
  for (m in list(dune, dune / 3)) {
    model <- vegan::nullmodel(m, babe_ruth_commsim(abundances = TRUE))
    expect_equal(colSums(stats::simulate(model, 2)[, , 2]), colSums(m))
  }
  tables <- stats::simulate(vegan::nullmodel(dune, babe_ruth_commsim(model = "table")), 2)
  expect_equal(rowSums(tables[, , 2]), rowSums(dune))
  permat <- as_permat(babe_ruth(dune, 3, abundances = "rows"))
  expect_identical(attributes(permat)[c("mtype", "fixedmar")],
                   list(mtype = "count", fixedmar = "rows"))
  expect_true(all(unlist(summary(permat)[c("sum", "fill", "rowsums", "bcolsums")])))
  expect_output(print(as_permat(babe_ruth(dune > 0, 3, model = "columns"))), "margins: columns")
  result <- vegan::oecosimu(babe_ruth(dune, 19, model = "table"), function(x) sum(x^2))
  expect_equal(result$statistic, sum(dune^2))
  expect_output(print(result), "table")
})

test_that("objects saved in format 3 open whole and give the same nulls", {
  saved <- readRDS(test_path("saved", "format-3.rds"))
  expect_opens_whole(saved)
  expect_length(saved, length(every_model) + 1)
})
