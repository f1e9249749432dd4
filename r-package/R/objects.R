# Takes the matrix out of a data object (phyloseq's, a SummarizedExperiment or a biom table), and
# puts a null back.

# Returns NULL if `m` is no data object. Otherwise it returns the matrix as `cells`, the names of
# any `other_matrices`, and the `object`: its `kind`, the side that has its `species`, and what is
# `left` of it without its matrices. Saved samplers store that, so it is part of the saved format.
object_parts <- function(m) {
  if (!isS4(m)) {
    NULL
  } else if (methods::is(m, "phyloseq") || methods::is(m, "otu_table")) {
    phyloseq_parts(m)
  } else if (methods::is(m, "SummarizedExperiment")) {
    experiment_parts(m)
  } else if (methods::is(m, "biom")) {
    biom_parts(m)
  }
}

phyloseq_parts <- function(m) {
  counts <- phyloseq::otu_table(m)
  left <- if (methods::is(m, "phyloseq")) m
  if (!is.null(left)) left@otu_table <- phyloseq::otu_table(matrix(0), TRUE)
  species <- if (phyloseq::taxa_are_rows(counts)) "rows" else "columns"
  list(cells = methods::as(counts, "matrix"),
       object = list(kind = "phyloseq", species = species, left = left))
}

experiment_parts <- function(m) {
  count <- length(SummarizedExperiment::assays(m, withDimnames = FALSE))
  if (count == 0) fail("`m` has no assay")
  names <- SummarizedExperiment::assayNames(m)
  chosen <- match("counts", names, nomatch = 1)
  cells <- SummarizedExperiment::assay(m, chosen)
  delayed <- methods::is(cells, "DelayedMatrix") && DelayedArray::is_sparse(cells)
  if (delayed) cells <- delayed_as_sparse(cells)
  if (!is_of_matrix_package(cells)) cells <- as_dense(cells)
  SummarizedExperiment::assays(m, withDimnames = FALSE) <- list()
  list(cells = cells,
       other_matrices = (if (is.null(names)) paste("assay", seq_len(count)) else names)[-chosen],
       object = c(list(kind = "experiment", species = "rows", left = m, assay = names[chosen]),
                  if (delayed) list(delayed = TRUE)))
}

# Reads a sparse DelayedMatrix, which may lie on disk.
delayed_as_sparse <- function(m) {
  # In the versions of the package that have this function, as() alone would visit every cell.
  extract <- get0("extract_sparse_array", asNamespace("DelayedArray"), inherits = FALSE)
  cells <- methods::as(if (is.null(extract)) m else extract(m, list(NULL, NULL)), "sparseMatrix")
  `dimnames<-`(cells, if (is.null(dimnames(m))) list(NULL, NULL) else dimnames(m))
}

biom_parts <- function(m) {
  cells <- biomformat::biom_data(m)
  if (is.null(dim(cells))) { # one row or column comes as a vector
    cells <- matrix(cells, biomformat::nrow(m), biomformat::ncol(m),
                    dimnames = list(biomformat::rownames(m), biomformat::colnames(m)))
  }
  left <- stats::setNames(m@.Data, names(m))
  left$data <- list()
  list(cells = cells, object = list(kind = "biom", species = "rows", left = left))
}

as_object <- function(null, object) {
  left <- object$left
  switch(object$kind,
    phyloseq = {
      counts <- phyloseq::otu_table(null, object$species == "rows")
      if (is.null(left)) counts else methods::`slot<-`(left, "otu_table", value = counts)
    },
    experiment = {
      if (isTRUE(object$delayed)) null <- DelayedArray::DelayedArray(null)
      assays <- stats::setNames(list(null), object$assay)
      SummarizedExperiment::`assays<-`(left, withDimnames = FALSE, value = assays)
    },
    biom = {
      left$data <- biom_cells(null, left$matrix_type)
      biomformat::biom(left)
    }
  )
}

# A dense biom table has a vector for each row. A sparse one has one for each cell, with its row
# and its column, both from 0, and its value.
biom_cells <- function(null, type) {
  if (type == "sparse") {
    places <- Matrix::which(null != 0 | is.na(null), arr.ind = TRUE)
    null <- cbind(places - 1, null[places])
  }
  cells <- as.matrix(null)
  unname(split(as.vector(cells), row(cells)))
}

own_tree <- function(m, species = NULL) {
  if (methods::is(m, "phyloseq")) {
    m@phy_tree
  } else if (methods::is(m, "TreeSummarizedExperiment")) {
    if (is.null(species) || startsWith("rows", species)) {
      linked_tree(m@rowTree, m@rowLinks, rownames(m))
    } else {
      linked_tree(m@colTree, m@colLinks, colnames(m))
    }
  }
}

# A TreeSummarizedExperiment links each species to a node, whose label can be another.
linked_tree <- function(trees, links, species) {
  if (is.null(links) || length(trees) == 0) {
    return(NULL)
  }
  used <- unique(links$whichTree)
  tree <- trees[[used[1]]]
  nodes <- links$nodeNum
  if (length(used) > 1 || anyDuplicated(nodes) || !all(nodes %in% seq_along(tree$tip.label))) {
    fail("the species of `m` are not each linked to a tip of their own in one tree, ",
         "as after merging or aggregating; pass a `tree` that has one for each")
  }
  if (!is.null(species)) {
    labels <- make.unique(c(unique(species), tree$tip.label[-nodes]))
    tree$tip.label[-nodes] <- labels[-seq_along(unique(species))]
    tree$tip.label[nodes] <- species
  }
  tree
}

# Completes the design of a test with what a data object knows: where its species are, and its tree.
complete_design <- function(design, input) {
  object <- input$object
  if (is.null(object)) {
    return(design)
  }
  needs_tree <- catalogue()$statistic[catalogue()$statistic_needs_tree]
  wants_tree <- any(design[["statistic"]] %in% needs_tree,
                    design[["test"]] %in% c("canape", "assembly_test"),
                    !is.null(design[["pool"]]) && startsWith("tree", design[["pool"]]))
  if (wants_tree && !has_relatives(design)) {
    tree <- own_tree(object$left, design[["species"]])
    design <- c(design, fields_of(list(tree = tree), test_readers))
  }
  if (is.null(design[["species"]])) {
    design$species <- object$species
    model <- c(design[["model"]], input$sampler[["model"]])[1]
    if (has_relatives(design)) ask("check_side", species = object$species, model = model)
  }
  design
}

# Returns the labels of the sites. For a data object, one name stands for that column of its
# sample data.
site_labels <- function(groups, object) {
  if (is.null(object) || !is.character(groups) || length(groups) != 1) {
    return(groups)
  }
  left <- object$left
  samples <- switch(object$kind,
    phyloseq = if (!is.null(left)) data.frame(left@sam_data, check.names = FALSE),
    experiment = SummarizedExperiment::colData(left),
    biom = biom_samples(left$columns)
  )
  if (!groups %in% colnames(samples)) {
    fail("`groups` must be a label for each site, or a column of the sample data, not ",
         quoted(groups), "; its columns are: ", toString(colnames(samples)))
  }
  stats::setNames(samples[, groups], rownames(samples))
}

biom_samples <- function(columns) {
  metadata <- lapply(columns, function(column) unlist(column[["metadata"]]))
  fields <- unique(unlist(lapply(metadata, names)))
  if (!is.null(fields)) {
    cells <- unlist(lapply(metadata, function(own) as.character(own)[match(fields, names(own))]))
    matrix(cells, length(columns), byrow = TRUE,
           dimnames = list(vapply(columns, `[[`, "", "id"), fields))
  }
}
