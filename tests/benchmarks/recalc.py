"""`vitalxl recalc` on a real model of 80,585 formulas, against LibreOffice."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests import outside
from tests.benchmarks.timing import NotHereError, fastest, need_outside_data, ratio
from workbooks import office

MODEL = outside.FOLDER / "workbooks/models/global_uss_cpi_2.5_UUK.xlsx"


def run():
    """Each starts as a process, opens the file, calculates every formula and saves the result."""
    need_outside_data()
    if not office.find():
        raise NotHereError("needs LibreOffice Calc")
    with tempfile.TemporaryDirectory() as folder:
        profile, out = office.new_profile(Path(folder, "profile")), Path(folder, "out.xlsx")

        # Installed code is compiled once, not at each start.
        compiled = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": folder}

        def ours():
            command = [sys.executable, "-m", "xlplugin", "recalc", MODEL, "--out", out, "--force"]
            subprocess.run(
                command, cwd=outside.ROOT, env=compiled, capture_output=True, check=False
            )
            assert out.exists()

        times = fastest(ours, lambda: office.convert(MODEL, "xlsx", profile))
    yield ratio("recalc of 80,585 formulas / LibreOffice", *times, at_most=0.5)
