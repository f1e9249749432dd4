m <- random_matrix()
optimum <- function(x) colSums(x * seq_len(nrow(x))) / colSums(x)
by_site <- function(f, data = m, ...) site_test(data, f, 49, adjust = "none", seed = 1, ...)
by_pair <- function(f, data = m, ...) beta_test(data, f, 49, adjust = "none", seed = 1, ...)
load_of <- function(x) drop(as.matrix(x) %*% seq_len(ncol(x)))

test_that("a function that recomputes a built-in statistic gives the built-in table", {
  tree <- random_tree()
  distances <- stats::cophenetic(tree)
  for (model in c("margins", "fill", "column_labels")) {
    own <- with_notices(site_test(m, function(x) list(mpd = naive_mpd(x, distances)), 199, seed = 1,
                                  model = model))
    built_in <- with_notices(site_test(m, "mpd", 199, tree = tree, seed = 1, model = model))
    expect_same_table(own$value, built_in$value)
    expect_identical(own$notices, built_in$notices)
    expect_identical(attributes(own$value), attributes(built_in$value))
  }
  jaccard <- function(x) list(jaccard = dist(x, "binary"))
  expect_same_table(by_pair(jaccard), by_pair("jaccard"))
  expect_equal(summary(by_pair(jaccard)), summary(by_pair("jaccard")))
})

test_that("every form of a value for each site gives the same table", {
  wanted <- by_site(load_of)
  forms <- list(
    unname, rev, as.list, function(v) as.list(unname(v)), as.matrix, t, as.table,
    function(v) data.frame(site = rev(names(v)), statistic. = rev(v))[2],
    function(v) tapply(v, names(v), sum), function(v) list(statistic = v, other = "text")
  )
  for (form in forms) expect_same_table(by_site(function(x) form(load_of(x))), wanted, "statistic")
  expect_same_table(by_site(function(x) load_of(t(x)), t(m), species = "rows", steps = 1)[1:4],
                    wanted[1:4])
  several <- by_site(function(x) list(a = load_of(x), b = -load_of(x)))
  expect_identical(several$statistic, rep(c("a", "b"), each = 9))
  expect_identical(several$p_less[10:18], wanted$p_greater)
  for (form in list(data.frame, cbind, rbind)) {
    expect_identical(by_site(function(x) form(a = load_of(x), b = -load_of(x))), several)
  }
  is_data <- function(x) identical(x, m)
  expect_identical(by_site(function(x) {
    list(a = load_of(x), b = -load_of(x))[if (is_data(x)) 1:2 else 2:1]
  }), several)
})

test_that("every form of a value for each pair gives the same table", {
  wanted <- by_pair(dist)
  one_triangle <- function(d) replace(as.matrix(d), lower.tri(as.matrix(d)), NA)
  forms <- list(as.vector, as.matrix, one_triangle, function(d) unname(as.matrix(d)),
                function(d) as.matrix(d)[9:1, c(2:9, 1)], function(d) as.data.frame(as.matrix(d)),
                function(d) stats::as.dist(as.matrix(d)[9:1, 9:1]))
  for (form in forms) expect_identical(by_pair(function(x) form(dist(x))), wanted)
})

test_that("values need no bound, and keep their digits", {
  wanted <- by_site(load_of)
  for (scale in c(1e-9, -1, 1e200)) {
    scaled <- by_site(function(x) load_of(x) * scale)
    expect_equal(scaled$ses, wanted$ses * sign(scale), tolerance = 1e-12)
  }
  expect_equal(by_site(function(x) load_of(x) + 1e10)$sd, wanted$sd, tolerance = 1e-14)
  huge_on_data <- by_site(function(x) load_of(x) * if (identical(x, m)) 1e30 else 1)
  expect_equal(huge_on_data[c("mean", "sd")], wanted[c("mean", "sd")], tolerance = 1e-14)
  infinite <- by_site(function(x) 1 / x[, 1])
  expect_identical(infinite$mean, rep(Inf, 9))
  expect_identical(infinite$p_greater[m[, 1] == 1], rep(1, sum(m[, 1])))
})

test_that("a function may give up on a null", {
  some <- function(x) if (x[1, 1] == m[1, 1]) optimum(x) else NA
  kept <- Filter(function(x) x[1, 1] == m[1, 1], babe_ruth(m, 49, seed = 1, output = "list"))
  expect_warning(result <- species_test(m, some, 49, adjust = "none", seed = 1),
                 paste("on up to", 49 - length(kept), "of 49"))
  expect_equal(result$mean, unname(rowMeans(sapply(kept, optimum))))
})

