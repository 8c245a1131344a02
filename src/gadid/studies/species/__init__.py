"""Temperature and habitat across the stocks of a species: Mantzouni et al. (2010)."""
