# Calls the user's own statistic. The library judges what it returns.

# Returns the function and the `template` of the matrices that it gets. From its call on the data
# come the `observed` values, their `names`, and the `layouts` that gave those names.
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

# Returns the values `observed` on these cells, in the order of the data's.
call_own <- function(own, cells, where) {
  m <- rebuild(cells, own$template)
  returned <- withCallingHandlers(own$statistic(m), error = function(cause) {
    fail("the statistic failed on ", where, ": ", conditionMessage(cause))
  })
  pieces <- pieces_of(returned)
  values <- values_in(pieces)
  layouts <- lapply(pieces, `[[`, "layout")
  if (!is.null(values) && identical(layouts, own$layouts)) {
    return(list(observed = values))
  }
  names <- if (!is.null(values)) names_from(layouts)
  read <- ask("own_values", where = where, returned = describe(returned), values = values,
              names = names, observed = own$observed, observed_names = own$names)
  list(observed = read$values, names = names, layouts = layouts)
}
