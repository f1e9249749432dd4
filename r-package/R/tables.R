# Makes the results that are data frames, as the library declares them.

# The tests whose results have a class of their own. Any other gives a `baberuth_table`, which names
# its test in an attribute.
result_classes <- c(
  null_test = "baberuth_test", pair_test = "baberuth_pairs", site_test = "baberuth_sites",
  beta_test = "baberuth_beta", canape = "baberuth_canape", mixing_trace = "baberuth_trace",
  find_modules = "baberuth_modules", assembly_test = "baberuth_assembly",
  stochasticity = "baberuth_stochasticity"
)

# Runs a test with the arguments in that frame, and returns its table.
test_table <- function(test, frame) table_of(run_test(test, arguments_of(frame)))

table_of <- function(outcome) {
  table <- outcome$table
  plan <- outcome$plan
  table[plan$line_columns] <- lapply(table[plan$line_columns], function(at) outcome$labels[at + 1L])
  table$statistic <- rep(plan$statistic, each = plan$rows / length(plan$statistic))
  classes <- intersect(plan$class_column, names(table))
  table[classes] <- lapply(table[classes], factor, plan$classes)
  shown <- c(plan$columns, intersect(plan$optional_columns, names(table)))
  columns <- lapply(table[shown], function(column) {
    if (length(column) == plan$rows) column else rep(column, length.out = plan$rows)
  })
  sites <- if ("site_1" %in% plan$columns) list(sites = outcome$labels) # some may be in no row
  about <- c(provenance_from(table), outcome$settings, sites)
  about$cautions <- table$cautions
  as_table(columns, plan[["test"]], about)
}

# data.frame() would copy the columns.
as_table <- function(columns, test, about) {
  has_class <- test %in% names(result_classes)
  attributes(columns) <- c(about, if (!has_class) list(test = test), list(
    names = names(columns), row.names = .set_row_names(length(columns[[1]])),
    class = c(if (has_class) result_classes[[test]] else "baberuth_table", "data.frame")
  ))
  columns
}

# Returns the library's declaration of the test that gave a result.
declaration_of <- function(x) {
  test <- c(names(result_classes)[result_classes %in% class(x)], attr(x, "test", exact = TRUE))
  if (length(test) == 0) fail("selecting columns has dropped what says which test this is")
  ask("_declare", test = test[1])
}

# Returns the rows of a result that have each of its statistics.
rows_by_statistic <- function(x) {
  statistic <- x[["statistic"]]
  rows <- seq_len(nrow(x))
  if (is.null(statistic)) list(rows) else split(rows, factor(statistic, unique(statistic)))
}
