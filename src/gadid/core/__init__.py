"""What every package may use: errors, notes, stored formats and seasons."""
