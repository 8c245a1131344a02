"""Files of yearly or monthly covariates, as people and agencies keep them."""
