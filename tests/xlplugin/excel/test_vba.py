"""Our VBA, run in pyOpenVBA's interpreter against a stand-in for the xlwings bridge."""

import re

import pytest
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication

from xlplugin._catalogue import FUNCTIONS
from xlplugin._hosts.excel import addin

PYTHON = "C:\\Users\\Zoë O'Neill\\my env\\pythonw.exe"
SERVER = """
Public Function CallUDF(Module, Name, Arguments)
    Sent = Module & "." & Name & Shown(Arguments)
    If IsEmpty(Reply) Then Err.Raise 1000, , "The server is down."
    CallUDF = Reply
End Function
"""
FAILING_CELL = """
Public HasArray, HasSpill
Public Property Get Value()
    Value = CVErr(xlErrNum)
End Property
Public Sub Calculate()
    PARK_F 1, 0, -1
End Sub
"""
HARNESS = """
Public Sent, Reply, Wizard, Is1904

Function XLPy()
    Set XLPy = New Server
End Function

Sub MacroOptions(Macro, Description, Category, Optional ArgumentDescriptions)
    Wizard = Wizard & Mid(Macro, InStr(Macro, "!") + 1) & "|" & Description & "|" & Category
    If Not IsMissing(ArgumentDescriptions) Then
        Wizard = Wizard & "|" & Join(ArgumentDescriptions, "|")
    End If
    Wizard = Wizard & vbLf
End Sub

Function Shown(Value) As String
    Dim Item, Text As String
    If IsArray(Value) Then
        For Each Item In Value
            Text = Text & ", " & Shown(Item)
        Next
        Shown = "[" & Mid(Text, 3) & "]"
    ElseIf IsEmpty(Value) Then
        Shown = "Empty"
    Else
        Shown = CStr(Value)
    End If
End Function
"""


@pytest.fixture(scope="module")
def modules(tmp_path_factory):
    (path := tmp_path_factory.mktemp("excel") / "vitalxl.xlam").write_bytes(addin.build(PYTHON))
    with ExcelFile(path) as file:
        return file.vba_modules()


@pytest.fixture
def run(modules):
    """Runs statements, and returns the last line, an expression, as text."""

    def run(*lines, extra=""):
        excel = ExcelApplication()
        excel.add_workbook()
        for name in ("VitalCalls", "VitalFunctions", "VitalLinks", "VitalRibbon", "VitalSettings"):
            # The interpreter lacks these two members of Excel's.
            source = modules[name].replace("Application.MacroOptions", "MacroOptions")
            excel.add_module(source.replace("Given.Worksheet.Parent.Date1904", "Is1904"), name=name)
        excel.add_module(SERVER, name="Server", kind="class")
        excel.add_module(FAILING_CELL, name="FailingCell", kind="class")
        body = "\n".join([*lines[:-1], f"Test = Shown({lines[-1]})"])
        excel.add_module(
            f"{HARNESS}\n{extra}\nFunction Test()\n{body}\nEnd Function", name="Harness"
        )
        return excel.run("Test")

    return run


def test_a_scalar_and_omitted_arguments(run):
    shown = run("Reply = 0.25", 'Array(AG_QX(65, 2030, "M", , 3), Sent)')
    assert shown == "[0.25, xlplugin.udfs.AG_QX[65, 2030, M, Empty, 3, Empty]]"


def test_a_range_goes_as_its_values(run):
    cells = ('Range("A1").Value = 1', 'Range("A3").Value = CVErr(2042)', 'Range("B1").Value = 20')
    shown = run(
        *cells, "Reply = 1", 'Result = PARK_F(Range("A1:A3"), Range("C1"), Range("B1"))', "Sent"
    )
    assert shown == "xlplugin.udfs.PARK_F[[1, Empty, Error 2042], Empty, 20, Empty]"


def test_a_range_of_several_areas_is_an_error_not_its_first_area(run):
    assert run('VitalValue(Range("A1:A2,C1:C2"))') == "Error 2023"


