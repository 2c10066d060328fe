"""One assignment and its class."""
