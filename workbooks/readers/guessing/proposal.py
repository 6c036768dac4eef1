"""What a guess gives: a layout to start from, and how far it can be trusted as it is."""

from dataclasses import dataclass, field

from model.errors import InputError
from workbooks.readers.layout.lines import OPEN, UNUSED, Layout, Line
from workbooks.readers.sources.account import Finding


@dataclass
class Proposal:
    """`refusal` says why the file cannot be read until the user has settled the layout.

    `guesses` say, in a few words each, why a reading by it is only a draft.
    """

    layout: Layout
    refusal: InputError | None = None
    findings: list[Finding] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)

    def draft(self) -> Layout:
        """The layout by which the file is read when the user gives none.

        A guess that is in doubt stands, and whatever has only a ? is unused.
        """
        if self.refusal:
            raise self.refusal
        return self.layout.with_lines(map(_settled, self.layout.lines))


def _settled(line: Line) -> Line:
    if not line.is_open:
        return line
    return line._replace(says=line.says.removesuffix(OPEN).strip() or UNUSED)
