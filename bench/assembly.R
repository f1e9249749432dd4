# Times the tests of community assembly, and prints the result as JSON.
# Usage: Rscript assembly.R peers <folder of the real matrices>, or Rscript assembly.R study <taxa>
library(baberuth)

seconds <- source("bench/seconds.R", local = new.env())$value
extra_peak <- source("bench/peak.R", local = new.env())$value
survey <- source("bench/survey.R", local = new.env())$value

read_table <- function(name) {
  utils::read.csv(file.path(commandArgs(TRUE)[2], "assembly", name), row.names = 1)
}

# Returns NA unless the package is installed.
time_peer <- function(package, name, ...) {
  if (!requireNamespace(package, quietly = TRUE)) {
    return(NA_real_)
  }
  run <- getExportedValue(package, name)
  withr::local_output_sink(nullfile()) # icamp.big prints, which would spoil the JSON
  seconds(suppressMessages(suppressWarnings(run(..., rand = 999, nworker = 2))))
}

in_turns <- function(ours, theirs) {
  turn <- function() c(ours = stats::median(replicate(5, seconds(ours()))), theirs = theirs())
  as.list(apply(replicate(3, turn()), 1, stats::median))
}

peers <- function() {
  counts <- as.matrix(read_table("globalpatterns.csv"))
  tree <- ape::read.tree(file.path(commandArgs(TRUE)[2], "assembly", "globalpatterns.nwk"))
  dune <- as.matrix(read_table("dune.csv"))
  groups <- read_table("dune_groups.csv")
  icamp <- function() {
    folder <- tempfile()
    time_peer("iCAMP", "icamp.big", counts, tree, pd.wd = folder, output.wd = folder)
  }
  list(bins = in_turns(function() assembly_test(counts, tree, bins = 24), icamp),
       nst = in_turns(function() stochasticity(dune, groups[[1]]),
                      function() time_peer("NST", "tNST", dune, groups)))
}

study <- function() {
  taxa <- as.numeric(commandArgs(TRUE)[2])
  case <- survey(taxa, 100 * round(taxa * 4 / 15))
  times <- NULL
  peak <- extra_peak(whole = TRUE, {
    times <- list(bins = seconds(result <- assembly_test(case$m, case$tree, bins = 24)))
  })
  c(times, peak = peak, count = attr(result, "bin_count"), beta_nti = seconds(
    beta_test(case$m, "beta_mntd", tree = case$tree, model = "species_labels", abundances = TRUE,
              adjust = "none")
  ))
}

measure <- list(peers = peers, study = study)[[commandArgs(TRUE)[1]]]
cat(jsonlite::toJSON(measure(), auto_unbox = TRUE, digits = NA, na = "null"))
