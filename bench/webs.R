# Times the analyses of webs of counts, and prints the result as JSON.
# Usage: Rscript webs.R <measurement> <folder of the real matrices>
library(baberuth, warn.conflicts = FALSE)
folder <- file.path(commandArgs(TRUE)[2], "webs")
seconds <- source("bench/seconds.R", local = new.env())$value

# Returns the time of one call, from as many as take about a fifth of a second.
per_call <- function(work) {
  repeats <- floor(0.2 / max(once <- seconds(work()), 1e-4))
  if (repeats < 2) once else seconds(for (k in seq_len(repeats)) work()) / repeats
}

peer <- function(name) getExportedValue("bipartite", name)
table_null <- function(web) peer("nullmodel")(web, 1, "r2dtable")[[1]]

# `theirs` takes one null.
analyses <- list(
  list(title = "`h2` and `weighted_nodf`", peer = "networklevel",
       ours = function(web, ...) null_test(web, c("h2", "weighted_nodf"), ...),
       theirs = function(web) peer("networklevel")(table_null(web), c("H2", "weighted NODF"))),
  list(title = "`weighted_modularity`", peer = "computeModules",
       ours = function(web, ...) null_test(web, "weighted_modularity", ...),
       theirs = function(web) peer("computeModules")(table_null(web))),
  list(title = "`d_prime`", peer = "dfun",
       ours = function(web, ...) species_test(web, "d_prime", species = "rows", ...),
       theirs = function(web) peer("dfun")(table_null(web))),
  list(title = "Drawing `\"vazquez\"`", peer = "vaznull",
       ours = function(web, ...) babe_ruth(web, 999, model = "vazquez", ...),
       theirs = function(web) peer("vaznull")(1, web))
)

# Both take turns, so that they meet the same noise.
time_analysis <- function(analysis, name) {
  web <- as.matrix(utils::read.csv(file.path(folder, paste0(name, ".csv")), row.names = 1))
  has_peer <- requireNamespace("bipartite", quietly = TRUE)
  ours <- function(threads) {
    per_call(function() suppressWarnings(analysis$ours(web, threads = threads)))
  }
  turns <- replicate(5, c(
    two = ours(2), one = ours(1),
    theirs = if (has_peer) 999 * per_call(function() analysis$theirs(web)) else NA
  ))
  c(analysis[c("title", "peer")], web = name, as.list(apply(turns, 1, stats::median)))
}

# A web of about that many links, whose lines have log-normal weights.
generated <- function(rows, columns, links, visits_per_link) {
  set.seed(1)
  weights <- outer(stats::rlnorm(rows), stats::rlnorm(columns))
  linked <- sample(length(weights), links, prob = weights)
  chances <- sqrt(weights[linked])
  replace(0 * weights, linked, 1 + stats::rmultinom(1, (visits_per_link - 1) * links, chances))
}

scaled <- list(
  "h2" = function(web, ...) null_test(web, "h2", ...),
  "weighted_nodf" = function(web, ...) null_test(web, "weighted_nodf", ...),
  "weighted_modularity" = function(web, n, ...) null_test(web, "weighted_modularity", n / 20, ...),
  "spectral_radius" = function(web, ...) null_test(web, "spectral_radius", ...),
  "d_prime" = function(web, ...) suppressWarnings(species_test(web, "d_prime", ...)),
  "perturbation" = function(web, ...) null_test(web, "perturbation", ...)
)

measurements <- list(
  peers = function() {
    unlist(recursive = FALSE, lapply(analyses, function(analysis) {
      lapply(c("safariland", "small1976", "memmott1999"), time_analysis, analysis = analysis)
    }))
  },
  # "vazquez" keeps the number of links, and no sum, so nothing can be done just once.
  scaling = function() {
    webs <- list(base = generated(60, 150, 1500, 6), visits = generated(60, 150, 1500, 60),
                 cells = generated(190, 474, 1500, 6), links = generated(190, 474, 15000, 6))
    lapply(scaled, function(test) {
      time <- function(web) seconds(test(web, n = 400, model = "vazquez", threads = 1)) / 400
      turns <- replicate(5, vapply(webs, time, 0))
      as.list(apply(sweep(turns[-1, ], 2, turns[1, ], "/"), 1, stats::median))
    })
  }
)

invisible(null_test(diag(3), "perturbation", 9)) # R loads functions lazily
result <- measurements[[commandArgs(TRUE)[1]]]()
cat(jsonlite::toJSON(result, auto_unbox = TRUE, digits = NA, na = "null"))
