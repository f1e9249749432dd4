# Calls the user's own statistic. The library judges what it returns.

# Returns the function, the `template` of the matrices that it gets, the parts of each that it is
# called on, if any, and what it gave as `observed`.
own_statistic <- function(statistic, m, input, plan, context) {
  own <- list(statistic = statistic, template = template_of(m, input, keep_names_column = FALSE),
              parts = parts_of(plan))
  data <- fetch_list(input$handle, NULL, input, own$template$sparse, context)[[1]]
  c(own, list(observed = call_own(rebuild(data, own$template), NULL, own)))
}

# Returns the `rows` and `columns` of each group that is measured by itself.
parts_of <- function(plan) {
  lines <- function(all, counts) split(all + 1L, rep(seq_along(counts), counts))
  if (!is.null(plan$call_groups)) {
    Map(list, group = plan$call_groups, rows = lines(plan$call_rows, plan$call_row_counts),
        columns = lines(plan$call_columns, plan$call_column_counts))
  }
}

# Returns the `values` on null `number`, or on the data if that is NULL. Unless they are laid out
# like those on the data, it also has the fields of their `layout`.
call_own <- function(m, number, own) {
  returned <- lapply(if (is.null(own$parts)) list(NULL) else own$parts, function(part) {
    if (!is.null(part)) m <- part_of(m, part$rows, part$columns)
    withCallingHandlers(own$statistic(m), error = function(cause) {
      fail("the statistic failed on ",
           if (is.null(number)) "the observed matrix" else paste("null", plain(number)),
           if (!is.null(part)) paste(", in group", quoted(part$group)), ": ",
           conditionMessage(cause))
    })
  })
  # A short cut for the usual case, since taking a value apart can cost more than the statistic.
  outline <- lapply(returned, plain_outline)
  if (identical(outline, own$observed$outline)) {
    return(list(values = as.numeric(unlist(returned, FALSE, FALSE))))
  }
  read <- take_apart(returned)
  is_usual <- !is.null(read$values) && identical(read$layout, own$observed$layout)
  list(values = read$values, layout = if (!is_usual) read$layout,
       outline = if (all(lengths(outline) > 0)) outline)
}

# Returns all that says how plain numbers are laid out, and NULL for anything else.
plain_outline <- function(x) {
  if ((is.numeric(x) || is.logical(x)) && (!is.object(x) || inherits(x, "dist"))) {
    list(length(x), attributes(x))
  }
}

# Returns a function that adds to a test what call_own() returned, null after null from `first`.
# Results with the usual layout are passed on together, so end with a call with no result.
value_adder <- function(test, own, first) {
  held <- vector("list", ask("room", cells = length(own$observed$values))$batch)
  count <- 0
  send <- function(values, layout, nulls) {
    core(c_add_values, test$handle, null_range(first, nulls), c(list(values = values), layout))
    first <<- first + nulls
  }
  function(result = NULL) {
    is_usual <- !is.null(result) && is.null(result$layout)
    if (is_usual) {
      count <<- count + 1
      held[[count]] <<- result$values
    }
    if (count == length(held) || count > 0 && !is_usual) {
      send(unlist(held[seq_len(count)]), own$observed$layout, count)
      count <<- 0
    }
    if (!is.null(result$layout)) send(result$values, result$layout, 1)
  }
}
