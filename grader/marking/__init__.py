"""Verdicts, follow-through and diagnosis. Nothing here touches a file."""
