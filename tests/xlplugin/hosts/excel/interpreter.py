"""The built add-in's VBA in pyOpenVBA's interpreter, with its calls to DLLs led to Python."""

import datetime
import re
from pathlib import Path
from types import SimpleNamespace

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import Application, ExcelApplication, Range, Workbook
from pyopenvba.apps.excel._io import save_workbook
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, method
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBAErrorValue, error

from workbooks.cells import CellError
from xlplugin import udfs

ERRORS = {"#NULL!": 2000, "#DIV/0!": 2007, "#VALUE!": 2015, "#REF!": 2023, "#NAME?": 2029}
ERRORS |= {"#NUM!": 2036, "#N/A": 2042}
CODES = {number: code for code, number in ERRORS.items()}
MANUAL, YES, NO = -4135, 6, 7
DECLARED = """
Public Api
Sub Connect(Given)
    Set Api = Given
End Sub
Function LoadLibrary(Path)
    LoadLibrary = Api.LoadLibrary(Path)
End Function
Function XLPyDLLActivateAuto(Result, ByVal Line, ByVal Mode)
    On Error GoTo Failed
    Set Result = Api.Activate(Line)
    Exit Function
Failed:
    Result = Err.Description
    XLPyDLLActivateAuto = 1
End Function
Function GetCurrentDirectoryW(Size, Buffer)
    GetCurrentDirectoryW = Filled(Buffer, Api.Folder())
End Function
Sub SetCurrentDirectoryW(Path)
    Api.SetFolder Path
End Sub
Function GetEnvironmentVariableW(Key, Buffer, Size)
    GetEnvironmentVariableW = Filled(Buffer, Api.Variable(Key))
End Function
Sub SetEnvironmentVariableW(Key, Content)
    Api.SetVariable Key, Content
End Sub
Function Filled(Buffer, Content)
    Buffer = Content & Chr(0) & Mid(Buffer, Len(Content) + 2)
    Filled = Len(Content)
End Function
"""


def to_vba(value, first=1):
    """A cell, a flat list, or rows."""
    if isinstance(value, CellError):
        return VBAErrorValue(ERRORS[value.code])
    if not isinstance(value, list | tuple):
        return EMPTY if value is None else value
    sizes = [len(value)]
    if value and isinstance(value[0], list | tuple):
        sizes.append(len(value[0]))
        value = [cell for column in zip(*value, strict=True) for cell in column]
    return VBAArray([(first, first + n - 1) for n in sizes], items=list(map(to_vba, value)))


def from_vba(value):
    if isinstance(value, VBAErrorValue):
        return CellError(CODES[value.number])
    if not isinstance(value, VBAArray):
        return None if value is EMPTY else value
    cells = list(map(from_vba, value.items))
    if value.dimensions == 1:
        return cells
    height = value.bounds[0][1] - value.bounds[0][0] + 1
    return [cells[row::height] for row in range(height)]


class Windows(VBAObject):
    """A stand-in for Windows, xlwings' DLL and its server, which records what it is asked.

    `reply` is the answer to every call, or a function that gives it.
    """

    def __init__(self):
        self.folder, self.variables = "C:\\workbooks", {}
        self.starts, self.calls = [], []
        self.refusal, self.reply = None, self.calculate

    @staticmethod
    def calculate(name, arguments):
        rows = getattr(udfs, name)(*arguments)
        rows = [["" if cell is None else cell for cell in row] for row in rows]
        return rows if len(rows) > 1 else rows[0] if len(rows[0]) > 1 else rows[0][0]

    def start(self, command):
        if self.refusal:
            raise OSError(self.refusal)

    @method
    def LoadLibrary(self, path):
        self.dll = path
        return 1

    @method
    def Activate(self, command):
        self.starts.append(SimpleNamespace(command=command, folder=self.Folder()))
        try:
            self.start(command)
        except OSError as failure:
            raise error(1000, str(failure)) from None
        return self

    @method
    def CallUDF(self, module, name, arguments):
        assert module == "xlplugin.udfs"
        given = from_vba(arguments)
        self.calls.append((given[0], given[2:]) if name == "vital_call_at" else (name, given))
        try:
            return to_vba(self.reply(name, given) if callable(self.reply) else self.reply, 0)
        except OSError as failure:
            raise error(462, str(failure)) from None

    @method
    def Folder(self):
        return self.folder

    @method
    def SetFolder(self, path):
        self.folder = path

    @method
    def Variable(self, key):
        return self.variables.get(key, "")

    @method
    def SetVariable(self, key, content):
        self.variables[key] = content


