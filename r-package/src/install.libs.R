# The Go library is installed beside the glue, which opens it at first use.
folder <- file.path(R_PACKAGE_DIR, paste0("libs", R_ARCH))
dir.create(folder, recursive = TRUE, showWarnings = FALSE)
stopifnot(file.copy(paste0(c("baberuth", "libbaberuth"), SHLIB_EXT), folder, overwrite = TRUE))
if (file.exists("symbols.rds")) file.copy("symbols.rds", folder, overwrite = TRUE)
