#' Use the nulls in vegan
#'
#' `babe_ruth_commsim()` is a null model for `vegan::oecosimu()` and
#' `vegan::nullmodel()`. Its nulls are well mixed and need no `burnin` or `thin`.
#' `as_permat()` converts nulls for code that expects `vegan::permatswap()`.
#'
#' @inheritParams babe_ruth
#' @param ... The sampling options of [babe_ruth()]. Without `seed`, each batch
#'   draws a seed from R's generator. With one, each batch continues where the last
#'   ended, so make a new model to repeat a run.
#' @param nulls What [babe_ruth()] or [draw_nulls()] returned.
#' @return A `commsim`, or a `permat` object.
#' @examplesIf requireNamespace("vegan", quietly = TRUE)
#' data(sipoo, package = "vegan")
#' vegan::oecosimu(sipoo, vegan::nestedchecker, babe_ruth_commsim(), nsimul = 99)
#' summary(as_permat(babe_ruth(sipoo, 99)))
#' @export
babe_ruth_commsim <- function(..., column_strata = NULL) {
  options <- sampling_dots(list(...), column_strata)
  if (!requireNamespace("vegan", quietly = TRUE)) fail("babe_ruth_commsim() needs vegan")
  drawn <- 0
  simulate <- function(x, n, ...) {
    with_input(x, options, function(input, context) {
      check_room(n, input, sparse = FALSE)
      sampler <- open_sampler(input, options, context)
      on.exit(close_sampler(sampler))
      nulls <- fetch_array(sampler$cache$handle, null_range(drawn + 1, n), input, context)
      if (!is.null(options$seed)) drawn <<- drawn + n
      nulls
    })
  }
  vegan::commsim("babe_ruth", simulate, binary = TRUE, isSeq = FALSE, mode = "integer")
}

#' @rdname babe_ruth_commsim
#' @export
as_permat <- function(nulls) {
  if (!inherits(nulls, "baberuth_nulls")) {
    fail("`nulls` must come from babe_ruth() or draw_nulls(), not be ", describe(nulls))
  }
  observed <- as.matrix(attr(nulls, "data"))
  perm <- if (is.list(nulls)) {
    lapply(nulls, as.matrix)
  } else {
    one_null <- function(k) array(nulls[, , k], dim(observed), dimnames(observed))
    lapply(seq_len(dim(nulls)[3]), one_null)
  }
  strata <- attr(nulls, "strata")
  result <- list(call = match.call(), orig = observed + 0, perm = perm)
  attributes(result) <- list(
    names = names(result), mtype = "prab", ptype = "swap", method = "babe_ruth", fixedmar = "both",
    times = length(perm), shuffle = NA, is.strat = !is.null(strata),
    strata = if (is.null(strata)) 1 else strata, burnin = 0, thin = 1,
    class = c("permatswap", "permat")
  )
  result
}
