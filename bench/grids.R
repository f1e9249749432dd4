# Times fastball on index lists, and prints the seconds as JSON, or null if it is not installed.
# Usage: Rscript grids.R <file> <trades> <lines in each stratum>
# The file has the line and then the item of each presence, from 1, as 32-bit integers.
arguments <- commandArgs(TRUE)
seconds <- source("bench/seconds.R", local = new.env())$value

cells <- matrix(readBin(arguments[1], "integer", file.size(arguments[1]) / 4), ncol = 2)
lines <- unname(split(cells[, 2], cells[, 1]))
strata <- split(lines, (seq_along(lines) - 1) %/% as.numeric(arguments[3]))
if (requireNamespace("backbone", quietly = TRUE)) {
  kernel <- utils::getFromNamespace("fastball_cpp", "backbone")
  cat(stats::median(replicate(3, seconds(lapply(strata, kernel, as.numeric(arguments[2]))))))
} else {
  cat("null")
}
