# How the report and `verify` treat this study. ../catalogue.py explains the keys.
position: 30
tables:
  model_selection: [Model selection, "Models 1-4 are the paper's: plankton and temperature, plankton, Ricker, Beverton-Holt. Weights marked paper are among those four."]
  estimates: [Maximum-likelihood estimates, "With profile-likelihood intervals. An infinite end is one that the data do not close."]
  posterior: [Bayesian estimates, "Of model 1."]
figures:
  recruitment: [Recruitment by plankton and temperature, "Maximum-likelihood curves: the classical models, then model 1 from two standard deviations below mean temperature to two above."]
watched:
  model_selection: {labels: [model], column: aic, spread: 0.01}
