# Distances, masks and coordinates are read from files as the data is.

as_saved <- function(cells, write = utils::write.csv) utils::capture.output(write(cells))

# Each way to save a table changes its lines, and gives a note or none.
harmless <- list(
  identity, function(lines) paste0(lines, ","),
  function(lines) append(c(lines, gsub("[^,]", "", lines[1:2])), gsub("[^,]", "", lines[1]), 3)
)

# `use` returns a result from the table.
expect_read_like_data <- function(cells, use) {
  want <- use(cells)
  for (save in harmless) {
    frame <- utils::read.csv(text = save(as_saved(cells)))
    expect_message(got <- use(frame), if (identical(save, identity)) NA else "dropped . blank")
    expect_equal(got, want)
  }
  refuses <- function(lines, words, ...) {
    expect_error(use(utils::read.csv(text = lines, ...)), words, class = "baberuth_error")
  }
  refuses(gsub(",", ";", as_saved(cells + 0)), "by semicolons")
  refuses(as_saved(cells + 0.5, utils::write.csv2), "decimal commas", sep = ";")
  refuses(c(paste0("Title", strrep(",", ncol(cells))), as_saved(cells + 0)), "look like a title")
}

test_that("distances, masks and coordinates get the care of the data's table", {
  m <- random_matrix()
  withr::local_seed(1)
  places <- matrix(stats::runif(24), 12, dimnames = list(colnames(m), c("x", "y")))
  expect_read_like_data(as.matrix(stats::dist(places)), function(distances) {
    matrix_statistics(m, "beta_mpd", distances = distances)
  })
  expect_read_like_data((m * 0 + (row(m) == col(m)))[9:1, ], function(mask) {
    babe_ruth(m, 3, seed = 1, fixed_cells = mask)[, , ]
  })
  expect_read_like_data(places, function(xy) {
    if (is.data.frame(xy)) side_table(xy, "coordinates") else xy
  })
})

test_that("numbers give the names of a side table where its shape or its header says so", {
  m <- `rownames<-`(random_matrix(), 101:109)
  mask <- (m * 0 + (row(m) == col(m)))[9:1, ]
  draw <- function(mask) suppressMessages(babe_ruth(m, 3, seed = 1, fixed_cells = mask))[, , ]
  expect_identical(draw(utils::read.csv(text = as_saved(mask))), draw(mask))
  expect_identical(draw(data.frame(plot = 109:101, lapply(data.frame(mask), factor))), draw(mask))
  expect_identical(dimnames(side_table(data.frame(X = 3:4, Y = 5:6), "coordinates")),
                   list(NULL, c("X", "Y")))
  expect_identical(rownames(side_table(data.frame(a = 3:4, b = 1, c = 2), "coordinates")),
                   c("3", "4"))
})

test_that("a species with no distances is not dropped as a blank line", {
  m <- random_matrix()
  square <- as.matrix(stats::dist(stats::setNames(1:12, colnames(m))))
  square[3, ] <- square[, 3] <- NA
  for (frame in list(as.data.frame(square), data.frame(name = colnames(m), square))) {
    expect_error(matrix_statistics(m, "beta_mpd", distances = frame), '"sp3".* missing')
  }
})

test_that("a dense copy that would not fit is refused", {
  huge <- Matrix::sparseMatrix(1, 1, x = 1, dims = c(1e6, 1e6))
  expect_error(site_test(diag(3), "mpd", distances = huge), "dense copy .* 8 TB",
               class = "baberuth_error")
})
