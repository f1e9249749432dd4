# Times some work, after collecting the garbage of earlier work.
seconds <- function(work) {
  gc()
  started <- Sys.time()
  force(work)
  as.numeric(Sys.time() - started, units = "secs")
}
