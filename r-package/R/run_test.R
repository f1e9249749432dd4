# Runs a test in the library: here, or in parts on a cluster.

# Returns the library's plan, with the test's `handle` and `options`. The caller releases it.
new_test <- function(matrix, options, context) {
  handle <- .Call(c_new_handle)
  plan <- core(c_new_test, handle, matrix, options, context = context)
  c(plan, list(handle = handle, options = options))
}

# Adds nulls 1 to n, and returns the columns of the result. `own` is NULL, or from own_statistic().
run_test <- function(test, sampler, n, cluster, context, own = NULL) {
  parts <- if (!is.null(own)) {
    run_in_parts(sampler, n, cluster, context, measure_own, own)
  } else if (!is.null(cluster)) {
    run_in_parts(sampler, n, cluster, context, measure_part, test$options)
  } else {
    core(c_run_test, test$handle, sampler$cache$handle, null_range(1, n), context = context)
  }
  for (part in parts) core(c_merge_test, test$handle, part, context = context)
  fields <- core(c_tabulate_test, test$handle, sampler$cache$handle,
                 as.character(test$long_columns), sum(test$rows), context = context)
  c(fields[[1]], fields[[2]])
}

measure_part <- function(sampler, nulls, context, options) {
  matrix <- core(c_sampler_matrix, sampler_handle(sampler, context))
  on.exit(release(matrix))
  options[c("n", "parts")] <- list(nulls$count, 1)
  test <- new_test(matrix, options, context)
  on.exit(release(test$handle), add = TRUE)
  core(c_run_test, test$handle, sampler$cache$handle, nulls, context = context)
  core(c_test_part, test$handle, context = context)
}

# The names of the rows (side 1) or columns (side 2), or else their numbers.
line_labels <- function(input, side) {
  labels <- input$dimnames[[side]]
  if (is.null(labels)) seq_len(input[["dim"]][side]) else labels
}

# data.frame() would copy the columns. `...` are further attributes.
as_result_frame <- function(columns, class, sampler, ...) {
  attributes(columns) <- c(provenance(sampler), list(
    names = names(columns), row.names = .set_row_names(length(columns[[1]])),
    class = c(class, "data.frame"), ...
  ))
  columns
}
