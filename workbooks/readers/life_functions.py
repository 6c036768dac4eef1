"""From the figures of a life table, be they q, p, l, m or μ, to q."""

from dataclasses import dataclass, replace
from typing import NoReturn

import numpy as np

from model.arrays import Floats, Ints
from model.errors import InputError, KindError, MissingError, show
from workbooks.readers.guessing import captions
from workbooks.readers.guessing.crosstab import EVERY_COLUMN, Crosstab, Measure, Unfolded
from workbooks.readers.sources import words
from workbooks.readers.sources.column import Allowed

MEANINGS = {
    "q": "q",
    "p": "p (q = 1 - p)",
    "l": "survivors l (q = 1 - l(x+1)/l(x))",
    "m": "the death rate m (q = 1 - exp(-m))",
    "mu": "the force of mortality mu (q = 1 - exp(-mu))",
}
"""Of several in one table the first is taken: q follows exactly from p and l."""
_SURVIVORS = Allowed(0, 1e15, percent=True)
_ANY_RATE = Allowed(-np.inf, np.inf, percent=True)
_MAX_DEATH_RATE = 20
_OLD, _VERY_OLD = 70, 90


def refuse_column(
    table: Crosstab,
    measure: Measure,
    why: str = "which is not known to be q, m, mu, p or l",
    field: str = "q",
) -> NoReturn:
    way = table.headed.how_to_settle(measure.index, field)
    raise KindError(f"{table.name} has the column {table.described(measure)}, {why}; {way}")


