"""Building vitalxl.xlam, without Excel, and reading back what one was built for."""

import re
import tempfile
from dataclasses import dataclass
from importlib.metadata import distribution
from pathlib import Path

from pyopenvba import ExcelFile

from model.errors import InputError
from workbooks import builders, files
from workbooks.xlsx.book import Book
from xlplugin._catalogue import FUNCTIONS
from xlplugin._hosts.excel import vba

_BUTTONS = (
    ("Explain", "Explain error", "ErrorChecking", "Why does the selected cell show an error?"),
    ("Relink", "Relink", "RefreshAll", "Point this workbook's formulas at this computer's add-in."),
    ("Reconnect", "Reconnect", "Refresh", "Try again to start Python, and calculate everything."),
    (
        "SelfTest",
        "Self-test",
        "MacroPlay",
        "Calculate every function, and compare with known values.",
    ),
)


@dataclass(frozen=True)
class BuiltFor:
    vitalxl: str
    xlwings: str
    interpreter: str
    is_current: bool
    """Whether its functions and VBA are those that this vitalxl would build."""


def _code() -> dict[str, str]:
    """The modules that are the same in every installation."""
    return vba.by_hand() | {
        "VitalFunctions": vba.wrappers(FUNCTIONS.values()),
        "VitalHelp": vba.wizard_help(FUNCTIONS.values()),
    }


def build(interpreter: str) -> bytes:
    if re.search(r'"|\$\(', interpreter):
        raise InputError(
            f'xlwings cannot start Python from a path with " or $( in it: {interpreter}'
        )
    template = Path(
        str(distribution("xlwings").locate_file("xlwings/quickstart_addin_ribbon.xlam"))
    )
    modules = _code()
    modules["VitalSettings"] = vba.settings(FUNCTIONS.values(), interpreter, str(builders.BUILT))
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, "vitalxl.xlam")
        with ExcelFile(template) as addin:
            modules["xlwings"] = vba.bridge(addin.get_module("xlwings"))
            project = addin.vba_project()
            project.rename_module("RibbonMyAddin", "VitalRibbon")
            for name, source in modules.items():
                write = addin.set_module if name in project.module_names() else project.add_module
                write(name, source.replace("\n", "\r\n"))
            addin.save(draft)
        book = Book.open(draft.name, draft.read_bytes())
    book.parts["customUI/customUI.xml"] = _ribbon().encode()
    return book.to_bytes()


def _ribbon() -> str:
    templates = "".join(
        f'<button id="vitalNew{name}" label="{name}" tag="{name}" onAction="VitalNewClicked"/>'
        for name in builders.NAMES
    )
    buttons = "".join(
        f'<button id="vital{name}" label="{label}" size="large" imageMso="{image}" '
        f'screentip="{tip}" '
        f'onAction="Vital{name}Clicked"/>'
        for name, label, image, tip in _BUTTONS
    )
    return (
        '<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui"><ribbon><tabs>'
        '<tab id="vitalTab" label="vitalxl"><group id="vitalGroup" label="vitalxl">'
        f'<menu id="vitalNew" label="New" size="large" imageMso="FileNew">{templates}</menu>'
        f"{buttons}</group></tab></tabs></ribbon></customUI>"
    )


def built_for(path: Path) -> BuiltFor | None:
    """None for a file that is not our add-in."""
    if "xl/vbaProject.bin" not in Book.open(path.name, files.read(path)).parts:
        return None
    with ExcelFile(path) as addin:
        modules = addin.vba_modules()
    settings = modules.get("VitalSettings", "")
    xlwings = re.search(r'XLWINGS_VERSION As String = "(.*)"', modules.get("xlwings", ""))
    if not (settings and xlwings):
        return None
    return BuiltFor(
        vba.setting(settings, "VitalVersion"),
        xlwings[1],
        vba.setting(settings, "VitalInterpreter"),
        all(code in modules.get(name, "").replace("\r", "") for name, code in _code().items()),
    )
