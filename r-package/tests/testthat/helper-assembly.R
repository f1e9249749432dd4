# Twelve samples of one pool of species, which are assembled by a known process. Each family has
# four genera of 12 species. Selection sorts whole families into habitats, or the genera of each.
assembled_by <- function(process, seed, sorted = "families", families = 6) {
  withr::local_seed(seed)
  clades <- function(members, size, length) {
    branches <- sprintf("%s:%f", members, length * stats::runif(length(members), 0.8, 1.2))
    paste0("(", apply(matrix(branches, size), 2, paste, collapse = ","), ")")
  }
  species <- paste0("sp", seq_len(48 * families))
  tree <- paste0(clades(clades(clades(species, 12, 0.02), 4, 0.06), families, 0.5), ":0;")
  habitat <- if (sorted == "families") rep(1:families, each = 48) else rep(1:4, families, each = 12)
  pool <- proportions(stats::rlnorm(length(species)))
  # Under Hubbell's neutral model, a site strays further from the pool with fewer immigrants.
  neutral <- function(immigrants) stats::rgamma(length(species), immigrants * pool)
  weights <- function(site) {
    switch(process,
      heterogeneous_selection = neutral(300) * (habitat == 1 + site %% max(habitat)),
      homogeneous_selection = neutral(300) * (habitat == 1),
      dispersal_limitation = neutral(50), drift = neutral(1000), homogenizing_dispersal = pool
    )
  }
  m <- t(sapply(1:12, function(site) stats::rmultinom(1, 1000, weights(site))))
  list(m = `colnames<-`(m, species), tree = tree)
}
