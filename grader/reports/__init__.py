"""Sheets, feedback and the class report."""
