# Makes and prints the results that are data frames.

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

# Prints the heading of a site test or a beta test, and its first rows.
print_both_tails <- function(x, test, digits, rows, ...) {
  if (has_heading(x, c("statistic", "p_less_adjusted", "p_greater_adjusted"))) {
    of_row <- factor(x$statistic, unique(x$statistic))
    grouped <- order(of_row)
    print_heading(x, test = test, statistic = levels(of_row),
                  rows = tabulate(of_row, nlevels(of_row)),
                  p_less_adjusted = x$p_less_adjusted[grouped],
                  p_greater_adjusted = x$p_greater_adjusted[grouped])
  }
  print_first_rows(x, digits, rows, ...)
}

# Selecting columns drops the attributes.
has_heading <- function(x, columns) !is.null(attr(x, "seed")) && all(columns %in% names(x))

print_heading <- function(x, ...) {
  about <- attributes(x)
  words <- report(about, n = about[["n"]], adjust = about[["adjust"]], species = about[["species"]],
                  added = about[["added"]], ...)
  writeLines(c(words$heading, ""))
}

print_first_rows <- function(x, digits, rows, ...) {
  print(utils::head(as.data.frame(x), rows), digits = digits, ...)
  if (nrow(x) > rows) cat("... and", plain(nrow(x) - rows), "more; as.data.frame() prints all\n")
  invisible(x)
}
