# Times one call of the R package on a file of doubles, column after column.
# Arguments: file, X columns, Y columns, R*, and Rmax or NA. Prints seconds, tables tested, and the holistic p.
arguments <- commandArgs(trailingOnly = TRUE)
numbers <- suppressWarnings(as.integer(arguments[2:5]))
values <- matrix(readBin(arguments[1], "double", file.size(arguments[1]) / 8), ncol = numbers[1] + numbers[2])
x <- values[, seq_len(numbers[1]), drop = FALSE]
y <- values[, numbers[1] + seq_len(numbers[2]), drop = FALSE]
finest <- if (is.na(numbers[4])) NULL else numbers[4]
library(MultiFit)
time <- system.time(fit <- MultiFIT(x = x, y = y, R_star = numbers[3], R_max = finest))
# The package lists tables that were too small to test, with no p-value.
tested <- sum(sapply(fit$all, function(resolution) sum(!is.na(resolution$pv))))
cat(sprintf("%.3f %d %.17g\n", time[["elapsed"]], tested, fit$p.values.holistic[["H"]]))
