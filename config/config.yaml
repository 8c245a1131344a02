# Edit your own copy freely. Keys that you leave out keep these values.
# Made from src/gadid/settings/ by `python -m gadid.cli.regenerate`.

# The format of this file, and of the CSV files beside it.
version: 1

# Which data: paper, recent, live, world or example.
dataset: paper

# Your own table of stocks.
data: null

# Every ICES stock of this species, by its common or Latin name, or its code.
species: null

# Seeds all sampling and simulation.
seed: 2010

# Only this stock.
stock: []

# The column, file or sheet that has a role. With no header, none has it.
column: {}

# A role's unit, whatever the file says: ssb=kt, recruits=millions or weight=g.
unit: {}

# The recruits' age, or 0 if each row is one year class. A stock at age loses younger ages.
recruit_age: null

# The decimal mark, where 1,234 could be either.
decimal: null

# The encoding of a text file, such as cp1251.
encoding: null

# A number or word that marks a missing value, such as -999.
missing: []

# Add a file's yearly or monthly covariates by year class, and by stock if it has stocks. NAME=FILE
# names its series.
join: []

# The mean of these months of a monthly series, such as 3-5. 12-2 starts in the year before.
# NAME=3-5 is for one stock or one series.
months: []

# Take temperature and habitat from the built-in products for these FAO areas. A column `area` does
# so by stock.
area: []

# Only this curve. By default, all.
curve: []

# A numeric column: NAO, NAO:quadratic, or NAO:lag1 with up to 100 years of lag.
covariate: []

# AR(1) residuals in place of independent ones.
ar1: false

# Only these year classes, such as 1990-2020. Either end may be left open.
years: null

# The family or order whose priors a forecast or a stock's own posterior uses. By default, that of
# the species.
taxon: null

# How files are fetched.
download:
  # The wait for a silent server.
  timeout_s: 30
  # The number of tries.
  attempts: 4
  # The first pause between tries, which then doubles.
  backoff_s: 1

# Spawners per recruit at F = 0.
spr:
  # A computed SPR averages weight, maturity and M over the years up to this.
  until_year: 2005

# Each stock's area of suitable depth.
habitat:
  # `computed`, or `published` for the cod areas of the 2010 paper.
  areas: computed

# Each stock's temperature.
temperature:
  # `measured` uses a series from below the surface where there is one. `surface` uses the proxy
  # alone.
  product: measured
  # The season, in order. In [12, 1, 2], December is that of the year before.
  months: [3, 4, 5]
  # Top and bottom of the layer. [0, 0] leaves surface temperature as it is, and uses no measured
  # series.
  layer_m: [0, 100]
  # Temperature is averaged over sea floor shallower than this.
  shelf_depth_m: 300
  # By stock: your own profiles or a grid, in place of all else.
  sources: {}

# The warming whose effect is reported, and the end of the report's control.
warming_c: 3

# Hierarchical models of your own.
hierarchy:
  # Productivity's terms, as in R: 'temperature + I(temperature^2) + (temperature || stock)'.
  alpha: ''
  # Terms of density dependence. They act on the slope of SSB in the mixed Ricker fit, and otherwise
  # on log beta.
  beta: ''
  # ricker or beverton_holt.
  curve: ricker
  # Residuals that are AR(1) over years.
  ar1: false
  # A random walk in each stock's productivity.
  drift: false
  # A year effect that the stocks of a region share.
  shared_years: false
  # One residual SD for all stocks.
  common_variance: false
  # Fit by REML, in place of ML.
  reml: false
  # Sample the posterior, in place of the mixed fit.
  bayes: false
  # A Bayesian prior, by its printed name: 'alpha[temperature]=0,0.1' or sigma=0.5.
  prior: []
  # Compare with the model that has this formula for alpha, such as 1 for no terms.
  against: []
  # Only the stocks of this species.
  species: null
  # Models for `gadid run` to build, by name. Each has the keys above, and is a target.
  models: {}

# The study of two species in the same waters.
comparison:
  # The two species.
  species: [haddock, cod]
  # Pairs of stocks, in the order of `species`. A pair with a stock that is not in stocks.csv is
  # left out.
  pairs:
    - [had-34, cod-347d]
    - [had-arct, cod-arct]
    - [had-faro, cod-farp]
    - [had-iceg, cod-iceg]
    - [had-rock, codvia]
    - [had-scow, codvia]
    - [had4tvw, cod4vsw]
    - [had4x5y, cod4x]
    - [had4x5y, codgom]
    - [hadgb, codgb]
  # Other defensible values of SPR, under which alpha is compared again: named sets of factors on
  # those in use, by stock or by species.
  spr_factors:
    Scotian Shelf haddock from at-age data: {had4tvw: 0.261, had4x5y: 0.523}
    Iceland haddock from Myers: {had-iceg: 1.255}
    Cod doubled, as often in Myers: {cod: 2}
    Cod tripled, as often in Myers: {cod: 3}

