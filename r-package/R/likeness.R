# Gives a null the class of the data.
#
# A likeness is a small description of that class, so that it can travel to a
# cluster's workers without the data.
likeness_of <- function(m, input, keep_names_column) {
  if (inherits(m, "baberuth_sampler")) { # one that recorded no class gives integer matrices
    return(if (is.null(m$likeness)) likeness_of(matrix(0L), input, FALSE) else m$likeness)
  }
  if (inherits(m, "igraph")) {
    return(list(kind = "graph", sparse = TRUE, outline = input$outline))
  }
  if (is.data.frame(m)) {
    return(frame_likeness(m, input, keep_names_column))
  }
  if (isS4(m) && methods::is(m, "Matrix")) {
    wanted <- c(if (wide_enough("logical", input) == "logical") c("nMatrix", "lMatrix"),
                "TsparseMatrix", "RsparseMatrix", "denseMatrix")
    classes <- Filter(function(class) methods::is(m, class), wanted)
    sparse <- is.null(input$about$missing_count) || !"denseMatrix" %in% classes
    return(list(kind = "Matrix", sparse = sparse, classes = classes))
  }
  list(kind = "array", sparse = FALSE, mode = wide_enough(typeof(m), input),
       class = if (is.table(m)) class(m))
}

# Widens the types that could not hold every value of a null.
wide_enough <- function(modes, input) {
  if (storage_of(input) == "double") modes[] <- "double"
  if (isTRUE(input$reach$largest > 1)) modes[modes == "logical"] <- "integer"
  modes
}

frame_likeness <- function(m, input, keep_names_column) {
  likeness <- list(
    kind = "frame", sparse = FALSE, names = input$dimnames[[2]],
    modes = wide_enough(vapply(unclass(m)[input$cols], typeof, ""), input),
    class = intersect(class(m), c("tbl_df", "tbl", "data.table", "data.frame")),
    row_names = if (.row_names_info(m) > 0) attr(m, "row.names")[input$rows]
  )
  if (input$names_column > 0 && keep_names_column) {
    likeness$names_column <- list(m[[input$names_column]][input$rows])
    likeness$names <- c(names(m)[input$names_column], likeness$names)
  } else if (input$names_column > 0) {
    likeness$class <- "data.frame" # the others have no row names
    likeness$row_names <- input$dimnames[[1]]
  }
  likeness
}

in_likeness <- function(null, likeness) {
  switch(likeness$kind,
    Matrix = Reduce(methods::as, likeness$classes, null),
    graph = as_graph(null, likeness$outline),
    frame = as_frame(null, likeness),
    array = {
      storage.mode(null) <- likeness$mode
      oldClass(null) <- likeness$class
      null
    }
  )
}

as_frame <- function(null, likeness) {
  dimnames(null) <- NULL
  columns <- lapply(seq_len(ncol(null)), function(j) as.vector(null[, j], likeness$modes[[j]]))
  frame <- c(likeness[["names_column"]], columns)
  rows <- if (is.null(likeness$row_names)) .set_row_names(nrow(null)) else likeness$row_names
  attributes(frame) <- list(names = likeness[["names"]], row.names = rows, class = likeness$class)
  if (inherits(frame, "data.table")) data.table::setalloccol(frame) else frame
}
