"""One tidy table of stocks and year classes, from any source."""
