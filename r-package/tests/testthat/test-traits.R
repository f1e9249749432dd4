indices <- c("rao", "fdis", "feve", "fric", "fdiv")

random_traits <- function() {
  withr::with_seed(1, data.frame(
    diet = rep(c("seeds", "fruit", "insects"), 4), mass = c(NA, stats::rlnorm(11)),
    flies = 1:12 %% 5 == 0, size = ordered(rep(c("s", "m", "l", "l"), 3), c("s", "m", "l", "xl")),
    eggs = factor(rep(1:2, each = 6)), row.names = paste0("sp", 1:12)
  ))
}

observed_with <- function(traits, m = random_matrix(), statistic = c("rao", "cwm")) {
  result <- suppressWarnings(site_test(m, statistic, 1, traits = traits, nulls = list(m)),
                             classes = "baberuth_few_nulls_warning")
  stats::setNames(result$observed, result$statistic)
}

test_that("the indices of tussock are those of dbFD, from its files as they are read", {
  read <- function(name) utils::read.csv(real_path("traits", paste0(name, ".csv")))
  m <- read("tussock")
  traits <- read("tussock_traits")
  want <- read("tussock_values")
  observed <- function(m, ...) few(site_test(m, n = 1, abundances = TRUE, seed = 1, ...))$observed
  expect_lt(max(abs(observed(m, c("rao", "fdis"), traits = traits) - c(want$rao, want$fdis))), 1e-8)
  numeric <- stats::na.omit(traits[c("X", "height", "LDMC", "leafN", "SLA", "leafsize")])
  m <- m[numeric$X]
  expect_lt(max(abs(observed(m, c(indices, "cwm"), traits = numeric)[1:180] - unlist(want[4:9]))),
            1e-8)
  distances <- stats::dist(scale(`rownames<-`(numeric[-1], numeric$X)))
  expect_lt(max(abs(observed(t(m), indices, distances = distances, species = "rows") -
                      unlist(want[4:8]))), 1e-8)
})

test_that("Gower's distances are those of daisy, with ordered factors by rank", {
  skip_if_not_installed("cluster")
  traits <- random_traits()
  plain <- transform(traits, diet = factor(diet), flies = factor(flies), size = rank(size))
  run <- function(...) few(site_test(random_matrix(), c(indices, "mpd"), 19, seed = 1, ...))
  suppressWarnings(classes = "baberuth_undefined_warning", {
    expect_same_table(run(traits = traits), run(distances = cluster::daisy(plain)))
  })
})

test_that("traits come as a frame, a matrix or a vector, with their names anywhere", {
  traits <- random_traits()
  want <- observed_with(traits)
  expect_identical(unique(names(want))[-1], paste0("cwm:", c(
    "diet:fruit", "diet:insects", "diet:seeds", "mass", "flies", "size:s", "size:m", "size:l",
    "eggs:1", "eggs:2"
  )))
  named <- data.frame(species = rownames(traits), traits, row.names = NULL)[12:1, ]
  expect_identical(observed_with(named), want)
  expect_identical(observed_with(transform(named, species = factor(species))), want)
  expect_identical(observed_with(`rownames<-`(traits, NULL), unname(random_matrix())), want)
  expect_message(expect_identical(observed_with(cbind(traits, latin = rownames(traits))), want),
                 "column \"latin\" has the names", class = "baberuth_identifiers_message")
  height <- stats::setNames(c(1:11, 30L), rownames(traits))
  expect_identical(observed_with(height), observed_with(as.matrix(height)))
  expect_identical(observed_with(cbind(height)), observed_with(data.frame(height)))
  expect_identical(observed_with(replace(height, 1, NA), statistic = "cwm"),
                   observed_with(replace(height + 0, 1, NaN), statistic = "cwm"))
  skip_if_not_installed("tibble")
  expect_identical(observed_with(tibble::as_tibble(named)), want)
})

test_that("bad traits are refused by name", {
  traits <- random_traits()
  refused(observed_with(traits[-2, ]), "`traits` lacks 1 of the 12 species: \"sp2\"")
  refused(observed_with(cbind(traits, wood = NA)), "has a value of \"wood\"")
  refused(observed_with(cbind(traits, wood = TRUE)), "do not differ in \"wood\"")
  refused(observed_with(data.frame(traits["mass"], wood = c(1:11, NA))),
          "\"sp1\" and \"sp12\" have no trait in common")
  refused(observed_with(cbind(traits, notes = c("check", rep("", 11)))),
          "notes in column \"notes\"")
  refused(observed_with(as.matrix(traits)), "column \"mass\"; these are numbers stored as text")
  refused(observed_with(stats::dist(1:12)), "pass distances as `distances`")
  refused(observed_with(traits, t(random_matrix())), "pass species = \"rows\"")
  refused(site_test(random_matrix(), "rao", traits = traits, tree = "(a,b);"), "not both")
  expect_warning(observed_with(cbind(traits, label = factor(letters[1:12]))),
                 "notes in column \"label\"", class = "baberuth_traits_warning")
})

test_that("a result tells of its distances and space, also from a cluster", {
  run <- function(...) {
    few(site_test(random_matrix(fill = 0.7), c("fric", "cwm"), 19, traits = random_traits(),
                  axes = 2, seed = 1, ...))
  }
  result <- run()
  expect_identical(attr(result, "axes"), 2L)
  expect_output(print(result), "Gower's .* 5 traits, with values missing in mass \\(1\\)")
  expect_output(print(result), sprintf("2 axes, which keeps %.0f%%", 100 * attr(result, "quality")))
  expect_identical(run(cluster = local_cluster()), result)
  means <- few(site_test(random_matrix(fill = 0.7), "cwm", 1, traits = random_traits(), seed = 1))
  expect_null(attr(means, "axes"))
})

test_that("a figure of many means fits on a page", {
  traits <- withr::with_seed(1, matrix(stats::rnorm(12 * 60), 12))
  result <- few(site_test(unname(random_matrix()), "cwm", 19, traits = traits, seed = 1))
  text <- drawn_text(plot(result))
  expect_length(grep("^cwm:", text), 12)
  expect_match(text, "the 12 of 60 statistics", all = FALSE)
})

test_that("UniFrac is that of phyloseq, whose trees must have no polytomies", {
  skip_if_not_installed("phyloseq")
  esophagus <- get(utils::data("esophagus", package = "phyloseq", envir = environment()))
  for (shortest in c(0, 0.02)) {
    tree <- ape::di2multi(phyloseq::phy_tree(esophagus), shortest)
    tree$root.edge <- 0
    expect_identical(ape::is.binary(tree), shortest == 0)
    resolved <- phyloseq::`phy_tree<-`(esophagus, ape::multi2di(tree, random = FALSE))
    ours <- few(beta_test(esophagus, c("unifrac", "weighted_unifrac"), 9, tree = tree, seed = 1))
    expect_equal(ours$observed, c(phyloseq::UniFrac(resolved), phyloseq::UniFrac(resolved, TRUE)),
                 tolerance = 1e-12)
  }
})

test_that("the dissimilarities of abundances are those of vegan", {
  dune <- vegan_data("dune")
  result <- few(beta_test(dune, c("ruzicka", "relative_bray_curtis"), 9, seed = 1))
  expect_equal(result$observed,
               c(vegan::vegdist(dune, "jaccard"), vegan::vegdist(dune / rowSums(dune))))
  expect_identical(attr(result, "model"), "table")
  expect_equal(few(beta_test(dune > 0, "nestedness_component", 9, seed = 1))$observed,
               c(vegan::betadiver(dune, "w") - vegan::betadiver(dune, "sim")))
})
