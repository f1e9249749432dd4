m <- random_matrix(14, 16)
chances <- withr::with_seed(3, array(runif(length(m), 0.05, 0.95), dim(m), dimnames(m)))

test_that("a matrix is as likely as the odds of its presences", {
  nulls <- babe_ruth(diag(2), 20000, probabilities = rbind(c(0.8, 0.5), c(0.6, 0.3)), seed = 1)
  odds <- (0.8 / 0.2) * (0.3 / 0.7) / (0.6 / 0.4)
  expect_equal(mean(nulls[1, 1, ]), odds / (1 + odds), tolerance = 0.02)
})

test_that("probabilities are matched by name or position, in any form", {
  drawn <- function(x, p) cells(babe_ruth(x, 3, probabilities = p, seed = 1))
  frame <- data.frame(site = rownames(m), m, row.names = NULL)
  forms <- list(cbind(chances[14:1, 16:1], spare = 2), unname(chances), `rownames<-`(chances, 1:14),
                data.frame(site = rownames(m), chances, row.names = NULL)[14:1, ],
                Matrix::Matrix(chances, sparse = TRUE))
  for (same in forms) {
    expect_identical(drawn(m, same), drawn(m, chances))
    expect_identical(drawn(frame, same), drawn(m, chances))
  }
  expect_warning(drawn(`rownames<-`(m, 14:1), forms[[3]]), "named 1, 2, 3 and so on")
})

test_that("a bad probability is named", {
  refuses <- function(present, value, message) {
    expect_error(babe_ruth(replace(m, 17, present), probabilities = replace(chances, 17, value)),
                 sprintf(message, 'row "site3", column "sp2"'), fixed = TRUE)
  }
  refuses(1, 0, "is 0 at %s, where the data has a presence")
  refuses(0, 1, "is 1 at %s, where the data has an absence")
  refuses(1, NA, "is missing (NA) at %s")
  refuses(1, 35, "is 35 at %s, which is outside 0 to 1")
  expect_error(babe_ruth(m, probabilities = replace(m, 1, NA)), "is missing")
  expect_error(babe_ruth(m, probabilities = 0.5), "a matrix with a number for each cell")
  expect_error(babe_ruth(m, probabilities = chances, model = "table"), "takes no `probabilities`")
})

test_that("every way to draw takes them", {
  skip_if_not_installed("vegan")
  nulls <- babe_ruth(m, 19, probabilities = chances, seed = 1)
  expect_false(identical(cells(nulls), cells(babe_ruth(m, 19, seed = 1))))
  expect_output(print(nulls), "weighted by the probabilities")
  expect_identical(shuffle_matrix(m, probabilities = chances, seed = 1), nulls[, , 1])
  model <- vegan::nullmodel(m, babe_ruth_commsim(probabilities = chances, seed = 1))
  expect_identical(cells(simulate(model, 19)), cells(nulls))
  expect_identical(randomize_matrix(m, "independentswap", probabilities = chances, seed = 1),
                   nulls[, , 1] + 0)
  sampler <- unserialize(serialize(null_sampler(m, probabilities = chances, seed = 1), NULL))
  cluster <- parallel::makeCluster(2)
  on.exit(parallel::stopCluster(cluster))
  expect_identical(null_test(sampler, n = 19, probabilities = chances, cluster = cluster)$simulated,
                   null_test(m, nulls = nulls)$simulated)
  expect_error(null_test(sampler, probabilities = chances / 2), "would change them")
})

test_that("the abbreviations of `progress` still work, and a wrong name is refused", {
  expect_identical(babe_ruth(m, seed = 1, pro = FALSE), babe_ruth(m, seed = 1))
  expect_error(babe_ruth(m, probability = chances), "probability")
})

test_that("samplers saved in format 6 open whole", {
  saved <- readRDS(test_path("saved", "format-6.rds"))
  expect_identical(vapply(saved, function(case) case$sampler$stream_version, 0L), c(2L, 3L, 2L))
  expect_opens_whole(saved)
})
