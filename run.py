"""Set up .venv if need be, then build the workbooks or run the tests.

python run.py build [what `vitalxl build` takes]
python run.py test [what pytest takes]
python run.py lint
python run.py benchmark [names]
"""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
TASKS = {
    "build": ("", [["xlplugin", "build", "--out", "out"]]),
    "test": ("[test]", [["pytest"]]),
    "lint": ("[lint]", [["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"]]),
    "benchmark": ("[benchmark]", [["tests.benchmarks"]]),
}


def run(*command: object) -> None:
    status = subprocess.call([str(part) for part in command], cwd=ROOT)
    if status:
        raise SystemExit(status)


def set_up(extra: str) -> None:
    """Install once for each extra, and again when pyproject.toml changes."""
    stamp, project = VENV / f"installed{extra}", (ROOT / "pyproject.toml").read_bytes()
    if PYTHON.exists() and stamp.exists() and stamp.read_bytes() == project:
        return
    if not (PYTHON.exists() and any(PYTHON.parent.glob("pip*"))):
        run(sys.executable, "-m", "venv", "--clear", VENV)
    print("Installing vitalxl and its libraries in .venv", flush=True)
    run(PYTHON, "-m", "pip", "install", "--quiet", "--editable", f".{extra}")
    stamp.write_bytes(project)


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036  (an older Python may be the one that runs this)
        raise SystemExit("vitalxl needs Python 3.11 or later")
    if not arguments or arguments[0] not in TASKS:
        raise SystemExit(__doc__)
    extra, commands = TASKS[arguments[0]]
    set_up(extra)
    for command in commands:
        run(PYTHON, "-m", *command, *arguments[1:])


if __name__ == "__main__":
    main(sys.argv[1:])