# The study of plankton.
plankton:
  # If this stock is not in the dataset, the study is left out.
  stock: cod-347d
  # The taxon that the CPR index averages.
  taxon: Calanus finmarchicus
  # The index's months. These span larval and pelagic juvenile life.
  months: [3, 4, 5, 6, 7, 8, 9]
  # The index's regions: the northern and southern North Sea.
  regions: [NNS, SNS]
  # Your own table of `year` and `index`, in place of the CPR index.
  index_file: null

# The study of eggs.
eggs:
  # `growth_curve`, `barents`, or your own table of `age` (4-14) and `length_cm`. By default they
  # are solved from the two constants that the paper prints, unless you change a term of
  # `growth_curve`.
  lengths: null
  # Von Bertalanffy terms. The default gives 60 cm at age 4 and 117 cm at 14, the sizes of spawning
  # Icelandic cod.
  growth_curve:
    # The length that growth tends to.
    l_infinity_cm: 150
    # The rate of growth, for each year.
    k: 0.1
    # The age at length zero.
    t0: -1.1
  # The share of eggs spawned when they are largest. 0.25 gives the slight rise and longer fall that
  # the paper describes.
  largest_egg_pes: 0.25
  # Equation 7's exponent is 1 plus this times `temperature_change_c`. A negative slope draws start
  # dates together in warm years, as the paper says.
  exponent_per_c: -0.05
  # The change of temperature in equation 7.
  temperature_change_c: 0
  # Fixes the windows for all scenarios: early and middle ones of this length, and a late one with
  # the rest. By default they are the paper's: the first, middle and last 20 days of each scenario's
  # own season.
  window_days: null

# The life cycles of Barents Sea cod and haddock.
barents:
  # The first and last year.
  years: [1980, 2012]
  # The factors on cod's F, which must include 1.
  harvest_multipliers: [0.5, 0.7, 0.9, 1.0, 1.1, 1.3, 1.5]
  # The draws that are replayed.
  hindcast_draws: 1000
  # The simulated data sets of target `barents_recovery`.
  replicates: 3
  # Overrides any keys of `sampler` for the two life-cycle fits.
  sampler:
    # Tried in order, until a fit meets the limits.
    attempts:
      - {tune: 500, draws: 1000, target_accept: 0.9}
      - {tune: 1000, draws: 2500, target_accept: 0.97}
  # The life cycle of cod.
  cod:
    # The months of its temperature.
    months: [6, 7, 8]
    # The age of the plus group.
    plus_age: 12
    # The age from which selectivity is flat.
    fully_selected_age: 9
    # The fixed M at ages 0-3.
    juvenile_m: [1.5, 1.0, 0.4, 0.2]
    # The fixed M at older ages.
    adult_m: 0.2
    # Your own table of `year` and any of `eggs`, `larvae` and `0-group` indices.
    early_file: null
  # The life cycle of haddock.
  haddock:
    # The months of its temperature.
    months: [12, 1, 2]
    # The age of the plus group.
    plus_age: 10
    # The age from which selectivity is flat.
    fully_selected_age: 6
    # The fixed M at ages 0-3.
    juvenile_m: [1.5, 1.0, 0.4, 0.2]
    # The fixed M at older ages.
    adult_m: 0.2
    # Your own table of `year` and any of `eggs`, `larvae` and `0-group` indices.
    early_file: null

# The test of forecasts.
forecast:
  # The last year class known at the first origin.
  first_origin: 1988
  # How many year classes ahead to forecast.
  horizons: [1, 3, 5]
  # Models from models.yaml to test beside the species' final one.
  candidates: [ar1, ar1_by_stock, drift, ar1_drift_shared_years, power_ar1_drift]
  # The candidates that `combination` mixes.
  headline: [ar1_by_stock, ar1_drift_shared_years, power_ar1_drift]
  # Later year classes are also scored apart.
  held_out_after: 2005
  # The number of year classes in the outlook.
  next_years: 3

# The search of `gadid windows`.
windows:
  # The years that are searched, counted back from the year class. -1 is the year after.
  lags: 0-2
  # The most months in a window.
  longest: 12
  # The number of surrogate series behind the corrected p-value.
  surrogates: 999

