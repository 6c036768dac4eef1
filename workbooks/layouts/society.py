"""The society's own workbook: a sheet of parameters and two sheets of q for each edition.

The parameters are believed only if they rebuild the q sheets. Otherwise the grid is kept, so
that an edition with a model we have never seen is still usable, and never wrong.
"""

import re
from collections.abc import Iterator

import numpy as np

from model.arrays import Floats
from model.errors import InputError, MissingError
from model.mortality.basis import Basis, q_table
from model.mortality.tables import LAST_FITTED_AGE, OMEGA, Grid, Parameters, Projection, Sex, Table
from workbooks.layouts.grids import join_grids, read_grid
from workbooks.reading import words
from workbooks.reading.sheet import Sheet
from workbooks.reading.sources import Source

TOLERANCE = 1e-9
_SHOCKS = ("epsilonmannen", "deltamannen", "epsilonvrouwen", "deltavrouwen")


def _edition(title: str) -> str:
    found = re.search(r"(?<!\d)20\d\d(?!\d)", title)
    return found[0] if found else ""


def q_sheets(source: Source) -> dict[str, dict[Sex, str]]:
    """The titles of the q sheets, by edition and sex. Sheets of life expectancies are not among
    them."""
    editions: dict[str, dict[Sex, str]] = {}
    for title in source.titles:
        sexes = words.sexes_in(title)
        others = set(re.findall(r"[a-z]+", title.casefold())) - words.SEXES.keys()
        if len(sexes) == 1 and (others <= {"ag"} or others & {"q", "qx", "sterftekansen"}):
            editions.setdefault(_edition(title), {})[sexes.pop()] = title
    return editions


def read_edition(source: Source, wanted: str | None, name: str) -> tuple[Table, str]:
    """The edition `wanted`, else the only one, else the one whose year is in the table's `name`.

    With the table come words that say which it was.
    """
    editions = q_sheets(source)
    edition = _edition(wanted or name) if wanted or len(editions) > 1 else next(iter(editions))
    if edition not in editions or (wanted and not edition):
        raise MissingError(
            f"{source.name} holds the editions {' and '.join(sorted(editions))}; choose one "
            "with --edition"
        )
    part = edition and f"edition {edition}"
    grid = join_grids(
        source.name,
        [read_grid(source.sheet(title), [sex]) for sex, title in editions[edition].items()],
    )
    titles = [t for t in source.titles if "param" in t.casefold() and _edition(t) in (edition, "")]
    try:
        if not titles:
            raise MissingError("it has no sheet of parameters")
        model = _projection(source.sheet(titles[0]))
        gap = _largest_gap(model, grid)
        if not gap <= _tolerance(grid):
            raise InputError(
                f"its parameters do not reproduce its q sheets (they differ by {gap:.2g})"
            )
    except InputError as why:
        source.account.note(
            source.name,
            f"is kept as a grid of q, since {why}. A grid serves every best estimate; "
            "scenarios are unavailable",
        )
        return grid, part
    source.account.note(
        source.name,
        f"has parameters for edition {edition} that rebuild its q sheets within {gap:.1g}",
    )
    if model.covariance is None:
        source.account.note(
            source.name, "has no usable covariance matrix; scenarios are unavailable"
        )
    return model, part


def _largest_gap(model: Projection, grid: Grid) -> float:
    if grid.first_year is None or grid.last_year is None or len(grid.q) < 2:
        raise InputError("its q sheets do not cover both sexes and several years")
    with np.errstate(all="ignore"):
        rebuilt = [q_table(Basis(model), sex, grid.first_year, grid.last_year)[1] for sex in Sex]
    ages = slice(grid.first_age, grid.last_age + 1)
    return float(np.max([np.abs(rebuilt[sex][ages] - grid.q[sex]) for sex in Sex]))


def _tolerance(grid: Grid) -> float:
    """A grid printed to 6, 7 or 8 decimals can only agree to within its rounding."""
    q = np.array(list(grid.q.values()))
    rounded = [digits for digits in (6, 7, 8) if np.abs(q - q.round(digits)).max() < 1e-15]
    return TOLERANCE + (0.5 * 10.0 ** -rounded[0] if rounded else 0)


