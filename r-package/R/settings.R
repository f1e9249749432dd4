# Turns the options that say how to draw into settings for the library.

# Returns those that were given. `shape` has the `dim` and `dimnames` of the matrix, and
# for a data frame which `rows` and `cols` were kept.
settings_from <- function(options, shape, context) {
  checks <- list(
    method = function(method) one_string(method, "method"),
    steps = function(steps) whole_number(steps, "steps"),
    strata = function(labels) strata_from(labels, 1, shape, context),
    column_strata = function(labels) strata_from(labels, 2, shape, context),
    seed = function(seed) whole_number(seed, "seed", lowest = 0)
  )
  given <- Filter(function(name) !is.null(options[[name]]), names(checks))
  Map(function(check, value) check(value), checks[given], options[given])
}

# Two draws, since 32 bits would repeat within a long loop.
draw_seed <- function() sum(floor(stats::runif(2) * 2^24) * c(2^24, 1))

# Returns the stratum of each row (side 1) or column (side 2).
strata_from <- function(labels, side, shape, context) {
  if (!is.atomic(labels)) {
    fail("`", c("strata", "column_strata")[side], "` must be a vector with a label for each ",
         c("row", "column")[side], ", not ", describe(labels))
  }
  # A matrix of one column, such as scores() or as.matrix() gives, has its names there.
  if (is.matrix(labels) && min(dim(labels)) == 1) labels <- drop(labels)
  need_methods(labels)
  keys <- if (inherits(labels, "integer64")) as.character(labels) else labels
  codes <- replace(match(keys, unique(keys)), is.na(labels), -1L)
  kept <- as.raw(shape[[c("rows", "cols")[side]]])
  core(c_match_strata, codes, names(labels), kept, side, shape[["dim"]], shape$dimnames,
       context = context)
}
