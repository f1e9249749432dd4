# Calls the user's own statistic. The library judges what it returns.

# Returns the function, the `likeness` of the matrices that it gets, and its `observed` values.
own_statistic <- function(statistic, m, input, context) {
  own <- list(statistic = statistic, likeness = likeness_of(m, input, keep_names_column = FALSE))
  data <- fetch_list(input$handle, NULL, input, own$likeness$sparse, context)[[1]]
  own$observed <- call_own(own, data, "the observed matrix")
  own
}

# Returns a part of a test.
measure_own <- function(sampler, nulls, context, own) {
  values <- map_nulls(sampler, nulls, own$likeness$sparse, context, function(null, i) {
    call_own(own, null, paste("null", plain(i)))
  })
  list(first = nulls$first, count = nulls$count, values = unlist(values, use.names = FALSE))
}

call_own <- function(own, cells, where) {
  m <- in_likeness(cells, own$likeness)
  returned <- withCallingHandlers(own$statistic(m), error = function(cause) {
    fail("the statistic failed on ", where, ": ", conditionMessage(cause))
  })
  if (is.list(returned) && !is.null(returned[["statistic"]])) returned <- returned[["statistic"]]
  values <- as_values(returned)
  observed <- own$observed
  as_before <- length(values) == length(observed) && identical(names(values), names(observed))
  if (as_before && !is.null(observed)) {
    return(values)
  }
  read <- ask("own_values", where = where, returned = describe(returned), values = values,
              names = names(values), observed = observed, observed_names = names(observed))
  if (is.null(observed)) values else read$values
}

# Returns named doubles, or NULL for anything but numbers.
as_values <- function(returned) {
  if (is.null(returned)) {
    return(NA_real_)
  }
  if (is.list(returned) && all(lengths(returned) == 1)) {
    returned <- unlist(lapply(returned, function(item) unname(plain_numbers(item))), FALSE)
  }
  if (is.numeric(returned) || is.logical(returned)) {
    stats::setNames(as.numeric(plain_numbers(returned)), names(returned))
  }
}
