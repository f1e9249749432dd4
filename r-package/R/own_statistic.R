# Calls the user's own statistic. The library judges what it returns.

# Returns the function and the `template` of the matrices that it gets. From its call on the data
# come the `observed` values, their `names`, and the `layouts` and `attributes` behind those.
own_statistic <- function(statistic, m, input, context) {
  own <- list(statistic = statistic, template = template_of(m, input, keep_names_column = FALSE))
  data <- fetch_list(input$handle, NULL, input, own$template$sparse, context)[[1]]
  c(own, call_own(own, data, "the observed matrix"))
}

# Returns a part of a test.
measure_own <- function(sampler, nulls, context, own) {
  values <- map_nulls(sampler, nulls, own$template$sparse, context, function(null, i) {
    call_own(own, null, paste("null", plain(i)))$observed
  })
  list(first = nulls$first, count = nulls$count, values = unlist(values))
}

# Returns the values `observed` on these cells, in the order of those on the data.
call_own <- function(own, cells, where) {
  m <- rebuild(cells, own$template)
  returned <- withCallingHandlers(own$statistic(m), error = function(cause) {
    fail("the statistic failed on ", where, ": ", conditionMessage(cause))
  })
  if (is_like_observed(returned, own)) {
    return(list(observed = as.numeric(returned)))
  }
  pieces <- pieces_of(returned)
  values <- values_in(pieces)
  layouts <- lapply(pieces, `[[`, "layout")
  if (!is.null(values) && identical(layouts, own$layouts)) {
    return(list(observed = values))
  }
  names <- if (!is.null(values)) names_from(layouts)
  read <- ask("own_values", where = where, returned = describe(returned), values = values,
              names = names, observed = own$observed, observed_names = own$names)
  list(observed = read$values, names = names, layouts = layouts,
       is_plain = is_plain(returned), attributes = attributes(returned))
}

is_plain <- function(x) !is.object(x) && (is.numeric(x) || is.logical(x))

# A short cut for the usual case, since taking a value apart can cost more than a simple statistic.
is_like_observed <- function(returned, own) {
  isTRUE(own$is_plain) && is_plain(returned) && length(returned) == length(own$observed) &&
    identical(attributes(returned), own$attributes)
}
