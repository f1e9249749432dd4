# Takes apart what the user's statistic returned. The library makes names of its labels.

# Returns a list with a piece for each vector, matrix, table or dist in it. A piece has its
# `values`, or NULL if they are not numbers, and its `layout`: the `path` of the lists that it was
# in, its `shape`, its `labels` along each dimension, and whether the values are those of `pairs`.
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
  list(values = if (is.numeric(values) || is.logical(values)) as.numeric(plain_numbers(values)),
       layout = c(layout, list(path = path, pairs = pairs)))
}

# Returns NULL unless all are numbers.
values_in <- function(pieces) {
  values <- lapply(pieces, `[[`, "values")
  if (!any(vapply(values, is.null, NA))) unlist(values)
}

names_from <- function(layouts) {
  unlist(lapply(layouts, function(layout) {
    labels <- lapply(seq_along(layout$shape), function(side) {
      own <- layout$labels[[side]]
      if (is.null(own)) character(layout$shape[side]) else replace(as_names(own), is.na(own), "NA")
    })
    ask("own_names", path = decoded(layout$path), shape = layout$shape,
        labels = decoded(unlist(labels)), pairs = layout$pairs, count_from = 1)$names
  }))
}
