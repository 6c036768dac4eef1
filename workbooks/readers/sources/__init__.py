"""One parser for files and ranges alike. It knows nothing of pensions or tables.

`sources` turns a file into a `Sheet` of cells, which a range already is. A sheet finds its
header and hands out `Column`s, and a column decides how its numbers, dates and labels are
written. `workbooks.layouts` builds the things of the model from such columns.
"""
