m <- random_matrix()
counts <- with_counts(m)

test_that("the nulls of a seed give the table of that seed, in every test", {
  tree <- random_tree()
  tests <- list(
    function(...) null_test(counts, c("c_score", "nodf", "temperature", "bray_curtis"), ...),
    function(...) null_test(counts, function(x) max(colSums(x * x)), ..., groups = rep(1:3, 3)),
    function(...) site_test(counts, c("mpd", "pd"), tree = tree, ...),
    function(...) beta_test(counts, c("bray_curtis", "beta_mntd"), tree = tree, ...),
    function(...) species_test(counts, function(x) colSums(x * seq_len(9)), ...),
    function(...) pair_test(counts, adjust = "westfall_young", ...),
    function(...) canape(counts, tree, ...)
  )
  cluster <- local_cluster()
  for (model in c("margins", "fill")) {
    draw <- function(...) babe_ruth(counts, 39, seed = 2, model = model, abundances = TRUE, ...)
    for (test in tests) {
      run <- function(...) suppressWarnings(test(abundances = TRUE, ...))
      wanted <- run(n = 39, seed = 2, model = model)
      given <- run(nulls = draw())
      expect_identical(c(as.data.frame(given)), c(as.data.frame(wanted)))
      for (nulls in list(draw(output = "list"), draw(output = "sparse"), as_permat(draw()))) {
        expect_identical(run(nulls = nulls), given)
      }
      expect_identical(run(nulls = draw(), cluster = cluster), given)
    }
  }
})

test_that("the result promises nothing", {
  result <- null_test(m, nulls = babe_ruth(m, 19, seed = 1))
  expect_identical(result[c("n", "model", "format_version")],
                   list(n = 19, model = "given", format_version = 5L))
  expect_null(result$seed)
  expect_output(print(result), "your own nulls, read as presences\n19 nulls.*valid only if")
})

test_that("a function or a commsim makes the nulls", {
  make <- function(x) stats::r2dtable(1, rowSums(x), colSums(x))
  test <- function(data, nulls) {
    withr::with_seed(1, null_test(data, "bray_curtis", 19, nulls = nulls, abundances = TRUE))
  }
  wanted <- test(counts, withr::with_seed(1, replicate(19, make(counts)[[1]])))
  expect_identical(test(counts, make), wanted)
  expect_identical(test(data.frame(site = rownames(m), counts, row.names = NULL), make), wanted)
  skip_if_not_installed("vegan")
  model <- vegan::make.commsim("quasiswap_count")
  simulated <- withr::with_seed(1, stats::simulate(vegan::nullmodel(counts, model), 19))
  expect_identical(test(counts, model), test(counts, simulated))
  expect_equal(test(counts, model)$simulated[, 1],
               unname(apply(simulated, 3, function(x) mean(vegan::vegdist(x)))))
  expect_warning(test(counts, vegan::make.commsim("swap_count")), "no burn-in")
  expect_warning(test(counts, vegan::make.commsim("r00")), "every null has only 0 and 1")
})

test_that("your function gets a null whole, in the class of the data", {
  seen <- null_test(as.data.frame(counts), function(x) c(is.data.frame(x), sum(x["site1", ])),
                    nulls = list(unname(counts) / 4, 0 * counts), abundances = TRUE)
  expect_equal(unname(seen$simulated), cbind(1, c(sum(counts[1, ]) / 4, 0)))
})

test_that("a bad null is an error that gives its number", {
  with_third <- function(null) null_test(m, nulls = list(m, m, null))
  refused(with_third(m[-1, ]), "^null 3: its shape is 8 x 12, but the data's is 9 x 12$")
  refused(with_third(t(m)), "^null 3: .*transpose it")
  refused(with_third(m[9:1, ]), "^null 3: its row names.*\"site9\" where the data has \"site1\"")
  refused(with_third(replace(m, 2, NA)), "^null 3: .*\"site2\"")
  refused(with_third(replace(m, 2, -1)), "^null 3: .*\"site2\"")
  refused(with_third(NULL), "^null 3: it must be a matrix")
  refused(null_test(m, nulls = function(x) stop("no luck")), "make null 1: no luck")
  refused(null_test(m, nulls = m), "must be a list or")
  refused(null_test(m, nulls = list()), "holds no matrix")
})

test_that("options that say how to draw are refused beside nulls", {
  nulls <- list(m, m)
  for (option in list(list(seed = 1), list(model = "rows"), list(strata = rep(1, 9)),
                      list(steps = 2), list(fixed_cells = m > 0), list(method = "global"))) {
    refused(do.call(null_test, c(list(m, nulls = nulls), option)),
            paste0("`", names(option), "` says"))
  }
  refused(null_test(m, nulls = nulls, abundances = "rows"), "true or false")
  refused(null_test(m, n = 5, nulls = nulls), "`n` is 5, but `nulls` holds 2")
  refused(null_test(null_sampler(m), nulls = nulls), "is a sampler")
  refused(beta_test(m, nulls = nulls, groups = rep(1:3, 3), pool = "group"), "`pool` says")
})

test_that("the nulls of a graph are checked as graphs", {
  skip_if_not_installed("igraph")
  graph <- igraph::make_graph("Zachary")
  nulls <- babe_ruth(graph, 9, seed = 1, output = "list")
  expect_identical(null_test(graph, "transitivity", nulls = nulls)$simulated,
                   null_test(graph, "transitivity", 9, seed = 1)$simulated)
  refused(null_test(graph, "transitivity", nulls = list(upper.tri(diag(34)))),
          "null 1: .*symmetric")
})

test_that("matrix_statistics gives a row for each of several matrices", {
  names <- c("nodf", "c_score")
  wanted <- null_test(m, names, 5, seed = 1)$simulated
  expect_identical(matrix_statistics(babe_ruth(m, 5, seed = 1), names), wanted)
  expect_identical(matrix_statistics(babe_ruth(m, 5, seed = 1, output = "list"), names), wanted)
  expect_identical(rownames(matrix_statistics(list(a = m, b = m), names)), c("a", "b"))
  expect_length(with_notices(matrix_statistics(list(counts, counts), names))$notices, 1)
  refused(matrix_statistics(list(m, m[-1, ]), names), "^null 2: its shape")
  refused(matrix_statistics(list(m, m), "perturbation"), "give both to null_test")
})
