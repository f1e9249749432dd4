# Declares the options, and turns them into the fields of the library's records.
#
# A reader takes an option's value and its name. It returns the value of the field of that name, or
# a list of several fields.

optional <- function(read) function(value, name) if (!is.null(value)) read(value, name)

# As in match.arg, a choice that was left as the list in the signature is the library's default. A
# caller may pass on the shorter list of an earlier release.
choice_of <- function(...) {
  choices <- c(...)
  function(value, name) {
    if (length(value) < 2 || !identical(value, choices[seq_along(value)])) one_string(value, name)
  }
}

read_abundances <- function(value, name) {
  is_string <- is.character(value) && length(value) == 1 && !is.na(value)
  if (!is_string && !isTRUE(value) && !isFALSE(value)) {
    fail("`abundances` must be true, false or one string, not ", describe(value))
  }
  value
}

# The library matches the labels to the lines.
read_labels <- function(labels, name) {
  if (!is.atomic(labels)) {
    fail("`", name, "` must be a vector with a label for each ",
         switch(name, strata = "row", column_strata = "column", bins = "species", "site"),
         ", not ", describe(labels))
  }
  labels <- plain_labels(labels)
  levels <- label_levels(labels)
  codes <- replace(match(labels, levels) - 1L, is.na(labels), -1L)
  stats::setNames(list(codes, names(labels), decoded(as_names(levels))),
                  paste0(name, c("", "_names", "_levels")))
}

plain_labels <- function(labels) {
  # A matrix of one column, such as scores() or as.matrix() gives, has its names there.
  if (is.matrix(labels) && min(dim(labels)) == 1) labels <- drop(labels)
  need_methods(labels)
  if (inherits(labels, "integer64")) labels <- stats::setNames(as.character(labels), names(labels))
  labels
}

# Returns each label once, in the order of a factor's levels or else of first appearance.
label_levels <- function(labels) {
  labels <- plain_labels(labels)
  levels <- unname(labels[!duplicated(as.vector(labels))])
  if (is.factor(levels)) droplevels(sort(levels)) else levels
}

read_among <- function(value, name) {
  if (is.factor(value)) value <- as.character(value)
  if (!is.character(value) && !is.numeric(value) && !is.logical(value) || anyNA(value)) {
    fail("`among` must be the names, the positions or flags of species, with none missing, not ",
         describe(value))
  }
  if (is.logical(value)) list(among_flags = value) else plain_numbers(value)
}

read_bins <- function(value, name) {
  is_size <- length(value) == 1 && is.null(names(value))
  if (is_size && !is.numeric(value)) {
    fail("`bins` must label the species, or be the least size of a bin, such as 24; not ",
         describe(value))
  }
  if (is_size) list(bin_size = whole_number(value, name)) else read_labels(value, name)
}

# The options that say how to draw. The first four are needed to load the matrix.
sampling_readers <- lapply(FUN = optional, list(
  model = one_string, abundances = read_abundances, fixed_cells = mask_fields,
  probabilities = probability_fields,
  seed = function(value, name) whole_number(value, name, lowest = 0),
  method = one_string, steps = whole_number, strata = read_labels, column_strata = read_labels
))
read_species <- choice_of("columns", "rows")
loading_readers <- c(sampling_readers[1:4], species = optional(read_species))
# A test is told these in the user's own words, and a sampler remembers them for its tests.
asked_readers <- loading_readers[c("model", "abundances", "species")]

# The options of tests.
test_readers <- list(
  n = whole_number, adjust = one_string, species = read_species,
  alternative = choice_of("two.sided", "less", "greater"),
  pool = choice_of("matrix", "tree", "group"), among = optional(read_among),
  bins = optional(read_bins),
  tree = optional(function(value, name) tree_fields(value)),
  distances = optional(function(value, name) distance_fields(value)),
  traits = optional(function(value, name) trait_fields(value)), axes = whole_number
)

run_options <- c("threads", "progress")

# Returns the fields for those of the arguments that have one of these readers.
fields_of <- function(arguments, readers) {
  fields <- list()
  for (name in names(picked(arguments, names(readers)))) {
    read <- readers[[name]](arguments[[name]], name)
    if (is.list(read)) fields <- c(fields, read) else fields[[name]] <- read
  }
  fields
}

# Describes the matrix's lines, to which the library matches labels, masks and trees.
line_fields <- function(input) {
  list(row_names = input$dimnames[[1]], column_names = input$dimnames[[2]],
       row_kept = input[["rows"]], column_kept = input[["cols"]], count_from = 1)
}

# Returns the arguments of the call that has this frame. Its `...` may hold the sampling options.
arguments_of <- function(frame, dots = c(names(sampling_readers), run_options)) {
  c(sapply(ls(frame), get, envir = frame, simplify = FALSE),
    if (exists("...", frame, inherits = FALSE)) check_dots(eval(quote(list(...)), frame), dots))
}

# Turns the options that say how to run into a context for core().
run_context <- function(options) {
  threads <- options[["threads"]]
  if (is.null(threads)) threads <- getOption("baberuth.threads")
  progress <- options[["progress"]]
  if (is.null(progress)) progress <- interactive()
  new_context(
    if (is.null(threads)) 0L else whole_number(threads, "threads", highest = 1024),
    if (one_flag(progress, "progress")) progress_bar()
  )
}

# Two draws, since 32 bits would repeat within a long loop.
draw_seed <- function() sum(floor(stats::runif(2) * 2^24) * c(2^24, 1))
