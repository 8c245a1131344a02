# Rscript jags.R model data.R out glm|base draws: sample four chains, one after another.
suppressMessages(library(rjags))
given <- commandArgs(trailingOnly = TRUE)
if (given[4] == "glm") load.module("glm", quiet = TRUE)
data <- new.env()
sys.source(given[2], data)
starts <- lapply(1:4, function(seed) list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = seed))

warm_up <- system.time({
  model <- jags.model(given[1], as.list(data), starts, n.chains = 4, n.adapt = 500, quiet = TRUE)
  update(model, 500, progress.bar = "none")
})[["elapsed"]]
names <- c("alpha_mean", "alpha_spread", "beta_mean", "beta_spread", "alpha", "log_beta", "sigma")
sampling <- system.time(
  draws <- coda.samples(model, names, as.integer(given[5]), progress.bar = "none")
)[["elapsed"]]
ready <- proc.time()[["elapsed"]] - sampling

draws <- as.matrix(draws)
writeBin(as.vector(t(draws)), paste0(given[3], ".bin"))
writeLines(c(warm_up, sampling, ready, colnames(draws)), paste0(given[3], ".txt"))
