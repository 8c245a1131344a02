# How the report and `verify` treat this study. ../catalogue.py explains the keys.
position: 30
tables:
  model_selection: [Model selection, "Models 1-4 are the paper's: plankton and temperature, plankton, Ricker, Beverton-Holt. Weights marked paper are among those four."]
  estimates: [Maximum-likelihood estimates, "With profile-likelihood intervals. An infinite end is one that the data do not close."]
  posterior: [Bayesian estimates, "Of model 1."]
figures:
  recruitment: [Recruitment by plankton and temperature, "(a, b) Model 1 at the 10% and 90% points of each covariate, on a log scale: maximum-likelihood curves in Bayesian 95% intervals. (c) Plankton adds to temperature only if model 1 is clearly ahead of the other two models with temperature."]
watched:
  model_selection: {labels: [model], column: aic, spread: 0.01}
