load_quietly <- function(m) {
  suppressWarnings(babe_ruth(m, steps = 1), classes = "baberuth_counts_warning")
}

test_that("a column of identifiers gives the row names, with a note", {
  dune <- vegan_data("dune")
  expect_message(nulls <- load_quietly(data.frame(site = 20:1, dune)), 'column "site"',
                 class = "baberuth_identifiers_message")
  expect_identical(dimnames(nulls)[1:2], list(as.character(20:1), names(dune)))
  skip_if_not_installed("data.table")
  blank_header <- data.table::fread(text = ",oak,ash\n1,1,0\n2,0,1\n3,1,1", header = TRUE)
  expect_identical(colnames(suppressMessages(babe_ruth(blank_header))), c("oak", "ash"))
})

test_that("a species called X stays in a frame that has names", {
  frame <- data.frame(X = c(2L, 5L, 9L), oak = c(1, 0, 1), ash = c(0, 1, 0))
  for (names in list(c("a", "b", "c"), 101:103)) {
    expect_identical(colnames(load_quietly(`rownames<-`(frame, names))), names(frame))
  }
  written <- read.csv(text = ",oak,ash\n1,1,0\n2,1,1\n3,0,1\n4,1,0")
  expect_identical(dimnames(babe_ruth(written[-2, ]))[1:2], list(c("1", "3", "4"), c("oak", "ash")))
})

test_that("lines that are not species are kept, and named with the reason", {
  dune <- vegan_data("dune")
  withr::local_seed(1)
  expect_suspect <- function(m, words) {
    for (form in list(m, as.matrix(m), Matrix::Matrix(as.matrix(m), sparse = TRUE))) {
      expect_warning(nulls <- load_quietly(form), words, class = "baberuth_not_species_warning")
      expect_identical(dim(nulls)[1:2], dim(m))
    }
  }
  variables <- cbind(Latitude = 60 + runif(20), Depth = 200 + 1:20, dune)
  expect_suspect(variables, 'column "Latitude" and column "Depth" .named like a site variable')
  expect_suspect(t(variables), 'row "Latitude" and row "Depth"')
  expect_suspect(cbind(dune, "Number of flowers" = rpois(20, 2)), '"Number of flowers" .named')
  expect_suspect(cbind(dune, Soil.pH = rpois(20, 6)), '"Soil.pH" .named')
  expect_suspect(cbind(plot = rep(1:5, 4), dune), '"plot" .named like an identifier')
  expect_suspect(cbind(Parcela = 1:20, dune), '"Parcela" .consecutive numbers')
  expect_suspect(cbind(Breite = 6 * runif(20), dune), '"Breite" .fractions')
  expect_suspect(cbind(Tiefe = 20 + rpois(20, 30), dune), '"Tiefe" .values above')
  expect_suspect(cbind(Breite = 60 + runif(24), vegan_data("varespec")), '"Breite" .never absent')
  expect_suspect(rbind(first = colSums(dune > 0), dune), 'row "first" .the totals of the others')
  expect_suspect(cbind(alle = rowSums(dune), dune), 'column "alle" .the totals of the others')
  expect_suspect(rbind(first = 9 + rpois(30, 1), dune), '"first" .the largest value of every')
})

test_that("real matrices raise no suspicion", {
  frames <- c(lapply(c("BCI", "mite", "dune", "varespec", "sipoo", "pyrifos"), vegan_data),
              lapply(c(real_files(), "trees/acacia.csv.gz"), read_real))
  for (frame in frames) {
    notices <- with_notices(matrix_statistics(frame, "perturbation"))$notices
    expect_identical(grep("^counts or cover", notices, invert = TRUE, value = TRUE), character())
  }
})

test_that("a file that lost its first row to the header gets a remedy", {
  for (check in c(TRUE, FALSE)) {
    expect_warning(babe_ruth(read.csv(text = "1,0,1\n0,1,1\n1,0,0", check.names = check)),
                   "header = FALSE", class = "baberuth_no_header_warning")
  }
})

