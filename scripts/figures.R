# Draws the figures of the README and of docs/results.md, with the calls that those pages show.
library(baberuth)
data(dune, package = "vegan")
meadows <- dune > 0

draw <- function(name, width, height, x) {
  file <- file.path("docs/figures", paste0(name, ".svg"))
  svglite::svglite(file, width, height, pointsize = 10)
  plot(x)
  grDevices::dev.off()
  # The font that was found here may be missing where the page is read.
  writeLines(gsub('font-family: "[^"]*"', "font-family: sans-serif", readLines(file)), file)
}

draw("null-test", 7.5, 2.8, null_test(meadows, c("c_score", "nodf"), seed = 1))
draw("pairs", 5.5, 5.5, pair_test(meadows, adjust = "westfall_young", seed = 1))
draw("nulls", 6.5, 5.5, null_sampler(meadows, seed = 1))
