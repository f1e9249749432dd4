# Describes `fixed_cells` and `probabilities` to the library, which lines them up with the matrix.

mask_fields <- function(mask, name) {
  if (is.data.frame(mask)) mask <- side_table(mask, name)
  cells <- if (is_of_matrix_package(mask)) {
    marked_cells(as_general_sparse(mask))
  } else if (is.matrix(mask) && (is.logical(mask) || is.numeric(mask))) {
    list(fixed_cells = plain_numbers(mask), fixed_order = "columns")
  } else {
    fail("`fixed_cells` must be a matrix of true and false, not ", describe(mask))
  }
  c(cells, list(fixed_shape = dim(mask), fixed_rows = rownames(mask),
                fixed_columns = colnames(mask)))
}

probability_fields <- function(chances, name) {
  if (is.data.frame(chances)) chances <- side_table(chances, name)
  if (is_of_matrix_package(chances)) chances <- as_dense(chances)
  if (!is.matrix(chances) || !is.numeric(chances) && !is.logical(chances)) {
    fail("`probabilities` must be a matrix with a number for each cell, not ", describe(chances))
  }
  list(probabilities = as_doubles(chances), probabilities_order = "columns",
       probabilities_shape = dim(chances), probabilities_rows = rownames(chances),
       probabilities_columns = colnames(chances))
}

# Returns the cells of a sparse matrix that are not FALSE, and the values that they hold.
marked_cells <- function(mask) {
  values <- if (methods::.hasSlot(mask, "x")) mask@x else TRUE
  cells <- mask@i + nrow(mask) * rep(seq_len(ncol(mask)) - 1, diff(mask@p))
  list(fixed_cells = if (length(cells) > 0) cells[values != 0 | is.na(values)] else numeric(),
       fixed_values = setdiff(as.numeric(values), 0))
}
