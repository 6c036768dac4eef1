"""doctor: what is wrong with the installation, and how to mend it."""

import subprocess
import sys
from argparse import Namespace
from collections.abc import Iterator
from importlib.metadata import PackageNotFoundError, requires, version
from pathlib import Path
from typing import NamedTuple

from model.errors import InputError
from workbooks import office, store
from workbooks.engine import headless, libreoffice
from workbooks.engine.calculation import Calculation, stored
from workbooks.xlsx.book import Book
from xlplugin import _templates
from xlplugin._catalogue import FUNCTIONS
from xlplugin._hosts.calc import install as calc
from xlplugin._hosts.excel import addin
from xlplugin._hosts.excel import install as excel
from xlplugin._hosts.headless import AddIn
from xlplugin._version import VERSION

_REINSTALL = "install vitalxl again with pip, in a virtual environment"


class Finding(NamedTuple):
    """`good` is None for what could not be checked."""

    good: bool | None
    text: str
    remedy: str = ""


def doctor(options: Namespace) -> int:
    book = _templates.laid_out("functions", {})
    faults = 0
    for title, findings in (
        ("Python", _python()),
        ("Tables", _tables()),
        ("Headless", _headless(book)),
        ("Excel", _excel()),
        ("LibreOffice", _calc(book, options.profile)),
    ):
        for finding in _guarded(findings):
            faults += finding.good is False
            mark = {True: "ok", False: "FAULT", None: "skip"}[finding.good]
            remedy = (
                f"\n{'':19}To mend: {finding.remedy}" if finding.remedy and not finding.good else ""
            )
            print(f"{mark:6}{title + ':':13}{finding.text}{remedy}", flush=True)
    return int(bool(faults))


def _guarded(findings: Iterator[Finding]) -> Iterator[Finding]:
    try:
        yield from findings
    except (InputError, OSError) as error:
        yield Finding(False, str(error), "close the spreadsheet program, and run vitalxl install")


def _python() -> Iterator[Finding]:
    yield Finding(True, f"vitalxl {VERSION}, Python {sys.version.split()[0]}, {sys.executable}")
    yield _reaches_us(sys.executable)
    try:
        pinned = next(each for each in requires("vitalxl") or () if each.startswith("xlwings"))
        yield Finding(
            pinned == f"xlwings=={version('xlwings')}",
            f"xlwings {version('xlwings')}; vitalxl asks for {pinned}",
            f"pip install {pinned}",
        )
    except PackageNotFoundError as error:
        yield Finding(False, str(error), _REINSTALL)


def _reaches_us(interpreter: str) -> Finding:
    """Started as a host starts it: without the current folder and PYTHONPATH."""
    check = f"import xlplugin.udfs; assert xlplugin.__version__ == {VERSION!r}"
    works = (
        Path(interpreter).exists()
        and not subprocess.run(
            [interpreter, "-P", "-E", "-c", check], capture_output=True
        ).returncode
    )
    return Finding(
        works,
        f"{interpreter} {'loads' if works else 'cannot load'} this vitalxl and xlwings",
        _REINSTALL,
    )


def _tables() -> Iterator[Finding]:
    _, *rows = store.listing()
    unreadable = [row for row in rows if row[1] == "unreadable"]
    yield Finding(True, f"{len(rows) - len(unreadable)} usable; your own are in {store.home()}")
    for name, *_, why in unreadable:
        yield Finding(
            False, str(why), f"import {name} again with --force, or run vitalxl table remove {name}"
        )


def _self_test(book: Book, calculation: Calculation, remedy: str) -> Finding:
    done = stored(book, calculation)
    failed = [
        name
        for name, (check,) in zip(FUNCTIONS, done.values("example_checks"), strict=True)
        if check != "OK"
    ]
    verdict = done.value("result")
    return Finding(
        verdict == "PASS",
        f"functions.xlsx says {verdict}" + f" for {', '.join(failed[:8])}" * bool(failed),
        remedy,
    )


def _headless(book: Book) -> Iterator[Finding]:
    yield _self_test(book, headless.calculate(book, AddIn()), _REINSTALL)


def _excel() -> Iterator[Finding]:
    remedy = "close Excel, and run vitalxl install excel"
    if not excel.on_windows():
        yield Finding(None, "its add-in works on Windows only")
        return
    if not excel.location().exists():
        yield (
            Finding(False, "the add-in is not installed", remedy)
            if excel.has_excel()
            else Finding(None, "not found")
        )
        return
    built = addin.built_for(excel.location())
    if built is None:
        yield Finding(False, f"{excel.location()} is not our add-in", f"{remedy} --force")
        return
    dll = excel.missing_dll(built.interpreter)
    findings = [
        Finding(
            built.vitalxl == VERSION, f"the add-in was built by vitalxl {built.vitalxl}", remedy
        ),
        Finding(
            built.xlwings == version("xlwings"),
            f"it was built for xlwings {built.xlwings}, and {version('xlwings')} is installed",
            remedy,
        ),
        _reaches_us(built.interpreter)._replace(remedy=remedy),
        Finding(dll is None, dll or "xlwings' DLL is in place", _REINSTALL),
    ]
    yield from findings
    if excel.has_excel() and all(finding.good for finding in findings):
        verdict = excel.self_test()
        advice = (
            "allow macros in trusted locations; the Microsoft Store's Excel may be unable to "
            "start xlwings"
        )
        yield Finding(verdict.startswith("PASS"), f"functions.xlsx says {verdict}", advice)


def _calc(book: Book, profile: Path | None) -> Iterator[Finding]:
    remedy = "close LibreOffice, and run vitalxl install calc; on Debian it needs python3-uno"
    if office.find("unopkg") is None:
        yield Finding(None, "not found")
        return
    installed = calc.installed_version(profile)
    if installed is None:
        yield Finding(
            None,
            "the add-in is not installed, so a temporary copy is tested",
            "vitalxl install calc",
        )
        with calc.scratch_profile() as scratch:
            yield _self_test(book, libreoffice.calculate(book, FUNCTIONS, scratch), remedy)
        return
    yield Finding(installed == VERSION, f"the add-in was built by vitalxl {installed}", remedy)
    yield _self_test(book, libreoffice.calculate(book, FUNCTIONS, profile), remedy)