def test_an_array_result_keeps_its_shape_and_has_real_errors(run):
    fill = (
        "Dim Rows(0 To 1, 0 To 1)",
        "Rows(0, 0) = 1.5",
        'Rows(1, 0) = "#NUM! why"',
        'Rows(0, 1) = "#1 choice"',
        'Rows(1, 1) = "#N/A how"',
    )
    shown = run(
        *fill,
        "Reply = Rows",
        "Result = COALE_SCHEDULE(15, 1, 1)",
        "Array(UBound(Result, 2), Result, IsError(Result(1, 0)))",
    )
    assert shown == "[1, [1.5, Error 2036, #1 choice, Error 2042], True]"
    assert run('Reply = Array(2, "#VALUE! why")', "PARK_F(1, 0, 20)") == "[2, Error 2015]"


def test_an_error_result_and_its_cause(run):
    assert (
        run('Reply = "#NUM! AG_QX: x is -1"', 'Array(AG_QX(-1, 2030, "M"), VitalTakeCauses())')
        == "[Error 2036, AG_QX: x is -1]"
    )


def test_a_dead_server_is_an_error_value_too(run):
    assert run("Array(VITAL_VERSION(), VitalTakeCauses())").startswith(
        "[Error 2015, Python could not be reached: The server is down."
    )


def test_the_wizard_gets_every_help_text(run):
    expected = [
        "|".join([name, f.summary, f"vitalxl {f.category}", *(p.help for p in f.parameters)])
        for name, f in FUNCTIONS.items()
    ]
    assert run("VitalDescribeFunctions", "Wizard").splitlines() == expected


def test_the_command_line_that_starts_python(run, modules):
    command = re.search(
        r"Private Function XLPyCommand.*?End Function", modules["xlwings"], re.DOTALL
    )[0]
    assert (
        run("XLPyCommand()", extra=command)
        == f'"{PYTHON}" -P -E -B -c "import xlwings; xlwings.serve(\'$(CLSID)\')"'
    )


@pytest.mark.parametrize(
    ("formula", "plain"),
    [
        (
            "=1+'C:\\Users\\O''Neill (x)\\vitalxl.xlam'!AG_QX(A1,[1]!park_f(1,0,2))",
            "=1+AG_QX(A1,PARK_F(1,0,2))",
        ),
        (
            "=@_xludf.AG_EX('My sheet'!A1)&vitalxl.xlam!VITAL_VERSION()",
            "=@AG_EX('My sheet'!A1)&VITAL_VERSION()",
        ),
        ("=ORG.VITALXL.FUNCTIONS.AG_QX(1)", "=AG_QX(1)"),
        ('=LEN("[1]!AG_QX(")+MY_AG_QX(1)+[1]!OTHER((2))', None),
    ],
)
def test_spellings_are_made_plain(run, formula, plain):
    literal = formula.replace('"', '""')
    assert (
        run("Dim Found As Boolean", f'Result = VitalPlain("{literal}", Found)', "Result & Found")
        == f"{plain or formula}{bool(plain)}"
    )


def test_relink_enters_only_our_formulas_again(run):
    cells = (
        'Range("A1").Formula = "=_xludf.PARK_F(1,0,20)"',
        'Range("A2").Formula = "=1+1"',
        "Dim Failures As Long",
    )
    assert (
        run(
            *cells,
            "Count = VitalRelink(ActiveWorkbook, Failures)",
            'Array(Count, Failures, Range("A1").Formula)',
        )
        == "[1, 0, =PARK_F(1,0,20)]"
    )


def test_explaining_a_cell(run):
    assert (
        run('Range("A1").Value = 1', 'VitalExplanation(Range("A1"))') == "This cell holds no error."
    )
    assert run('Range("A1").Formula = "=1/0"', 'VitalExplanation(Range("A1"))').startswith(
        "No vitalxl function in this cell failed"
    )
    earlier = ('Reply = "#NUM! another cell"', "PARK_F 1, 0, 0", 'Reply = "#NUM! x is -1"')
    assert run(*earlier, "VitalExplanation(New FailingCell)") == "x is -1"
