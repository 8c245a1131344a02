"""Figures drawn from stored fits and tables. Nothing here fits a model."""
