test_that("golden draws come out on any number of threads", {
  golden <- read.csv(test_path("conformance", "golden.csv"))
  for (g in split(golden, seq_len(nrow(golden)))) {
    m <- outer(seq_len(g$rows) - 1, seq_len(g$cols) - 1, function(i, j) {
      hash <- (31 * i^2 + 17 * j^2 + 7 * i * j + i + 3 * j) %% 10007
      hash %% g$modulus <= (g$slope * (i + j)) %/% (g$rows + g$cols)
    })
    sampler <- suppressWarnings(classes = "baberuth_bias_warning", null_sampler(
      m, g$seed, g$method, if (g$steps > 0) g$steps, if (g$strata > 0) seq_len(g$rows) %% g$strata
    ))
    for (threads in c(1, 2, 7)) {
      present <- which(t(draw_nulls(sampler, g$number + 1, threads = threads)[, , 1]) == 1) - 1
      expect_equal(sum((present %% 65521)^2 %% 65521), g$checksum, tolerance = 0)
    }
  }
})

test_that("nulls of every real matrix keep its margins and names, and leave it alone", {
  for (file in real_files()) {
    m <- read_real(file)
    before <- m + 0
    nulls <- suppressWarnings(babe_ruth(m, 2, seed = 1), classes = "baberuth_warning")
    expect_equal(list(rowSums(nulls[, , 2]), colSums(nulls[, , 2]), m),
                 list(rowSums(before > 0), colSums(before > 0), before))
  }
})

test_that("the array is integer, three-dimensional, and says how it was made", {
  m <- random_matrix()
  nulls <- babe_ruth(m, seed = 4, steps = 9)
  expect_type(nulls, "integer")
  expect_identical(dimnames(nulls), c(dimnames(m), list(NULL)))
  expect_identical(attributes(nulls)[c("dim", "seed", "method", "steps")],
                   list(dim = c(9L, 12L, 1L), seed = 4, method = "global", steps = 9))
  expect_output(print(nulls), "1 null of a 9 x 12 matrix.*9 rounds, seed 4")
})

test_that("seeds follow set.seed, and a given one leaves the generator alone", {
  m <- random_matrix()
  first <- withr::with_seed(1, babe_ruth(m, 3))
  expect_identical(withr::with_seed(1, babe_ruth(m, 3)), first)
  withr::local_seed(2)
  state <- .Random.seed
  expect_identical(babe_ruth(m, 3, attr(first, "seed"), steps = attr(first, "steps")), first)
  expect_identical(.Random.seed, state)
  expect_false(identical(cells(babe_ruth(m)), cells(babe_ruth(m))))
})

test_that("every output holds the same nulls", {
  skip_if_not_installed("Matrix")
  m <- random_matrix()
  nulls <- babe_ruth(m, 1003, seed = 1)
  expect_identical(unlist(babe_ruth(m, 1003, seed = 1, output = "list")), cells(nulls))
  sparse <- babe_ruth(m, 1003, seed = 1, output = "sparse")[[1003]]
  expect_s4_class(sparse, "dgCMatrix")
  expect_true(methods::validObject(sparse))
  expect_equal(as.matrix(sparse), nulls[, , 1003])
})

test_that("strata of any type keep their column totals", {
  m <- random_matrix()
  strata <- c("b", "a", "b", "b", "alone", "a", "a", "b", "a")
  null <- shuffle_matrix(m, seed = 1, strata = strata)
  expect_identical(rowsum(null, strata), rowsum(m, strata))
  expect_false(identical(null, m))
  with_unused_level <- factor(strata, c("z", unique(strata)))
  expect_identical(shuffle_matrix(m, seed = 1, strata = with_unused_level), null)
  expect_error(babe_ruth(m, strata = 1:3), "one label for each of the 9 rows, not 3")
  expect_error(babe_ruth(m, strata = replace(strata, 2, NA)), "row 2 is missing")
})

test_that("frozen matrices and the swap warn", {
  nested <- lower.tri(diag(4))
  expect_warning(nulls <- babe_ruth(nested, 2), "nested", class = "baberuth_frozen_warning")
  expect_identical(cells(nulls), rep(as.integer(nested), 2))
  expect_warning(babe_ruth(diag(2), method = "swap"), class = "baberuth_bias_warning")
})

test_that("bad options are named", {
  m <- diag(3)
  for (bad in list(0, -1, 1.5, NA, Inf, "2", 1:2, TRUE)) {
    expect_error(babe_ruth(m, n = bad), "`n` must be a whole number", class = "baberuth_error")
    expect_error(babe_ruth(m, steps = bad), "`steps` must be a whole number")
    expect_error(babe_ruth(m, threads = bad), "`threads` must be a whole number")
  }
  expect_error(babe_ruth(m, seed = 2^60), "`seed` must be a whole number")
  expect_error(babe_ruth(m, method = "exact", steps = 3), "takes no `steps`")
  expect_error(babe_ruth(m, progress = NA), "`progress`")
  expect_error(shuffle_matrix(m, sed = 1), "option `sed`")
  expect_error(shuffle_matrix(m, 1), "must be named")
})

test_that("from_margins builds a matrix or says why not", {
  m <- from_margins(c(a = 1, b = 2, c = 1), c(1, 2, 1))
  expect_equal(list(rowSums(m), colSums(m)), list(c(a = 1, b = 2, c = 1), c(1, 2, 1)))
  expect_identical(count_matrices(m), "5")
  expect_error(from_margins(c(2, 0), c(2, 0)), "Gale-Ryser")
  expect_error(from_margins(c(a = 3), 1:2), 'row "a" is 3')
  expect_error(from_margins(0.5, 0.5), "whole numbers")
})
