# Checks that arguments have a type which the library can take.

largest_whole <- 2^53

describe <- function(value) {
  if (is.atomic(value) && length(value) == 1 && !is.object(value)) {
    return(if (is.character(value)) encodeString(value, quote = '"') else format(value))
  }
  sprintf("a %s of length %d", class(value)[1], length(value))
}

are_whole <- function(values, lowest, highest) {
  is.numeric(values) && !anyNA(values) &&
    all(values == trunc(values) & values >= lowest & values <= highest)
}

whole_number <- function(value, name, lowest = 1, highest = largest_whole) {
  if (length(value) != 1 || !are_whole(value, lowest, highest)) {
    fail("`", name, "` must be a whole number from ", lowest, " to ", plain(highest),
         ", not ", describe(value))
  }
  as.numeric(value)
}

# An R matrix or array can have no more than this along one side.
null_count <- function(n) {
  n <- whole_number(n, "n")
  if (n > .Machine$integer.max) {
    check_memory("statistics", n, 24)
    whole_number(n, "n", highest = .Machine$integer.max)
  }
  n
}

one_string <- function(value, name) {
  if (!is.character(value) || length(value) != 1 || is.na(value)) {
    fail("`", name, "` must be one string, not ", describe(value))
  }
  value
}

# Like match.arg, with an error that names the argument.
one_of <- function(value, name, choices) {
  if (identical(value, choices)) {
    return(choices[1])
  }
  chosen <- choices[pmatch(one_string(value, name), choices)]
  if (is.na(chosen)) {
    fail("`", name, "` must be one of ", toString(paste0('"', choices, '"')),
         ", not ", describe(value))
  }
  chosen
}

species_side <- function(species) one_of(species, "species", c("columns", "rows"))

check_dots <- function(given, allowed) {
  labels <- if (is.null(names(given))) character(length(given)) else names(given)
  wrong <- c(setdiff(labels, allowed), labels[duplicated(labels)])
  if (length(wrong) > 0) {
    fail(if (nzchar(wrong[1])) paste0("unknown or repeated option `", wrong[1], "`")
         else "options must be named", "; the options are ", toString(allowed))
  }
  given
}

run_options <- c("threads", "progress")
sampling_options <- c("seed", "method", "steps", "strata", run_options)

# Turns the options that say how to run into a context for core().
run_context <- function(options) {
  threads <- options[["threads"]]
  if (is.null(threads)) threads <- getOption("baberuth.threads")
  progress <- options[["progress"]]
  if (is.null(progress)) progress <- interactive()
  if (!isTRUE(progress) && !isFALSE(progress)) {
    fail("`progress` must be TRUE or FALSE, not ", describe(progress))
  }
  new_context(
    if (is.null(threads)) 0L else whole_number(threads, "threads", highest = 1024),
    if (progress) progress_bar()
  )
}

# Two draws, since 32 bits would repeat within a long loop.
seed_from <- function(seed) {
  if (is.null(seed)) {
    return(sum(floor(stats::runif(2) * 2^24) * c(2^24, 1)))
  }
  whole_number(seed, "seed", lowest = 0)
}

# Strata may also label the rows of a table before its blank ones were dropped.
strata_from <- function(strata, kept_rows) {
  if (is.null(strata)) {
    return(NULL)
  }
  if (!is.atomic(strata)) {
    fail("`strata` must be a vector with a label for each row, not ", describe(strata))
  }
  if (!is.null(kept_rows) && length(strata) == length(kept_rows)) strata <- strata[kept_rows]
  if (anyNA(strata)) {
    fail("`strata` must not have missing labels, but the label of row ",
         which(is.na(strata))[1], " is missing")
  }
  match(strata, unique(strata))
}
