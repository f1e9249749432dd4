# Times the tests that read a tree, and prints the result as JSON.
# Usage: Rscript trees.R <measurement> <folder of the real matrices>
library(baberuth)
folder <- file.path(commandArgs(TRUE)[2], "trees")

seconds <- source("bench/seconds.R", local = new.env())$value
extra_peak <- source("bench/peak.R", local = new.env())$value
survey <- source("bench/survey.R", local = new.env())$value

quietly <- function(work) seconds(suppressWarnings(work))

# The timers take five turns, so that they meet the same noise.
medians <- function(timers) {
  times <- replicate(5, vapply(timers, function(timer) timer(), 0))
  as.list(apply(times, 1, stats::median))
}

# Returns a timer that gives NA unless the package is installed.
of_peer <- function(package, name, time) {
  if (!requireNamespace(package, quietly = TRUE)) {
    return(function() NA_real_)
  }
  function() time(getExportedValue(package, name))
}

acacia <- function() {
  m <- as.matrix(utils::read.csv(file.path(folder, "acacia.csv.gz"), row.names = 1)) > 0
  tree <- ape::keep.tip(ape::read.tree(file.path(folder, "acacia.nwk")), colnames(m))
  list(m = m + 0L, tree = tree)
}

site_tests <- function(statistic, case) {
  ours <- function(model) {
    function() quietly(site_test(case$m, statistic, tree = case$tree, model = model))
  }
  relatives <- if (statistic == "pd") case$tree else stats::cophenetic(case$tree)
  runs <- if (statistic == "pd") 2 else 5
  picante <- function(null) {
    of_peer("picante", paste0("ses.", statistic), function(ses) {
      # It measures the data as well as each null.
      1000 * seconds(ses(case$m, relatives, null, runs = runs)) / (runs + 1)
    })
  }
  medians(list(
    column_labels = ours("column_labels"), picante_column_labels = picante("taxa.labels"),
    margins = ours("margins"), picante_margins = picante("independentswap"),
    PhyloMeasures = of_peer("PhyloMeasures", paste0(statistic, ".pvalues"), function(pvalues) {
      seconds(pvalues(case$tree, case$m, reps = 999))
    })
  ))
}

beta_nti <- function(m, tree, n = 999) {
  quietly(beta_test(m, "beta_mntd", n, tree, model = "column_labels", abundances = TRUE))
}

# The slots are read as attributes, so that phyloseq's own memory is not counted.
global_patterns <- function() {
  survey <- attributes(get(utils::data("GlobalPatterns", package = "phyloseq")))
  cells <- attributes(survey$otu_table)
  list(m = t(array(unclass(survey$otu_table), cells$dim, cells$dimnames)), tree = survey$phy_tree)
}

# Scales up from one pair of sites, which is given only the distances among its own species.
comdistnt_per_null <- function(case, pair) {
  two <- case$m[pair, colSums(case$m[pair, ]) > 0]
  richness <- rowSums(case$m > 0)
  pairs_worth <- (sum(richness)^2 - sum(richness^2)) / 2 / prod(richness[pair])
  of_peer("picante", "comdistnt", function(comdistnt) {
    distances <- stats::cophenetic(ape::keep.tip(case$tree, colnames(two)))
    # The call's checks would be paid once for all pairs, so they are taken off.
    checks <- seconds(getExportedValue("picante", "match.comm.dist")(two, distances))
    pairs_worth * (seconds(comdistnt(two, distances, abundance.weighted = TRUE)) - checks)
  })()
}

growth <- function(cases, test, statistic, n) {
  medians(lapply(cases, function(case) {
    function() {
      quietly(test(case$m, statistic, n, case$tree, model = "column_labels", abundances = TRUE))
    }
  }))
}

measurements <- list(
  sites = function() sapply(c("pd", "mpd", "mntd"), site_tests, acacia(), simplify = FALSE),
  canape = function() {
    case <- acacia()
    medians(list(canape = function() quietly(canape(case$m, case$tree)),
                 drawing = function() quietly(null_test(case$m, "perturbation"))))
  },
  microbes = function() {
    case <- global_patterns()
    peak <- extra_peak(beta_nti(case$m, case$tree), whole = TRUE)
    turns <- vapply(list(c(4, 9), c(6, 13), c(15, 22)), function(pair) {
      c(ours = beta_nti(case$m, case$tree), picante = 999 * comdistnt_per_null(case, pair))
    }, c(ours = 0, picante = 0))
    study <- survey(15000, 4e5)
    c(apply(turns, 1, stats::median), peak = peak,
      list(study = stats::median(replicate(3, beta_nti(study$m, study$tree)))))
  },
  growth = function() {
    cases <- list(base = survey(15000, 4e4), tips = survey(150000, 4e4),
                  presences = survey(15000, 4e5), both = survey(150000, 4e5))
    c(sapply(c("pd", "mpd", "mntd"), growth, cases = cases, test = site_test, n = 199,
             simplify = FALSE),
      sapply(c("beta_mpd", "beta_mntd"), growth, cases = cases, test = beta_test, n = 49,
             simplify = FALSE))
  }
)

invisible(null_test(diag(3), "perturbation", 9)) # R loads functions lazily
result <- measurements[[commandArgs(TRUE)[1]]]()
cat(jsonlite::toJSON(result, auto_unbox = TRUE, digits = NA, na = "null"))
