"""Our functions as Excel's named LAMBDAs, and moving a workbook over to them and back."""
