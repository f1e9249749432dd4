# Returns a list of job(sampler, nulls, context, ...) over parts of nulls 1 to n, in
# order. `job` is a function of this package, so only its arguments travel.
run_in_parts <- function(sampler, n, cluster, context, job, ...) {
  if (is.null(cluster)) {
    return(list(job(sampler, null_range(1, n), context, ...)))
  }
  if (!inherits(cluster, "cluster")) {
    fail("`cluster` must come from parallel::makeCluster(), not be ", describe(cluster))
  }
  parts <- split_nulls(null_range(1, n), ceiling(n / length(cluster)))
  # A cluster usually has a worker for each core.
  threads <- max(context$threads, 1)
  results <- parallel::clusterApply(
    cluster, parts, run_part, portable(sampler, context), threads, job, list(...)
  )
  for (result in results) {
    if (inherits(result, "error")) stop(result)
  }
  results
}

# Errors are returned as values, because the package parallel would drop their classes.
run_part <- function(nulls, sampler, threads, job, arguments) {
  on.exit(release(sampler$cache$handle))
  tryCatch(do.call(job, c(list(sampler, nulls, new_context(threads)), arguments)), error = identity)
}
