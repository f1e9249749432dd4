# The null distributions of the models, against vegan's.

# Each of these moves under some model, and they tell the models apart.
probes <- function(x, m) {
  c(shared = sum(x * m), rows = sum(rowSums(x)^2), columns = sum(colSums(x)^2),
    meetings = sum(tcrossprod(x > 0)^2), sizes = sum(sqrt(x) * rowSums(m)))
}

# Returns how far the means and the sds are apart, in standard errors.
gaps <- function(ours, theirs) {
  moments <- function(values) {
    squares <- (values - mean(values))^2
    rbind(c(mean(values), mean(squares)), c(var(values), var(squares)) / length(values))
  }
  vapply(seq_len(nrow(ours)), function(k) {
    a <- moments(ours[k, ])
    b <- moments(theirs[k, ])
    (a[1, ] - b[1, ]) / sqrt(a[2, ] + b[2, ] + 1e-12 * a[1, 1]^2)
  }, numeric(2))
}

compare_with_vegan <- function(m, peer, n, ...) {
  model <- vegan::nullmodel(m, peer)
  theirs <- apply(stats::simulate(model, n, seed = 1), 3, probes, model$data)
  gaps(apply(babe_ruth(model$data, max(n, 1000), seed = 1, ...), 3, probes, model$data), theirs)
}

counterparts <- list(
  r0 = list(model = "rows"), c0 = list(model = "columns"), r00 = list(model = "fill"),
  r1 = list(model = "rows_weighted"), r2dtable = list(model = "table"),
  swsh_samp = list(abundances = "anywhere"), swsh_samp_r = list(abundances = "rows"),
  swsh_samp_c = list(abundances = "columns")
)

test_that("each model has the null mean and sd of its counterpart in vegan", {
  long <- nzchar(Sys.getenv("BABERUTH_TEST_LONG"))
  for (name in c("dune", "BCI")) {
    for (peer in names(counterparts)) {
      slow <- name == "BCI" && startsWith(peer, "swsh") # a fifth of a second for each null
      n <- if (slow) c(15, 500)[1 + long] else c(500, 5000)[1 + long]
      found <- do.call(compare_with_vegan, c(list(vegan_data(name), peer, n), counterparts[[peer]]))
      if (long) cat(name, peer, "on", n, "nulls: at most", round(max(abs(found)), 1), "se apart\n")
      expect_lt(max(abs(if (n < 100) found[1, ] else found)), 4, label = paste(name, peer))
    }
  }
})

test_that("that comparison tells the wrong model", {
  dune <- vegan_data("dune")
  expect_gt(max(abs(compare_with_vegan(dune, "r1", 500, model = "rows"))), 8)
  expect_gt(max(abs(compare_with_vegan(dune, "r00", 500, model = "columns"))), 8)
  expect_gt(max(abs(compare_with_vegan(dune, "swsh_samp", 500, abundances = "rows"))), 8)
})