class Toolbar(VBAObject):
    """Disabled, as it is in the function wizard and also while a workbook opens."""

    def vba_get(self, name, args=(), named=None):
        return False if name.lower() == "enabled" else self


class Button(VBAObject):
    def __init__(self, tag):
        self.tag = tag

    def vba_get(self, name, args=(), named=None):
        return self.tag


class AddIn:
    """An Excel with an empty workbook and the add-in. Its clock stands still."""

    def __init__(self, xlam, windows, monkeypatch):
        self.windows, self.excel = windows, ExcelApplication()
        self.book = self.excel.add_workbook()
        self.links, self.help, self.picked = None, [], []
        self.on_full_calculation = lambda: None
        self.excel.freeze_clock(datetime.datetime(2026, 1, 1, 12))
        self.monkeypatch = monkeypatch
        self._add_missing_members()
        # The interpreter would itself cut a range at the last cell in use, which Excel does not.
        monkeypatch.setattr(Range, "bounded", lambda given: given.first)
        with ExcelFile(xlam) as file:
            modules = file.vba_modules()
        for name, source in modules.items():
            if name.startswith(("Vital", "xlwings", "ThisWorkbook")):
                source = re.sub(r"(?m)^\s*Private Declare .*|^(Attribute|#Const) .*", "", source)
                # Events are raised by calling their handlers.
                source = re.sub(r"StrPtr\((\w+)\)", r"\1", source).replace("WithEvents ", "")
                self.excel.add_module(source, name=name.replace("ThisWorkbook", "Events"))
        self.excel.add_module(DECLARED, name="Declared")
        self.run("Connect", windows)

    def _add_missing_members(self):
        def describe(_, macro, summary, category, arguments):
            texts = [] if arguments is MISSING else from_vba(arguments)
            self.help.append([macro.partition("!")[2], summary, category, *texts])

        options = ("Macro", "Description", "Category", "ArgumentDescriptions")
        self.answer(Application, "MacroOptions", describe, *options)
        self.answer(Application, "CommandBars", lambda *_: Toolbar(), "Index")
        self.answer(Application, "CalculateFull", lambda _: self.on_full_calculation())
        self.answer(Application, "GetOpenFilename", self._pick, "Title")
        options = ("InitialFileName", "FileFilter", "Title")
        self.answer(Application, "GetSaveAsFilename", self._pick, *options)
        self.answer(Workbook, "SaveCopyAs", lambda book, at: save_workbook(book, Path(at)), "File")
        self.answer(Workbook, "LinkSources", lambda *_: to_vba(self.links), "Type")
        self.answer(Workbook, "Date1904", lambda _: False)
        self.answer(Workbook, "IsAddin", lambda _: False)

    def _pick(self, *_):
        return str(self.picked.pop(0)) if self.picked else False

    def press(self, command, *answers):
        """A button of the ribbon. Gives the text of its dialogs, which get these answers in turn.

        A `Path` is picked in a file dialog. True and False are Yes and No.
        """
        self.picked = [each for each in answers if isinstance(each, Path)]
        typed = [each for each in answers if not isinstance(each, Path)]
        self.excel.dialogs.clear()
        self.excel.answer_dialogs(*({True: YES, False: NO}.get(each, each) for each in typed))
        self.run("VitalActionClicked", Button(command))
        assert [*self.picked, *self.excel.interpreter.answers] == [], self.excel.dialogs
        return "\n".join(text for _, text, *_ in self.excel.dialogs)

    def open(self, path):
        """Without calculating: the interpreter cannot calculate a cell that calls VBA."""
        self.excel.application.vba_set("Calculation", MANUAL)
        self.book = self.excel.open_workbook(path)

    def values(self, address):
        return from_vba(self.range(address).vba_get("Value2"))

    def answer(self, owner, name, getter, *parameters):
        """Make a member of the interpreter's Excel give what `getter` returns."""
        spec = MemberSpec(name, "method", getter, parameters=parameters)
        self.monkeypatch.setitem(owner._vba_members, name.lower(), spec)

    def run(self, procedure, *arguments):
        """A procedure of the add-in, such as a function that a cell calls."""
        given = [each if each is MISSING else to_vba(each) for each in arguments]
        return from_vba(self.excel.interpreter.run(procedure, given))

    def range(self, address) -> Range:
        return self.excel.application.vba_get("Range", [address])

    def enter(self, **cells):
        for address, formula in cells.items():
            self.range(address).vba_set("Formula", to_vba(formula))

    def formula(self, address):
        return self.excel.sheet().formula(address)

    def wait(self, seconds):
        self.excel.freeze_clock(self.excel.interpreter.clock() + datetime.timedelta(0, seconds))
