# Usage: Rscript mgcv.R DESIGN.csv line|ring|map|point gaussian|binomial|poisson lines|curves
# Fits the training rows with bam, each coefficient a smooth function of the vertex. Prints the number
# of features that it used, and then a prediction for each held-out row. With curves, each number also
# gets a curve, and so does each part of a date that the design has.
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

# The curves share about 150 coefficients. A number with few values stays a line.
distinct <- function(names) vapply(names, function(name) length(unique(training[[name]])), 0)
numbers <- if (arguments[4] == "curves") features[distinct(features) >= 10] else character()
bends <- max(4, min(10, min(150, rows %/% 4) %/% max(1, length(numbers))))
curves <- sprintf("s(%s, bs = 'cr', k = %d)", numbers, bends)

# A part of a date that has all its values goes round.
periods <- c(weekday = 7, month = 12, hour = 24, trend = Inf)
parts <- intersect(names(periods), names(design))
parts <- parts[distinct(parts) >= 4]
seasons <- parts[distinct(parts) == periods[parts]]
calendar <- sprintf(
  "s(%s, bs = '%s', k = %d)", parts, ifelse(parts %in% seasons, "cc", "cr"), pmin(12, distinct(parts))
)
knots <- lapply(as.list(periods[seasons]), function(period) c(0, period))
if (shape == "ring") knots$vertex <- c(0, vertices)

terms <- c(
  if (shape == "point") setdiff(features, numbers) else varying, curves, calendar,
  if ("exposure" %in% names(design)) "offset(log(exposure))"
)
model <- suppressWarnings(bam(
  reformulate(terms, response = "y"),
  family = get(arguments[3])(), data = training, weights = weight, discrete = TRUE,
  knots = if (length(knots) > 0) knots
))
predictions <- predict(model, design[design$held == 1, ], type = "response")
writeLines(format(c(length(features) + length(parts), predictions), digits = 15))
