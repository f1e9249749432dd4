# R and dplyr give joined tables the attributes of the first, and so its heading. These methods keep
# only what holds for all the rows.

bind_results <- function(..., deparse.level = 1) { # nolint: object_name_linter.
  bound <- rbind.data.frame(..., deparse.level = deparse.level)
  parts <- list(...)
  parts[names(formals(rbind.data.frame))] <- NULL # options, such as `make.row.names`
  parts <- lapply(Filter(function(part) NROW(part) > 0, parts), own_attributes)
  differs <- function(name) length(unique(lapply(parts, `[[`, name))) > 1
  differing <- Filter(differs, unique(unlist(lapply(parts, names))))
  if (length(differing) > 0) without_heading(bound, differing) else bound
}

# dplyr shows only the first of the tables, so rows that it did not have could be of any test.
rebuild_for_dplyr <- function(data, template) {
  rebuilt <- NextMethod()
  if (nrow(data) <= nrow(template)) {
    return(rebuilt)
  }
  without_heading(rebuilt, names(own_attributes(rebuilt)))
}

own_attributes <- function(x) {
  attributes(x)[setdiff(names(attributes(x)), c("names", "row.names", "class", "test"))]
}

# A table with no `format_version` prints no heading.
without_heading <- function(x, dropped) {
  for (name in c(dropped, "format_version")) attr(x, name) <- NULL
  x
}
