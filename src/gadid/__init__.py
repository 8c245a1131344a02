"""Temperature, habitat and fishing in the recruitment of North Atlantic cod and haddock."""
