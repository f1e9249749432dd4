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
    if (inherits(result, "error")) stop(with_what_workers_lack(result, cluster))
  }
  results
}

# The user's function has worked here, on the data. It travels without the packages and the global
# objects that it uses, and R's message quotes the name that it missed.
with_what_workers_lack <- function(error, cluster) {
  text <- conditionMessage(error)
  if (!startsWith(text, "the statistic failed")) {
    return(error)
  }
  words <- regmatches(text, gregexpr("(?<=['\"\u2018])[^'\"\u2019 ]+", text, perl = TRUE))[[1]]
  is_lacking <- function(name) {
    exists(name, globalenv()) && !all(unlist(parallel::clusterCall(cluster, exists, name, 1)))
  }
  name <- Find(is_lacking, words)
  home <- if (!is.null(name)) utils::find(name)[1]
  error$message <- paste0(text, "; ", if (is.null(name)) {
    "note that a cluster's workers have none of this session's objects or packages"
  } else if (startsWith(home, "package:")) {
    sprintf("the workers lack its package: parallel::clusterEvalQ(cluster, library(%s))",
            sub("package:", "", home))
  } else {
    sprintf('the workers lack this object: parallel::clusterExport(cluster, "%s")', name)
  })
  error
}

# The package parallel would drop the classes of an error.
error_as_value <- function(item, task, ...) tryCatch(task(item, ...), error = identity)
