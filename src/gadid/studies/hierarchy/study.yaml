# How the report and `verify` treat each model of `hierarchy.models`. ../catalogue.py explains the keys.
position: 15
tables:
  equation: [Equation, "With the estimates in place. u and v are each stock's own effects."]
  coefficients: [Coefficients, "The terms that all stocks share. The p-values of a mixed fit trust its account of how years and stocks hang together."]
  models: [Fit and comparisons, "This model and any that it is set against, on the same year classes. Quote p surrogate where there is one."]
  spreads: [Variation, "The SD among stocks of each random term, and the serial terms."]
  stock_parameters: [Each stock's parameters, "Alpha and beta are means over the stock's own years. Extrapolated: beta lies outside its observed SSB."]
  priors: [Priors, "An intercept's prior is for its value where the other terms are at their means."]
  convergence: [Convergence, "The worst R-hat and effective sample sizes over all parameters."]
  effect_curves: [Effects, "The values behind the figure of effects."]
  model_residuals: [Residuals, "Of log(R·SPR/S). An innovation is what AR(1) leaves of a residual, in its own SDs."]
  autocorrelation: [Autocorrelation, "Of the innovations, by lag."]
figures:
  effects: [Effects, "Alpha and beta over the range of each of their inputs."]
  residual_checks: [Residual checks, "If the model is right, its standardised residuals are independent and normal."]
watched:
  coefficients: {labels: [part, term], column: estimate, spread: [lower95, upper95]}
