"""What the readers of Word, Excel, OpenDocument and RTF files share."""