test_that("messages shorten what they quote", {
  long <- paste0("species", 1:300, collapse = ";")
  calls <- alist(babe_ruth(read.csv(text = c(long, "A;1;0"))), babe_ruth(long),
                 babe_ruth(diag(2), method = long), babe_ruth(diag(2), n = long),
                 babe_ruth(setNames(data.frame(I(list(1))), long)))
  for (call in calls) expect_lt(nchar(tryCatch(eval(call), error = conditionMessage)), 250)
  expect_error(eval(calls[[1]]), 'sep = ";"$')
})

test_that("classed numbers are read by their values", {
  skip_if_not_installed("bit64")
  big <- bit64::as.integer64
  m <- random_matrix()
  expect_identical(from_margins(big(c(2, 1)), big(c(1, 1, 1))), from_margins(c(2, 1), c(1, 1, 1)))
  expect_identical(babe_ruth(m, big(2), big(3), steps = big(4), threads = big(1)),
                   babe_ruth(m, 2, 3, steps = 4))
  sampler <- null_sampler(m, seed = 1)
  expect_identical(draw_nulls(sampler, big(c(5, 2))), draw_nulls(sampler, c(5, 2)))
  expect_identical(mixing_trace(sampler, chains = big(2), length = big(6), points = big(3)),
                   mixing_trace(sampler, chains = 2, length = 6, points = 3))
  labels <- rep(c(-1, -2, 0), 3)
  expect_identical(babe_ruth(m, seed = 1, strata = big(labels)),
                   babe_ruth(m, seed = 1, strata = labels))
  cells <- `dim<-`(big(m), dim(m))
  expect_identical(expect_silent(shuffle_matrix(cells, seed = 1)),
                   unname(shuffle_matrix(m + 0, seed = 1)))
  expect_error(babe_ruth(`dim<-`(big(c(1, NA, 0, 1)), c(2, 2))), "missing")
  expect_error(babe_ruth(m, seed = big("9007199254740993")), "`seed` must be a whole number")
  expect_equal(null_test(m, function(x) big(sum(x)), 9)$mean[[1]], sum(m))
})

test_that("integer64 is read rightly before bit64 is loaded", {
  skip_if_not_installed("bit64")
  printed <- in_fresh_r({
    totals <- structure(c(2, 1, 1) * 2^-1074, class = "integer64") # as readRDS() would give them
    cat(rowSums(from_margins(totals, totals)), "\n", sep = "")
  })
  expect_identical(printed, "211")
})

test_that("a short name of a first species does not replace the row names", {
  for (name in c("fnr", "TRAP", "trap", "sid")) {
    frame <- data.frame(first = 1:6, oak = 0:1, ash = c(9, 0, 4), row.names = letters[1:6])
    names(frame)[1] <- name
    expect_identical(dimnames(suppressWarnings(babe_ruth(frame)))[1:2], dimnames(frame))
  }
})

test_that("QIIME's export is explained, however its two first lines were misread", {
  lines <- c("# Constructed from biom file", "#OTU ID\tA\tB\tC\tD\tE",
             "4479944\t516.0\t9726.0\t390.0\t0.0\t88.0", "4479946\t120.0\t3000.0\t0.0\t14.0\t40.0",
             "4479950\t7.0\t0.0\t210.0\t3.0\t0.0")
  for (row_names in list(NULL, 1)) {
    lost <- utils::read.table(text = lines, header = TRUE, row.names = row_names)
    expect_match(with_notices(babe_ruth(lost))$notices[1], "read.delim.file, skip = 1")
  }
  expect_error(babe_ruth(utils::read.csv(text = lines)), "Constructed.from.* is a title.*sep")
  expect_identical(dim(load_quietly(utils::read.delim(text = lines, skip = 1))), c(3L, 5L, 1L))
})
