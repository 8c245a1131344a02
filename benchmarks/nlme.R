# Rscript nlme.R rows.csv fits.csv out.csv: time each mixed model in nlme.
library(nlme)
paths <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(paths[1], stringsAsFactors = TRUE)
fits <- read.csv(paths[2])
control <- lmeControl(maxIter = 500, msMaxIter = 500, msMaxEval = 2000)

for (i in seq_len(nrow(fits))) {
  structure <- if (fits$correlated[i] == "True") pdSymm else pdDiag
  weights <- if (fits$variance[i] == "stock") varIdent(form = ~ 1 | stock)
  fits$seconds[i] <- system.time(
    fit <- lme(as.formula(fits$fixed[i]), rows,
      random = list(stock = structure(as.formula(fits$random[i]))),
      weights = weights, method = fits$method[i], control = control
    )
  )[["elapsed"]]
  fits$loglik[i] <- as.numeric(logLik(fit))
}
write.csv(fits, paths[3], row.names = FALSE)
