"""LaTeX, in a source file or amid other text."""
