"""Linear mixed models of several stocks, by ML or REML."""
