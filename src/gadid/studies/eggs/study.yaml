# How the report and `verify` treat this study. ../catalogue.py explains the keys.
position: 40
tables:
  females: [Females by age, "Equations 1-7 in each condition."]
  production: [Potential recruits, "By total mortality, condition, egg-survival rule and window. The paper's windows are 20 days each and may overlap, so they need not sum to the total."]
  assumptions: [Sensitivity to what the paper leaves out, "The conclusions under other lengths, egg sizes, temperatures and windows. The paper's two scale constants are 0.59072 and 0.94184. Variants named solved give both, under other assumptions."]
  yearly: [Northeast Arctic cod by year, "SSB, and eggs and viable eggs in millions, beside the recruits of that year class."]
  predictors: [Eggs against SSB, "Ricker curves of recruits on each predictor. Gain is the fall in AIC from SSB, with a block-bootstrap interval."]
figures:
  traits: [Females by age, "Poor and good condition are 10% below and above the expected weight."]
  batches: [One female's season, "A point for each batch."]
  egg_quality: [Effect of egg quality, "Daily potential recruits, stacked by the mother's age."]
  condition: [Effect of condition, "Daily potential recruits, stacked by the mother's age."]
  structure: [Effect of age structure, "Daily potential recruits, stacked by the mother's age."]
  windows: [Windows of survival, "Production through the season and in each window, with survival by egg quality."]
  history: [Viable eggs of Northeast Arctic cod, "From the assessment's yearly numbers, maturity and weights, with lengths implied by weight."]
watched:
  production: {labels: [z, condition, egg_survival, window], column: potential_recruits, spread: 0.01}
