# Spreads work over a cluster. A `job` is a function of this package, so only its arguments travel.

count_of_workers <- function(cluster) {
  if (!is.null(cluster) && !inherits(cluster, "cluster")) {
    fail("`cluster` must come from parallel::makeCluster(), not be ", describe(cluster))
  }
  length(cluster)
}

# Returns a list of job(sampler, part, context, ...) over parts of the nulls, in order.
run_in_parts <- function(sampler, nulls, cluster, context, job, ...) {
  parts <- split_nulls(nulls, ceiling(nulls$count / length(cluster)))
  # A cluster usually has a worker for each core.
  threads <- max(context$threads, 1)
  apply_on(cluster, parts, run_part, portable(sampler, context), threads, job, list(...))
}

run_part <- function(nulls, sampler, threads, job, arguments) {
  on.exit(release(sampler$cache$handle))
  do.call(job, c(list(sampler, nulls, new_context(threads)), arguments))
}

# Returns a list of job(item, number, shared), here if `cluster` is NULL.
map_on <- function(cluster, job, items, numbers, shared) {
  if (is.null(cluster)) {
    return(map_share(list(items, numbers), job, shared))
  }
  shares <- lapply(parallel::splitIndices(length(items), length(cluster)),
                   function(own) list(items[own], numbers[own]))
  do.call(c, apply_on(cluster, shares, map_share, job, shared))
}

map_share <- function(share, job, shared) Map(job, share[[1]], share[[2]], list(shared))

apply_on <- function(cluster, items, task, ...) {
  results <- parallel::clusterApply(cluster, items, error_as_value, task, ...)
  for (result in results) {
    if (inherits(result, "error")) stop(result)
  }
  results
}

# The package parallel would drop the classes of an error.
error_as_value <- function(item, task, ...) tryCatch(task(item, ...), error = identity)
