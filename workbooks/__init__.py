"""Files and ranges: reading users' tables, building the templates, calculating workbooks.

Private: every name in this package may change. The public way in is `xlplugin`.
"""

__all__: list[str] = []
