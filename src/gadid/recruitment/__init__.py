"""The stock-recruit panel, its models, and what follows from their fits."""
