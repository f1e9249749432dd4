# Presents results as text and as HTML, in the library's words.

# The columns of a test of sites or pairs that headings, summaries and plots read.
finding_columns <- c("ses", "p_less_adjusted", "p_greater_adjusted")

# Selecting columns of a result drops the attributes that say how it was made.
has_heading <- function(x, columns) !is.null(attr(x, "seed")) && all(columns %in% names(x))

# Returns the lines of a result's `heading` and any `notes`, or NULL if too little of it is left.
words_for <- function(x) {
  if (inherits(x, "baberuth_test")) {
    return(report(x, test = "null_test", n = x$n, species = x$species, alternative = x$alternative,
                  statistic = names(x$note), note = x$note, missing = x$missing))
  }
  if (inherits(x, "baberuth_summary")) {
    return(list(heading = attr(x, "heading")))
  }
  findings <- findings_of(x)
  if (!is.null(findings)) {
    about <- attributes(x)
    settings <- about[intersect(c("n", "adjust", "species", "added"), names(about))]
    do.call(report, c(list(about), settings, findings))
  }
}

findings_of <- function(x) {
  tests <- c(baberuth_pairs = "pair_test", baberuth_sites = "site_test", baberuth_canape = "canape",
             baberuth_beta = "beta_test", baberuth_trace = "mixing_trace")
  test <- unname(tests[intersect(class(x), names(tests))[1]])
  adjusted <- c("p_less_adjusted", "p_greater_adjusted")
  columns <- switch(test, pair_test = adjusted, canape = "endemism", mixing_trace = NULL,
                    c("statistic", adjusted))
  if (!has_heading(x, columns)) {
    return(NULL)
  }
  found <- lapply(unclass(x)[columns], as.vector)
  if (!is.null(found$statistic)) { # the library wants each statistic's rows together
    of_row <- factor(found$statistic, unique(found$statistic))
    found <- c(lapply(found[adjusted], `[`, order(of_row)),
               list(statistic = levels(of_row), rows = tabulate(of_row, nlevels(of_row))))
  }
  c(found, test = test)
}

print_heading <- function(x) {
  heading <- words_for(x)$heading
  if (!is.null(heading)) writeLines(c(heading, ""))
}

print_first_rows <- function(x, digits, rows, ...) {
  print_heading(x)
  print(utils::head(as.data.frame(x), rows), digits = digits, ...)
  if (nrow(x) > rows) writeLines(rows_left_out(nrow(x) - rows))
  invisible(x)
}

rows_left_out <- function(count) paste("... and", plain(count), "more; as.data.frame() prints all")

# Rounds each number by itself, since a column can hold statistics of any size.
formatted <- function(table, digits) {
  table[] <- lapply(table, function(values) {
    if (is.double(values)) vapply(values, format, "", digits = digits) else as.character(values)
  })
  table
}

as_html <- function(x, rows = 20) {
  words <- words_for(x)
  table <- as.data.frame(x)
  is_long <- nrow(table) > rows && !inherits(x, c("baberuth_test", "baberuth_summary"))
  cells <- as.matrix(formatted(if (is_long) table[seq_len(rows), , drop = FALSE] else table, 4))
  ask("html", heading = words$heading, header = names(table), cells = as.character(t(cells)),
      notes = c(words$notes, if (is_long) rows_left_out(nrow(table) - rows)))$html
}

# Jupyter's kernel asks the package repr for HTML, and R Markdown asks knitr. R adds these methods
# only when that package is loaded, so neither is required.

#' @evalNamespace html_methods()
html_methods <- function() {
  classes <- paste0("baberuth_", c("test", "pairs", "sites", "beta", "canape", "trace", "summary"))
  c(sprintf("S3method(repr::repr_html, %s, html_for_repr)", classes),
    sprintf("S3method(knitr::knit_print, %s, html_for_knitr)", classes))
}

html_for_repr <- function(obj, ...) as_html(obj)

html_for_knitr <- function(x, ..., inline = FALSE) {
  if (inline) {
    NextMethod()
  } else if (knitr::is_html_output(excludes = c("markdown", "gfm"))) {
    knitr::raw_html(as_html(x))
  } else {
    knitr::normal_print(x)
  }
}
