# Runs any test in the library: here, or in parts on a cluster.

# Returns the library's `table`, the test's `plan` and `settings`, and the `labels` of its lines.
run_test <- function(test, arguments) {
  design <- c(design_of(test, arguments), parts = length(arguments$cluster))
  with_test_input(arguments$m, arguments, function(input, context) {
    statistic <- arguments$statistic
    own <- if (is.function(statistic)) own_statistic(statistic, arguments$m, input, context)
    plan <- plan_test(input, c(design, own[c("observed", "names")]), context, arguments$model)
    on.exit(release(plan$handle))
    if (is.null(plan$long_columns)) null_count(design[["n"]]) # the result has a row for each null
    sampler <- open_sampler(input, arguments, context, plan)
    on.exit(close_sampler(sampler), add = TRUE)
    add_nulls(plan, sampler, design[["n"]], arguments$cluster, context, own)
    fields <- core(c_tabulate_test, plan$handle, sampler$cache$handle,
                   as.character(plan$long_columns), sum(plan$rows), context = context)
    settings <- utils::modifyList(design, plan)
    list(table = c(fields[[1]], fields[[2]]), plan = plan,
         settings = settings[intersect(plan$settings, names(settings))],
         labels = line_labels(input, match(plan$side, c("rows", "columns"))))
  })
}

design_of <- function(test, arguments) {
  statistic <- arguments$statistic
  takes_function <- test == "null_test" && "n" %in% names(arguments)
  if ("statistic" %in% names(arguments) && !is.character(statistic) &&
        !(takes_function && is.function(statistic))) {
    fail("`statistic` must be names", if (takes_function) " or a function", ", not ",
         describe(statistic))
  }
  c(list(test = test), if (is.character(statistic)) list(statistic = statistic),
    fields_of(arguments, test_readers))
}

# new_test() on the user's input.
plan_test <- function(input, design, context, model = NULL) {
  design <- complete_design(design, input$object, c(input$sampler[["model"]], model)[1])
  new_test(input$handle, c(design, line_fields(input)), context)
}

# Returns the library's plan, with the test's `handle` and the `options` that make the same test of
# its sampler's matrix. The caller releases it.
new_test <- function(matrix, options, context) {
  handle <- .Call(c_new_handle)
  plan <- core(c_new_test, handle, matrix, options, context = context)
  c(plan, list(handle = handle, options = c(options, list(added_names = plan$added_names))))
}

# Adds nulls 1 to n. `own` is NULL, or from own_statistic().
add_nulls <- function(plan, sampler, n, cluster, context, own) {
  parts <- if (!is.null(own)) {
    run_in_parts(sampler, n, cluster, context, measure_own, own)
  } else if (!is.null(cluster)) {
    run_in_parts(sampler, n, cluster, context, measure_part, plan$options)
  } else {
    core(c_run_test, plan$handle, sampler$cache$handle, null_range(1, n), context = context)
  }
  for (part in parts) core(c_merge_test, plan$handle, part, context = context)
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
