# The matrices of the speed benchmark, with the trades that a peer needs on each.

real_files <- c(
  "darwin_finches.csv", "montane_mammals.csv", "dense100.csv", "kato1990.csv",
  "robertson1929_wol.csv.gz", "brca_mutations.csv.gz", "globalpatterns_otu.csv.gz",
  "mexico_vertebrate_grid.csv.gz"
)

real_cases <- function(folder, files = real_files) {
  reference <- read.csv(file.path(folder, "reference.csv"), row.names = 1)
  files <- stats::setNames(file.path("matrices", files), sub("[.].*", "", files))
  lapply(files, function(file) {
    cells <- unname(as.matrix(read.csv(file.path(folder, file))[-1]))
    list(m = (cells > 0) + 0L, trades = reference[file, "trades_needed"])
  })
}

# With no reference, a peer gets half of our own cautious default for its chain.
case_of <- function(m) {
  m <- (as.matrix(m) > 0) + 0L
  list(m = m, trades = ceiling(baberuth::null_sampler(m, method = "curveball")$steps / 2))
}

generated_cases <- function() {
  set.seed(1)
  shapes <- list(c(13, 17, 0.5), c(26, 28, 0.4), c(100, 100, 0.5), c(100, 700, 0.02),
                 c(700, 1600, 0.2))
  names(shapes) <- vapply(shapes, function(s) paste0("generated_", s[1], "x", s[2]), "")
  lapply(shapes, function(s) {
    case_of(matrix(runif(s[1] * s[2]), s[1]) < s[3] * outer(rexp(s[1]), rexp(s[2])))
  })
}

load_cases <- function(folder) {
  if (file.exists(file.path(folder, "reference.csv"))) real_cases(folder) else generated_cases()
}
