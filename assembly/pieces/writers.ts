// Cells as JSON Lines and CSV.
