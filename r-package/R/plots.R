accent <- "#b2182b"

# More would hide the colours of a large map.
most_dots <- 1000

# Lets the user's graphical arguments override ours.
draw_with <- function(draw, defaults, ...) do.call(draw, utils::modifyList(defaults, list(...)))

# Returns the settings to restore. A single panel leaves the user's layout alone.
use_panels <- function(count) {
  if (count > 1) graphics::par(mfrow = rev(grDevices::n2mfrow(min(count, 9))))
}

#' @export
plot.baberuth_test <- function(x, ...) {
  old <- use_panels(length(x$observed))
  on.exit(graphics::par(old))
  for (k in seq_along(x$observed)) {
    finite <- is.finite(x$simulated[, k])
    values <- x$simulated[finite, k]
    if (length(values) == 0) {
      graphics::plot.new()
      graphics::title(paste(names(x$observed)[k], "is undefined"))
      next
    }
    bins <- graphics::hist(values, breaks = min(30, length(unique(values))), plot = FALSE)
    if (!is.null(x$weights)) { # the bins hold the values in ascending order
      below <- c(0, cumsum(x$weights[finite][order(values)]))
      bins$counts <- diff(below[1 + c(0, cumsum(bins$counts))])
    }
    draw_with(graphics::plot, list(
      x = bins, xlim = range(bins$breaks, x$observed[[k]], finite = TRUE), col = "grey65",
      border = "grey65", xlab = names(x$observed)[k], ylab = "Nulls",
      main = sprintf("SES = %.2f, p = %.3g", x$ses[[k]], x$p_value[[k]])
    ), ...)
    graphics::abline(v = x$observed[[k]], col = accent, lwd = 2)
    graphics::mtext("observed", at = x$observed[[k]], col = accent, cex = 0.8)
  }
  invisible(x)
}

#' @export
plot.baberuth_trace <- function(x, ...) {
  old <- use_panels(2)
  on.exit(graphics::par(old))
  labels <- c(perturbation = "Cells changed (%)", checkerboards = "Checkerboard units")
  for (name in names(labels)) {
    draw_with(graphics::matplot, list(
      x = unique(x$step), y = do.call(cbind, split(x[[name]], x$chain)), type = "l", lty = 1,
      col = "grey40", xlab = "Steps", ylab = labels[[name]]
    ), ...)
    graphics::abline(v = attr(x, "steps"), col = accent, lty = 2)
    graphics::mtext("chosen length", at = attr(x, "steps"), col = accent, cex = 0.8)
  }
  invisible(x)
}

#' @export
plot.baberuth_pairs <- function(x, ...) {
  layout <- pair_places(x$species_1, x$species_2)
  plot_pair_map(x, layout, "Co-occurrence of species pairs", c("apart", "together"), ...)
  invisible(x)
}

#' @export
plot.baberuth_beta <- function(x, ...) {
  tested <- unique(x$statistic)
  if (length(tested) == 0) fail("there are no pairs to plot")
  old <- use_panels(length(tested))
  on.exit(graphics::par(old))
  for (statistic in tested) {
    part <- lapply(x, `[`, rows_of_statistic(x, statistic))
    layout <- pair_places(part$site_1, part$site_2, attr(x, "sites"))
    plot_pair_map(part, layout, paste("Sites by", statistic), c("alike", "different"), ...)
  }
  invisible(x)
}

# `meanings` are those of a low and a high effect size.
plot_pair_map <- function(pairs, layout, title, meanings, ...) {
  if (length(pairs$ses) == 0) fail("there are no pairs to plot")
  at <- seq_along(layout$labels)
  both_ways <- rbind(layout$places, layout$places[, 2:1])
  ses <- matrix(NA_real_, length(at), length(at))
  limit <- max(abs(pairs$ses[is.finite(pairs$ses)]), 2)
  ses[both_ways] <- pmin(pmax(pairs$ses, -limit), limit) # an infinite SES gets the deepest colour
  size <- max(0.3, min(0.9, 30 / length(at)))
  room <- min(10, 1.5 + 0.55 * size * max(nchar(layout$labels)))
  old <- graphics::par(mar = c(room, room, 4, 1))
  on.exit(graphics::par(old))
  passed <- which(rep(pmin(pairs$p_less_adjusted, pairs$p_greater_adjusted) <= 0.05, 2))
  crowded <- length(at) > 200
  dots_fit <- !crowded || length(passed) <= 2 * most_dots
  draw_with(graphics::image, list(
    x = at, y = at, z = ses, zlim = c(-limit, limit), ylim = c(length(at) + 0.5, 0.5),
    col = grDevices::hcl.colors(51, "Blue-Red 3"), axes = FALSE, xlab = "", ylab = "",
    main = title, useRaster = crowded
  ), ...)
  graphics::mtext(cex = 0.7, line = 0.4, sprintf(
    "SES from %.1f (blue, %s) to %.1f (red, %s)%s", -limit, meanings[1], limit, meanings[2],
    if (dots_fit) "; dots: adjusted p <= 0.05" else ""
  ))
  for (side in 1:2) graphics::axis(side, at, layout$labels, las = 2, cex.axis = size, tick = FALSE)
  if (dots_fit) {
    graphics::points(both_ways[passed, , drop = FALSE], pch = 21, bg = "white", cex = size)
  }
  graphics::box()
}
