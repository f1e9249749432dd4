# Times each model beside vegan's simulate(), and prints the seconds per null as JSON.
# Usage: Rscript models.R <folder of the real matrices>
library(baberuth)

# vegan has no model of whole lines, so this is what its users would write.
permuted_columns <- vegan::commsim("labels", function(x, n, nr, nc, ...) {
  vapply(seq_len(n), function(k) x[, sample.int(nc)], x)
}, binary = TRUE, isSeq = FALSE, mode = "integer")

# Where `flip` is set, vegan gets the transpose.
pairings <- list(
  list(options = list(model = "rows"), peer = "r0"),
  list(options = list(model = "columns"), peer = "c0"),
  list(options = list(model = "fill"), peer = "r00"),
  list(options = list(model = "rows_weighted"), peer = "r1"),
  list(options = list(model = "columns_weighted"), peer = "r1", flip = TRUE),
  list(options = list(model = "column_labels"), peer = permuted_columns),
  list(options = list(model = "row_labels"), peer = permuted_columns, flip = TRUE),
  list(options = list(model = "table"), peer = "r2dtable"),
  list(options = list(abundances = "anywhere"), peer = "swsh_samp"),
  list(options = list(abundances = "rows"), peer = "swsh_samp_r"),
  list(options = list(abundances = "columns"), peer = "swsh_samp_c")
)

seconds <- source("bench/seconds.R", local = new.env())$value

# The three take turns, so that all meet the same noise. vegan's array is kept to 100 MB.
time_pairing <- function(pairing, m) {
  model <- vegan::nullmodel(if (isTRUE(pairing$flip)) t(m) else m, pairing$peer)
  once <- seconds(stats::simulate(model, 1))
  nulls <- max(1, floor(min(0.3 / once, 2.5e7 / length(m), 999)))
  given <- if (model$commsim$binary) (m > 0) + 0L else m
  ours <- function(threads) {
    arguments <- c(list(given, "perturbation", 999, threads = threads), pairing$options)
    seconds(do.call(null_test, arguments)) / 999
  }
  turns <- replicate(if (once > 1) 3 else 7, c(
    vegan = seconds(stats::simulate(model, nulls)) / nulls, two = ours(2), one = ours(1)
  ))
  c(list(option = sprintf('%s = "%s"', names(pairing$options), pairing$options[[1]]),
         peer = model$commsim$method), as.list(apply(turns, 1, stats::median)))
}

matrices <- list(BCI = as.matrix(get(utils::data("BCI", package = "vegan"))))
web <- file.path(commandArgs(TRUE)[1], "matrices", "robertson1929_wol.csv.gz")
if (file.exists(web)) matrices$robertson1929_wol <- as.matrix(read.csv(web)[-1])
invisible(null_test(diag(3), "perturbation", 9)) # R loads functions lazily
times <- lapply(matrices, function(m) lapply(pairings, time_pairing, m))
cat(jsonlite::toJSON(times, auto_unbox = TRUE, digits = NA))
