# Turns a tree or distances into the options of a test. The library checks and matches them.

has_relatives <- function(design) any(c("newick", "tips", "distances", "traits") %in% names(design))

clusterings <- c("hclust", "twins", "dendrogram")

is_tree <- function(x) {
  inherits(x, c("phylo", "multiPhylo", clusterings)) || is.character(x) && is.null(dim(x))
}

tree_fields <- function(tree) {
  if (inherits(tree, "multiPhylo")) {
    fail("`tree` holds ", counted(length(tree), "tree"), " in a list; ",
         "pass one at a time, such as tree[[1]]")
  }
  if (!is_tree(tree)) {
    fail("`tree` must be a phylo, hclust or dendrogram object, or Newick text, not ",
         describe(tree),
         if (inherits(tree, "dist") || is.matrix(tree)) "; pass distances as `distances`")
  }
  if (is.character(tree)) { # readLines() gives several strings
    return(list(newick = paste(enc2utf8(tree), collapse = "\n")))
  }
  branch_fields(if (inherits(tree, clusterings)) clustering_as_phylo(tree) else tree)
}

branch_fields <- function(tree) {
  edge <- tree[["edge"]]
  if (!is.numeric(edge) || !identical(ncol(edge), 2L) || anyNA(edge)) {
    fail("the tree is malformed: `edge` must be a matrix of two columns of node numbers")
  }
  lengths <- tree[["edge.length"]]
  list(branch_from = edge[, 1] - 1, branch_to = edge[, 2] - 1,
       branch_length = if (is.null(lengths)) rep(NA_real_, nrow(edge)) else as.numeric(lengths),
       tips = as_names(tree[["tip.label"]]), rooted = !is.null(tree[["root.edge"]]))
}

distance_fields <- function(distances) {
  if (inherits(distances, "dist")) {
    labels <- attr(distances, "Labels")
    return(list(distances = as_doubles(distances),
                distances_columns = if (!is.null(labels)) as_names(labels)))
  }
  if (is.data.frame(distances)) distances <- side_table(distances, "distances")
  if (is_of_matrix_package(distances)) distances <- as_dense(distances)
  if (!is.matrix(distances) || !is.numeric(distances)) {
    fail("`distances` must be a dist, or a square matrix or data frame of numbers, not ",
         if (is.matrix(distances)) paste(typeof(distances), "values") else describe(distances),
         if (is_tree(distances)) "; pass a tree as `tree`")
  }
  # The library reads row after row, so it sees the transpose.
  list(distances = as_doubles(distances), distances_shape = dim(distances),
       distances_rows = colnames(distances), distances_columns = rownames(distances))
}

# The library would read an integer NA as a number. Doubles are not copied.
as_doubles <- function(values) {
  if (is.double(values) && !inherits(values, "integer64")) {
    return(values)
  }
  check_copy(length(values))
  as.numeric(plain_numbers(values))
}
