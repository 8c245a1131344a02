"""254 stocks of 131 species: priors for the next stock, a test of the forecast, and warming."""
