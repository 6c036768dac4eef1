"""Runs xlwings' own Windows code with stand-ins for pywin32, in a process of its own.

Reads a Python literal of (name, arguments) pairs, and prints what CallUDF returns for each, with
the VBA that xlwings' "Import Functions" would write.
"""

import ast
import asyncio  # noqa: F401  (it must see the true platform)
import ctypes
import datetime
import io
import sys
from types import SimpleNamespace
from unittest.mock import MagicMock

import xlwings as xw

PYWIN32 = """
pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com
win32com.client win32com.server win32com.server.dispatcher win32com.server.policy
win32com.server.util
"""
for name in PYWIN32.split():
    sys.modules[name] = MagicMock(__file__=name)
sys.modules["pywintypes"].TimeType = datetime.datetime
sys.modules["win32com"].server.util.unwrap.side_effect = ValueError  # Not a wrapped Python object.
ctypes.windll = ctypes.oledll = ctypes.PyDLL = MagicMock()

from xlwings import _xlwindows, com_server, udfs  # noqa: E402

if "excel" not in [engine.name for engine in xw.engines]:
    xw.engines.add(xw.Engine(impl=_xlwindows.engine))
xw.engines.active = xw.engines["excel"]
xw.func, xw.arg = udfs.xlfunc, udfs.xlarg

server = com_server.XLPython()
results = [server.CallUDF("xlplugin.udfs", *each) for each in ast.literal_eval(sys.stdin.read())]
vba = io.StringIO()
udfs.generate_vba_wrapper(
    "xlplugin.udfs", sys.modules["xlplugin.udfs"], vba, SimpleNamespace(Name="a.xlsm")
)
print(repr((results, vba.getvalue())))
