m <- outer(1:9, 1:7, function(i, j) (i * i + 3 * j * i + j) %% 5 < 2) + 0L
dimnames(m) <- list(letters[1:9], LETTERS[19:25])
mask <- array((seq_along(m) * 7) %% 11 < 2, dim(m), dimnames(m))
holes <- replace(m, mask, NA)
cells <- function(data, fixed) as.vector(babe_ruth(data, 20, seed = 1, fixed_cells = fixed))

test_that("fixed cells keep their values, and the rest move", {
  nulls <- babe_ruth(m, 20, seed = 1, fixed_cells = mask, output = "list")
  for (null in nulls) {
    expect_identical(null[mask], m[mask])
    expect_identical(c(rowSums(null), colSums(null)), c(rowSums(m), colSums(m)))
  }
  expect_length(unique(nulls), 20)
})

test_that("a mask may have any form, and is matched by name", {
  mixed <- cbind(mask[9:1, c(2, 1, 7:3)], extra = TRUE)
  forms <- list(unname(mask), mask + 0, mixed, as.data.frame(mixed),
                data.frame(site = rownames(mixed), mixed, row.names = NULL),
                Matrix::Matrix(mixed, sparse = TRUE), Matrix::Matrix(mask, sparse = FALSE))
  for (form in forms) expect_identical(cells(m, form), cells(m, mask))
  expect_identical(cells(Matrix::Matrix(m, sparse = TRUE), mask), cells(m, mask))
  expect_identical(cells(m, is.na(m)), cells(m, NULL))
  expect_error(cells(m, mask[-1, ]), 'no row for the row "a"', class = "baberuth_error")
  expect_error(cells(m, t(mask)), "transpose it")
  expect_error(cells(m, unname(t(mask))), "9 x 7, but it is 7 x 9")
  expect_error(cells(m, which(mask)), "must be a matrix of true and false")
  expect_error(cells(m, holes > 0), "some are missing")
  expect_error(cells(m, mask * 2), "but one is 2")
})

test_that("missing cells need the mask, and are missing in every null", {
  expect_error(babe_ruth(holes), "fixed_cells = is.na(m)", fixed = TRUE)
  expect_error(cells(replace(holes, 1, NA), mask), 'not in `fixed_cells`, at row "a", column "S"')
  expect_identical(cells(holes, is.na(holes)), replace(cells(m * !mask, mask), mask, NA))
  expect_identical(is.na(babe_ruth(holes, 3, fixed_cells = mask)[, , 2]), mask)
  cover <- shuffle_matrix(holes * 2^31, fixed_cells = mask, abundances = TRUE)
  expect_identical(is.na(cover) & !is.nan(cover), mask)
  dense <- shuffle_matrix(Matrix::Matrix(holes, sparse = FALSE), fixed_cells = mask, seed = 1)
  expect_s4_class(dense, "dgeMatrix")
  expect_equal(as.matrix(dense), shuffle_matrix(holes, fixed_cells = mask, seed = 1))
  expect_error(babe_ruth(holes, fixed_cells = mask, output = "sparse"), "which sparse or packed")
})

test_that("a frame comes back with its names, and with lines that are wholly missing", {
  frame <- read.csv(text = "site,a,b,c,d\nx,1,,0,\ny,0,1,1,\nz,,,,\nw,1,0,,\nv,0,1,0,\n")
  for (data in list(frame, data.frame(frame, row.names = 1), frame[5:1, ],
                    tibble::as_tibble(frame))) {
    null <- expect_silent(shuffle_matrix(data, fixed_cells = is.na(data)))
    expect_identical(is.na(null), is.na(data))
    expect_identical(lapply(null, class), lapply(data, class))
  }
  stray <- cbind(frame, X = NA)
  expect_message(null <- shuffle_matrix(stray, fixed_cells = is.na(stray)), "1 blank column")
  expect_named(null, names(frame))
})

