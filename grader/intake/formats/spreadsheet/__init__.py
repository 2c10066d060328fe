"""What the readers of spreadsheets share."""
