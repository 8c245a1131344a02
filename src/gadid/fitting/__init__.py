"""The everyday fit: curves, covariates and productivity for each stock of any panel."""
