# Usage: Rscript mgcv.R DESIGN.csv line|ring|map|point
# Fits the training rows with bam, each coefficient a smooth function of the vertex. Prints the number
# of features that it used, and then a prediction for each held-out row.
suppressPackageStartupMessages(library(mgcv))
arguments <- commandArgs(trailingOnly = TRUE)
shape <- arguments[2]
design <- read.csv(arguments[1], colClasses = "numeric")
training <- design[design$held == 0, ]

# The levels of a text add up to the intercept, so keep only independent columns.
features <- grep("^x", names(design), value = TRUE)
pivoted <- qr(cbind(1, as.matrix(training[features])), tol = 1e-5)
features <- features[sort(head(pivoted$pivot, pivoted$rank))[-1] - 1]

# The size of each basis. The slopes share about 300 coefficients, which keeps bam quick.
vertices <- max(design$vertex) + 1
rows <- nrow(training)
count <- max(1, length(features))
if (shape == "map") {
  sizes <- 2 * c(min(50, rows %/% 8), max(5, min(8, 150 %/% count, rows %/% (4 * count))))
  smooths <- sprintf("s(east, north, k = %d", pmin(sizes, vertices - 4))
} else {
  sizes <- c(30, max(5, min(16, 300 %/% count)))
  spline <- if (shape == "ring") "cc" else "cr"
  smooths <- sprintf("s(vertex, bs = '%s', k = %d", spline, pmin(sizes, vertices - 1))
}
varying <- c(sprintf("%s)", smooths[1]), sprintf("%s, by = %s)", smooths[2], features))

model <- suppressWarnings(bam(
  reformulate(if (shape == "point") features else varying, response = "y"),
  data = training, weights = weight, discrete = TRUE,
  knots = if (shape == "ring") list(vertex = c(0, vertices))
))
writeLines(format(c(length(features), predict(model, design[design$held == 1, ])), digits = 10))