test_that("built-in statistics read missing cells as absences, and the result says so", {
  result <- null_test(holes, "nodf", 99, seed = 1, fixed_cells = mask)
  expect_identical(result$simulated,
                   null_test(m * !mask, "nodf", 99, seed = 1, fixed_cells = mask)$simulated)
  expect_identical(result$observed, matrix_statistics(holes, "nodf", fixed_cells = mask))
  expect_output(print(result), "of them missing, which built-in statistics read as absences")
  own <- null_test(holes, function(x) sum(is.na(x)), 5, fixed_cells = mask)
  expect_equal(as.vector(own$simulated), rep(sum(mask), 5))
})

test_that("a sampler keeps its mask", {
  sampler <- unserialize(serialize(null_sampler(holes, seed = 1, fixed_cells = mask), NULL))
  expect_identical(as.vector(draw_nulls(sampler, 1:20)), cells(holes, mask))
  expect_identical(null_test(sampler, n = 20, fixed_cells = mask[9:1, ]),
                   null_test(holes, n = 20, seed = 1, fixed_cells = mask))
  expect_error(null_test(sampler, fixed_cells = !mask), "this `fixed_cells` would change them")
})

test_that("species from the rest of the pool have no fixed cells", {
  tree <- withr::with_seed(1, ape::rtree(9, tip.label = c(colnames(m), "y", "z")))
  wide <- function(x) cbind(x, y = FALSE, z = FALSE)[, union(colnames(m), tree$tip.label)]
  test <- function(data, fixed, pool) {
    as.data.frame(site_test(data, "mpd", 50, tree = tree, pool = pool, model = "rows",
                            adjust = "none", seed = 1, fixed_cells = fixed))$mean
  }
  expect_equal(test(holes, mask, "tree"), test(wide(holes), wide(mask), "matrix"))
})

test_that("a mask that leaves one matrix warns", {
  expect_warning(babe_ruth(diag(2), fixed_cells = upper.tri(diag(2))), "these fixed cells",
                 class = "baberuth_frozen_warning")
})

test_that("the replacements for picante and the model for vegan take a mask", {
  distances <- dist(setNames(1:7, colnames(m)))
  ses <- ses_mpd(holes, distances, "richness", runs = 50, seed = 1, fixed_cells = mask)
  sites <- site_test(holes, "mpd", 50, distances = distances, model = "rows", adjust = "none",
                     seed = 1, fixed_cells = mask)
  expect_equal(ses$mpd.rand.mean, as.data.frame(sites)$mean)
  model <- vegan::nullmodel(m, babe_ruth_commsim(seed = 1, fixed_cells = mask))
  expect_identical(as.vector(simulate(model, 20)), cells(m, mask))
})

test_that("objects saved in format 4 open whole and give the same nulls", {
  saved <- readRDS(test_path("saved", "format-4.rds"))
  expect_opens_whole(saved)
  expect_length(saved, 5)
  skip_if_not_installed("igraph")
  graph <- draw_nulls(saved$bipartite$sampler, 1, output = "list")[[1]]
  expect_identical(igraph::vertex_attr(graph, "type"), rep(c(FALSE, TRUE), each = 3))
})

test_that("a survey with three forms mixes, and its sampler can be saved", {
  i <- row(matrix(0, 120, 30)) - 1
  j <- col(i) - 1
  form <- (j %/% 10 - i %/% 40) %% 3
  m <- ifelse(form == 2, NA, (i + j) %% 10 < ifelse(form == 0, 7, 3))
  sampler <- expect_silent(null_sampler(m, fixed_cells = is.na(m), seed = 1))
  share <- function(x) mean(x[form == 0])
  result <- null_test(sampler, share)
  expect_lt(abs(result$mean - 0.5) / result$sd, 0.1) # every line is half full
  expect_identical(result$stream_version, 3L)
  expect_identical(null_test(unserialize(serialize(sampler, NULL)), share), result)
})