test_that("values for the wrong things are refused", {
  refused(by_site(colSums), "each of the 9 sites.*12 values; that fits the other side")
  refused(by_site(colSums, m[, 1:9]), "names of the other side, such as \"sp1\"")
  refused(by_site(sum), "null_test")
  refused(by_site(function(x) list(a = 1, b = 2), m[1:2, ]), "1 value as \"a\"")
  refused(by_site(dist), "the distances among 9")
  refused(by_site(tcrossprod), "a table of 9 x 9")
  refused(by_site(function(x) stats::setNames(load_of(x), paste0("site", 2:10))),
          "none for \"site1\"")
  refused(by_site(function(x) list(a = load_of(x), a = load_of(x))), "more than one statistic")
  refused(by_site(function(x) "text"), "must return numbers")
  refused(by_site(function(x) if (identical(x, m)) load_of(x) else 1:3), "on null 1 it returned 3")
  refused(by_pair(rowSums), "each pair of the 9 sites")
  refused(by_pair(rowSums, m[1:3, ]), "each pair of the 3 sites")
  refused(by_pair(function(x) tcrossprod(x) / rowSums(x)), "not symmetric")
  refused(by_site(load_of, tree = random_tree()), "for the built-in statistics")
  refused(species_test(m, "mpd"), "one of \"d_prime\", \"niche_breadth\", not \"mpd\"")
})

test_that("species_test is site_test's twin", {
  result <- species_test(m, optimum, 99, adjust = "none", seed = 1)
  values <- apply(babe_ruth(m, 99, seed = 1), 3, optimum)
  expect_identical(names(result)[1:4], c("species", "statistic", "frequency", "observed"))
  expect_identical(result$species, colnames(m))
  expect_equal(result$frequency, unname(colSums(m)))
  expect_equal(result$sd, unname(apply(values, 1, sd)))
  expect_equal(result$p_less, unname(rowSums(values <= optimum(m) + 1e-9) + 1) / 100)
  expect_output(print(result[1:5, ]), "Test of each species.*statistic: of 5 species")
  expect_identical(summary(result)$tested, 12L)
  withr::local_pdf(NULL)
  expect_identical(plot(result), result)
})

test_that("a cluster changes no digit", {
  cluster <- local_cluster()
  expect_identical(by_site(load_of, cluster = cluster), by_site(load_of))
  expect_identical(by_pair(stats::dist, cluster = cluster), by_pair(stats::dist))
  expect_identical(few(species_test(m, optimum, 49, seed = 1, among = 5:2, cluster = cluster)),
                   few(species_test(m, optimum, 49, seed = 1, among = 5:2)))
})

test_that("null_test adjusts only if asked", {
  plain <- null_test(m, optimum, 999, seed = 1)
  expect_null(plain$p_adjusted)
  expect_identical(plain$format_version, 1L)
  for (adjust in c("BH", "holm")) {
    result <- few(null_test(m, optimum, 999, seed = 1, adjust = adjust))
    expect_equal(result$p_adjusted, stats::p.adjust(plain$p_value, adjust))
    expect_identical(startsWith(result$note, "not significantly"), unname(result$p_adjusted > 0.05))
  }
  expect_output(print(result), "adjustment \"holm\".*p_value p_adjusted")
  expect_error(null_test(m, adjust = "westfall_young"), "only for pair_test")
})

test_that("values with another set of names go by position, on every null", {
  m <- random_matrix()
  commonest <- function(x) sort(colSums(x[1:5, 1:4]), TRUE)[1:3]
  nulls <- babe_ruth(m, 200, seed = 1, output = "list")
  want <- t(vapply(nulls, commonest, numeric(3)))
  colnames(want) <- names(commonest(m))
  is_reordered <- function(x) {
    setequal(names(commonest(x)), colnames(want)) && is.unsorted(-commonest(x)[colnames(want)])
  }
  expect_true(any(vapply(nulls, is_reordered, NA)))
  cluster <- parallel::makeCluster(2)
  withr::defer(parallel::stopCluster(cluster))
  environment(commonest) <- globalenv()
  for (workers in list(NULL, cluster)) {
    run <- with_notices(null_test(m, commonest, 200, seed = 1, cluster = workers))
    expect_identical(run$value$simulated, want)
    expect_identical(grepl("matched by position", run$notices), TRUE)
  }
  first <- expect_silent(null_test(m, function(x) commonest(x)[1], 200, seed = 1))
  expect_identical(first$simulated, want[, 1, drop = FALSE])
})
