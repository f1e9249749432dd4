#' Test each pair of species for co-occurrence
#'
#' Compares the sites that each pair shares with the number in `n` nulls. A small
#' `p_greater` marks a pair that meets more than its totals explain, and a small
#' `p_less` one that meets less. Each tail is adjusted over all pairs, so halve the
#' level for a two-sided test.
#'
#' @inheritParams null_test
#' @param adjust `"BH"`, `"BY"`, `"holm"`, `"hochberg"`, `"bonferroni"` or `"none"`,
#'   as in [p.adjust()]. No p-value can be under 1 / (n + 1), so many pairs need a
#'   large `n`; a warning says when it is too small.
#' @return A data frame of class `baberuth_pairs`, with a row for each pair:
#'   `species_1`, `species_2`, the `observed` shared sites, the null `mean` and `sd`,
#'   `ses`, `p_less`, `p_greater`, `p_less_adjusted` and `p_greater_adjusted`.
#'   The SES is infinite if the nulls all agree and the data differs. `plot()` draws it
#'   as a heat map.
#' @examples
#' m <- outer(1:30, 1:6, function(i, j) (i <= 15) == (j <= 3) | (i + j) %% 7 == 0)
#' pairs <- pair_test(m, n = 9999, seed = 1)
#' pairs[pairs$p_greater_adjusted < 0.05, ]
#' plot(pairs)
#' @export
pair_test <- function(m, n = 999, species = c("columns", "rows"), adjust = "BH",
                      cluster = NULL, ..., column_strata = NULL) {
  options <- sampling_dots(list(...), column_strata)
  species <- species_side(species)
  n <- whole_number(n, "n")
  with_test_input(m, options, function(input, context) {
    side <- match(species, c("rows", "columns"))
    pairs <- choose(input[["dim"]][side], 2)
    check_memory("pairs", pairs, 300 + 32 * length(cluster))
    core(c_summarize_pairs, input$handle, numeric(), 0, species, one_string(adjust, "adjust"))
    sampler <- open_sampler(input, options, context)
    on.exit(close_sampler(sampler))
    tally <- Reduce(`+`, run_in_parts(sampler, n, cluster, context, tally_pairs, species, pairs))
    fields <- core(c_summarize_pairs, input$handle, tally, n, species, adjust, context = context)
    labels <- input$dimnames[[side]]
    if (is.null(labels)) labels <- seq_len(input[["dim"]][side])
    columns <- lapply(seq_len(nrow(fields)), function(k) fields[k, ])
    columns[1:2] <- lapply(columns[1:2], function(positions) labels[positions + 1])
    attributes(columns) <- c(provenance(sampler), list(
      names = c("species_1", "species_2", "observed", "mean", "sd", "ses", "p_less", "p_greater",
                "p_less_adjusted", "p_greater_adjusted"),
      row.names = .set_row_names(pairs), class = c("baberuth_pairs", "data.frame"),
      n = n, adjust = adjust
    ))
    columns
  })
}

tally_pairs <- function(sampler, nulls, context, species, pairs) {
  core(c_tally_pairs, sampler_handle(sampler, context), nulls, species, pairs, context = context)
}

#' @export
print.baberuth_pairs <- function(x, digits = 3, ...) {
  about <- attributes(x)
  if (!is.null(about[["seed"]])) { # selecting columns drops the attributes
    cat("Pairwise co-occurrence with fixed row and column totals\n", plain(about[["n"]]),
        ' nulls, adjustment "', about$adjust, '"\n', describe_chain(about), "\n",
        "Of ", nrow(x), " pairs, ", sum(x$p_greater_adjusted <= 0.05), " meet more and ",
        sum(x$p_less_adjusted <= 0.05), " meet less than expected (adjusted p <= 0.05)\n\n",
        sep = "")
  }
  print(as.data.frame(x), digits = digits, ...)
  invisible(x)
}
