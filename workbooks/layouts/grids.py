"""A grid of q by age and year, in the layouts that people keep them in."""

from collections.abc import Sequence

import numpy as np

from model.arrays import Floats
from model.errors import InputError, KindError, show
from model.mortality.calibration.observations import Counts
from model.mortality.tables import FIRST_YEAR, LAST_YEAR, OMEGA, Grid, Sex, Table
from workbooks.cells import Rows, is_blank
from workbooks.layouts.parameters import read_parameters
from workbooks.reading import words
from workbooks.reading.axes import along_axis, is_remarks
from workbooks.reading.column import Allowed, Column
from workbooks.reading.sheet import NoTableError, Records, Sheet

Q = Allowed(0, 1, percent=True, hint="q is a probability: divide a rate per 1,000 by 1,000")
YEAR = Allowed(FIRST_YEAR, LAST_YEAR, whole=True)
_FIELDS = {"sex": words.SEX, "age": words.AGE, "year": words.YEAR, "q": ("q", "qx", "sterftekans")}


def read_table(sheet: Sheet) -> Table:
    """A parameter block or a grid."""
    try:
        return read_parameters(sheet)
    except NoTableError:
        return read_grid(sheet)


def read_grid(sheet: Sheet, sexes: Sequence[Sex] = tuple(Sex)) -> Grid:
    """A grid that does not say which sex it is for serves `sexes`.

    Layouts: year, age, [sex,] q; sex, age and a column a year; age and a column a year; age and
    a column a sex; age and q.
    """
    titles = sheet.titles()
    for required, reader in ((("year", "age", "q"), _long), (("sex", "age"), _by_sex_and_age)):
        try:
            records = sheet.records(_FIELDS, required)
        except NoTableError:
            continue
        return reader(records, sexes, titles)
    header, body = along_axis(sheet, "ages")
    if _is_year(body.cells[0, 0]):  # The years run down.
        header, body = along_axis(
            Sheet.of(sheet.name, [header, *body.cells.tolist()]).across(), "ages"
        )
    ages, named = body.column(0, "age").single_ages(), [words.sexes_in(c) for c in header[1:]]
    q = _values(body, 1, header[1:], [*titles, header[0]])
    if all(len(each) == 1 for each in named) and len(set.union(*named)) == len(named):
        return _grid(sheet, ages, None, {each.pop(): q[:, [i]] for i, each in enumerate(named)})
    first_year, order = _years(sheet, header[1:])
    return _grid(sheet, ages, first_year, _for_sexes(sheet, sexes, q[:, order]))


def _is_year(cell: object) -> bool:
    text = show(cell).strip('"')
    return len(text) == 4 and text.isdecimal()


def _for_sexes(sheet: Sheet, sexes: Sequence[Sex], q: Floats) -> dict[Sex, Floats]:
    if len(sexes) > 1:
        sheet.account.note(sheet.name, "names no sex, so it serves both; use --sex to limit it")
    return dict.fromkeys(sexes, q)


def _values(body: Sheet, first: int, header: Sequence[object], titles: Sequence[object]) -> Floats:
    labels = ["q" if is_blank(cell) else f"q under {show(cell)}" for cell in header]
    return _q(body, [*header, *titles], body.block(first, labels)).reshape(len(body), -1)


def _q(body: Sheet, captions: Sequence[object], column: Column) -> Floats:
    """At young ages a q in per cent or per 1,000 is below 1 too, so only a caption tells."""
    scaled = next(filter(words.names_a_scale, captions), None)
    if scaled and not column.percentages().all():
        raise InputError(
            f"{body.name} says {show(scaled)}, but q is a probability: 0.7% is 0.007, "
            "under captions with no unit"
        )
    return column.numbers(Q)


