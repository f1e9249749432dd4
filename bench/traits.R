# Times functional diversity and UniFrac, and prints the result as JSON.
# Usage: Rscript traits.R <measurement> <folder>
library(baberuth, warn.conflicts = FALSE)
folder <- commandArgs(TRUE)[2]
seconds <- source("bench/seconds.R", local = new.env())$value
extra_peak <- source("bench/peak.R", local = new.env())$value

indices <- c("rao", "fdis", "feve", "fric", "fdiv")

with_traits <- function(m, statistic, traits, model = "species_labels", ...) {
  suppressWarnings(site_test(m, statistic, traits = traits, model = model, abundances = TRUE, ...))
}

# Plots of 40 species each, with five numeric traits.
plots <- function(sites, species) {
  set.seed(1)
  common <- stats::rlnorm(species)
  chosen <- replicate(sites, sample(species, 40, prob = common))
  list(m = Matrix::sparseMatrix(c(col(chosen)), c(chosen), x = stats::rlnorm(length(chosen)),
                                dims = c(sites, species)),
       traits = matrix(stats::rnorm(5 * species), species))
}

global_patterns <- function() {
  get(utils::data("GlobalPatterns", package = "phyloseq", envir = environment()))
}

measurements <- list(
  tussock = function() {
    read <- function(name) utils::read.csv(file.path(folder, "traits", name), row.names = 1)
    traits <- read("tussock_traits.csv")[c("height", "LDMC", "leafN", "SLA", "leafsize")]
    traits <- stats::na.omit(traits)
    m <- as.matrix(read("tussock.csv")[rownames(traits)])
    setwd(tempdir()) # dbFD writes a file
    theirs <- function(model) {
      if (!requireNamespace("FD", quietly = TRUE)) {
        return(NA)
      }
      null <- shuffle_matrix(m, model = model, abundances = TRUE)
      db_fd <- getExportedValue("FD", "dbFD")
      999 * seconds(db_fd(traits, null, m = 3, calc.CWM = FALSE, messages = FALSE))
    }
    sapply(c("species_labels", "margins"), simplify = FALSE, function(model) {
      ours <- function(threads) seconds(with_traits(m, indices, traits, model, threads = threads))
      turns <- replicate(5, c(two = ours(2), one = ours(1), theirs = theirs(model)))
      as.list(apply(turns, 1, stats::median))
    })
  },
  growth = function() {
    cases <- list(plots(200, 2000), plots(2000, 2000))
    sapply(c(indices, "cwm"), function(statistic) {
      time <- function(case) seconds(with_traits(case$m, statistic, case$traits, n = 199))
      stats::median(replicate(5, time(cases[[2]]) / time(cases[[1]])))
    }, simplify = FALSE)
  },
  large = function() {
    case <- plots(2000, 20000)
    time <- function() seconds(with_traits(case$m, c("rao", "fdis", "cwm"), case$traits))
    peak <- extra_peak(times <- replicate(3, time()), whole = TRUE)
    list(seconds = stats::median(times), peak = peak)
  },
  # Writes GlobalPatterns into the folder, for Python.
  export = function() {
    data <- global_patterns()
    counts <- t(methods::as(phyloseq::otu_table(data), "matrix"))
    utils::write.csv(counts, file.path(folder, "counts.csv"))
    ape::write.tree(phyloseq::phy_tree(data), file.path(folder, "tree.nwk"), digits = 15)
    TRUE
  },
  phyloseq = function() {
    data <- global_patterns()
    lapply(c(unifrac = FALSE, weighted_unifrac = TRUE), function(weighted) {
      stats::median(replicate(3, seconds(phyloseq::UniFrac(data, weighted))))
    })
  },
  unifrac_peak = function() {
    m <- as.matrix(utils::read.csv(file.path(folder, "counts.csv"), row.names = 1,
                                   check.names = FALSE))
    tree <- readLines(file.path(folder, "tree.nwk"))
    test <- function(model) {
      suppressWarnings(beta_test(m, c("unifrac", "weighted_unifrac"), 199, tree, model = model))
    }
    extra_peak(lapply(c("margins", "species_labels", "table"), test), whole = TRUE)
  }
)

invisible(null_test(diag(3), "perturbation", 9)) # R loads functions lazily
result <- measurements[[commandArgs(TRUE)[1]]]()
cat(jsonlite::toJSON(result, auto_unbox = TRUE, digits = NA, na = "null"))
