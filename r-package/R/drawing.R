# What all plots share.

colours_for <- function(use) ask("colours")[[use]]

colour_scale <- function(use, steps = 255) grDevices::colorRampPalette(colours_for(use))(steps)

# Lets the user's graphical arguments override ours.
draw_with <- function(draw, defaults, ...) do.call(draw, utils::modifyList(defaults, list(...)))

# Returns the settings to restore. A single panel leaves the user's layout alone. Several get
# space beneath them for the lines of a `caption`, which write_caption() fills.
use_panels <- function(count, caption = NULL) {
  if (count > 1) {
    old <- graphics::par("mfrow", "oma", "cex") # a new layout changes the size of the type
    graphics::par(mfrow = rev(grDevices::n2mfrow(count)), oma = c(1.2 * length(caption), 0, 0, 0))
    old
  }
}

write_caption <- function(caption, line = 0, outer = TRUE) {
  if (length(caption) > 0) {
    width <- if (outer) graphics::par("din")[1] else graphics::par("fin")[1]
    widest <- max(graphics::strwidth(caption, "inches", cex = 1 / graphics::par("cex")))
    size <- 0.75 * min(1, width / widest)
    graphics::mtext(caption, 1, line + seq_along(caption) - 1, outer, cex = size)
  }
}

# Shrinks a title that is wider than its panel.
write_title <- function(text, line) {
  size <- graphics::par("cex.main")
  room <- graphics::par("pin")[1] + 2 * graphics::par("mai")[4]
  width <- max(0, graphics::strwidth(c(text, ""), "inches", cex = size, font = 2))
  graphics::title(text, line = line, cex.main = size * min(1, 0.95 * room / width))
}

labels_of <- function(names) ask("labels", names = decoded(as_names(names)))$labels

# Fits names along a side of the next panel. Returns their `labels`, the `size` of their type, and
# the `margin` that they take, in inches. That is at most a third of the panel, so it always fits.
# They run `along` the panel's width (1) or height (2), or else the shorter of the two.
fit_names <- function(names, along = 1:2) {
  labels <- labels_of(names)
  panel <- min(graphics::par("fin"))
  widest <- max(0, graphics::strwidth(labels, "inches", cex = 1 / graphics::par("cex")))
  type_height <- graphics::par("ps") / 72
  side <- 0.6 * min(graphics::par("fin")[along]) # about what the margins leave
  size <- min(0.75, side / length(labels) / type_height, 0.3 * panel / widest)
  list(labels = labels, size = size, margin = size * widest + 0.03 * panel)
}

write_names <- function(names, side, at, shown = seq_along(at), las = 2) {
  if (length(names$labels) > 0) {
    graphics::mtext(names$labels[shown], side, 0.2, at = at, las = las, cex = names$size)
  }
}

# Draws shades, given row after row, with the first row on top. The picture spans `size` rows and
# columns of the data, however many `pixels` it has.
draw_shades <- function(shades, pixels, size, defaults, ...) {
  edges <- function(side) seq(0.5, size[side] + 0.5, length.out = pixels[side] + 1)
  as_raster <- prod(pixels) > 10000 && # too many for a shape each
    identical(grDevices::dev.capabilities("rasterImage")$rasterImage, "yes")
  draw_with(graphics::image, utils::modifyList(list(
    x = edges(2), y = edges(1), z = matrix(shades, pixels[2]), ylim = c(size[1] + 0.5, 0.5),
    axes = FALSE, xlab = "", ylab = "", useRaster = as_raster
  ), defaults), ...)
}
