"""Actuarial and demographic models for NumPy and pandas.

Every spreadsheet function is here under its name in lower case. None is the default, and 0 is 0.

>>> import vitalxl as vx
>>> round(vx.ag_qx(x=65, t=2030, sex="M"), 6)
0.008207

`read`, `import_table`, `build`, `recalc` and `share` work on files.
"""

from xlplugin import CallError as CallError
from xlplugin import __version__ as __version__
from xlplugin._python.actions import build as build
from xlplugin._python.actions import import_table as import_table
from xlplugin._python.actions import recalc as recalc
from xlplugin._python.actions import share as share
from xlplugin._python.functions import *  # noqa: F403
from xlplugin._python.reading import read as read
from xlplugin._python.reporting import DraftWarning as DraftWarning
from xlplugin._python.reporting import VitalNote as VitalNote
from xlplugin._python.reporting import VitalWarning as VitalWarning
