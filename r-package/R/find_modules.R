#' Find the modules of a web, and each line's role in them
#'
#' Divides the rows and columns into the modules with the highest modularity that the search finds.
#' That is the value of `"modularity"` in [null_test()], or with `abundances` of
#' `"weighted_modularity"`. Random webs have modules too, so test it before you interpret them.
#'
#' @inheritParams babe_ruth
#' @param abundances Whether a link counts by its value, in the search and in `c` and `z`.
#' @param x What `find_modules()` returned.
#' @param kind `plot()` draws the `"matrix"` of the whole web, sorted into outlined modules, or
#'   the `"roles"` of the lines in `x`, on the plane of `c` and `z`.
#' @param ... Graphical arguments.
#' @return A data frame of class `baberuth_modules`, with the attribute `modularity`. It has a row
#'   for each row and column that is not empty:
#'
#' * its `side`, `"row"` or `"column"`, and its `name`;
#' * its `module`, numbered from 1 for the largest;
#' * `c`, which is 0 if its partners are all in one module, and nears 1 as they spread over many;
#' * `z`, its partners in its own module, standardized among that module's lines of its side. It
#'   is 0 if those do not differ.
#' @examples
#' visits <- outer(1:9, 1:12, function(i, j) (i %% 3 == j %% 3) * (i + j) + ((i * j) %% 7 == 1))
#' modules <- find_modules(visits, abundances = TRUE)
#' summary(modules)
#' plot(modules)
#' plot(modules, kind = "roles")
#' @export
find_modules <- function(m, abundances = FALSE, fixed_cells = NULL) {
  one_flag(abundances, "abundances")
  with_input(m, arguments_of(environment()), function(input, context) {
    found <- new_test(input$handle, list(test = "find_modules"), context, input$dimnames)
    release(found$handle)
    names_on <- function(side) line_labels(input, side)[found$name + 1L]
    found$name <- ifelse(found$side == "row", names_on(1), names_on(2))
    # The figure has its own copy of the lines, since the user may sort or drop those of the table.
    web <- found[c("side", "name", "module", grep("^link_", names(found), value = TRUE))]
    about <- c(provenance(found), found[found$settings], list(web = web))
    as_table(found[found$columns], "find_modules", about)
  })
}
