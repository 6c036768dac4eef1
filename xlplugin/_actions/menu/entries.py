"""The menu is declared here once. Excel's ribbon and Calc's menu are both derived from it."""

from typing import NamedTuple

from workbooks.builders import NAMES

EXCEL, CALC = "Excel", "Calc"


class Entry(NamedTuple):
    """`name` is that of the module beside this one whose `run` carries it out. With `options` it
    is a submenu, and `run` is given the chosen one. `image` is one of Excel's own icons."""

    name: str
    label: str
    tip: str
    image: str
    options: tuple[str, ...] = ()
    hosts: tuple[str, ...] = (EXCEL, CALC)

    def command(self, option: str = "") -> str:
        """What a host sends to start it."""
        return f"{self.name}.{option}" if option else self.name


ENTRIES = (
    Entry("new", "New", "Open a copy of a template.", "FileNew", NAMES),
    Entry("load_data", "Load data", "Fill a template's shaded area from a file.", "FileOpen"),
    Entry(
        "import_table",
        "Import table",
        "Store a mortality table from a file, for every workbook to use.",
        "TableInsert",
    ),
    Entry("fit", "Fit", "Set the inputs of fertility or nuptiality to fit Observed.", "GoalSeek"),
    Entry("save_report", "Save report", "Write the report of the open portfolio.", "FileSaveAs"),
    Entry("share", "Share", "Write a copy that works without vitalxl.", "FileSendAsAttachment"),
    Entry(
        "size_result",
        "Size to result",
        "Make the selected formula show its whole result.",
        "",
        hosts=(CALC,),
    ),
    Entry("explain", "Explain error", "Say why the selected cell shows an error.", "ErrorChecking"),
    Entry("relink", "Relink", "Point the formulas at this computer's add-in.", "RefreshAll"),
    Entry("help", "Help", "Describe the selected cell's function, or this menu.", "Help"),
)


def entries_of(host: str) -> list[Entry]:
    return [entry for entry in ENTRIES if host in entry.hosts]
