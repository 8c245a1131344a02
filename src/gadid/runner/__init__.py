"""What the rules need: configuration, plans, jobs and fingerprints."""
