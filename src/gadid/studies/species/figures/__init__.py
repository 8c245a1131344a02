"""The figures of one species' study."""
