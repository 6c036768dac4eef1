"""Built-in functions and operators that formualizer lacks, or gets wrong for some arguments.

When a release of formualizer has one of them right, delete it here and name it in `vetted`. The
tests in tests/workbooks/recalc then tell whether it really is right.
"""

from workbooks.recalc.excel_functions import (  # noqa: F401  (importing them declares them)
    addresses,
    arithmetic,
    arrays,
    criteria,
    dates,
    distributions,
    finance,
    formats,
    logic,
    lookup,
    operators,
    text,
)
from workbooks.recalc.excel_functions.declaring import EXCEL_FUNCTIONS

__all__ = ["EXCEL_FUNCTIONS"]
