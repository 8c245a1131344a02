"""Each setting, once: its type, default, limits and help. Start at `declaration`."""
