# The trips in a process of their own: trips INPUT [check]. figures.js says what a check prints.
args <- commandArgs(trailingOnly = TRUE)
trips <- data.table::fread(args[2], colClasses = c(pickup = "POSIXct", dropoff = "POSIXct"), showProgress = FALSE)
figures_of <- function(column) {
  values <- column[!is.na(column)]
  if (is.character(values)) return(length(values))
  numbers <- as.numeric(values)
  if (inherits(values, "POSIXct")) c(length(values), range(numbers) * 1000) else c(length(values), range(numbers), sum(numbers))
}
if (length(args) > 2) {
  figures <- c(nrow(trips), unlist(lapply(trips, figures_of)))
  cat("[", paste(sprintf("%.17g", figures), collapse = ","), "]\n")
}
