"""One reader for files and ranges alike.

`sources` turns a file into a `Sheet` of cells, which a range already is. A sheet finds its
header and hands out `Column`s, and a column decides how its numbers, dates and labels are
written. The other modules each build one thing of the model from such columns.
"""
