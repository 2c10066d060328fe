"""What OpenDocument text files and spreadsheets share."""
