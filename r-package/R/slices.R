# Takes whole nulls out of an array, faster than R can, and without expanding one that is packed.
# Every other use goes on to R's own method. NextMethod() would fail on an argument that the caller
# was not given, and keep a reference to the array, so that the next change to it made a copy.

#' @export
`[.baberuth_nulls` <- function(x, ..., drop) {
  if (missing(drop)) drop <- TRUE # a default that is overwritten would keep this frame alive
  if (...length() == 3) {
    by_sides(x, ..1, ..2, ..3, drop)
  } else if (...length() != 1) {
    NextMethod()
  } else if (missing(..1)) {
    x
  } else {
    .subset(x, ..1, drop = drop)
  }
}

by_sides <- function(x, i, j, k, drop) {
  if (all(missing(i), missing(j), !missing(k)) && can_take(x, k, drop)) {
    return(take_nulls(x, as.integer(k), drop && length(k) == 1))
  }
  .subset(x, if (missing(i)) whole_side(x, 1) else i, if (missing(j)) whole_side(x, 2) else j,
          if (missing(k)) whole_side(x, 3) else k, drop = drop)
}

whole_side <- function(x, side) if (length(dim(x)) == 3) seq_len(dim(x)[side]) else TRUE

# apply() starts here. R would ask a packed or expanded array for its memory at every cell, so it
# gets a plain copy. Going by null or by cell, that copy is made in the right order at once.
#' @export
aperm.baberuth_nulls <- function(a, perm = NULL, ...) {
  if (!is_stack(a) || .Call(c_storage_of, a) == "plain") {
    return(NextMethod())
  }
  asked <- if (is.numeric(perm) && ...length() == 0) as.numeric(perm)
  if (identical(asked, c(3, 1, 2))) {
    shape <- list(dim = dim(a)[asked], dimnames = dimnames(a)[asked])
    return(.Call(c_group_by_cell, a, prod(dim(a)[1:2]), shape))
  }
  plain <- take_nulls(a, seq_len(dim(a)[3]), FALSE)
  if (identical(asked, c(1, 2, 3))) plain else aperm(plain, perm, ...)
}

can_take <- function(x, k, drop) {
  is_stack(x) && are_places(k, dim(x)[3]) && (isTRUE(drop) || isFALSE(drop))
}

# Whether x is an integer array of matrices, from which R would drop no side.
is_stack <- function(x) {
  shape <- dim(x)
  is.integer(x) && length(shape) == 3 && is.null(names(shape)) && all(shape > c(1, 1, 0))
}

are_places <- function(k, count) {
  is.numeric(k) && !is.object(k) && length(k) > 0 && !anyNA(k) && all(k >= 1 & k <= count)
}

take_nulls <- function(x, k, as_matrix) {
  shape <- c(dim(x)[1:2], if (!as_matrix) length(k))
  labels <- dimnames(x)[seq_along(shape)]
  if (!as_matrix && !is.null(labels)) labels[3] <- list(labels[[3]][k])
  if (as_matrix && all(lengths(labels) == 0)) labels <- NULL
  .Call(c_take_nulls, x, k, prod(shape[1:2]), list(dim = shape, dimnames = labels))
}
