# How the report and `verify` treat this study. ../catalogue.py explains the keys.
position: 60
tables:
  priors: [Priors, "Normal, on the scale that each name gives. Those of a curve serve gadid fit --bayes, and the others the forecast."]
  gradient: [Warming across species, "Each statistic beside the median and 95% range of 199 sets of shifted temperatures."]
  slopes: [Each stock's slope, "Of log recruits on temperature, about a Ricker curve with AR(1) residuals."]
  without_region: [The mixed model without each region, "These give the jackknife."]
  screened: [Series forced onto a curve, "These are left out of the priors and of every test."]
figures:
  priors: [Priors by order and family, "Residual SD and autocorrelation are about a Ricker curve. The others are of the forecast's model. The dashed line is for a stock of no known family."]
  gradient: [Warming across species, "If warming helped cold stocks and hurt warm ones, the line would fall. The bands are 95% intervals from a jackknife over regions."]
