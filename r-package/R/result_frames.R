# Makes the results that are data frames.

# The names of the rows (side 1) or columns (side 2), or else their numbers.
line_labels <- function(input, side) {
  labels <- input$dimnames[[side]]
  if (is.null(labels)) seq_len(input[["dim"]][side]) else labels
}

site_labels <- function(input, test) line_labels(input, match(test$species, c("columns", "rows")))

# data.frame() would copy the columns. `...` are further attributes.
as_result_frame <- function(columns, class, sampler, ...) {
  attributes(columns) <- c(provenance(sampler), list(
    names = names(columns), row.names = .set_row_names(length(columns[[1]])),
    class = c(class, "data.frame"), ...
  ))
  columns
}
