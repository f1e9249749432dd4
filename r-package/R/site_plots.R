# More names would overlap.
most_site_names <- 60

#' @export
plot.baberuth_sites <- function(x, ...) {
  tested <- unique(x$statistic)
  if (length(tested) == 0) fail("there are no sites to plot")
  old <- use_panels(length(tested))
  on.exit(graphics::par(old))
  for (statistic in tested) plot_effects(lapply(x, `[`, x$statistic == statistic), statistic, ...)
  invisible(x)
}

plot_effects <- function(sites, statistic, ...) {
  at <- seq_along(sites$ses)
  named <- length(at) <= most_site_names
  names <- fit_names(sites$site[named])
  line <- graphics::par("csi")
  old <- list(mar = graphics::par("mar"))
  on.exit(graphics::par(old))
  graphics::par(mai = c(if (named) names$margin + line else 4 * line, c(4, 4, 1) * line))
  accent <- colours_for("accent")
  limit <- 1.05 * max(abs(sites$ses[is.finite(sites$ses)]), 2)
  passed <- pmin(sites$p_less_adjusted, sites$p_greater_adjusted) <= 0.05
  draw_with(graphics::plot, list(
    x = at, y = pmin(pmax(sites$ses, -limit), limit), # an infinite SES goes to the edge
    ylim = c(-limit, limit), pch = ifelse(passed, 19, 1), col = ifelse(passed, accent, "grey45"),
    cex = if (named) 1 else 0.4, xaxt = if (named) "n" else "s",
    xlab = if (named) "" else "Site, in the order of the data", ylab = "SES", main = statistic
  ), ...)
  graphics::abline(h = 0, col = "grey45", lty = 2)
  graphics::mtext("filled: adjusted p <= 0.05", cex = 0.7, line = 0.4)
  write_names(names, 1, at)
}

#' @rdname canape
#' @export
plot.baberuth_canape <- function(x, coordinates, ...) {
  if (missing(coordinates)) fail("give the sites' places as `coordinates`: plot(result, xy)")
  if (NROW(x$endemism) == 0) fail("there are no sites to plot")
  if (is.data.frame(coordinates)) coordinates <- frame_as_matrix(coordinates, "coordinates", 2)
  rows <- ask("coordinates", sites = as.character(x$site), names = rownames(coordinates),
              rows = NROW(coordinates), columns = NCOL(coordinates) * is.numeric(coordinates))
  places <- coordinates[rows$positions + 1, , drop = FALSE]
  if (!all(is.finite(places))) fail("`coordinates` must not be missing or infinite")
  old <- graphics::par(mar = c(4, 4, 3, 11))
  on.exit(graphics::par(old))
  axes <- labels_of(c(colnames(places), "x", "y"))
  draw_with(graphics::plot, list(x = places[, 1], y = places[, 2], type = "n", asp = 1,
                                 xlab = axes[1], ylab = axes[2], main = "Centres of endemism"), ...)
  # Squares about the size of the cells of a grid, with the rarer classes on top.
  endemism_colours <- colours_for("endemism")
  classes <- factor(x$endemism, colours_for("endemism_classes"))
  counts <- table(classes)
  layers <- order(counts[classes], decreasing = TRUE)
  graphics::points(places[layers, , drop = FALSE], pch = 15,
                   col = endemism_colours[classes[layers]],
                   cex = min(2.5, 7 * min(graphics::par("pin")) / sqrt(nrow(places))))
  graphics::legend("left", legend = sprintf("%s (%d)", names(counts), counts), inset = 1.01,
                   fill = endemism_colours, bty = "n", cex = 0.8, xpd = TRUE)
  invisible(x)
}
