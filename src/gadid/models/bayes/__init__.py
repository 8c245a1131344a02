"""Hierarchical Bayesian models: their definition, sampling and stored draws."""
