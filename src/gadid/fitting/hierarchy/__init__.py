"""The papers' hierarchical model, with a user's own formulas: its rows, tables and comparisons."""
