"""Problems: their format, solution graph and variants."""
