# The Go library is installed beside the glue, which opens it at first use.
folder <- file.path(R_PACKAGE_DIR, paste0("libs", R_ARCH))
dir.create(folder, recursive = TRUE, showWarnings = FALSE)
stopifnot(file.copy(paste0(c("baberuth", "libbaberuth"), SHLIB_EXT), folder, overwrite = TRUE))
if (file.exists("symbols.rds")) file.copy("symbols.rds", folder, overwrite = TRUE)

# The headers are for packages that link to this one. Makevars explains the two places.
module <- if (dir.exists("go/capi")) "go" else "../.."
headers <- file.path(module, "capi", c("baberuth.h", "baberuth_legacy.h", "baberuth_functions.h"))
dir.create(file.path(R_PACKAGE_DIR, "include"), showWarnings = FALSE)
stopifnot(file.copy(headers, file.path(R_PACKAGE_DIR, "include"), overwrite = TRUE))
