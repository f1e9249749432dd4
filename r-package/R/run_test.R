# Runs a test in the library: here, or in parts on a cluster.

# Returns the library's plan, with the test's `handle` and `options`. The caller releases it.
new_test <- function(matrix, options, context) {
  handle <- .Call(c_new_handle)
  plan <- core(c_new_test, handle, matrix, options, context = context)
  c(plan, list(handle = handle, options = options))
}

# new_test() on the user's input. A tree or distances in the design is matched to its names.
new_test_of <- function(input, design, context, model = NULL) {
  design <- complete_design(design, input$object, c(input$sampler[["model"]], model)[1])
  if (has_relatives(design)) {
    design$row_names <- input$dimnames[[1]]
    design$column_names <- input$dimnames[[2]]
  }
  new_test(input$handle, design, context)
}

# Runs a test of built-in statistics, and returns present(columns, test, sampler, input).
analyse <- function(m, design, options, cluster, present) {
  design <- c(design, parts = length(cluster))
  with_test_input(m, options, function(input, context) {
    test <- new_test_of(input, design, context, options$model)
    on.exit(release(test$handle))
    if (!is.null(test[["added"]])) { # the sampler's matrix will have the whole pool
      side <- match(test$species, c("rows", "columns"))
      input$dimnames[[side]] <- c(input$dimnames[[side]], test$added_names)
      input[["dim"]][side] <- length(input$dimnames[[side]])
      test$options[[c("row_names", "column_names")[side]]] <- input$dimnames[[side]]
    }
    sampler <- open_sampler(input, options, context, test)
    on.exit(close_sampler(sampler), add = TRUE)
    present(run_test(test, sampler, design[["n"]], cluster, context), test, sampler, input)
  })
}

# The design of site_test() or beta_test().
both_tails_design <- function(test, statistic, n, tree, distances, pool, species, adjust) {
  if (!is.character(statistic)) fail("`statistic` must be names, not ", describe(statistic))
  c(list(test = test, statistic = statistic, n = whole_number(n, "n"),
         pool = one_choice(pool, "pool", c("matrix", "tree")), species = species_choice(species),
         adjust = one_string(adjust, "adjust")),
    relatives_from(tree, distances))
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
