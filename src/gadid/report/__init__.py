"""Results laid out for reading. Nothing here fits a model."""
