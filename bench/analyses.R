# Times whole analyses, and prints the result as JSON.
# Usage: Rscript analyses.R <measurement> <folder of the real matrices>
library(baberuth, warn.conflicts = FALSE)
data_folder <- commandArgs(TRUE)[2]
has_data <- file.exists(file.path(data_folder, "reference.csv"))

seconds <- source("bench/seconds.R", local = new.env())$value
extra_peak <- source("bench/peak.R", local = new.env())$value
peers <- new.env()
sys.source("bench/peers.R", peers)
matrices <- new.env()
sys.source("bench/matrices.R", matrices)

bci <- function() matrices$case_of(get(utils::data("BCI", package = "vegan")))

# A peer's time for 999 nulls: the faster of the two chains, and its statistic on each null.
with_chain <- function(statistic) {
  function(case) {
    shuffle <- min(unlist(peers$per_null(case)), na.rm = TRUE)
    null <- shuffle_matrix(case$m)
    dimnames(null) <- lapply(dim(null), seq_len)
    repeats <- ceiling(0.2 / seconds(statistic(null)))
    function() 999 * (shuffle + seconds(for (k in seq_len(repeats)) statistic(null)) / repeats)
  }
}

of_statistic <- function(name, title, on, peer, statistic) {
  list(title = title, on = on, peer = peer, theirs = with_chain(statistic),
       ours = function(m) null_test(m, name))
}

analyses <- list(
  of_statistic("c_score", "C-score", c("BCI", "robertson1929_wol"), "vegan::nestedchecker",
               function(x) vegan::nestedchecker(t(peers$shorter_side(x)))),
  of_statistic("nodf", "NODF", c("BCI", "robertson1929_wol"), "vegan::nestednodf",
               function(x) vegan::nestednodf(x)),
  of_statistic("temperature", "Temperature", "BCI", "vegan::nestedtemp",
               function(x) vegan::nestedtemp(x)),
  of_statistic("modularity", "Modularity", c("safariland", "memmott1999"),
               "bipartite::computeModules",
               function(x) getExportedValue("bipartite", "computeModules")(x)),
  list(title = "Raup-Crick", on = "BCI", peer = "vegan::raupcrick",
       theirs = function(case) function() seconds(vegan::raupcrick(case$m)),
       ours = function(m) beta_test(m, model = "rows_weighted")),
  list(title = "Species pairs", on = "robertson1929_wol", peer = "base::crossprod",
       theirs = with_chain(function(x) crossprod(x) >= 1),
       ours = function(m) suppressWarnings(pair_test(m)))
)

# Both take turns, so that they meet the same noise.
time_analysis <- function(analysis, name, case) {
  installed <- requireNamespace(sub("::.*", "", analysis$peer), quietly = TRUE)
  theirs <- if (installed) analysis$theirs(case) else function() NA
  turns <- replicate(5, c(ours = seconds(analysis$ours(case$m)), theirs = theirs()))
  c(analysis[c("title", "peer")], matrix = name, as.list(apply(turns, 1, stats::median)))
}

# Like a survey of microbes: most taxa are rare.
wide_table <- function() {
  set.seed(1)
  odds <- outer(exp(stats::rnorm(90, 0, 0.5)), exp(stats::rnorm(14000, -3, 1.5)))
  (matrix(stats::runif(length(odds)), 90) < odds / (1 + odds)) + 0L
}

over_drawing <- function(m) {
  n <- if (length(m) <= 2e4) 9999 else if (length(m) <= 1e6) 999 else 499
  # One matrix has a few slow lines, of which every call warns.
  time <- function(...) seconds(suppressWarnings(null_test(m, ..., n = n, seed = 1)))
  time("perturbation") # calibration is remembered from here on
  ratios <- replicate(5, c(
    c_score = time("c_score"), nodf = time("nodf"), checker_columns = time("checker"),
    checker_rows = time("checker", species = "rows")
  ) / time("perturbation"))
  as.list(apply(ratios, 1, stats::median))
}

measurements <- list(
  whole = function() {
    webs <- c("robertson1929_wol.csv.gz", "safariland.csv", "memmott1999.csv")
    cases <- c(list(BCI = bci()), if (has_data) matrices$real_cases(data_folder, webs))
    unlist(recursive = FALSE, lapply(analyses, function(analysis) {
      lapply(intersect(analysis$on, names(cases)), function(name) {
        time_analysis(analysis, name, cases[[name]])
      })
    }))
  },
  statistics = function() {
    cases <- c(matrices$load_cases(data_folder), list(BCI = bci()))
    lapply(c(lapply(cases, `[[`, "m"), list("90 x 14,000" = wide_table())), over_drawing)
  },
  among = function() {
    file <- file.path(data_folder, "matrices", "brca_mutations.csv.gz")
    m <- as.matrix(utils::read.csv(file, row.names = 1)) > 0
    if (nrow(m) > ncol(m)) m <- t(m)
    chosen <- order(-colSums(m))[1:300]
    test <- function() suppressWarnings(pair_test(m, among = chosen, seed = 1))
    peak <- extra_peak(test())
    turns <- replicate(5, c(seconds(test()), seconds(null_test(m, "perturbation", seed = 1))))
    list(species = ncol(m), peak = peak, seconds = stats::median(turns[1, ]),
         over_drawing = stats::median(turns[1, ] / turns[2, ]))
  },
  many_pairs = function() {
    file <- file.path(data_folder, "trees", "acacia.csv.gz")
    stand_in <- function() diag(508)[rep_len(1:508, 3037), ]
    m <- if (has_data) utils::read.csv(file, row.names = 1) > 0 else stand_in()
    peak <- extra_peak(time <- seconds(result <- suppressWarnings(beta_test(m))), whole = TRUE)
    list(pairs = nrow(result), seconds = time, peak = peak)
  }
)

invisible(null_test(diag(3), "perturbation", 9)) # R loads functions lazily
result <- measurements[[commandArgs(TRUE)[1]]]()
cat(jsonlite::toJSON(result, auto_unbox = TRUE, digits = NA, na = "null"))
