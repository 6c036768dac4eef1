"""The installed add-in's own VBA, in the interpreter, through xlwings' real DLL and COM server."""

import os
import subprocess
import sys
import time
import winreg
from pathlib import Path

import pytest
import pythoncom
import win32api
from pyopenvba.interpreter._objects import method
from win32com.client import VARIANT

from tests.support import one, template
from tests.xlplugin.hosts.excel.interpreter import ERRORS, AddIn, Windows

# Imported here, the ribbon's tests run again with this module's `excel`.
from tests.xlplugin.hosts.excel.test_ribbon import *  # noqa: F403
from workbooks import store
from workbooks.cells import CellError
from workbooks.recalc import headless
from workbooks.recalc.calculation import stored
from xlplugin._catalogue import FUNCTIONS
from xlplugin._hosts.excel import install, probe, server

FIRST_COM_ERROR = -2146828288


def to_com(value):
    if isinstance(value, CellError):
        # pywin32 cannot send an error value. This is the number that it makes of one it gets.
        return FIRST_COM_ERROR + ERRORS[value.code]
    if value is None:
        return VARIANT(pythoncom.VT_EMPTY, None)
    return [to_com(each) for each in value] if isinstance(value, list) else value


class RealWindows(Windows):
    """What the VBA asks of a DLL is done."""

    def start(self, command):
        # The DLL keeps servers by command line, and each test is to have its own.
        self.server = probe.activate(self.dll, f"{command} {time.time_ns()}")
        self.server._FlagAsMethod("Exec")

    def calculate(self, name, arguments):
        # As one array of VARIANTs, whatever their shapes.
        whole = [VARIANT(pythoncom.VT_VARIANT, to_com(each)) for each in arguments]
        try:
            return self.server.CallUDF("xlplugin.udfs", name, whole)
        except pythoncom.com_error as failure:
            raise OSError(str(failure)) from None

    def end_server(self):
        with pytest.raises(pythoncom.com_error):
            self.server.Exec("import os; os._exit(1)")

    @method
    def LoadLibrary(self, path):
        self.dll = path
        return int(Path(path).exists() and bool(win32api.LoadLibrary(path)))

    @method
    def Folder(self):
        return str(Path.cwd())

    @method
    def SetFolder(self, path):
        os.chdir(path)

    @method
    def Variable(self, key):
        return os.environ.get(key, "")

    @method
    def SetVariable(self, key, content):
        os.environ[key] = content


class Cells:
    """The headless engine stands in for Excel's, and its cells call the add-in."""

    names = FUNCTIONS.keys()

    def __init__(self, excel):
        self.excel = excel

    def call(self, name, arguments):
        result = self.excel.run(name, *arguments)
        if not isinstance(result, list):
            return [[result]]
        return result if isinstance(result[0], list) else [result]

    def end_pass(self):
        self.excel.run("Host_AfterCalculate")
        return False


@pytest.fixture
def excel(monkeypatch):
    windows = RealWindows()
    yield AddIn(install.location(), windows, monkeypatch)
    if hasattr(windows, "server"):
        windows.end_server()


@pytest.fixture
def broken_pywin32():
    library = Path(sys.prefix, "Lib/site-packages/win32/win32event.pyd")
    aside = library.rename(library.with_suffix(".aside"))
    yield
    aside.rename(library)


@pytest.fixture
def doctor(cli, monkeypatch):
    """Runs the doctor's steps for Excel. All of them have run once, after installing."""
    for step in ("_python", "_headless"):
        monkeypatch.setattr(f"xlplugin._cli.doctor.{step}", lambda *_: iter([]))
    return lambda: cli("doctor")


def test_the_self_test_workbook_passes(excel):
    book = template("functions")
    assert stored(book, headless.calculate(book, Cells(excel))).value("result") == "PASS"
    assert {name for name, _ in excel.windows.calls} == set(FUNCTIONS)
    assert len(excel.windows.starts) == 1


def test_ranges_blanks_and_errors_cross_both_ways(excel):
    excel.enter(A1=65, A2=-1, A4="=1/0", B1=2030)
    assert excel.run("AG_QX", excel.range("A:A"), excel.range("B1"), "M") == [
        [pytest.approx(one("AG_QX", 65, 2030, "M"), rel=1e-15)],
        *([CellError(code)] for code in ("#NUM!", "#N/A", "#DIV/0!")),
    ]


def test_the_server_finds_tables_in_any_script_and_locks_no_folder(excel, tmp_path, monkeypatch):
    monkeypatch.setenv("VITALXL_HOME", str(tmp_path / "Łódź 表"))
    store.save("own", store.load("US1957").table, "a copy", overwrite=False)
    (folder := tmp_path / "workbooks").mkdir()
    monkeypatch.chdir(folder)
    assert excel.run("PARK_F", 1, 0, 20, "own") == pytest.approx(one("PARK_F", 1, 0, 20))
    assert Path.cwd() == folder
    monkeypatch.chdir(tmp_path)
    folder.rmdir()


def test_a_server_that_dies_is_replaced(excel):
    first = excel.run("PARK_F", 1, 0, 20)
    excel.windows.end_server()
    excel.run("Host_AfterCalculate")
    assert excel.run("PARK_F", 1, 0, 20) == first
    assert len(excel.windows.starts) == 2


def test_a_server_that_is_never_reached_leaves():
    serve = f"import {server.__name__} as s; s.PATIENCE = 1; s.serve('{pythoncom.CreateGuid()}')"
    done = subprocess.run([sys.executable, "-c", serve], capture_output=True, timeout=120)
    assert (done.returncode, done.stderr) == (1, b"")


def test_a_broken_pywin32_costs_one_start_and_fails_the_doctor(excel, broken_pywin32, doctor):
    assert {excel.run("PARK_F", 1, 0, x) for x in range(20)} == {CellError("#VALUE!")}
    assert "Python process exited" in excel.run("VitalTakeCauses")
    assert len(excel.windows.starts) == 1
    done = doctor()
    assert done.status == 1
    assert "FAULT Excel:       nothing answers through xlwings' DLL" in done.out
    assert "win32event" in done.out


def test_an_excel_that_does_not_start_fails_the_doctor(doctor):
    root, key = winreg.HKEY_CLASSES_ROOT, r"Excel.Application\CLSID"
    winreg.SetValue(root, key, winreg.REG_SZ, str(pythoncom.CreateGuid()))
    try:
        done = doctor()
    finally:
        winreg.DeleteKey(root, key)
    assert done.status == 1
    assert "answers through xlwings' DLL and COM server\n" in done.out
    assert "FAULT Excel:       the self-test did not finish" in done.out
    assert "Defender" in done.out