@dataclass(frozen=True, eq=False)
class LifeFunction:
    """The figures in the columns `measures`. `stated` is their quantity, if a caption names it."""

    table: Crosstab
    measures: list[Measure]
    long: Unfolded
    stated: str | None

    @property
    def quantity(self) -> str:
        return self.stated or "q"

    def as_q(self) -> tuple[Floats, str]:
        """q (figures,), with NaN where none follows, and how the figures were read, in words."""
        figures, unit = self.long.figures, ""
        if self.quantity == "l":
            q = self._from_survivors(figures.numbers(_SURVIVORS, blank=np.nan))
        else:
            values, unit = self._per_one(figures.numbers(_ANY_RATE, blank=np.nan))
            q = self._from_rates(values)
        self._check_is_mortality(q)
        return q, MEANINGS[self.quantity] + unit

    def _how_to_settle(self, field: str) -> str:
        first = self.measures[0]
        if len(self.measures) == 1 or first.says.quantity:
            return self.table.headed.how_to_settle(first.index, field)
        if self.table.body.is_file:
            return f'say so with --column "{EVERY_COLUMN}={field}"'
        return f"say so in a title, such as {show(field)}"

    def _ends(self, values: Floats) -> tuple[float, float]:
        """The figures at the youngest and the oldest age."""
        return values[self.long.age.argmin()], values[self.long.age.argmax()]

    def _per_one(self, values: Floats) -> tuple[Floats, str]:
        """A cell formatted in per cent holds a proportion, whatever its caption. So a scale is
        applied only where some figure is too large to do without it."""
        table, figures, quantity = self.table, self.long.figures, self.quantity
        highest = _MAX_DEATH_RATE if quantity in ("m", "mu") else 1
        bare = ~figures.percentages() & ~np.isnan(values)
        own = [next(filter(words.names_a_scale, (m.field, m.text)), None) for m in self.measures]
        if len(set(map(words.scale_of, own))) > 1:
            raise KindError(f"{table.name} has columns of {quantity} in different units")
        caption = own[0] or next(filter(words.names_a_scale, table.titles + table.footnotes), "")
        scale = (words.scale_of(caption) or 1) if bare.any() else 1
        too_large = (values > np.where(self.long.age < _OLD, 1, highest))[bare].any()
        if scale > 1 and not too_large and caption != self.measures[0].field:
            if own[0] or not (values[self.long.age >= _VERY_OLD] > 0.05).any():
                aside = "take the unit out" if own[0] else table.headed.how_to_set_aside(caption)
                raise InputError(
                    f"{table.name} says {show(caption)}, but q is a probability, and these "
                    f"figures could be either. If they are per {scale:,}, "
                    f"{self._how_to_settle(f'{quantity} per {scale}')}; if not, {aside}"
                )
            why = f"says {show(caption)}, but its old ages show that {quantity} is not scaled"
            table.body.account.note(table.name, why)
            scale = 1
        scaled = np.where(bare, values / scale, values)
        if (wrong := (scaled > highest) | (scaled < 0)).any():
            allowed = f"{Allowed(0, highest * scale)}{self._advice(values) * (scale == 1)}"
            replace(figures, held=values).refuse(int(wrong.argmax()), allowed, InputError)
        return scaled, f", per {scale:,}" * (scale > 1)

    def _advice(self, values: Floats) -> str:
        """For figures that are too large, what their shape suggests."""
        first, last = self._ends(values)
        if 0 <= first < last and np.nanmax(values) <= 1000:
            return f"; if they are per 1,000, {self._how_to_settle(f'{self.quantity} per 1000')}"
        if first > last and first % 100 == 0:
            return f"; if they are survivors, {self._how_to_settle('lx')}"
        return ""

    def _from_rates(self, values: Floats) -> Floats:
        long, first_column = self.long, self.measures[0]
        first, last = self._ends(values)
        if self.quantity == "p" and not first_column.field and first == 1 > last:
            why = "which starts at 1, as survival from the first age does"
            refuse_column(self.table, first_column, why, "lx")
        q = {"q": values, "p": 1 - values}.get(self.quantity, -np.expm1(-values))
        unobserved = np.isnan(values) & (long.age >= _VERY_OLD) & (self.quantity == "m")
        unobserved[unobserved] = [words.text(c) == "." for c in long.figures.cells[unobserved]]
        if unobserved.any():
            q[unobserved] = 1
            self.table.body.account.warn(
                self.table.name,
                f"has no death rate where nobody was alive, in {unobserved.sum()} places from age "
                f"{long.age[unobserved].min()}; q is 1 there",
            )
        return self._filled_after(1, q)

    def _filled_after(self, closing: float, values: Floats) -> Floats:
        """A blank is allowed only once nobody is left, which the figure `closing` shows."""
        keys = self.long.keys
        order = np.argsort(keys)
        for n in np.flatnonzero(np.isnan(values[order])):
            before, i = order[n - 1], order[n]
            if keys[i] != keys[before] + 1 or values[before] != closing:
                self.long.figures.refuse(int(i), "a number")
            values[i] = closing
        return values

    def _from_survivors(self, values: Floats) -> Floats:
        """The last age has no q, unless nobody is left or it is an open group."""
        table, long, first_column = self.table, self.long, self.measures[0]
        order = np.argsort(long.keys)
        now = self._filled_after(0, values)[order]
        if "Lx" in first_column.text and not first_column.field and now[0] % 100 and now[0] != 1:
            why = "which may be the years lived, not the survivors"
            refuse_column(table, first_column, why, "lx")
        has_next = np.append(np.diff(long.keys[order]) == 1, False)
        later = np.where(has_next, np.roll(now, -1), np.where(long.is_open[order], 0, np.nan))
        if (later > now).any():
            i = int((later > now).argmax())
            allowed = f"at most the {now[i]:.12g} of the age before"
            long.figures.refuse(int(order[i + 1]), allowed, InputError)
        q = np.empty_like(now)
        q[order] = np.divide(now - later, now, out=np.ones_like(now), where=now > 0)
        if np.isnan(q).all():
            raise MissingError(f"{table.name} needs survivors at two successive ages to give a q")
        if np.isnan(q).any():
            table.body.account.note(table.name, "has no q at its last age, which needs the next l")
        return q

    def _check_is_mortality(self, q: Floats) -> None:
        """The less the captions say, the more the figures must look like mortality."""
        table, age = self.table, self.long.age
        plausible = _looks_like_mortality(age, q)
        if stranger := next((m for m in self.measures if m.says.unknown), None):
            is_symbol = any(len(word) < 3 for word in stranger.says.unknown)
            if not (plausible and _is_whole_life(age, q)) or (is_symbol and not self.stated):
                refuse_column(table, stranger)
            name = show(" ".join(stranger.says.unknown))
            table.body.account.warn(
                table.name,
                f"has the column {table.described(stranger)}; {name} is taken for a name",
            )
        if plausible:
            return
        falls = _mean(age, q, 80) < _mean(age, q, 55)
        vouched = not falls and any(map(captions.speaks_of_mortality, table.titles))
        like_survival = table.body.is_file and q[age.argmin()] > 0.9
        if not self.stated and ((table.titles and not vouched) or like_survival):
            raise KindError(
                f"{table.name} does not say what its figures are, and they do not look like "
                f"mortality; if they are q, {self._how_to_settle('qx')}"
            )
        table.body.account.warn(table.name, "has q that do not look like human mortality")


def _mean(age: Ints, q: Floats, first_age: int) -> float:
    """Over ten ages. NaN if the table has none of them."""
    within = q[(age >= first_age) & (age < first_age + 10) & ~np.isnan(q)]
    return float(within.mean()) if len(within) else np.nan


def _looks_like_mortality(age: Ints, q: Floats) -> bool:
    """Low before old age, but for a closing 1, and higher at 85 than at 60."""
    high_early = ((q > 0.3) & (q < 1) & (age > 0) & (age < _OLD)).any()
    return not (high_early or _mean(age, q, 80) <= _mean(age, q, 55))


def _is_whole_life(age: Ints, q: Floats) -> bool:
    """Nothing but mortality closes at 1 in old age, or rises fivefold from 65 to a tenth at 95."""
    closes = age.max() > _VERY_OLD and (q[age == age.max()] == 1).all()
    oldest = _mean(age, q, _VERY_OLD)
    return bool(closes or (oldest > 0.1 and oldest > 5 * _mean(age, q, 60)))
