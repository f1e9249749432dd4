test_that("a sampler draws by number and survives saveRDS", {
  m <- random_matrix()
  sampler <- null_sampler(m, seed = 1)
  nulls <- babe_ruth(m, 5, seed = 1)
  expect_identical(draw_nulls(sampler, 1:5), nulls)
  file <- withr::local_tempfile()
  saveRDS(sampler, file)
  expect_identical(cells(draw_nulls(readRDS(file), c(5, 2))), cells(nulls[, , c(5, 2)]))
  expect_identical(draw_nulls(sampler, c(5, 2), output = "list")[[2]], nulls[, , 2])
  expect_identical(dim(draw_nulls(sampler, integer())), c(9L, 12L, 0L))
  expect_error(draw_nulls(sampler, 0), "from 1")
  expect_error(draw_nulls(sampler, 1, seed = 2), "option `seed`")
  expect_output(print(sampler), "9 x 12")
})

test_that("objects saved in format 1 open whole and give the same nulls", {
  saved <- readRDS(test_path("saved", "format-1.rds"))
  for (method in names(saved$samplers)) {
    expect_identical(draw_nulls(saved$samplers[[method]], 1:2), saved$nulls[[method]])
  }
  for (result in c("test", "pairs")) {
    expect_identical(capture.output(print(saved[[result]])), saved$printed[[result]])
  }
  withr::local_pdf(NULL)
  for (result in saved[c("test", "pairs", "trace")]) expect_identical(plot(result), result)
})

test_that("a damaged sampler is refused", {
  sampler <- unserialize(serialize(null_sampler(diag(3)), NULL))
  sampler$state[20] <- !sampler$state[20]
  expect_error(draw_nulls(sampler, 1), "damaged")
})
