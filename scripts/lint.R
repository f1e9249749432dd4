# Lints all the R code. The package must be installed, so that lintr knows its functions.
options(lintr.linter_file = normalizePath("r-package/.lintr"))
library(testthat)
files <- list.files(c("r-package", "bench", "scripts", "site"), "[.](R|Rmd)$",
                    full.names = TRUE, recursive = TRUE)
found <- Filter(length, lapply(files, lintr::lint))
invisible(lapply(found, print))
quit(status = length(found) > 0)
