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
  MR3.HL.TAL: {habitat: linear, alpha_temperature: linear}
  MR3.HL.TAQ: {habitat: linear, alpha_temperature: quadratic}
  MR3.HL.TBL: {habitat: linear, beta_temperature: linear}
  MR3.HL.TAL.RS: &haddock_final {habitat: linear, alpha_temperature: linear, random_slopes: true}
  MR3.HL.AC: {habitat: linear, lagged_survival: true}
  MR3.HL.TAL.AC: {habitat: linear, alpha_temperature: linear, lagged_survival: true}
  MR3.TAL: {alpha_temperature: linear}
  MR3.TAQ: {alpha_temperature: quadratic}
  MR3.TAQ.RS: &own_temperature {alpha_temperature: quadratic, random_slopes: true}
  MR3.HL.TAQ.RS: &own_both {<<: *own_temperature, habitat: linear}
  MR3.HQ.AR: {habitat: quadratic, residuals: ar1}
  MR3.HQ.TAQ.AR: {habitat: quadratic, alpha_temperature: quadratic, residuals: ar1}
  MR3.HQ.AR.SY: {habitat: quadratic, residuals: ar1, shared_years: true}
  MR3.HQ.TAQ.AR.SY: {habitat: quadratic, alpha_temperature: quadratic, residuals: ar1, shared_years: true}
  MR3.HQ.AR.DR.SY: &cod_serial {habitat: quadratic, residuals: ar1, drift: true, shared_years: true}
  MR3.HQ.TAQ.AR.DR.SY: {<<: *cod_serial, alpha_temperature: quadratic}
  MR3.HL.AR.DR.SY: &haddock_serial {<<: *cod_serial, habitat: linear}
  MR3.HL.TAL.AR.DR.SY: {<<: *haddock_serial, alpha_temperature: linear}

  ar1: {alpha_temperature: quadratic, residuals: ar1}
  ar1_by_stock: &by_stock {alpha_temperature: quadratic, residuals: ar1_by_stock}
  drift: {alpha_temperature: quadratic, drift: true}
  ar1_drift_shared_years: {<<: *by_stock, drift: true, shared_years: true}
  power_ar1_drift: {<<: *by_stock, drift: true, curve: power}

  BR3: {}
  BR3.TAQ.RS: *own_temperature
  BR3.HQ: {habitat: quadratic}
  BR3.HQ.TAQ: {habitat: quadratic, alpha_temperature: quadratic}
  BR3.HQ.TAQ.RS: *cod_final
  BR3.HQ.TAN.RS: {<<: *cod_final, alpha_temperature: inverse}
  BR3.HQ.TAQ.RS.NB: {<<: *cod_final, beta_distribution: normal}
  BH3.HQ.TAQ.RS: {<<: *cod_final, curve: beverton_holt}
  BH3.HQ.TAQ.RS.NB: {<<: *cod_final, curve: beverton_holt, beta_distribution: normal}
  BR3.HL: {habitat: linear}
  BR3.HL.TAL.RS: *haddock_final
  BR3.HL.TAQ.RS: *own_both
  BH3.HL.TAL.RS: {<<: *haddock_final, curve: beverton_holt}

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
      - MR3.HQ.AR
      - MR3.HQ.TAQ.AR
      - MR3.HQ.AR.SY
      - MR3.HQ.TAQ.AR.SY
      - MR3.HQ.AR.DR.SY
      - MR3.HQ.TAQ.AR.DR.SY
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
      - [MR3.HQ.TAQ.AR, MR3.HQ.TAQ]
      - [MR3.HQ.TAQ.AR, MR3.HQ.AR]
      - [MR3.HQ.TAQ.AR.SY, MR3.HQ.AR.SY]
      - [MR3.HQ.TAQ.AR.DR.SY, MR3.HQ.AR.DR.SY]
    # A change in DIC gets its standard error only from the model listed before.
    bayesian:
      - BR3.HQ
      - BR3.HQ.TAQ
      - BR3.HQ.TAQ.RS
      - BR3.HQ.TAN.RS
      - BR3.HQ.TAQ.RS.NB
      - BH3.HQ.TAQ.RS
      - BH3.HQ.TAQ.RS.NB
    final: BR3.HQ.TAQ.RS
  haddock:
    mixed:
      - MR.1
      - MR.2
      - MR.3
      - MR3.HL
      - MR3.HQ
      - MR3.HL.TAL
      - MR3.HL.TAQ
      - MR3.HL.TBL
      - MR3.HL.TAL.RS
      - MR3.HL.AC
      - MR3.HL.TAL.AC
      - MR3.HL.AR.DR.SY
      - MR3.HL.TAL.AR.DR.SY
    tests:
      - [MR.1, MR.2]
      - [MR.3, MR.2]
      - [MR3.HL, MR.3]
      - [MR3.HQ, MR3.HL]
      - [MR3.HL.TAL, MR3.HL]
      - [MR3.HL.TAQ, MR3.HL.TAL]
      - [MR3.HL.TBL, MR3.HL]
      - [MR3.HL.TAL.RS, MR3.HL.TAL]
      - [MR3.HL.TAL.AC, MR3.HL.AC]
      - [MR3.HL.TAL.AR.DR.SY, MR3.HL.AR.DR.SY]
    bayesian: [BR3.HL, BR3.HL.TAL.RS, BR3.HL.TAQ.RS, BR3.HQ.TAQ.RS, BH3.HL.TAL.RS]
    final: BR3.HL.TAL.RS

# For your own data, and for a species with no ladder above. Models that need a missing column are
# left out, and only the first Bayesian model that remains is fitted.
own_ladder:
  mixed: [MR.2, MR.3, MR3.HL, MR3.TAL, MR3.TAQ, MR3.TAQ.RS, MR3.HL.TAL, MR3.HL.TAQ, MR3.HL.TAQ.RS]
  tests:
    - [MR.3, MR.2]
    - [MR3.HL, MR.3]
    - [MR3.TAL, MR.3]
    - [MR3.TAQ, MR3.TAL]
    - [MR3.TAQ.RS, MR3.TAQ]
    - [MR3.HL.TAL, MR3.HL]
    - [MR3.HL.TAQ, MR3.HL.TAL]
  bayesian: [BR3.HL.TAQ.RS, BR3.TAQ.RS, BR3.HL, BR3]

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
  alpha_term: 1.0
  log_beta_term: 2.0
  covariate: 0.5
  lagged_survival: 0.5
  ar1: 1.0
  drift: 0.2
  shared_years: 0.5
  sigma: 1.0
  plankton: {a0: 2.5, a1: 0.5, log_b: 1.5, c: 1.5, sigma: 1.0}
  barents:
    log_productivity: 2.0
    temperature: 1.0
    process_sd: 1.5
    density: 0.5
    predation: 0.5
    first_log_numbers: 2.0
    first_log_effort: 1.0
    effort_sd: 0.3
    log_selectivity: 1.5
    log_catchability: 3.0
    year_effect_sd: 0.5
    error_sd_median: 0.4
    error_sd: 0.5
