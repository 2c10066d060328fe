"""Steady heat transfer as pure functions on SI floats."""
