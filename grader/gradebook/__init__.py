"""From submissions to scores: whose work it is, which answers count, and what a person decided."""
