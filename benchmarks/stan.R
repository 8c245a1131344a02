# Rscript stan.R model.stan data.R out: sample with log beta centred and not, on one core.
library(rstan)
paths <- commandArgs(trailingOnly = TRUE)
model <- stan_model(paths[1], boost_lib = "/usr/include")
for (is_centred in 0:1) {
  data <- c(read_rdump(paths[2]), is_centred = is_centred)
  fit <- sampling(model, data,
    chains = 4, cores = 1, warmup = 500, iter = 2000, seed = 1, refresh = 0,
    control = list(adapt_delta = 0.9)
  )
  kept <- c("slopes", "alpha_mean", "beta", "alpha_sd", "beta_sd", "alpha", "log_beta", "sigma")
  draws <- as.array(fit, pars = kept)
  writeBin(as.vector(aperm(draws, c(3, 1, 2))), paste0(paths[3], is_centred, ".bin"))
  about <- c(sum(get_elapsed_time(fit)), get_num_divergent(fit))
  writeLines(as.character(about), paste0(paths[3], is_centred, ".txt"))
}