def _years(sheet: Sheet, header: Sequence[object]) -> tuple[int | None, list[int]]:
    """The first year, None for a period table, and the columns in the order of their years."""
    if len(header) == 1:
        return None, [0]
    if not any(map(_is_year, header)):
        raise KindError(f"{sheet.name} needs a header of years, or of male and female, over its q")
    column = Column(np.array(header, dtype=object), lambda i: f"{sheet.name}: year header {i + 1}")
    years = column.numbers(YEAR)
    order, years = np.argsort(years).tolist(), np.sort(years)
    if (np.diff(years) != 1).any():
        i = int((np.diff(years) != 1).argmax())
        raise InputError(
            f"{sheet.name} has the year {years[i + 1]:g} after {years[i]:g}; they must be "
            "successive"
        )
    return int(years[0]), order


def _by_sex_and_age(records: Records, _: Sequence[Sex], titles: Sequence[object]) -> Grid:
    body, filled = records.body, records.body.filled()
    columns = [
        i
        for i, caption in enumerate(records.header)
        if i not in (records.columns["sex"], records.columns["age"])
        and (filled[:, i].any() or not is_blank(caption))
        and not is_remarks(caption, body.cells[filled[:, i], i])
    ]
    if not columns:
        raise NoTableError(f"{body.name} has no q beside sex and age")
    header = [records.header[i] for i in columns]
    codes, ages, q = records["sex"].sexes(), {}, {}
    for sex in (Sex(code) for code in np.unique(codes)):
        own = records.keep(codes == sex)
        ages[sex] = own["age"].single_ages()
        q[sex] = _values(own.body.only(columns), 0, header, titles)
    if len(set(ages.values())) > 1:
        raise InputError(f"{records.body.name} has other ages for men than for women")
    first_year, order = _years(body, header)
    return _grid(body, ages[sex], first_year, {sex: each[:, order] for sex, each in q.items()})


def _long(records: Records, sexes: Sequence[Sex], titles: Sequence[object]) -> Grid:
    year, age = records["year"].numbers(YEAR).astype(int), records["age"].ages().astype(int)
    codes = records["sex"].sexes() if "sex" in records else np.zeros(len(records), dtype=int)
    values = _q(records.body, [records.header[records.columns["q"]], *titles], records["q"])
    counts = Counts(records.body.name, year, age, codes, values)
    ages, years = range(age.min(), age.max() + 1), counts.years
    q = {Sex(code): counts.matrix(Sex(code), ages, years) for code in np.unique(codes)}
    if "sex" not in records:
        q = _for_sexes(records.body, sexes, q[Sex.MALE])
    return _grid(records.body, ages, years[0] if len(years) > 1 else None, q)


def _grid(sheet: Sheet, ages: range, first_year: int | None, q: dict[Sex, Floats]) -> Grid:
    if ages[0] > OMEGA:
        raise InputError(f"{sheet.name} begins at age {ages[0]}, past {OMEGA}")
    if ages[-1] > OMEGA:
        sheet.account.note(
            sheet.name, f"has ages above {OMEGA}, which were left out, and take the q of {OMEGA}"
        )
    return Grid(
        sheet.name,
        ages[0],
        first_year,
        {sex: each[: OMEGA + 1 - ages[0]] for sex, each in q.items()},
    )


def join_grids(name: str, grids: Sequence[Grid]) -> Grid:
    """One grid from a grid for each sex."""
    if (
        len({(grid.first_age, grid.last_age, grid.first_year, grid.last_year) for grid in grids})
        > 1
    ):
        raise InputError(f"{name} has other ages or years for men than for women")
    q = {sex: values for grid in grids for sex, values in grid.q.items()}
    return Grid(name, grids[0].first_age, grids[0].first_year, dict(sorted(q.items())))


def grid_rows(grid: Grid) -> Rows:
    """The rows that `read_grid` takes back."""
    years = ["q"] if grid.first_year is None else range(grid.first_year, (grid.last_year or 0) + 1)
    header: Rows = [["sex", "age", *years]]
    return header + [
        [sex.code, age, *row]
        for sex, q in grid.q.items()
        for age, row in enumerate(q.tolist(), grid.first_age)
    ]
