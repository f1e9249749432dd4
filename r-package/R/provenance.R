# What samplers and results record about how their nulls were made.

provenance <- function(x) {
  fields <- c("seed", "method", "steps", "strata", "column_strata", "format_version",
              "stream_version")
  unclass(x)[fields[fields %in% names(x)]]
}

# Returns the library's words for a sampler or a result, given any further fields of a test.
report <- function(x, ...) {
  fields <- provenance(x)
  core(c_query, "report", c(fields[!vapply(fields, anyNA, NA)], list(...)))
}
