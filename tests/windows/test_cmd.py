"""The installed command, typed into cmd."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

from tests.test_docs import PAGES


def cmd(line):
    Path("typed.bat").write_text(f"@{line}\n", encoding="oem")
    return subprocess.run(["cmd", "/c", "typed.bat"], capture_output=True, encoding="utf-8")


def test_the_manuals_commands_reach_the_program_as_they_do_in_sh(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
    blocks = "".join(re.findall(r"(?ms)^```(?:console|sh|bat)\n(.*?)^```", text))
    examples = re.findall(r"(?m)^(?:\$ )?(?:vitalxl|py\w* run.py) (.*?)(?: +(?:#|2?>).*)?$", blocks)
    assert len(examples) > 10
    Path("echo.py").write_text("import sys; print(sys.argv[1:])")
    echoed = cmd("\n@".join(f'"{sys.executable}" -S echo.py {line}' for line in examples)).stdout
    assert echoed.splitlines() == [str(shlex.split(line)) for line in examples]


def test_a_pattern_finds_its_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("Łódź.csv").write_text("sex,age,pension,retirement_age\nM,70,1000,\n")
    done = cmd("vitalxl value *.csv --year 2026 --rate 0.03 > out.txt")
    assert done.returncode == 0, done.stderr
    assert Path("out.txt").read_text(encoding="utf-8").startswith("members,1\n")


READ_THE_SCREEN = """\
import win32console, win32file

access = win32file.GENERIC_READ | win32file.GENERIC_WRITE
handle = win32file.CreateFile("CONOUT$", access, 3, None, win32file.OPEN_EXISTING, 0, None)
screen = win32console.PyConsoleScreenBufferType(handle)
info = screen.GetConsoleScreenBufferInfo()
with open("screen.txt", "w", encoding="utf-8") as file:
    for y in range(info["CursorPosition"].Y):
        start = win32console.PyCOORDType(0, y)
        print(screen.ReadConsoleOutputCharacter(info["Size"].X, start).rstrip(), file=file)
"""


def test_in_a_console_the_results_are_tables(tmp_path, monkeypatch):
    """cmd gets a console of its own, whose screen is read back afterwards."""
    monkeypatch.chdir(tmp_path)
    fund = "sex,age,pension,retirement_age\nM,65,1000000,65\n"
    Path("Łódź.csv").write_text(fund)
    Path("screen.py").write_text(READ_THE_SCREEN)
    Path("typed.bat").write_text(
        f'@vitalxl value *.csv --year 2014 --rate 0.03\n@"{sys.executable}" screen.py\n',
        encoding="oem",
    )
    subprocess.run(
        ["cmd", "/c", "typed.bat"], creationflags=subprocess.CREATE_NO_WINDOW, check=True
    )
    screen = Path("screen.txt").read_text(encoding="utf-8")
    assert re.search(r"(?m)^Best estimate +14,301,78[45]\.\d\d$", screen)
    assert re.search(r"(?m)^Retired +1 +1 +65\.0 +1,000,000$", screen)
    assert re.search(r"(?m)^Confirmed +nothing in Łódź.csv had to be guessed", screen)
    assert "\x1b" not in screen
