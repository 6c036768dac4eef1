"""One parser for files and ranges alike. It knows nothing of pensions or tables.

`source` turns a file of any format into `Sheet`s of cells, which a range already is. A sheet hands
out `Column`s, and a column decides how its numbers, dates and ages are written.
"""
