"""R's model formulas: their terms, the functions that they may call, and their columns."""
