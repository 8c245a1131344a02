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
taxon: null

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

# Reference points from a stock at age. Each key but `assessments` is also a flag of `gadid advise`.
advice:
  fbar: null
  b_lim: null
  ssb_error: 0.2
  biology_years: 10
  selection_years: null
  plus_group: null
  fill_weights: false
  f_error: 0.212
  f_phi: 0.423
  f_grid: null
  draws: 1000
  bayes: false
  warming: null
  effect: auto
  temperatures: null
  # Those of dataset `recent`. The Grand Banks files have no weights at age 2.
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
