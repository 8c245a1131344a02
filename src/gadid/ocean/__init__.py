"""Stock areas, habitat and seasonal temperature."""
