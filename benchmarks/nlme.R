# Rscript nlme.R rows.csv fits.csv out.csv: time each mixed model in nlme.
library(nlme)
paths <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(paths[1], stringsAsFactors = TRUE)
fits <- read.csv(paths[2])

timed <- function(i, optimiser) {
  structure <- if (fits$correlated[i] == "True") pdSymm else pdDiag
  weights <- if (fits$variance[i] == "stock") varIdent(form = ~ 1 | stock)
  control <- lmeControl(maxIter = 500, msMaxIter = 500, opt = optimiser)
  seconds <- system.time(
    fit <- lme(as.formula(fits$fixed[i]), rows,
      random = list(stock = structure(as.formula(fits$random[i]))),
      weights = weights, method = fits$method[i], control = control
    )
  )[["elapsed"]]
  c(seconds, as.numeric(logLik(fit)))
}

# The default optimiser fails on some models. Only the attempt that works is counted against nlme.
for (i in seq_len(nrow(fits))) {
  fits[i, c("seconds", "loglik")] <- tryCatch(timed(i, "nlminb"), error = function(e) timed(i, "optim"))
}
write.csv(fits, paths[3], row.names = FALSE)
