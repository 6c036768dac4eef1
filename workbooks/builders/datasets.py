"""What `--data NAME=FILE` can fill: a user's file, read and checked, as a paste area's rows."""

import math
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from model.errors import InputError, MissingError, show
from model.mortality.calibration.procedure import AGES
from model.mortality.tables import Sex
from model.pensions.experience import extent
from model.pensions.interest import Curve
from model.pensions.terms import DEFAULT_TERMS, Terms
from workbooks.builders.kit.pages import Data
from workbooks.cells import Rows
from workbooks.readers.births import birth_rows, read_births
from workbooks.readers.census import read_census
from workbooks.readers.curves import read_curve
from workbooks.readers.demography import observed_rows, read_observed
from workbooks.readers.factors import factor_rows, read_factors
from workbooks.readers.layout.kinds import BIRTHS, CENSUS, CURVE, DEATHS, FACTORS, MEMBERS, RATES
from workbooks.readers.layout.lines import Layout, Layouts
from workbooks.readers.members.reading import read_members
from workbooks.readers.members.rows import narrowed, template_rows
from workbooks.readers.observations import join_parts, read_parts
from workbooks.readers.sources.source import Source
from workbooks.readers.terms import read_terms, terms_rows

TAKEN_BY = {
    "members": ("portfolio",),
    "terms": ("portfolio", "tariffs"),
    "curve": ("portfolio", "tariffs"),
    "factors": ("portfolio", "tariffs"),
    "deaths": ("experience",),
    "group": ("calibration",),
    "country": ("calibration",),
    "observed": ("fertility", "nuptiality"),
    "census": ("indirect",),
    "births": ("parity",),
}
_OF_SEVERAL_FILES = ("group", "country", "deaths")
MAX_ROWS = 200_000


def read_all(sources: Mapping[str, Sequence[Source]], layouts: Layouts) -> dict[str, Data]:
    """The files for each name. Only deaths and exposures may come in several."""
    for name, files in sources.items():
        if name not in TAKEN_BY:
            raise MissingError(
                f"no template takes the data {show(name)}; they take {', '.join(TAKEN_BY)}"
            )
        if len(files) > 1 and name not in _OF_SEVERAL_FILES:
            raise InputError(f"--data {name} takes one file")
    terms = sources["terms"][0].read(read_terms) if "terms" in sources else DEFAULT_TERMS
    return {
        name: _members(files[0], layouts, terms)
        if name == "members"
        else Data(
            _rows(name, files, layouts, terms), "From " + ", ".join(file.name for file in files)
        )
        for name, files in sources.items()
    }


def _members(source: Source, layouts: Layouts, terms: Terms) -> Data:
    """The rows come under the fields' own names, so only their source can tell of a guess."""
    members = read_members(source, layouts.of(MEMBERS), terms.ignore)
    if len(members) > MAX_ROWS:
        raise InputError(f"a workbook takes at most {MAX_ROWS:,} members; vitalxl value takes more")
    source.account.findings[:] = members.layout.accepting(source.account.findings)
    if not members.is_confirmed:
        return Data(template_rows(members), f"{members.verdict}: {members.grounds}")
    by = "" if members.layout.is_guessed else f", by the layout {members.layout.name}"
    return Data(template_rows(members), f"From {source.name}{by}")


def check_taken(name: str, templates: Collection[str]) -> None:
    """Refuse data that none of these templates takes, or that would mean two things."""
    takers = [each for each in TAKEN_BY[name] if each in templates]
    if not takers or (name == "observed" and len(takers) > 1):
        raise InputError(f"--data {name} is for one template: name {' or '.join(TAKEN_BY[name])}")


def fitted(name: str, data: Data, width: int) -> Rows:
    """The rows for a paste area that exists, and may be an earlier release's."""
    return narrowed(data.rows, width) if name == "members" else data.rows


def _rows(name: str, sources: Sequence[Source], layouts: Layouts, terms: Terms) -> Rows:
    if name in _OF_SEVERAL_FILES:
        return _population(name, sources, layouts.of(DEATHS))
    (source,) = sources
    if name == "terms":
        return terms_rows(terms)
    if name == "curve":
        return curve_rows(read_curve(source, layouts.of(CURVE)))
    if name == "factors":
        return factor_rows(read_factors(source, layouts.of(FACTORS)))
    if name == "births":
        return birth_rows(read_births(source, layouts.of(BIRTHS)))
    if name == "census":
        return read_census(source, layouts.of(CENSUS))
    return observed_rows(*read_observed(source, layouts.of(RATES)))


def _population(name: str, sources: Sequence[Source], layout: Layout | None) -> Rows:
    """The countries added up, wherever all have a figure. The fit names any gap that it meets.

    An experience study takes every age, and must see a row that lacks one of its two figures.
    """
    population = join_parts(name, [read_parts(source, layout) for source in sources])
    is_study = name == "deaths"
    ages, years = extent(population) if is_study else (AGES, population.years)
    rows: Rows = [["year", "age", "sex", "deaths", "exposure"]]
    for sex in Sex:
        both = np.transpose(population.matrices(sex, ages, years, gaps=True))
        known = (np.any if is_study else np.all)(~np.isnan(both), axis=-1)
        rows += [
            [years[t], x, sex.code, *(None if math.isnan(n) else n for n in both[t, x].tolist())]
            for t, x in np.argwhere(known).tolist()
        ]
    return rows


def curve_rows(curve: Curve) -> Rows:
    points: Rows = [[t, r] for t, r in zip(curve.maturities, curve.rates, strict=True)]
    return [["maturity", "rate"], *points]
