# Times the peers' shuffles. One that is not installed gives NA.
seconds <- source("bench/seconds.R", local = new.env())$value

shorter_side <- function(m) if (nrow(m) > ncol(m)) t(m) else m

# The peers run one long chain, so that they pay for no conversion or output.
vegan_chain <- function(m, trades) {
  model <- vegan::nullmodel(shorter_side(m), "curveball")
  seconds(stats::simulate(model, 1, thin = trades))
}

fastball_chain <- function(m, trades) {
  if (!requireNamespace("backbone", quietly = TRUE)) {
    return(NA)
  }
  lines <- apply(shorter_side(m) > 0, 1, which, simplify = FALSE)
  kernel <- utils::getFromNamespace("fastball_cpp", "backbone")
  seconds(kernel(lines, trades))
}

# The seconds for one mixed null, from each peer.
per_null <- function(case) {
  lapply(list(vegan = vegan_chain, fastball = fastball_chain), function(chain) {
    nulls <- ceiling(0.3 / chain(case$m, case$trades))
    if (is.na(nulls)) {
      return(NA)
    }
    stats::median(replicate(3, chain(case$m, case$trades * nulls))) / nulls
  })
}
