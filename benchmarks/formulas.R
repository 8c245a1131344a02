# Rscript formulas.R rows.csv out.csv: time one formula in glmmTMB, and with AR(1) in nlme.
library(glmmTMB)
library(nlme)
library(splines)
paths <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(paths[1], stringsAsFactors = TRUE)
rows <- transform(rows, y = log(recruits_thousands * spr0_kg / ssb_t), S = ssb_t / 1000)
# Both programs do better on these than on the columns as they are. The likelihood is the same.
rows <- transform(rows, S = S / sd(S), H = log(habitat_km2) - mean(log(habitat_km2)))

fits <- list(
  formula = function() {
    glmmTMB(y ~ bs(temperature_c, df = 4) + S + S:H + (S || stock), rows, dispformula = ~ 0 + stock)
  },
  formula_ar1 = function() {
    lme(y ~ bs(temperature_c, df = 4) + S + S:H, rows, list(stock = pdDiag(~S)),
      corAR1(form = ~ year_class | stock), varIdent(form = ~ 1 | stock),
      method = "ML", control = lmeControl(maxIter = 500, msMaxIter = 500, msMaxEval = 2000)
    )
  }
)
timed <- function(name) {
  loglik <- as.numeric(logLik(fits[[name]]()))
  seconds <- min(replicate(3, system.time(fits[[name]]())[["elapsed"]]))
  data.frame(benchmark = name, seconds, loglik)
}
write.csv(do.call(rbind, lapply(names(fits), timed)), paths[2], row.names = FALSE)
