"""Reference points from a fit."""
