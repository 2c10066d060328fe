"""Whole tasks on an assignment folder: read, call down, write."""
