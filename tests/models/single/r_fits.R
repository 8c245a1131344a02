# Rscript r_fits.R: R's fits of the simulated series in r_series.csv, which are kept in r_fits.csv.
library(nlme)
series <- read.csv("r_series.csv")
forms <- list(
  ricker = list(y ~ la + log(s) - b * s + k * x, c(la = 1.4, b = 0.3, k = 0)),
  beverton_holt = list(y ~ la + log(s) - log(1 + b * s) + k * x, c(la = 1.8, b = 1, k = 0)),
  shepherd = list(y ~ la + log(s) - log(1 + (b * s)^c) + k * x, c(la = 1.1, b = 0.4, c = 2, k = 0)),
  hockey_stick = list(y ~ la + log(pmin(s, b)) + k * x, c(la = 0.7, b = 2, k = 0)),
  constant = list(y ~ la + k * x, c(la = 1.4, k = 0))
)
results <- NULL
for (name in names(forms)) {
  # Both are in units of 10,000, which these optimisers need.
  rows <- transform(subset(series, curve == name), s = ssb_t / 1e4, x = x - mean(x))
  rows$y <- log(rows$recruits_thousands / 1e4)
  plain <- nls(forms[[name]][[1]], rows, forms[[name]][[2]])
  serial <- corAR1(form = ~year_class)
  ar1 <- switch(name,
    ricker = gls(I(y - log(s)) ~ I(-s) + x, rows, serial, method = "ML"),
    constant = gls(y ~ x, rows, serial, method = "ML"),
    gnls(forms[[name]][[1]], rows, start = coef(plain), correlation = serial,
      control = gnlsControl(nlsTol = 0.01, tolerance = 1e-9, msTol = 1e-12))
  )
  # R's profiling stops at the hockey stick's corners.
  limits <- if (name == "hockey_stick") matrix(NA, 3, 2) else suppressMessages(confint(plain))
  phi <- coef(ar1$modelStruct$corStruct, unconstrained = FALSE)
  results <- rbind(results,
    data.frame(curve = name, ar1 = FALSE, parameter = names(coef(plain)), estimate = coef(plain),
      lower = limits[, 1], upper = limits[, 2], loglik = c(logLik(plain))),
    data.frame(curve = name, ar1 = TRUE, parameter = c(names(coef(plain)), "phi"),
      estimate = c(coef(ar1), phi), lower = NA, upper = NA, loglik = c(logLik(ar1)))
  )
}
write.csv(results, "r_fits.csv", row.names = FALSE, quote = FALSE)
