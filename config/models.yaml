# Model descriptions, the ladder that each species climbs, and priors. README.md explains each key.
version: 1

models:
  MR.1: {variance: common, correlated: true}
  MR.2: {variance: common}
  MR.3: {}
  MR3.HL: {habitat: linear}
  MR3.HQ: {habitat: quadratic}
  MR3.HQ.TAL: {habitat: quadratic, alpha_temperature: linear}
  MR3.HQ.TAQ: {habitat: quadratic, alpha_temperature: quadratic}
  MR3.HQ.TBL: {habitat: quadratic, beta_temperature: linear}
  MR3.HQ.TBQ: {habitat: quadratic, beta_temperature: quadratic}
  MR3.HQ.TAQ.RS: &cod_final {habitat: quadratic, alpha_temperature: quadratic, random_slopes: true}
  MR3.HQ.AC: {habitat: quadratic, lagged_survival: true}
  MR3.HQ.TAQ.AC: {habitat: quadratic, alpha_temperature: quadratic, lagged_survival: true}
  MR3.HL.r: {habitat: linear, stocks: low_autocorrelation}
  MR3.HL.TAL.r: {habitat: linear, alpha_temperature: linear, stocks: low_autocorrelation}
  BR3.HQ.TAQ.RS: *cod_final

ladders:
  cod:
    mixed:
      - MR.1
      - MR.2
      - MR.3
      - MR3.HL
      - MR3.HQ
      - MR3.HQ.TAL
      - MR3.HQ.TAQ
      - MR3.HQ.TBL
      - MR3.HQ.TBQ
      - MR3.HQ.TAQ.RS
      - MR3.HQ.AC
      - MR3.HQ.TAQ.AC
      - MR3.HL.r
      - MR3.HL.TAL.r
    # Each test is [larger model, model nested in it].
    tests:
      - [MR.1, MR.2]
      - [MR.3, MR.2]
      - [MR3.HL, MR.3]
      - [MR3.HQ, MR3.HL]
      - [MR3.HQ.TAQ, MR3.HQ.TAL]
      - [MR3.HQ.TAQ, MR3.HQ]
      - [MR3.HQ.TBL, MR3.HQ]
      - [MR3.HQ.TBQ, MR3.HQ]
      - [MR3.HQ.TAQ.RS, MR3.HQ.TAQ]
      - [MR3.HQ.TAQ.AC, MR3.HQ.AC]
      - [MR3.HL.TAL.r, MR3.HL.r]
    bayesian: [BR3.HQ.TAQ.RS]
    final: BR3.HQ.TAQ.RS

# Standard deviations of normal priors on means, and scales of half-normal priors on spreads.
# A list runs over the intercept, the linear term and the quadratic term.
priors:
  alpha_mean: [2.5, 0.5, 0.1]
  alpha_spread: [1.5, 0.25, 0.05]
  log_beta_mean: [2.5, 2.0, 1.0]
  log_beta_spread: 1.5
  log_beta_temperature: [0.5, 0.1]
  normal_beta_mean: [10, 10, 10]
  normal_beta_spread: 10
  lagged_survival: 0.5
  sigma: 1.0
