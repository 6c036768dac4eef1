"""What `vitalxl doctor` tries on Windows. Either step can hang, so each runs as a process.

python -m xlplugin._hosts.excel.probe bridge INTERPRETER
python -m xlplugin._hosts.excel.probe self_test ADD-IN
"""

import ctypes
import sys
import threading
from importlib import import_module
from pathlib import Path
from typing import Any

from xlplugin._hosts.excel import install, vba

_VT_BSTR = 8


class _Variant(ctypes.Structure):
    _fields_ = (
        ("kind", ctypes.c_ushort),
        ("reserved", ctypes.c_ushort * 3),
        ("pointer", ctypes.c_void_p),
        ("record", ctypes.c_void_p),
    )


def activate(dll: Path, command: str) -> Any:
    """The server that `command` starts, reached through xlwings' DLL as the add-in reaches it."""
    pythoncom, result = import_module("pythoncom"), _Variant()
    status = ctypes.CDLL(str(dll)).XLPyDLLActivateAuto(
        ctypes.byref(result), command.encode("mbcs"), 1
    )
    if status:
        raise OSError(ctypes.wstring_at(result.pointer) if result.kind == _VT_BSTR else status)
    server = pythoncom.ObjectFromAddress(result.pointer, pythoncom.IID_IDispatch)
    return import_module("win32com.client.dynamic").DumbDispatch(server)


def bridge(interpreter: str) -> str:
    """The version of vitalxl that answers."""
    server = activate(install.dll(interpreter), f'"{interpreter}" {vba.SERVER_ARGUMENTS}')
    server._FlagAsMethod("CallUDF")
    return str(server.CallUDF("xlplugin.udfs", "VITAL_VERSION", ()))


def self_test(addin: str) -> str:
    """What the add-in's self-test says, in a hidden Excel of its own."""
    import xlwings as xw

    with xw.App(visible=False) as excel:
        # Ending this process alone would leave that Excel running, out of sight.
        watch = threading.Timer(install.TIME_LIMIT - 20, excel.kill)
        watch.daemon = True
        watch.start()
        # An Excel that a program starts does not load XLSTART.
        excel.api.Workbooks.Open(addin)
        return str(excel.api.Run(f"'{Path(addin).name}'!VitalSelfTest"))


if __name__ == "__main__":
    step, argument = sys.argv[1:]
    try:
        print({"bridge": bridge, "self_test": self_test}[step](argument))
    except Exception as error:  # COM raises classes of its own, which exist on Windows only.
        raise SystemExit(" ".join(str(error).split())) from None
