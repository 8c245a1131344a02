# Simulates r_stocks.csv, and fits it with nlme and glmmTMB into r_fits.csv. Run it in this folder.
library(nlme)
library(glmmTMB)
library(splines)

set.seed(23)
one_stock <- function(k) {
  year <- (1980 + k %% 4):(2012 - k %% 3)
  n <- length(year)
  red <- function(phi) sqrt(1 - phi^2) * as.numeric(arima.sim(list(ar = phi), n))
  habitat <- round(exp(rnorm(1, 11, 0.5)))
  temperature <- round(3 + k / 2 + 0.9 * red(0.4), 2)
  salinity <- round(34 + rnorm(1, 0, 0.4) + 0.3 * red(0.5), 2)
  ssb_t <- round(habitat * exp(0.8 * red(0.7)))
  alpha <- 2 + rnorm(1, 0, 0.5) - 0.03 * (temperature - 5)^2 + rnorm(1, 0.4, 0.5) * (salinity - 34)
  y <- alpha - log(1 + ssb_t / habitat / exp(rnorm(1, 0, 0.7))) + runif(1, 0.25, 0.5) * red(0.4)
  y <- y + shared[as.character(year)] + cumsum(rnorm(n, 0, 0.08))
  data.frame(
    stock = sprintf("SIMULATED %02d", k), region = c("east", "north", "west")[1 + k %% 3],
    year_class = year, ssb_t, recruits_thousands = round(ssb_t * exp(y)), temperature,
    habitat, salinity
  )
}
shared <- setNames(rnorm(40, 0, 0.2), 1980:2019)
d <- do.call(rbind, lapply(1:12, one_stock))
d <- d[-c(10, 11, 50, 130, 131, 132, 250), ]
write.csv(d, "r_stocks.csv", row.names = FALSE, quote = FALSE)

d <- transform(d, y = log(recruits_thousands / ssb_t), S = ssb_t / 1000, year = year_class)
d$stock <- factor(d$stock)
d$anomaly_t <- d$temperature - ave(d$temperature, d$stock)
d$mean_t <- ave(d$temperature, d$stock)
d$anomaly_s <- d$salinity - ave(d$salinity, d$stock)
d$lag_s <- d$salinity[match(paste(d$stock, d$year - 1), paste(d$stock, d$year))]
d$region_year <- paste(d$region, d$year)
# A walk's steps: one column a year, which is 1 from that year on, and 0 up to the stock's first.
steps <- outer(d$year, 1981:2012, ">=") & outer(ave(d$year, d$stock, FUN = min), 1981:2012, "<")
d$steps <- steps * 1

control <- lmeControl(maxIter = 500, msMaxIter = 500, msMaxEval = 2000, allow.n.lt.q = TRUE)
by_nlme <- function(fixed, random = ~S, data = d, method = "ML", ar1 = FALSE, sds = TRUE) {
  lme(
    fixed, data, list(stock = if (is.list(random)) pdBlocked(random) else pdDiag(random)),
    if (ar1) corAR1(form = ~ year | stock), if (sds) varIdent(form = ~ 1 | stock),
    method = method, control = control
  )
}
by_glmmtmb <- function(formula) glmmTMB(formula, d, dispformula = ~ 0 + stock)
lagged <- d[!is.na(d$lag_s), ]

# Each has gadid's flags, the fit, and a term to compare under its names in gadid and in R.
cases <- list(
  list("--alpha 'temperature + salinity'", by_nlme(y ~ temperature + salinity + S), "salinity"),
  list("--alpha 'bs(temperature, df=4)'", by_nlme(y ~ bs(temperature, df = 4) + S),
       "bs(temperature, df=4)[3]", "bs(temperature, df = 4)3"),
  list("--alpha 'ns(temperature, df=3) + region'", by_nlme(y ~ ns(temperature, df = 3) + region + S),
       "ns(temperature, df=3)[2]", "ns(temperature, df = 3)2"),
  list("--alpha 'poly(temperature, 3)' --reml", by_nlme(y ~ poly(temperature, 3) + S, method = "REML"),
       "poly(temperature, 3)[2]", "poly(temperature, 3)2"),
  list("--alpha 'region * salinity'", by_nlme(y ~ region * salinity + S),
       "region[west]:salinity", "regionwest:salinity"),
  list("--alpha 'region:temperature + I(year >= 1995)' --common-variance",
       by_nlme(y ~ region:temperature + I(year >= 1995) + S, sds = FALSE),
       "region[east]:temperature", "regioneast:temperature"),
  list("--alpha 'anomaly(temperature) + stock_mean(temperature)'", by_nlme(y ~ anomaly_t + mean_t + S),
       "stock_mean(temperature)", "mean_t"),
  list("--alpha 'salinity + lag(salinity, 1)'", by_nlme(y ~ salinity + lag_s + S, data = lagged),
       "lag(salinity, 1)", "lag_s"),
  list("--alpha 'I(2 * temperature^2 + 1)' --beta 'log(habitat) + salinity'",
       by_nlme(y ~ I(2 * temperature^2 + 1) + S + S:log(habitat) + S:salinity),
       "log(habitat)", "S:log(habitat)"),
  list("--alpha 'anomaly(salinity) + (anomaly(salinity) || stock)'",
       by_glmmtmb(y ~ anomaly_s + S + (anomaly_s + S || stock)), "anomaly(salinity)", "anomaly_s"),
  list("--alpha 'temperature + (anomaly(salinity) || stock)'",
       by_glmmtmb(y ~ temperature + S + (anomaly_s + S || stock)), "temperature"),
  list("--alpha 'temperature * salinity' --ar1", by_nlme(y ~ temperature * salinity + S, ar1 = TRUE),
       "temperature:salinity"),
  list("--alpha 'lag(salinity, 1)' --beta region --ar1 --reml",
       by_nlme(y ~ lag_s + S + S:region, data = lagged, method = "REML", ar1 = TRUE),
       "lag(salinity, 1)", "lag_s"),
  list("--alpha salinity --shared-years",
       by_glmmtmb(y ~ salinity + S + (S || stock) + (1 | region_year)), "salinity"),
  list("--alpha salinity --drift --ar1",
       by_nlme(y ~ salinity + S, list(pdDiag(~S), pdIdent(~ steps - 1)), ar1 = TRUE), "salinity"),
  list("--alpha salinity --beta 'log(habitat)' --curve beverton_holt --common-variance",
       nlme(y ~ a - log(1 + ssb_t * exp(-b)), d, list(a ~ salinity, b ~ log(habitat)),
            list(stock = pdDiag(a + b ~ 1)), start = c(-10, 0.35, 0, 1),
            control = nlmeControl(msMaxIter = 500, pnlsTol = 0.1)),
       "salinity", "a.salinity")
)
records <- lapply(cases, function(case) {
  fit <- case[[2]]
  is_tmb <- inherits(fit, "glmmTMB")
  estimates <- if (is_tmb) fixef(fit)$cond else fixef(fit)
  covariance <- if (is_tmb) vcov(fit)$cond else vcov(fit)
  name <- case[[length(case)]]
  data.frame(
    flags = case[[1]], program = if (is_tmb) "glmmTMB" else "nlme", n = nobs(fit),
    loglik = round(as.numeric(logLik(fit)), 4), parameters = attr(logLik(fit), "df"),
    term = case[[3]], estimate = signif(estimates[[name]], 6),
    se = signif(sqrt(covariance[name, name]), 6)
  )
})
write.csv(do.call(rbind, records), "r_fits.csv", row.names = FALSE)
