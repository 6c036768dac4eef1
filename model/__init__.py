"""The mathematics: numbers in, numbers out, with no notion of a cell or a file format.

Private: every name in this package may change. The public way in is `xlplugin.call`, which also
holds arguments to the ranges that the modules here state.
"""

__all__: list[str] = []
