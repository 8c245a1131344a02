# How the report and `verify` treat this study. ../catalogue.py explains the keys.
position: 20
tables:
  pairs: [Sympatric pairs, "First and second follow the order of the species. The temperature of overtaking is given where the median curves cross, with its interval over the draws that cross."]
  wilcoxon: [Signed-rank tests, "On the pairs' posterior medians. Some stocks are in two pairs, so the p-values are too small."]
  spr_sensitivity: [Sensitivity to SPR, "The test of alpha under other defensible values of spawners per recruit."]
  joint: [The joint model, "First species less second, with the posterior probability that each difference is positive."]
figures:
  alpha_by_pair: [Alpha and temperature in each pair, "Over the temperatures that each stock has met."]
  alpha_pairs: [Alpha of the two species, "Each point is a pair of stocks. The comparison rests on the SPR chosen for each."]
  habitat: [Beta and habitat in both species, "Curves are the species-level models."]
  beta_pairs: [Beta of the two species, "Each point is a pair of stocks."]
watched:
  joint: {labels: [difference], column: estimate, spread: [lower, upper]}
