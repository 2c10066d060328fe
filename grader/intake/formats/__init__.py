"""Bytes to documents, with one module for each format."""
