"""A stock at age, as assessments write it: numbers, mortality, weights and maturity."""
