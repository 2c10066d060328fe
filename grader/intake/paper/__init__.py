"""Sheets that come back on paper: whose page a scan or a photo is, and which of its boxes have writing in them."""
