# Takes apart what the user's statistic returned. The library finds the values in it.

# Returns a list with a piece for each vector, matrix, table or dist in it. A piece has its
# `values`, or NULL if they are not numbers, and its `layout`: the `path` of the lists that it was
# in, its `shape`, its `labels` along each dimension, and whether the values are those of `pairs`.
pieces_of <- function(returned, path = character()) {
  named <- if (is.list(returned)) unclass(returned)[["statistic"]]
  if (!is.null(named)) returned <- named
  if (is.data.frame(returned)) {
    returned <- returned_matrix(returned)
  } else if (is_of_matrix_package(returned)) {
    returned <- as_dense(returned)
  }
  if (!is.list(returned)) {
    return(list(one_piece(if (is.null(returned)) NA_real_ else returned, path)))
  }
  returned <- unclass(returned) # the items of some classes are of that class again, without end
  keys <- if (is.null(names(returned))) character(length(returned)) else names(returned)
  do.call(c, lapply(seq_along(keys), function(k) pieces_of(returned[[k]], c(path, keys[k]))))
}

# The library says whether the first column of a data frame gives the row names.
returned_matrix <- function(frame) {
  frame <- as.data.frame(frame)
  columns <- lapply(frame, function(x) if (is.logical(x)) x + 0 else plain_numbers(x))
  is_text <- !vapply(columns, function(column) is.numeric(column) || all(is.na(column)), NA)
  has_names <- ask("_returned_frame", headers = names(frame), is_text = is_text)$has_names
  cells <- as.matrix(structure(if (has_names) columns[-1] else columns, class = "data.frame",
                               row.names = .row_names_info(frame, 0)))
  if (has_names) rownames(cells) <- as_names(frame[[1]])
  cells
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
  list(values = numbers, layout = c(layout, list(path = path, pairs = pairs)))
}

# These take the pieces of each call. This returns NULL unless each has numbers, and nothing else.
values_in <- function(of_calls) {
  values <- lapply(of_calls, lapply, `[[`, "values")
  is_numbers <- function(own) !any(vapply(own, is.null, NA)) && sum(lengths(own)) > 0
  if (all(vapply(values, is_numbers, NA))) unlist(values, use.names = FALSE)
}

layout_fields <- function(of_calls) {
  field <- function(name) lapply(unlist(of_calls, FALSE, FALSE), `[[`, name)
  labels <- unlist(field("labels"), FALSE, FALSE)
  list(
    call = rep(seq_along(of_calls) - 1L, lengths(of_calls)), pairs = unlist(field("pairs")),
    depth = lengths(field("path")), path = decoded(unlist(field("path"))),
    rank = lengths(field("shape")), shape = unlist(field("shape"), use.names = FALSE),
    labelled = lengths(labels) > 0, labels = decoded(unlist(lapply(labels, as_labels)))
  )
}

as_labels <- function(labels) replace(as_names(labels), is.na(labels), "NA")
