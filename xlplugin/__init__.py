"""vitalxl's spreadsheet functions, from Python.

>>> call("AG_QX", [65, 66], 2030, "M")  # doctest: +ELLIPSIS
[[0.0082073982...], [0.009...]]

The names below, `xlplugin.udfs` and the `vitalxl` command are public. All else is private.
"""

from xlplugin import _clashes  # noqa: F401  (before anything that a clash would break)

# isort: split
from workbooks.cells import CellError
from xlplugin._dispatch import CallError, call
from xlplugin._version import VERSION as __version__

__all__ = ["CallError", "CellError", "__version__", "call"]
