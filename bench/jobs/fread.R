# The trips in a process of their own: trips INPUT [check].
args <- commandArgs(trailingOnly = TRUE)
trips <- data.table::fread(args[2], showProgress = FALSE)
if (length(args) > 2) {
  figures <- with(trips, c(nrow(trips), sum(passengers, na.rm = TRUE), sum(total), sum(!is.na(passengers)), max(as.numeric(dropoff))))
  cat(sprintf("%.17g", figures), "\n")
}
