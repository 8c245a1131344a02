# How the report and `verify` treat this study. ../catalogue.py explains the keys.
position: 50
tables:
  biomass: [Spawning biomass, "By species and year, in tonnes."]
  priors: [Priors against posteriors, "A parameter counts as estimated if the data halve its prior's variance. Density is D times the typical number at that age. Fixed values are assumptions."]
  recovery: [Recovery of simulated effects, "Each true value, and whether its interval covers it."]
  variants: [Sensitivity to the data, "The effects under other sets of observations, and the deviance of haddock that cod's density-dependent mortality explains."]
  replicates: [Recovery with the real observations' layout, "Each replicate's true value, and whether its interval covers it."]
  at_age: [Numbers and mortality, "By year and age. Below age 3, numbers rest on the fixed baseline mortality."]
  gams: [GAMs of haddock abundance, "Deviance explained at each age by temperature and by cod's density-dependent mortality, beside the paper's. That mortality only stands in for the paper's inter-cohort term, so its rows do not test the paper's. Intervals resample runs of five years."]
  response: [Response to cod harvest, "Means over the years, relative to the fitted past. Extrapolated share: years with more cod, or less, than the fit ever met."]
  hindcast: [Hindcast, "SSB, and millions aged 3 and over, by multiplier on cod's fishing mortality."]
figures:
  biomass: [Spawning biomass, "The official assessment is not an input to the fit."]
  predation: [Predation by age, "The effect of cod biomass on the natural mortality of young haddock."]
  gam_temperature: [Haddock and temperature, "Estimated numbers against the temperature of the same winter."]
  gam_cod_density: [Haddock and crowding among young cod, "Estimated numbers against cod's density-dependent mortality in the same year, a stand-in for the paper's inter-cohort term."]
  hindcast_cod: [Cod under other harvests, "The fitted past replayed, with recruitment following SSB."]
  hindcast_haddock: [Haddock under other cod harvests, "Haddock's own fishing mortality stays as fitted. Only multipliers near 1 keep cod within its fitted range of biomass. The rest are extrapolation."]
  response: [Response to cod harvest, "Means and variability over the years."]
  abundance: [Abundance by age, "Below age 3 the level rests on the fixed baseline mortality."]
  mortality: [Mortality by age, "The baseline of M is fixed; density and predation move it."]
  fleet_residuals: [Catch and survey residuals, "Area is proportional to the size of the log residual."]
watched:
  biomass: {labels: [species, year], column: ssb_t, spread: [lower, upper]}
