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
    examples = re.findall(r"(?m)^(?:\$ )?(?:vitalxl|py\w* run.py) (.*?)(?: +[#>].*)?$", blocks)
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
