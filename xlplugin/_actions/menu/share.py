"""Share: a copy of the open workbook that needs no add-in, as `vitalxl share` writes it."""

import tempfile
from pathlib import Path

from model.errors import InputError
from workbooks import files
from workbooks.recalc.calculation import UncalculableError
from workbooks.xlsx.book import Book
from xlplugin._actions.menu.host import Host
from xlplugin._actions.menu.wording import listed
from xlplugin._actions.sharing import shared_copy


def run(host: Host) -> None:
    with tempfile.TemporaryDirectory() as folder:
        snapshot = Path(folder, "snapshot.xlsx")
        name = host.save_copy(snapshot)
        book = Book.open(name, files.read(snapshot))
    if any(part.endswith("vbaProject.bin") for part in book.parts):
        raise InputError(f"{name} has macros. Save it as a plain .xlsx first")
    try:
        copy = shared_copy(book)
    except UncalculableError as refusal:
        reasons = listed(f"{where}: {why}" for where, why in refusal.reasons.items())
        raise InputError(f"these cells cannot be calculated:\n{reasons}") from None
    if copy.obstacles:
        host.confirm(
            listed(copy.obstacles),
            "Freeze such cells to their values in the copy? They will not follow their inputs.",
        )
    path = host.file_to_write("Share: where to write the copy", f"{Path(name).stem} shared.xlsx")
    files.write(path, copy.book.to_bytes(), replace=True)
    calculation = copy.calculation
    errors = [f"{where}: {error.code} {error.message}" for where, error in calculation.errors()]
    kept = [f"{where}: keeps its stored value: {why}" for where, why in calculation.kept.items()]
    host.say(
        f"{path.name} is written. It needs Excel 365 or 2024, and no add-in.",
        listed([*errors, *copy.warnings, *calculation.notes, *kept, *copy.losses]),
        *copy.caution(path.name),
    )
