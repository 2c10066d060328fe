"""One assignment: its settings, its class, and what was issued to whom."""
