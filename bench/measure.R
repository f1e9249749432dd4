# Runs one measurement in a fresh R, so that no calibration is cached, and prints it as JSON.
# Usage: Rscript measure.R <measurement> <folder of prepared cases> [argument]
library(baberuth)
arguments <- commandArgs(TRUE)
folder <- arguments[2]
invisible(library_info())

seconds <- source("bench/seconds.R", local = new.env())$value

best_of <- function(times, work) min(replicate(times, seconds(work())))

memory <- function(field) {
  status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status") else ""
  as.numeric(gsub("\\D", "", grep(field, status, value = TRUE)))[1] * 1024
}

# The bytes by which the work raises the process's peak memory. It needs Linux.
extra_peak <- function(work) {
  gc()
  if (file.exists("/proc/self/clear_refs")) cat("5", file = "/proc/self/clear_refs")
  before <- memory("VmRSS")
  force(work)
  memory("VmHWM") - before
}

half_full <- function(rows, cols) {
  set.seed(1)
  matrix(as.integer(runif(rows * cols) < 0.5), rows)
}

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

per_null <- function(chain, case) {
  once <- chain(case$m, case$trades)
  if (is.na(once) || once > 1) {
    return(once)
  }
  nulls <- ceiling(0.3 / once)
  min(replicate(3, chain(case$m, case$trades * nulls))) / nulls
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
  peers = function() {
    lapply(cases(), function(case) {
      list(vegan = per_null(vegan_chain, case), fastball = per_null(fastball_chain, case))
    })
  },
  ours = function(threads) {
    null_test(diag(3), "perturbation", 9) # R loads functions lazily
    lapply(cases(), function(case) {
      n <- if (length(case$m) <= 1e4) 1e4 else 1e3
      seconds(null_test(case$m, "perturbation", n, seed = 1, threads = as.numeric(threads))) / n
    })
  },
  trades = function() {
    lapply(list("100 x 100" = half_full(100, 100), "400 x 900" = half_full(400, 900)), function(m) {
      ours <- best_of(3, function() babe_ruth(m, method = "curveball", steps = 2e6, threads = 1))
      list(ours = ours / 2e6, vegan = min(replicate(3, vegan_chain(m, 5e4))) / 5e4)
    })
  },
  headline = function(threads) {
    m <- half_full(1e4, 1e4)
    peak <- extra_peak(time <- seconds(babe_ruth(m, seed = 1, threads = as.numeric(threads))))
    list(seconds = time, extra = peak - 4e8)
  },
  headline_peer = function() {
    m <- half_full(1e4, 1e4)
    if (requireNamespace("backbone", quietly = TRUE)) {
      list(name = "backbone::fastball", seconds = seconds(backbone::fastball(m)))
    } else {
      list(name = "vegan with 50,000 trades", seconds = vegan_chain(m, 5e4))
    }
  },
  output = function() {
    m <- half_full(400, 900)
    list(
      sampling = best_of(3, function() null_test(m, "perturbation", 1000)),
      array = best_of(3, function() array(1L, c(dim(m), 1000))),
      nulls = best_of(3, function() babe_ruth(m, 1000))
    )
  },
  small_call = function() {
    m <- cases()[[1]]$m
    best_of(3, function() for (i in 1:1000) babe_ruth(m)) / 1000
  },
  test_memory = function() {
    m <- half_full(2000, 500)
    extra_peak(null_test(m, n = 1e4))
  },
  whole_test = function() {
    lapply(cases()[c(2, 4)], function(case) {
      m <- shorter_side(case$m)
      loadNamespace("vegan")
      list(
        ours = seconds(null_test(m, "c_score", 999)),
        vegan = seconds(vegan::oecosimu(m, vegan::nestedchecker, "curveball", 999,
                                        thin = case$trades))
      )
    })
  },
  interrupts = function() {
    large <- half_full(1e4, 1e4)
    stamp <- file.path(folder, "signalled")
    stages <- list(function() babe_ruth(large, steps = 1e6), function() null_test(large),
                   function() null_test(diag(30), n = 1e7))
    max(outer(seq_along(stages), c(0.1, 0.4, 1), Vectorize(function(k, delay) {
      system(sprintf("(sleep %g; touch %s; kill -INT %d) &", delay, stamp, Sys.getpid()))
      stopped <- tryCatch(stages[[k]](), interrupt = function(condition) Sys.time())
      as.numeric(stopped - file.mtime(stamp), units = "secs")
    })))
  },
  counts = function() lapply(cases()[1:2], function(case) seconds(try(count_matrices(case$m))))
)

result <- do.call(measurements[[arguments[1]]], as.list(arguments[-(1:2)]))
cat(jsonlite::toJSON(result, auto_unbox = TRUE, digits = NA, na = "null"))
