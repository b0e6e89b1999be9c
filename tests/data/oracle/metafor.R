# Writes metafor.csv: Rscript metafor.R > metafor.csv
suppressMessages(library(metafor))
set.seed(1)
simulated <- function(samples, rows, mean, spread) {
  t(sapply(seq_len(samples), function(i) {
    n <- ceiling(rows * runif(1, 0.2, 1))
    shift <- rnorm(1, mean, spread) / 2
    low <- rbinom(1, n, plogis(shift))
    high <- rbinom(1, n, plogis(-shift))
    c(low, n - low, high, n - high)
  }))
}
cases <- list(
  rbind(c(2507, 2493, 2493, 2507), c(2526, 2474, 2473, 2527), c(4014, 986, 986, 4014), c(4074, 926, 926, 4074)),
  rbind(c(20, 0, 0, 20), c(15, 3, 0, 19), c(0, 14, 12, 1)),
  rbind(c(30, 20, 20, 30), c(31, 20, 20, 30)),
  simulated(2, 100, 1, 1), simulated(5, 60, 0, 0), simulated(6, 400, -0.7, 0), simulated(11, 3000, 0.2, 0.3),
  simulated(12, 1e9, 0.5, 0.1), simulated(40, 200, 0.3, 0.2), simulated(151, 80, -0.1, 0.5)
)
cat("cells,q,log_p,i_squared,tau_squared,odds_ratio,low,high\n")
for (cells in cases) {
  fit <- rma(measure = "OR", ai = cells[, 1], bi = cells[, 2], ci = cells[, 3], di = cells[, 4],
             add = 0.5, to = "all", method = "DL", test = "knha")
  log_p <- pchisq(fit$QE, fit$k - 1, lower.tail = FALSE, log.p = TRUE)
  figures <- c(fit$QE, log_p, fit$I2 / 100, fit$tau2, exp(c(fit$beta, fit$ci.lb, fit$ci.ub)))
  cat(paste(sprintf("%.0f", t(cells)), collapse = " "), sprintf("%.15g", figures), sep = ",")
  cat("\n")
}
