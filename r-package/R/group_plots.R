# Draws the results that have a value for each group of sites.

# fit_names() for the foot of a panel. Names that have room lie flat.
fit_groups <- function(groups) {
  names <- fit_names(groups, along = 1)
  widest <- max(graphics::strwidth(names$labels, "inches"))
  if (widest * length(groups) > 0.45 * graphics::par("fin")[1]) {
    return(c(names, las = 2))
  }
  list(labels = names$labels, size = graphics::par("cex"), margin = graphics::par("csi"), las = 1)
}

# `shares` has those of every process in one group, then in the next.
plot_stacked_bars <- function(shares, groups, ...) {
  words <- ask("_group_figures")
  names <- fit_groups(if (is.null(groups)) words$whole else groups)
  line <- graphics::par("csi")
  key_size <- min(0.8, 0.3 * graphics::par("fin")[1] /
                    max(graphics::strwidth(words$processes, "inches")))
  key <- max(graphics::strwidth(words$processes, "inches", cex = key_size)) + 2.5 * line
  old <- graphics::par(mai = c(names$margin + line, 4.5 * line, 2 * line, key))
  on.exit(graphics::par(old))
  bars <- utils::modifyList(list(
    height = matrix(100 * shares, length(words$processes)), col = colours_for("processes"),
    border = "white", ylim = c(0, 100), las = 1, ylab = words$share_label
  ), list(...))
  write_names(names, 1, do.call(graphics::barplot, bars), las = names$las)
  graphics::legend("left", legend = rev(words$processes), inset = 1, bty = "n", cex = key_size,
                   fill = rev(rep_len(bars$col, length(words$processes))), border = NA, xpd = TRUE)
}

plot_intervals <- function(x, ...) {
  words <- ask("_group_figures")
  names <- fit_groups(x$group)
  line <- graphics::par("csi")
  old <- graphics::par(mai = c(names$margin + 2 * line, c(4.5, 2, 1) * line))
  on.exit(graphics::par(old))
  at <- seq_len(nrow(x))
  draw_with(graphics::plot, list(
    x = at, y = x$nst, xlim = range(at) + c(-0.5, 0.5), ylim = 0:1, xaxt = "n", xlab = "", las = 1,
    ylab = words$ratio_label, type = "n"
  ), ...)
  graphics::abline(h = words$even, lty = 2, col = "grey45")
  graphics::segments(at, x$nst_low, y1 = x$nst_high, col = "grey25", lwd = 2)
  graphics::points(at, x$nst, pch = 19, cex = 1.3, col = colours_for("accent"))
  write_names(names, 1, at, las = names$las)
  write_caption(words$ratio_caption, graphics::par("mar")[1] - 1.2, FALSE)
}
