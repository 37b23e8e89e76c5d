// Counts, extremes, sums and histograms.