# Reference points from a stock at age.
advice:
  # The ages of mean F, such as 3-6. By default the file's, or else those that gave the middle 80%
  # of the catch.
  fbar: null
  # B_lim in tonnes, or a candidate: break, lowest_good, lowest. By default a fixed rule picks one.
  b_lim: null
  # The SD of log SSB, which sets B_pa. Raise it if the assessment's is higher.
  ssb_error: 0.2
  # Draw biology from this many last years.
  biology_years: 10
  # Draw selection from this many last years. By default, as for biology.
  selection_years: null
  # Whether the last age holds all older fish. It does, unless the file says otherwise.
  plus_group: null
  # Interpolate a missing weight between years.
  fill_weights: false
  # The SD of the innovations of the yearly error in log F.
  f_error: 0.212
  # The autocorrelation of the error in log F.
  f_phi: 0.423
  # The values of F that are run. By default 40 from 0 to 2, closest at low F. In YAML, write a
  # list: [0, 1.5, 0.05].
  f_grid: null
  # The number of curves.
  draws: 1000
  # Draw curves from their posteriors, with AR(1) and vague priors, and not by resampling.
  bayes: false
  # Steps of up to 10 °C, or a file of years and temperatures. By default 1,2,3.
  warming: null
  # Temperature's effect: auto, own, pooled, none, or SLOPE:ERROR in log recruits for each °C. In
  # YAML, write a list: [-0.2, 0.1].
  effect: auto
  # Past temperature by year, if the stock has none.
  temperatures: null
  # The stocks at age of dataset `recent`, by code.
  assessments:
    cod-arct: {species: cod, name: Northeast Arctic cod, id: cod.27.1-2}
    cod-coas: {species: cod, name: Norwegian Coastal cod, id: cod.27.1-2coastN}
    cod-2224: {species: cod, name: W Baltic cod, id: cod.27.22-24}
    cod-2532: {species: cod, name: E Baltic cod, id: cod.27.24-32}
    cod-347d: {species: cod, name: North Sea cod, id: cod.27.47d20}
    cod-iceg: {species: cod, name: Iceland cod, id: cod.27.5a}
    cod-farp: {species: cod, name: Faroe Plateau cod, id: cod.27.5b1}
    codvia: {species: cod, name: West of Scotland cod, id: cod.27.6a}
    cod-7ek: {species: cod, name: Celtic Sea cod, id: cod.27.7e-k}
    cod.21.1: {species: cod, name: West Greenland inshore cod, id: cod.21.1}
    cod.2127.1f14: {species: cod, name: East Greenland cod, id: cod.2127.1f14}
    codgb: {species: cod, name: Georges Bank cod, id: georges_bank}
    codgom: {species: cod, name: Gulf of Maine cod, id: gulf_of_maine}
    cod2j3kl: {species: cod, name: N Newfoundland cod, id: nafo_2j3kl}
    cod3no: {species: cod, name: Grand Banks cod, id: nafo_3no, recruit_age: 3}
    cod3m: {species: cod, name: Flemish Cap cod, id: nafo_3m_2015}
    had-arct: {species: haddock, name: Northeast Arctic haddock, id: had.27.1-2}
    had-34: {species: haddock, name: North Sea haddock, id: had.27.46a20}
    had-iceg: {species: haddock, name: Iceland haddock, id: had.27.5a}
    had-faro: {species: haddock, name: Faroe haddock, id: had.27.5b}
    had-rock: {species: haddock, name: Rockall haddock, id: had.27.6b}
    had.27.7a: {species: haddock, name: Irish Sea haddock, id: had.27.7a, temperature_of: codviia}
    had.27.7b-k: {species: haddock, name: Celtic Sea haddock, id: had.27.7b-k}

# The recovery of known parameters from simulated data.
trust:
  # Simulated data sets for each scenario.
  simulations: 200

# How Bayesian models are sampled.
sampler:
  # The number of chains.
  chains: 4
  # Tried in order, until a fit meets the limits.
  attempts:
    - {tune: 500, draws: 1500, target_accept: 0.93}
    - {tune: 1000, draws: 3000, target_accept: 0.97}
    - {tune: 2000, draws: 4000, target_accept: 0.995}
  # What a fit must meet.
  limits:
    # The highest R-hat.
    max_rhat: 1.01
    # The lowest effective sample size, bulk and tail.
    min_ess: 400
    # The highest share of draws that diverge.
    max_divergent_share: 0.001
