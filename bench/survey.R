# 100 samples of microbes, most of which are rare.
survey <- function(tips, presences) {
  set.seed(1)
  common <- exp(stats::rnorm(tips, 0, 1.5))
  chosen <- replicate(100, order(stats::rexp(tips) / common)[seq_len(presences / 100)])
  tree <- ape::rtree(tips)
  m <- Matrix::sparseMatrix(c(col(chosen)), c(chosen), x = 1 + stats::rgeom(presences, 0.05),
                            dims = c(100, tips), dimnames = list(NULL, sample(tree$tip.label)))
  list(m = m, tree = tree)
}
