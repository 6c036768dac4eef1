"""Calculating a workbook without Excel: by formualizer, or by LibreOffice."""
