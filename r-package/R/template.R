# Gives a null the class of the data.
#
# A template is all that is needed for that, without the data's cells, so it is cheap to send to a
# cluster's workers. A sampler saves it in the field `likeness`.
template_of <- function(m, input, keep_names_column) {
  if (inherits(m, "baberuth_sampler")) { # one that recorded no class gives integer matrices
    return(if (is.null(m$likeness)) matrix_template(matrix(0L), input) else m$likeness)
  }
  if (!is.null(input$object)) {
    cells <- matrix_template(input$cells, input)
    return(list(kind = "object", sparse = cells$sparse, cells = cells, object = input$object))
  }
  if (inherits(m, "igraph")) {
    return(list(kind = "graph", sparse = TRUE, outline = input$outline))
  }
  if (is.data.frame(m)) frame_template(m, input, keep_names_column) else matrix_template(m, input)
}

matrix_template <- function(m, input) {
  if (is_of_matrix_package(m)) {
    wanted <- c(if (wide_enough("logical", input) == "logical") c("nMatrix", "lMatrix"),
                "TsparseMatrix", "RsparseMatrix", "denseMatrix")
    classes <- Filter(function(class) methods::is(m, class), wanted)
    sparse <- is.null(input$about$missing_count) || !"denseMatrix" %in% classes
    return(list(kind = "Matrix", sparse = sparse, classes = classes))
  }
  list(kind = "array", sparse = FALSE, mode = wide_enough(typeof(m), input),
       class = if (is.table(m)) class(m))
}

# Widens the storage modes that could not hold every value of a null.
wide_enough <- function(modes, input) {
  if (storage_of(input) == "double") modes[] <- "double"
  if (isTRUE(input$reach$largest > 1)) modes[modes == "logical"] <- "integer"
  modes
}

frame_template <- function(m, input, keep_names_column) {
  template <- list(
    kind = "frame", sparse = FALSE, names = input$dimnames[[2]],
    modes = wide_enough(vapply(unclass(m)[input$cols], typeof, ""), input),
    class = intersect(class(m), c("tbl_df", "tbl", "data.table", "data.frame")),
    row_names = if (.row_names_info(m) > 0) attr(m, "row.names")[input$rows]
  )
  if (input$names_column > 0 && keep_names_column) {
    template$names_column <- list(m[[input$names_column]][input$rows])
    template$names <- c(names(m)[input$names_column], template$names)
  } else if (input$names_column > 0) {
    template$class <- "data.frame" # the others have no row names
    template$row_names <- input$dimnames[[1]]
  }
  template
}

rebuild <- function(null, template) {
  switch(template$kind,
    Matrix = Reduce(methods::as, template$classes, null),
    graph = as_graph(null, template$outline),
    object = as_object(rebuild(null, template$cells), template$object),
    frame = as_frame(null, template),
    array = {
      storage.mode(null) <- template$mode
      oldClass(null) <- template$class
      null
    }
  )
}

as_frame <- function(null, template) {
  dimnames(null) <- NULL
  columns <- lapply(seq_len(ncol(null)), function(j) as.vector(null[, j], template$modes[[j]]))
  frame <- c(template[["names_column"]], columns)
  rows <- if (is.null(template$row_names)) .set_row_names(nrow(null)) else template$row_names
  attributes(frame) <- list(names = template[["names"]], row.names = rows, class = template$class)
  if (inherits(frame, "data.table")) data.table::setalloccol(frame) else frame
}

# Returns some rows and columns of a rebuilt matrix, in its class.
part_of <- function(m, rows, columns) {
  if (inherits(m, "igraph") || isS4(m) && methods::is(m, "biom")) {
    fail("your function cannot be given one group of a graph or a biom table; pass its matrix")
  }
  if (isS4(m) && methods::is(m, "phyloseq")) { # the other parts are cut to fit
    phyloseq::otu_table(m) <- phyloseq::otu_table(m)[rows, columns]
    return(m)
  }
  if (inherits(m, "data.table")) {
    return(data.table::as.data.table(as.data.frame(m)[rows, columns, drop = FALSE]))
  }
  if (isS4(m) && methods::is(m, "otu_table")) m[rows, columns] else m[rows, columns, drop = FALSE]
}