class _Labels:
    """A sheet's cells, found by the captions beside and above them."""

    def __init__(self, sheet: Sheet) -> None:
        self.cells = sheet.cells
        self.keys = np.frompyfunc(words.key, 1, 1)(sheet.cells)

    def find(self, key: str, columns: range) -> Iterator[tuple[int, int]]:
        return (
            (row, column)
            for row, column in np.argwhere(self.keys == key).tolist()
            if column in columns
        )

    def under(self, key: str, columns: range) -> Floats:
        """The cells under a caption, NaN where they hold no number. Empty with no such caption."""
        for row, column in self.find(key, columns):
            return np.array(
                [c if isinstance(c, float) else np.nan for c in self.cells[row + 1 :, column]]
            )
        return np.empty(0)

    def beside(self, key: str, columns: range, default: float | None = None) -> float:
        for row, column in self.find(key, columns):
            for cell in self.cells[row, column + 1 : column + 2]:
                if isinstance(cell, float):
                    return cell
        if default is None:
            raise MissingError(f"its parameter {key} was not found")
        return default


def _projection(sheet: Sheet) -> Projection:
    labels, everywhere = _Labels(sheet), range(sheet.width)
    starts = [next(labels.find(key, everywhere), (0, -1))[1] for key in ("mannen", "vrouwen")]
    if -1 in starts:
        raise MissingError("its parameters are not laid out under Mannen and Vrouwen")
    spans = [
        range(start, min([s for s in starts if s > start], default=sheet.width)) for start in starts
    ]
    (year, men), (other_year, women) = (_parameters(labels, span) for span in spans)
    if (
        year != other_year
        or men.last_age != women.last_age
        or men.excess.keys() != women.excess.keys()
    ):
        raise InputError("its parameters cover other years or ages for men than for women")
    return Projection(sheet.name, year, (men, women), _covariance(labels))


def _parameters(labels: _Labels, columns: range) -> tuple[int, Parameters]:
    def by_age(key: str) -> Floats:
        values = labels.under(key, columns)
        values = values[~np.isnan(values)]
        if len(values) - 1 not in (LAST_FITTED_AGE, OMEGA):
            raise MissingError(
                f"its parameter {key.removesuffix('x')} does not cover ages 0-90 or 0-120"
            )
        return values

    t, K, kappa = (labels.under(key, columns) for key in ("t", "kt", "kappat"))
    given = np.flatnonzero(~np.isnan(K + kappa) if len(t) == len(K) == len(kappa) else [])
    if not len(given):
        raise MissingError("its K(t) and kappa(t) were not found")
    # A year's label may be corrupt; most are not, and they count up row by row.
    first_year = np.median((t - np.arange(len(t)))[given][~np.isnan(t[given])])
    if not 1800 < first_year < 2200:
        raise MissingError("the years of its K(t) were not found")
    X = labels.under("frakkappat", columns)
    excess = {int(first_year) + i: float(X[i]) for i in np.flatnonzero(~np.isnan(X)).tolist()}
    A, B, alpha, beta = map(by_age, ("ax", "bx", "alphax", "betax"))
    by_excess = by_age("frakbetax") if excess else None
    if len({len(each) for each in (A, B, alpha, beta, by_excess) if each is not None}) > 1:
        raise InputError("its parameters cover different ages")
    last = int(given[-1])
    theta, a = labels.beside("theta", columns), labels.beside("a", columns)
    c, eta = labels.beside("c", columns, 0.0), labels.beside("eta", columns, 0.0)
    if not 0 <= eta <= 1:
        raise InputError(f"its eta is {eta:g}")
    return int(first_year) + last, Parameters(
        A, B, alpha, beta, float(K[last]), float(kappa[last]), theta, a, c, by_excess, excess, eta
    )


def _covariance(labels: _Labels) -> Floats | None:
    """The first symmetric, positive definite matrix under the four shocks' names."""
    for row, cells in enumerate(labels.keys):
        names = [key for key in cells if key in _SHOCKS]
        if sorted(names) == sorted(_SHOCKS):
            block = labels.cells[row + 1 : row + 5][:, [key in _SHOCKS for key in cells]]
            if block.shape == (4, 4) and all(isinstance(cell, float) for cell in block.flat):
                order = [names.index(shock) for shock in _SHOCKS]
                matrix: Floats = block.astype(float)[np.ix_(order, order)]
                if (
                    np.allclose(matrix, matrix.T, rtol=0, atol=1e-9)
                    and np.linalg.eigvalsh(matrix)[0] > 0
                ):
                    return matrix
    return None
