# Turns the dendrograms of cluster analysis into trees.

# As in ape, each tip lies half the height of a merge below it, so two tips are as far apart along
# the branches as cophenetic() says.
clustering_as_phylo <- function(clustering) {
  nodes <- if (inherits(clustering, "dendrogram")) {
    dendrogram_nodes(clustering)
  } else {
    hclust_nodes(stats::as.hclust(clustering))
  }
  child <- which(nodes$parent > 0)
  parent <- nodes$parent[child]
  list(edge = cbind(parent, child), edge.length = (nodes$height[parent] - nodes$height[child]) / 2,
       tip.label = nodes$labels, root.edge = 0)
}

# These return the `parent` of each node, or 0, its `height`, and the `labels` of the tips in turn.
hclust_nodes <- function(clustering) {
  merge <- clustering[["merge"]]
  tips <- NROW(merge) + 1
  if (!is.matrix(merge) || !setequal(merge, c(-seq_len(tips), seq_len(max(tips - 2, 0))))) {
    fail("the tree is malformed: `merge` must join each tip and each earlier cluster once")
  }
  parent <- numeric(2 * tips - 1)
  parent[as.vector(ifelse(merge < 0, -merge, tips + merge))] <- tips + as.vector(row(merge))
  labels <- clustering[["labels"]]
  list(parent = parent, height = c(numeric(tips), clustering[["height"]]),
       labels = if (is.null(labels)) seq_len(tips) else labels)
}

# Recursion would overflow the stack on a deep one, and as.hclust() refuses polytomies.
dendrogram_nodes <- function(dendrogram) {
  level <- list(dendrogram)
  parents <- 0
  levels <- list()
  before <- 0
  while (length(level) > 0) {
    inner <- vapply(level, is.list, NA)
    heights <- vapply(level[inner], function(node) c(attr(node, "height"), NA_real_)[1], 0)
    labels <- vapply(level[!inner], function(tip) as_names(c(attr(tip, "label"), tip)[1]), "")
    # A leaf's own height only says where to draw it.
    levels[[length(levels) + 1]] <- list(parent = parents, labels = labels,
                                         height = replace(numeric(length(level)), inner, heights))
    children <- lapply(level[inner], unclass)
    parents <- rep(before + which(inner), lengths(children))
    before <- before + length(level)
    level <- unlist(children, recursive = FALSE)
  }
  sapply(c("parent", "height", "labels"), function(field) unlist(lapply(levels, `[[`, field)),
         simplify = FALSE)
}
