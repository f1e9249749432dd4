picante_nulls <- list(
  taxa.labels = c("column_labels", "tree"), richness = c("rows", "matrix"),
  frequency = c("columns", "matrix"), sample.pool = c("rows", "matrix"),
  phylogeny.pool = c("rows", "tree"), independentswap = c("margins", "matrix"),
  trialswap = c("margins", "matrix")
)

test_that("the ses functions give picante's columns, from the matching model", {
  m <- with_counts(random_matrix(5, 12, 0.8))
  tree <- random_tree(extra = 3)
  for (name in names(picante_nulls)) {
    got <- expect_silent(ses_mntd(m, tree, name, abundance.weighted = TRUE, runs = 49, seed = 1))
    want <- site_test(m, "mntd", 49, tree, pool = picante_nulls[[name]][2], adjust = "none",
                      model = picante_nulls[[name]][1], abundances = TRUE, seed = 1)
    expect_identical(unname(as.list(got[c(1:4, 6)])), unname(as.list(want)[3:7]))
    expect_equal(got$mntd.obs.p, (want$p_less + 1 - want$p_greater + 1 / 50) / 2)
    expect_equal(got$mntd.obs.rank, 50 * got$mntd.obs.p)
  }
  got <- expect_silent(baberuth::ses_mpd(as.data.frame(m), stats::cophenetic(tree), runs = 9))
  expect_named(got, c("ntaxa", "mpd.obs", "mpd.rand.mean", "mpd.rand.sd", "mpd.obs.rank",
                      "mpd.obs.z", "mpd.obs.p", "runs"))
  expect_identical(class(got), "data.frame")
  expect_identical(rownames(got), rownames(m))
  expect_equal(got$mpd.obs, naive_mpd(m, stats::cophenetic(tree)))
  expect_identical(withr::with_seed(1, ses_pd(m, tree, "rich")),
                   withr::with_seed(1, ses_pd(m, tree, "sample.pool", iterations = 5)))
  expect_error(ses_pd(m, tree, "swap"), "taxa.labels, richness", class = "baberuth_error")
})

test_that("sites with too few species are NA, and the root counts if asked", {
  m <- matrix(c(0, 1, 1, 0, 0, 1, 0, 0, 0), 3, dimnames = list(NULL, c("a", "b", "c")))
  tree <- "((a:1,b:2):4,c:8):16;"
  expect_identical(ses_pd(m, tree)$pd.obs, c(0, 5, 7))
  expect_identical(ses_pd(m, tree, include.root = FALSE)$pd.obs, c(0, NA, 3))
  expect_identical(ses_mpd(m, tree)[1:2, c("mpd.obs.p", "runs")],
                   data.frame(mpd.obs.p = c(NA_real_, NA), runs = 999))
  expect_warning(loose <- ses_mpd(m, tree, "frequency", seed = 1), "left out")
  expect_equal(loose$runs[3] / 999, 2 / 9, tolerance = 0.2)
  expect_equal(loose$mpd.obs.p[3], 0.5, tolerance = 0.01)
})

test_that("randomize_matrix moves abundances as picante does", {
  m <- with_counts(random_matrix())
  sorted <- function(x, side) unname(apply(unname(x), side, sort))
  expect_equal(sorted(randomize_matrix(m), 2), sorted(m, 2))
  expect_equal(sorted(randomize_matrix(m, "richness"), 1), sorted(m, 1))
  swapped <- randomize_matrix(as.data.frame(m), "independentswap", iterations = 10, seed = 1)
  expect_equal(sorted(swapped, 2), sorted(m, 2))
  expect_identical(rowSums(swapped > 0), rowSums(m > 0))
  expect_identical(attributes(swapped), attributes(m))
  expect_type(swapped, "double")
  expect_true(any(swapped != m))
})

test_that("the help page's examples run", {
  expect_output(utils::example("ses_mpd", "baberuth", local = TRUE), "pd.obs.z")
})
