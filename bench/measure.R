# Runs one measurement in a fresh R, so that no calibration is cached, and prints it as JSON.
# Usage: Rscript measure.R <measurement> <folder of prepared cases> [argument]
library(baberuth)
arguments <- commandArgs(TRUE)
folder <- arguments[2]
invisible(library_info())

seconds <- source("bench/seconds.R", local = new.env())$value

extra_peak <- source("bench/peak.R", local = new.env())$value
peers <- new.env()
sys.source("bench/peers.R", peers)

median_of <- function(times, work) stats::median(replicate(times, seconds(work())))

half_full <- function(rows, cols) {
  set.seed(1)
  matrix(as.integer(runif(rows * cols) < 0.5), rows)
}

cases <- function() readRDS(file.path(folder, "cases.rds"))

measurements <- list(
  prepare = function(data) {
    definitions <- new.env()
    sys.source("bench/matrices.R", definitions)
    all <- definitions$load_cases(data)
    saveRDS(all, file.path(folder, "cases.rds"), compress = FALSE)
    for (name in names(all)) writeBin(as.raw(all[[name]]$m), file.path(folder, name))
    lapply(all, function(case) list(shape = dim(case$m), trades = case$trades))
  },
  peers = function() lapply(cases(), peers$per_null),
  ours = function(threads) {
    null_test(diag(3), "perturbation", 9) # R loads functions lazily
    lapply(cases(), function(case) {
      n <- if (length(case$m) <= 1e4) 1e4 else 1e3
      seconds(null_test(case$m, "perturbation", n, seed = 1, threads = as.numeric(threads))) / n
    })
  },
  trades = function() {
    lapply(list("100 x 100" = half_full(100, 100), "400 x 900" = half_full(400, 900)), function(m) {
      ours <- median_of(3, function() babe_ruth(m, method = "curveball", steps = 2e6, threads = 1))
      theirs <- stats::median(replicate(3, peers$vegan_chain(m, 5e4)))
      list(ours = ours / 2e6, vegan = theirs / 5e4)
    })
  },
  headline = function(threads) {
    m <- half_full(1e4, 1e4)
    peak <- extra_peak(time <- seconds(babe_ruth(m, seed = 1, threads = as.numeric(threads))))
    list(seconds = time, extra = peak)
  },
  headline_peer = function() {
    m <- half_full(1e4, 1e4)
    if (requireNamespace("backbone", quietly = TRUE)) {
      list(name = "backbone::fastball", seconds = seconds(backbone::fastball(m)))
    } else {
      list(name = "vegan with 50,000 trades", seconds = peers$vegan_chain(m, 5e4))
    }
  },
  arrays = function() {
    m <- cases()[[5]]$m
    peak <- extra_peak(packed <- babe_ruth(m, 1000))
    call <- replicate(5, seconds(babe_ruth(m, 1000)) / seconds(null_test(m, "perturbation", 1000)))
    packed <- babe_ruth(m, 200)
    plain <- unserialize(serialize(babe_ruth(m, 200), NULL))
    class(plain) <- c("simmat", "array")
    over_plain <- function(use) {
      stats::median(replicate(5, seconds(use(packed)) / seconds(use(plain))))
    }
    list(peak = peak, call = stats::median(call),
         slice = over_plain(function(x) for (i in 1:200) x[, , i]),
         apply = over_plain(function(x) apply(x, 3, sum)),
         by_cell = over_plain(function(x) apply(x, 1:2, sum)),
         oecosimu = over_plain(function(x) vegan::oecosimu(x, function(null) sum(null[1, ]))))
  },
  small_call = function() {
    m <- cases()[[1]]$m
    median_of(3, function() for (i in 1:1000) babe_ruth(m)) / 1000
  },
  test_memory = function() {
    m <- half_full(2000, 500)
    extra_peak(null_test(m, n = 1e4))
  },
  interrupts = function() {
    large <- half_full(1e4, 1e4)
    medium <- large[1:2000, 1:2000]
    stamp <- file.path(folder, "signalled")
    stages <- list(function() babe_ruth(large, steps = 1e6), function() null_test(large),
                   function() null_test(diag(30), n = 1e7),
                   function() null_test(medium, c("modularity", "temperature")),
                   function() beta_test(medium))
    max(outer(seq_along(stages), c(0.1, 0.4, 1), Vectorize(function(k, delay) {
      system(sprintf("(sleep %g; touch %s; kill -INT %d) &", delay, stamp, Sys.getpid()))
      stopped <- tryCatch(stages[[k]](), interrupt = function(condition) Sys.time())
      as.numeric(stopped - file.mtime(stamp), units = "secs")
    })))
  },
  counts = function() {
    lapply(cases()[1:2], function(case) median_of(3, function() try(count_matrices(case$m))))
  }
)

result <- do.call(measurements[[arguments[1]]], as.list(arguments[-(1:2)]))
cat(jsonlite::toJSON(result, auto_unbox = TRUE, digits = NA, na = "null"))
