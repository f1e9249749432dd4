# What samplers and results record about how their nulls were made. They leave out the
# default model and whatever else they do not use, as objects of format 1 do.

provenance <- function(x) {
  fields <- c("seed", "model", "abundances", "method", "steps", "strata", "column_strata",
              "fixed_count", "missing_count", "bipartite", "format_version", "stream_version")
  unclass(x)[fields[fields %in% names(x)]]
}

# Returns the library's words for a sampler or a result, given any further fields of a test.
report <- function(x, ...) {
  fields <- provenance(x)
  if (identical(fields$method, fields$model)) fields$method <- NULL # as in an array of nulls
  core(c_query, "report", c(fields[!vapply(fields, anyNA, NA)], list(...)))
}
