"""`python3 run.py test-windows`: install from a clone as the manual says, then run the tests."""

import fcntl
import re
import shutil
import sys

from tests.windows import wine

CLONE = wine.HOME / "my clones" / "vitalxl"
EXCEL_KEY = r"HKCR\Excel.Application"
# faulthandler reports the exceptions that COM raises and handles as fatal.
PLUGINS = ("-p", "tests.windows.selection", "-p", "no:faulthandler")
NOT_SOURCE = shutil.ignore_patterns(".*", "__pycache__", "*.egg-info")


def copy_source():
    """Over the last run's, whose .venv stays."""
    CLONE.mkdir(parents=True, exist_ok=True)
    for name in ("model", "workbooks", "xlplugin", "vitalxl", "tests", "docs"):
        shutil.rmtree(CLONE / name, ignore_errors=True)
        shutil.copytree(wine.ROOT / name, CLONE / name, ignore=NOT_SOURCE)
    for name in ("run.py", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(wine.ROOT / name, CLONE)
    # A run that was cut short may have left pywin32 broken on purpose.
    for aside in CLONE.glob(".venv/Lib/site-packages/win32/*.aside"):
        aside.rename(aside.with_suffix(".pyd"))


def in_cmd(line):
    """As it would be typed: Wine would add quotes of its own to an argument."""
    print(f"> {line}", flush=True)
    (wine.DRIVE / "typed.bat").write_text(f"@{line}\n", encoding="ascii")
    wine.run("cmd", "/c", r"C:\typed.bat", cwd=CLONE)


def install_by_the_manual():
    manual = (wine.ROOT / "docs/install.md").read_text(encoding="utf-8")
    install, *checks = re.search(r"```bat\n(.*?)```", manual, re.DOTALL)[1].splitlines()
    # The installer looks for Excel in the registry. The doctor must then find none to start.
    wine.run("reg", "add", rf"{EXCEL_KEY}\CLSID", "/d", "{no Excel}", "/f")
    try:
        in_cmd(install)
    finally:
        wine.run("reg", "delete", EXCEL_KEY, "/f")
    for line in checks:
        in_cmd(line)


def main(arguments):
    wine.CACHE.mkdir(parents=True, exist_ok=True)
    with (wine.CACHE / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        try:
            wine.set_up()
            copy_source()
            install_by_the_manual()
            python = wine.windows_path(CLONE / ".venv/Scripts/python.exe")
            pytest = (python, "-m", "pytest", "-q", *PLUGINS, *arguments)
            tools = wine.windows_path(wine.TEST_TOOLS)
            wine.run(*pytest, cwd=CLONE, minutes=30, PYTHONPATH=tools)
        finally:
            wine.shut_down()


main(sys.argv[1:])
