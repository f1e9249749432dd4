# Takes apart what the user's statistic returned. The library finds the values in it.

# Returns a list with a piece for each vector, matrix, table or dist in it. A piece has its
# `values`, or NULL if they are not numbers, the `path` of the lists that it was in,
# its `shape`, its `labels` along each dimension, and whether the values are those of `pairs`.
pieces_of <- function(returned, path = character()) {
  named <- if (is.list(returned)) unclass(returned)[["statistic"]]
  if (!is.null(named)) returned <- named
  if (is.data.frame(returned)) { # one with more text than its row names is refused as a whole
    returned <- tryCatch(frame_as_matrix(returned, "statistic", width = length(returned)),
                         baberuth_error = conditionMessage)
  } else if (isS4(returned) && methods::is(returned, "Matrix")) {
    returned <- methods::as(returned, "matrix")
  }
  if (!is.list(returned)) {
    return(list(one_piece(if (is.null(returned)) NA_real_ else returned, path)))
  }
  returned <- unclass(returned) # the items of some classes are of that class again, without end
  keys <- if (is.null(names(returned))) character(length(returned)) else names(returned)
  do.call(c, lapply(seq_along(keys), function(k) pieces_of(returned[[k]], c(path, keys[k]))))
}

one_piece <- function(values, path) {
  pairs <- inherits(values, "dist")
  layout <- if (pairs) {
    list(shape = attr(values, "Size"), labels = list(attr(values, "Labels")))
  } else if (is.null(dim(values))) {
    list(shape = length(values), labels = list(names(values)))
  } else {
    list(shape = dim(values), labels = dimnames(values))
  }
  if (is.null(layout$labels)) layout$labels <- vector("list", length(layout$shape))
  numbers <- if (is.numeric(values) || is.logical(values)) as.numeric(plain_numbers(values))
  c(layout, list(values = numbers, path = path, pairs = pairs))
}

# Returns the `values` in what each call returned, or NULL unless all are numbers, and the library's
# fields for their `layout`.
take_apart <- function(returned) {
  of_calls <- lapply(returned, pieces_of)
  pieces <- unlist(of_calls, FALSE, FALSE)
  field <- function(name) lapply(pieces, `[[`, name)
  is_wrong <- vapply(of_calls, function(own) {
    values <- lapply(own, `[[`, "values")
    any(vapply(values, is.null, NA)) || sum(lengths(values)) == 0
  }, NA)
  if (any(is_wrong)) {
    return(list(layout = list(returned = describe(returned[is_wrong][[1]]))))
  }
  labels <- unlist(field("labels"), FALSE, FALSE)
  list(values = unlist(field("values")), layout = list(
    call = rep(seq_along(of_calls) - 1L, lengths(of_calls)), pairs = unlist(field("pairs")),
    depth = lengths(field("path")), path = decoded(unlist(field("path"))),
    rank = lengths(field("shape")), shape = unlist(field("shape"), use.names = FALSE),
    labelled = lengths(labels) > 0, labels = decoded(unlist(lapply(labels, as_labels)))
  ))
}

as_labels <- function(labels) replace(as_names(labels), is.na(labels), "NA")
