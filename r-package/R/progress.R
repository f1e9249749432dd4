# Returns a function of the work done and the total. It draws a bar once the work
# has lasted a second, and erases it when called with no arguments.
progress_bar <- function(delay = getOption("baberuth.progress_delay", 1)) {
  started <- proc.time()[["elapsed"]]
  shown <- ""
  width <- 30
  function(done, total) {
    line <- if (missing(done) || proc.time()[["elapsed"]] - started < delay) {
      ""
    } else if (total == 0) {
      "Preparing..."
    } else {
      filled <- floor(width * done / total)
      sprintf("Nulls [%s%s] %3.0f%%", strrep("=", filled), strrep(" ", width - filled),
              floor(100 * done / total))
    }
    if (line != shown) {
      cat("\r", strrep(" ", nchar(shown)), "\r", line, sep = "", file = stderr())
      shown <<- line
    }
  }
}

end_progress <- function(context) {
  if (!is.null(context$progress)) context$progress()
}

report_progress <- function(context, done, total) {
  if (!is.null(context$progress)) context$progress(done, total)
}
