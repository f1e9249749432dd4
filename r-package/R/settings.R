# Turns the options that say how to draw into settings for the library.

# Returns those that were given. `shape` has the `dim` and `dimnames` of the matrix, and
# for a data frame which `rows` and `cols` were kept.
settings_from <- function(options, shape, context) {
  settings <- c(model_settings(options), list(
    method = if (!is.null(options$method)) one_string(options$method, "method"),
    steps = if (!is.null(options$steps)) whole_number(options$steps, "steps"),
    strata = strata_from(options$strata, 1, shape, context),
    column_strata = strata_from(options$column_strata, 2, shape, context),
    seed = if (!is.null(options$seed)) whole_number(options$seed, "seed", lowest = 0)
  ))
  settings[lengths(settings) > 0]
}

# Returns those that decide whether the data's values are kept.
model_settings <- function(options) {
  abundances <- options$abundances
  if (!is.null(abundances) && !isTRUE(abundances) && !isFALSE(abundances)) {
    if (!is.character(abundances) || length(abundances) != 1 || is.na(abundances)) {
      fail("`abundances` must be true, false or one string, not ", describe(abundances))
    }
  }
  list(model = if (!is.null(options$model)) one_string(options$model, "model"),
       abundances = abundances)
}

# Two draws, since 32 bits would repeat within a long loop.
draw_seed <- function() sum(floor(stats::runif(2) * 2^24) * c(2^24, 1))

# Returns the stratum of each row (side 1) or column (side 2).
strata_from <- function(labels, side, shape, context) {
  if (is.null(labels)) {
    return(NULL)
  }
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
