"""Stock-recruit curves, and the fitters that share one description of a model."""
