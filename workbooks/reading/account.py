"""What a reader made of its input, so that nothing is dropped or converted in silence."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from model.errors import show


class Use(NamedTuple):
    """One column of the sheet `place`. `read_as` gives its meaning and unit; None is not used."""

    place: str
    header: str
    read_as: str | None
    settled: bool = False
    """Whether the user decided this, with --column or --ignore."""

    def __str__(self) -> str:
        if self.read_as is None:
            return f"column {show(self.header)} is not used" + ", as asked" * self.settled
        return f"column {show(self.header)} is read as {self.read_as}"


class Finding(NamedTuple):
    """`message` continues `place` as a sentence: "fund.csv row 7" "is a total"."""

    level: Literal["warning", "note"]
    place: str
    message: str

    def __str__(self) -> str:
        return f"{self.level}: {self.place} {self.message}"


@dataclass
class Account:
    """Every column's use, and what else the user should know. A repeat is recorded once."""

    columns: list[Use] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def use(self, place: str, header: str, read_as: str | None, settled: bool = False) -> None:
        self.add(Account([Use(place, header, read_as, settled)]))

    def note(self, place: str, message: str) -> None:
        self.findings.append(Finding("note", place, message))

    def warn(self, place: str, message: str) -> None:
        self.findings.append(Finding("warning", place, message))

    def add(self, other: "Account") -> None:
        self.columns = list(dict.fromkeys(self.columns + other.columns))
        self.findings = list(dict.fromkeys(self.findings + other.findings))

    def lines(self) -> list[str]:
        return [f"{use.place}: {use}" for use in self.columns] + list(map(str, self.findings))
