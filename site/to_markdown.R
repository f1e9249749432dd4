# Prints one of the R package's help pages, or its vignette, as Markdown.
# Usage: Rscript to_markdown.R FILE

tagged <- function(page, tag) {
  parts <- Filter(function(part) attr(part, "Rd_tag") == tag, page)
  vapply(parts, function(part) paste(unlist(part), collapse = ""), "")
}

# Maps each topic to its Rd file, which Sphinx then checks as it does any link.
topic_files <- function(folder) {
  unlist(lapply(list.files(folder, "[.]Rd$"), function(file) {
    topics <- tagged(tools::parse_Rd(file.path(folder, file)), "\\alias")
    stats::setNames(rep(file, length(topics)), topics)
  }))
}

help_page <- function(path) {
  options(warn = 2) # R only warns of a link to an unknown topic
  page <- tools::parse_Rd(path, encoding = "UTF-8")
  html <- paste(collapse = "\n", utils::capture.output(tools::Rd2HTML(
    page, package = "baberuth", Links = topic_files(dirname(path)),
    Links2 = tools::findHTMLlinks(level = 1)
  )))
  heading <- paste0("<h1>", toString(tagged(page, "\\alias")), "</h1><p>\\1.</p>")
  edits <- list(
    c("^.*?<h2[^>]*>(.*?)</h2>", heading), # in place of R's header
    c("<hr ?/?><div.*$", ""), # its footer
    c("<(/?)h3>", "<\\1h2>"),
    c("<table>\\s*(<tr>.*?</tr>)", "<table><thead>\\1</thead>"), # Rd's tables mark no header
    c("<tr>\\s*<td[^>]*>\\s*</td>\\s*</tr>", ""), # and end in an empty row
    c('<a href="../../(?!baberuth/)[^>]*>(.*?)</a>', "\\1"), # other packages are not on the site
    # Markdown has no links in code, and no paragraphs in a table's cells.
    c("<code>(<a [^>]*>)([^<]*)</a></code>", "\\1<code>\\2</code></a>"),
    c("</p>\\s*<p>(?=((?!<td).)*?</td>)", " ")
  )
  for (edit in edits) html <- gsub(paste0("(?s)", edit[1]), edit[2], html, perl = TRUE)
  markdown <- system2("pandoc", c("--from=html", "--to=gfm-raw_html", "--wrap=none"),
                      input = html, stdout = TRUE)
  if (!is.null(attr(markdown, "status")) || "[TABLE]" %in% markdown) {
    stop("pandoc could not convert ", path, "; does an argument's text hold a list or a table?")
  }
  markdown
}

vignette_page <- function(path) {
  knitr::opts_knit$set(upload.fun = knitr::image_uri)
  knitr::opts_chunk$set(error = FALSE, fig.path = file.path(tempdir(), ""))
  knitr::knit(text = readLines(path), quiet = TRUE, envir = new.env())
}

path <- commandArgs(TRUE)
writeLines(if (endsWith(path, ".Rd")) help_page(path) else vignette_page(path))
