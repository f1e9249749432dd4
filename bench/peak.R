# The bytes by which some work raises the process's peak memory, or with `whole` that peak.
# It needs Linux.
extra_peak <- function(work, whole = FALSE) {
  memory <- function(field) {
    status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status") else ""
    as.numeric(gsub("\\D", "", grep(field, status, value = TRUE)))[1] * 1024
  }
  gc()
  if (file.exists("/proc/self/clear_refs")) cat("5", file = "/proc/self/clear_refs")
  before <- if (whole) 0 else memory("VmRSS")
  force(work)
  memory("VmHWM") - before
}
