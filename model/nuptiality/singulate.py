"""Hajnal's singulate mean age at marriage: the years lived single by those who marry by 50."""

from model.ages import AgeGroups
from model.arrays import Floats
from model.errors import InputError

_END = 50
_LATEST_START = 20


def singulate_mean_age(ages: AgeGroups, single: Floats) -> dict[str, float]:
    """From the proportions single. Everyone is taken to be single before the first age."""
    first, years = ages.starts[0], ages.single_ages
    if first > _LATEST_START or ages.ends[-1] < _END:
        raise InputError(
            f"ages runs from {first:g} to {years[-1]:g}, but must begin before marriages do, by "
            f"{_LATEST_START} at the latest, and run to {_END - 1} or beyond"
        )
    by_year = single @ ages.membership(years)
    # An open group, such as 50+, is mostly much older than 50–54.
    closed_to = ages.starts[-1] if ages.open_ended else ages.ends[-1]
    end = _END + 5 if closed_to >= _END + 5 else _END
    never = float(by_year[(years >= _END - 5) & (years < end)].mean())
    if never >= single[0]:
        raise InputError(
            f"single is {single[0]:g} at {ages.labels[0]} and {never:g} at {_END}, but must fall "
            "with age; for proportions ever married p, give 1 - p"
        )
    years_single = first + by_year[years < _END].sum()
    return {"smam": float((years_single - _END * never) / (1 - never)), "never_married": never}
