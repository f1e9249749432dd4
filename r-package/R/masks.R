# Describes `fixed_cells` to the library, which lines it up with the matrix.

# Returns the cells that are not FALSE, with the mask's shape and names.
mask_fields <- function(mask, name) {
  if (is.data.frame(mask)) mask <- frame_as_matrix(mask, name, width = length(mask))
  if (isS4(mask) && methods::is(mask, "Matrix")) {
    mask <- as_general_sparse(mask)
    values <- if (methods::.hasSlot(mask, "x")) mask@x else rep(1, length(mask@i))
    cells <- mask@i + nrow(mask) * rep(seq_len(ncol(mask)) - 1, diff(mask@p))
    cells <- cells[values != 0 | is.na(values)]
  } else if (is.matrix(mask) && (is.logical(mask) || is.numeric(mask))) {
    values <- plain_numbers(mask)
    cells <- which(values != 0 | is.na(values)) - 1
    values <- values[cells + 1]
  } else {
    fail("`fixed_cells` must be a matrix of true and false, not ", describe(mask))
  }
  list(fixed_cells = cells, fixed_values = setdiff(as.numeric(values), 0), fixed_shape = dim(mask),
       fixed_rows = rownames(mask), fixed_columns = colnames(mask))
}
