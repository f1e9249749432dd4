# Returns each string that a plot draws, in order.
drawn_text <- function(code, ...) {
  file <- withr::local_tempfile(fileext = ".pdf")
  withr::with_pdf(file, compress = FALSE, useKerning = FALSE, encoding = "ISOLatin1", ..., code = {
    before <- graphics::par("mar", "oma", "mfrow", "pty", "cex")
    expect_silent(code)
    expect_equal(graphics::par(names(before)), before)
  })
  lines <- iconv(readLines(file, warn = FALSE, skipNul = TRUE), "latin1", "UTF-8")
  strings <- sub("^.* Tm \\((.*)\\) Tj$", "\\1", grep("Tj$", lines, value = TRUE))
  gsub("\\", "", strings, fixed = TRUE)
}
