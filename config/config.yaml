# Keys that you leave out of your own copy keep these values. README.md explains each.
version: 1
dataset: paper
data: null
seed: 2010

# How your own table is read, and how each stock is fitted. Each is also a flag.
stock: []
column: {}
unit: {}
recruit_age: null
decimal: null
encoding: null
missing: []
curve: []
covariate: []
ar1: false
years: null

download:
  timeout_s: 30
  attempts: 4
  backoff_s: 1

spr:
  until_year: 2005

habitat:
  areas: computed

temperature:
  product: measured
  months: [3, 4, 5]
  layer_m: [0, 100]
  shelf_depth_m: 300
  sources: {}

warming_c: 3

comparison:
  species: [haddock, cod]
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
  # Other defensible values of SPR, as factors on those in use, by stock or by species.
  spr_factors:
    Scotian Shelf haddock from at-age data: {had4tvw: 0.261, had4x5y: 0.523} # 2.12 and 3.48 kg
    Iceland haddock from Myers: {had-iceg: 1.255} # 10.86 kg
    Cod doubled, as often in Myers: {cod: 2}
    Cod tripled, as often in Myers: {cod: 3}

plankton:
  stock: cod-347d
  taxon: Calanus finmarchicus
  months: [3, 4, 5, 6, 7, 8, 9]
  regions: [NNS, SNS]
  index_file: null

eggs:
  lengths: growth_curve
  growth_curve: {l_infinity_cm: 150, k: 0.1, t0: -1.1}
  largest_egg_pes: 0.25
  exponent_per_c: -0.05
  temperature_change_c: 0
  window_days: null

barents:
  years: [1980, 2012]
  harvest_multipliers: [0.5, 0.7, 0.9, 1.0, 1.1, 1.3, 1.5]
  hindcast_draws: 1000
  replicates: 3
  sampler:
    attempts:
      - {tune: 500, draws: 1000, target_accept: 0.9}
      - {tune: 1000, draws: 2500, target_accept: 0.97}
  cod:
    months: [6, 7, 8]
    plus_age: 12
    fully_selected_age: 9
    juvenile_m: [1.5, 1.0, 0.4, 0.2]
    adult_m: 0.2
    early_file: null
  haddock:
    months: [12, 1, 2]
    plus_age: 10
    fully_selected_age: 6
    juvenile_m: [1.5, 1.0, 0.4, 0.2]
    adult_m: 0.2
    early_file: null

forecast:
  first_origin: 1988
  horizons: [1, 3, 5]
  candidates: [ar1, ar1_by_stock, drift, ar1_drift_shared_years, power_ar1_drift]
  headline: [ar1_by_stock, ar1_drift_shared_years, power_ar1_drift]
  held_out_after: 2005
  next_years: 3

trust:
  simulations: 200

sampler:
  chains: 4
  # Tried in order, until a fit meets the limits.
  attempts:
    - {tune: 500, draws: 1500, target_accept: 0.93}
    - {tune: 1000, draws: 3000, target_accept: 0.97}
    - {tune: 2000, draws: 4000, target_accept: 0.995}
  limits:
    max_rhat: 1.01
    min_ess: 400
    max_divergent_share: 0.001
