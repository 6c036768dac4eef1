"""Size to result: Calc does not spill, so a formula shows only the cells that it was entered in."""

from model.errors import InputError
from xlplugin._actions.menu.host import Cells, Host


def run(host: Host) -> None:
    cell = host.selected()
    if cell is None or not host.formula(cell)[1]:
        raise InputError("select a cell with a formula first")
    now, _ = host.formula(cell)
    height, width = host.result_shape(now)
    if not height:
        raise InputError("the formula gives an error, so it has no size. Press Explain error")
    resize(host, now, now.part(0, 0, height, width))


def resize(host: Host, now: Cells, whole: Cells) -> None:
    """Make the formula that fills `now` fill `whole`, which starts at the same cell."""
    height, width = whole.area.shape
    if not whole.area.fits:
        raise InputError(f"a result of {height:,} by {width:,} cells runs off the sheet")
    own = now.part(0, 0, min(height, now.area.shape[0]), min(width, now.area.shape[1]))
    if host.filled(whole) > own.area.size:
        host.confirm(f"The result needs {whole}, which has other contents. Replace them?")
    host.resize_formula(now, whole)
