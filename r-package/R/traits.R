# Turns traits into the options of a test. The library finds their names and judges their columns.

trait_fields <- function(traits) {
  table <- trait_table(traits)
  parts <- frame_parts(table$frame)
  levels <- lapply(unclass(table$frame), levels)
  list(traits = as_doubles(parts$numbers), traits_shape = dim(table$frame),
       traits_rows = table$rows, traits_columns = table$columns,
       traits_kinds = vapply(unclass(table$frame), kind_of_trait, "", USE.NAMES = FALSE),
       traits_texts = unlist(parts$text, use.names = FALSE),
       traits_levels = unlist(levels, use.names = FALSE), traits_level_counts = lengths(levels))
}

# Returns the `frame` with the names of its `rows` and `columns`, which a frame might change.
trait_table <- function(traits) {
  if (is.data.frame(traits)) {
    has_names <- .row_names_info(traits) > 0 && !repeats_first_column(traits)
    return(list(frame = traits, rows = if (has_names) row.names(traits), columns = names(traits)))
  }
  if (!is.atomic(traits) || length(dim(traits)) > 2 || inherits(traits, "dist")) {
    fail("`traits` must be a data frame, a matrix or a vector, not ", describe(traits),
         if (inherits(traits, "dist")) "; pass distances as `distances`",
         if (is_tree(traits)) "; pass a tree as `tree`")
  }
  if (!is.matrix(traits)) {
    return(list(frame = list2DF(list(traits)), rows = names(traits)))
  }
  columns <- lapply(seq_len(ncol(traits)), function(j) traits[, j])
  list(frame = list2DF(columns, nrow(traits)), rows = rownames(traits), columns = colnames(traits))
}

kind_of_trait <- function(column) {
  kinds <- c(ordered = is.ordered(column), factor = is.factor(column), logical = is.logical(column),
             number = is.numeric(column), text = TRUE)
  names(which(kinds))[1]
}
