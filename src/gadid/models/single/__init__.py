"""Each stock fitted on its own."""
