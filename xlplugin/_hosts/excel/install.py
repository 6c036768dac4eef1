"""Putting the add-in where Excel on Windows loads it from, and asking Excel to test it."""

import os
import sys
from importlib.metadata import version
from pathlib import Path

from model.errors import InputError
from workbooks import files
from xlplugin._hosts.excel import addin

ELSEWHERE = (
    "Excel's add-in works on Windows only. On a Mac, in Excel for the web and on Linux, use the "
    "native templates (vitalxl build), calculate workbooks with vitalxl recalc, or use LibreOffice "
    "(vitalxl install calc). --out FILE writes the add-in anywhere"
)


def on_windows() -> bool:
    return sys.platform == "win32"


def location() -> Path:
    """Excel opens and trusts what is in XLSTART."""
    roaming = os.environ.get("APPDATA") or Path.home() / "AppData/Roaming"
    return Path(roaming, "Microsoft", "Excel", "XLSTART", "vitalxl.xlam")


def interpreter() -> str:
    """The running Python, in its form without a console window."""
    quiet = Path(sys.executable).with_name("pythonw.exe")
    return _in_code_page(str(quiet) if quiet.exists() else sys.executable)


def _in_code_page(path: str) -> str:
    """xlwings' DLL takes paths in Windows' own code page. Another script needs the short name."""
    if sys.platform == "win32":
        import ctypes

        short = ctypes.create_unicode_buffer(1024)
        ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short))
        for candidate in (path, short.value):
            if candidate and candidate.encode("mbcs", "replace").decode("mbcs") == candidate:
                return candidate
        raise InputError(
            f"xlwings cannot start Python from {path}; use a folder with a plainer name"
        )
    return path


def missing_dll(python: str) -> str | None:
    """The complaint, if xlwings' DLL is not in either place where the add-in looks for it."""
    name = f"xlwings64-{version('xlwings')}.dll"
    if any((folder / name).exists() for folder in Path(python).parents[:2]):
        return None
    return (
        f"{name} is not beside {python}, as happens after pip install --user; install vitalxl "
        "in a virtual environment"
    )


def install(force: bool) -> Path:
    if not on_windows():
        raise InputError(ELSEWHERE)
    python, target = interpreter(), location()
    if complaint := missing_dll(python):
        raise InputError(complaint)
    files.write(
        target,
        addin.build(python),
        replace=force or (target.exists() and bool(addin.built_for(target))),
    )
    return target


def uninstall() -> bool:
    """False if it was not installed."""
    try:
        location().unlink()
    except FileNotFoundError:
        return False
    except PermissionError:
        raise InputError(f"cannot remove {location()}; close Excel first") from None
    return True


def has_excel() -> bool:
    if sys.platform == "win32":
        import winreg

        try:
            return bool(winreg.QueryValue(winreg.HKEY_CLASSES_ROOT, r"Excel.Application\CLSID"))
        except OSError:
            return False
    return False


def self_test() -> str:
    """What the add-in's self-test says, in a hidden Excel of its own."""
    import xlwings as xw

    try:
        with xw.App(visible=False) as excel:
            # An Excel that a program starts does not load XLSTART.
            excel.api.Workbooks.Open(str(location()))
            return str(excel.api.Run(f"'{location().name}'!VitalSelfTest"))
    except Exception as error:  # COM raises classes of its own, which exist on Windows only.
        return f"FAIL {error}"
