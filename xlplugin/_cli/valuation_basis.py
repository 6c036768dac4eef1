"""The flags that give a valuation's rate, factor and terms: this year's, or the opening ones."""

from argparse import Namespace
from pathlib import Path

from model.errors import KindError, must_be
from model.mortality.basis import Experience
from model.pensions.interest import Curve
from model.pensions.terms import Terms
from workbooks.readers.curves import RATE, read_curve
from workbooks.readers.factors import FACTOR, read_factors
from workbooks.readers.layout.kinds import CURVE, FACTORS
from workbooks.readers.sources import numbers
from workbooks.readers.sources.source import Source
from workbooks.readers.terms import read_terms
from xlplugin._arguments import read_number
from xlplugin._cli import console


class BasisFlags:
    """`prefix` comes before the name of each flag. `sources` are the files among them."""

    def __init__(self, options: Namespace, prefix: str = "") -> None:
        self._options, self._prefix, self._inputs = options, prefix, console.inputs(options)
        self.sources: dict[str, Source] = {}
        for name in ("rate", "factor", "terms"):
            if (text := self.given(name)) and (name == "terms" or not numbers.marks_of(text)):
                if name != "terms" and "!" not in text and not Path(text).exists():
                    allowed = "a number, or a file that exists"
                    raise KindError(must_be(self._flag(name), text, allowed))
                self.sources[name] = self._inputs.source(text, sheet=None)

    def given(self, name: str) -> str:
        return getattr(self._options, f"{self._prefix}{name}".replace("-", "_")) or ""

    def _flag(self, name: str) -> str:
        return f"--{self._prefix}{name}"

    def curve(self) -> Curve:
        if "rate" in self.sources:
            return read_curve(self.sources["rate"], self._inputs.layouts.of(CURVE))
        return Curve.flat(read_number(self._flag("rate"), self.given("rate"), RATE))

    def experience(self, otherwise: Experience | None = None) -> Experience | None:
        if "factor" in self.sources:
            return read_factors(self.sources["factor"], self._inputs.layouts.of(FACTORS))
        if not self.given("factor"):
            return otherwise
        factor = read_number(self._flag("factor"), self.given("factor"), FACTOR)
        return Experience.flat(factor) if factor else None

    def terms(self, otherwise: Terms) -> Terms:
        return self.sources["terms"].read(read_terms) if "terms" in self.sources else otherwise
