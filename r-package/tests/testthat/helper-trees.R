# A tree with the species of random_matrix(), and `extra` more.
random_tree <- function(species = 12, extra = 0) {
  testthat::skip_if_not_installed("ape")
  withr::with_seed(1, ape::rtree(species + extra, tip.label = paste0("sp", 1:(species + extra))))
}

with_counts <- function(m) m * withr::with_seed(2, stats::rpois(length(m), 3) + 1L)

naive_mpd <- function(m, distances) {
  unname(apply(m > 0, 1, function(has) {
    mean(stats::as.dist(distances[names(which(has)), names(which(has)), drop = FALSE]))
  }))
}
