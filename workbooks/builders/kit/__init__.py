"""What every workbook is made of: pages, charts and the house style."""
