# How the report and `verify` treat this study. ../catalogue.py explains the keys.
position: 10
tables:
  stocks: [Stocks, "Each stock's SPR at F = 0, habitat area and years, with the lag-1 autocorrelation of log(R/S)."]
  missing_years: [Years of the paper that are missing, "The year classes of the 2010 paper's Table 1 that these assessments or temperatures do not reach."]
  temperature_series: [Measured temperature series, "Each stock's candidates, and the one chosen: inside its area, then in spring, then nearest the layer. Its values are moved by the shift, and a gap gets intercept + slope × proxy."]
  temperature_test: [Tests of temperature, "Each mixed model against the same one with no temperature. Quote p surrogate: it ranks the real temperatures among 999 that are like them. Nominal false alarms is the share of those in which the usual test finds an effect. Warm slope is the change of alpha for each °C at 8 °C."]
  held_out: [Year classes that the paper never saw, "The reference model, fitted only to each stock's year classes after its last in dataset paper."]
  temperature_slopes: [Within and between stocks, "The change of alpha for each °C in the reference model. Cold, middle and warm are thirds of the stocks, each with its own slope within stocks."]
  temperature_error: [Error in temperature, "The share of a true slope that each reading of temperature would show, if the errors of the measured series and of the proxy are independent. A share above 1 suggests that the proxy damps real swings, and then less is lost than the other rows say."]
  calibration: [False alarms of the tests, "The share of simulated sets of recruits, with no effect of temperature, in which each test finds one at the 5% level."]
  temperature_products: [Temperature's effect under each product, "From mixed models with one response for all stocks. An optimum is given only with an effect, and a peak that is more likely than not inside the observed temperatures."]
  habitat_effect: [Habitat's effect under other areas and stocks, "Mixed models. A power of 1 means that beta is in proportion to area."]
  mixed_models: [Mixed models, "Log-likelihood and AIC by ML and REML. Boundary names any random effect whose variance is estimated as zero. Each ML fit without serial terms is repeated by statsmodels."]
  likelihood_ratio_tests: [Likelihood-ratio tests, "Each model against one nested in it: by REML where only variances differ, otherwise by ML."]
  bayesian_models: [Bayesian models, "DIC and leave-one-out log density (elpd), each with its distance from the best model. High k counts rows whose Pareto k makes their leave-one-out estimate unreliable. Step se is the standard error of the change in DIC from the row above."]
  parameters: [Species-level parameters, "Of the final Bayesian model. Beta's terms are those of log(beta / geometric mean SSB)."]
  alpha: [Alpha by stock, "Mean, lowest and highest alpha over each stock's years, and its change under warming. Extrapolated: the warmed mean lies outside the stock's observed temperatures. Change log is in log units, and recruits change percent is the change in recruits per spawner. Change percent is the paper's percentage of alpha itself, kept only for comparison with its Table 3."]
  beta: [Beta by stock, "The SSB of peak recruitment (Ricker) or of half the maximum (Beverton-Holt)."]
  k_eq: [Equilibrium biomass, "K_eq, where recruits just replace spawners with no fishing, at each stock's mean temperature, with its range over the years and its change under warming."]
  k_max: [Maximum recruitment, "K_max in replacement spawners at each stock's mean temperature, with its range over the years and its change under warming."]
  single_stock: [Single-stock fits, "Least squares on each stock alone. Status labels a fit that has no biological meaning."]
  complete_pooling: [Complete pooling, "One Ricker curve for all stocks."]
  pooling: [Shrinkage, "Own weight is the share of a stock's alpha that rests on its own data. Precision and squares ratios are single-stock over hierarchical."]
  agreement: [Mixed and Bayesian estimates, "Each stock's terms from the two fitters."]
  predictive_checks: [Posterior predictive checks, "A p-value near 0 or 1 marks a feature of the residuals that the model does not produce."]
  sensitivity: [Sensitivity of the temperature effect, "The likelihood-ratio test of temperature and its estimates, from mixed models, as each choice is varied and each stock left out. Whole-area and surface temperature are variants of the proxy."]
figures:
  map: [Stock areas and habitat, "FAO areas of each stock, and the sea floor within its habitat depths."]
  areas: [Each stock's habitat, "The sea floor within each stock's areas and depths. A correction, where there is one, serves only the table of habitat's effect."]
  series: [The data, "SSB, recruits and temperature by year class, each standardised within its stock."]
  temperature: [Where temperature comes from, "A series that is not of spring gives only its anomalies, about the proxy's level. A filled year is predicted from the proxy."]
  temperature_products: [Productivity under each temperature product, "Mixed models, with 95% intervals. Trust only what the panels share."]
  residual_sd: [Residual variation, "Each stock's residual standard deviation against the length of its series."]
  alpha_temperature: [Alpha and temperature, "(a) The species' alpha, as median and 95% interval, in the paper's model and, where it is sampled, in the reference model (AR(1), drift and shared years). Compare their shapes, not their heights. Ticks mark observed temperatures. (b) Each stock in the paper's model, numbered from cold to warm. A stock rises or falls if the 95% interval of its change over its own temperatures excludes zero."]
  warming: [Effect of warming, "In the paper's model: change in alpha, in log units (−0.7 halves recruits per spawner), and in maximum recruitment, in percent. Symbols show how far the warmed temperature is extrapolated."]
  intercepts: [Productivity at a common temperature, "The differences among stocks that temperature leaves unexplained, from the warmest stock to the coldest."]
  slopes: [Temperature terms by stock, "From the warmest stock to the coldest."]
  slope_pooling: [Pooling of the temperature terms, "A ratio far from 1 means that the hierarchy overrules the stock's own estimate."]
  beta_habitat: [Beta and habitat, "Density dependence against habitat area, its pooling, and beta per unit area. Numbers are the stocks of panel (d)."]
  capacity_per_area: [Carrying capacity per unit area, "At each stock's mean temperature."]
  precision: [Gain from the hierarchy, "Uncertainty and error against single-stock Ricker fits with no temperature."]
  curves: [Stock-recruit curves, "Median recruitment in replacement spawners. Bands show the uncertainty of the curve, not the scatter of year classes."]
  survival_and_alpha: [Survival and alpha by year, "How much of the change in survival temperature accounts for."]
  mixed_against_bayesian: [The two fitters compared, "Each stock's mixed estimate against its Bayesian median and 95% interval. The fitters differ by design in 1/beta, which only the mixed model lets be negative. That axis is linear near zero and logarithmic beyond."]
  residuals: [Residuals, "Of the final model, against normal quantiles and against what might explain them."]
  predictive_checks: [Posterior predictive checks, "Features of each stock's residuals against those of data drawn from the fitted model."]
  sensitivity: [Sensitivity of the temperature effect, "Mixed-model estimates as each choice is varied and each stock left out."]
  single_curves: [Each stock alone, "Least-squares curves with no temperature. A fit with no biological meaning is labelled."]
watched:
  single_stock: {labels: [stock, curve, temperature], column: sigma, spread: 1.0e-5}
  mixed_models: {labels: [model, method], column: loglik, spread: 0.01}
  parameters: {labels: [parameter], column: estimate, spread: [lower, upper]}
  temperature_test: {labels: [model], column: ratio, spread: 0.02}
  bayesian_models: {labels: [model], column: habitat_r2, spread: [habitat_r2_lower, habitat_r2_upper]}
  alpha: {labels: [stock], column: mean, spread: [mean_lower, mean_upper]}
