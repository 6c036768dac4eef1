"""The memory that a ragged file takes: thousands of short rows, and one very long one."""

import tempfile
from pathlib import Path

from tests.benchmarks.timing import Figure, peak_megabytes

SHAPES = (
    (5000, 2_000_000, 10),
    (5000, 2_000_000, 4000),
    (50_000, 2_000_000, 25_000),
    (4900, 1000, 4000),
)
"""The short rows, the cells of the long one, and its line. The last is just within the limit."""


def run():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "ragged.csv")
        for rows, cells, line in SHAPES:
            lines = ["sex;age;pension;retirement_age", *["M;60;1000;67"] * rows]
            lines.insert(line, ";".join(map(str, range(cells))))
            path.write_text("\n".join([*lines, ""]))
            peak = max(
                peak_megabytes(
                    f"import os; os.environ['VITALXL_HOME'] = {folder!r}\n"
                    f"from xlplugin._cli import main; assert main({command}) == 2"
                )
                for command in (
                    ["value", str(path), "--year", "2026", "--rate", "0.03"],
                    ["table", "import", str(path), "--name", "ragged"],
                )
            )
            what = f"MB for {rows:,} short rows and one of {cells:,} cells on line {line:,}"
            yield Figure(what, peak, at_most=300)
