"""Forecasts of recruitment, tested from a rolling origin."""
