"""From bytes to submissions."""
