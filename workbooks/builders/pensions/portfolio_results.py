"""The result sheets of portfolio.xlsx."""

from model.pensions import totals
from model.pensions.interest import SENSITIVITIES
from model.pensions.loadings import PARTS
from model.pensions.risk.results import DISTRIBUTION
from workbooks.builders.kit import charts
from workbooks.builders.kit.charts import Axis, Line
from workbooks.builders.kit.pages import MAX_RESULT_ROWS, TOP, Draft, Named, Page
from workbooks.builders.pensions.fund_sheets import (
    FINDINGS_HEADER,
    LABELS,
    MONEY,
    TOTALS_NOTE,
    defined_name,
    parts_header,
    payments_chart,
    reading_light,
    totals_frame,
    warning_light,
)
from workbooks.builders.pensions.portfolio_risk import BINS, margins, risk, simulated, what_varies
from workbooks.readers.members.members import CONFIRMED, DRAFT
from workbooks.xlsx.addresses import Area

_CHECK = "AG_CHECK(members,valued_on,terms,TRUE)"
_MEMBERS = "AG_MEMBERS(members,valued_on,curve_base,{by},table,factors,terms,{labels})"
_READING = "INDEX(AG_READING(members,terms),1,1)"
_GROUPS_ROOM = 500
_FINDINGS_ROOM = 1000


def add(book: Draft, room: int, flows: Page, spread: Page) -> None:
    """`room` is the number of rows for members."""
    _results(book, flows, spread)
    _findings(book)
    _totals(book)
    _groups(book)
    _provisions(book, room)


def _value(curve: str = "curve_base", table: str = "table") -> str:
    return f"AG_VALUE(members,valued_on,{curve},{table},factors,0,0,terms)"


def _results(book: Draft, flows: Page, spread: Page) -> None:
    """LibreOffice takes an add-in's text for equal to other text only after &""."""
    page = book.page("Results", "The provision, its parts, its risk, and stresses.")
    by_sex = _MEMBERS.format(by='"sex"', labels="FALSE")
    sensitivity = (
        '=IF(provision>0,AG_SENSITIVITY(members,valued_on,curve_base,table,factors,terms,"{}"),0)'
    )
    sections = {
        "Best estimate": [
            Named(
                "provision",
                "Provision",
                f"={_value()}",
                MONEY,
                '=IF(flat,"At the flat rate","On the curve")&IF(OR(table="",table="AG2014"),", '
                'on AG2014, which has been superseded.",".")',
            ),
            Named(
                "warnings",
                "Warnings",
                f'=SUMPRODUCT(--({_CHECK}&""="warning"))',
                "0",
                "Findings lists them.",
            ),
            Named(
                "reading",
                "Reading",
                f'=IF(OR(LEFT(members_source,{len(DRAFT)})="{DRAFT}",{_READING}&""<>"{CONFIRMED}"),"{DRAFT}","{CONFIRMED}")',
                remark=f'=IF(reading="{DRAFT}","Totals says why.","Nothing was guessed.")',
            ),
        ],
        "By benefit": [
            Named(f"provision_{part}", LABELS[part], f"=SUM(INDEX({by_sex},0,{column}))", MONEY)
            for column, part in enumerate(PARTS, 2)
        ],
        "On the second table": [
            Named(
                "compared",
                "Provision on it",
                f'=IF(compare="","none",{_value(table="compare")})',
                MONEY,
            ),
            Named(
                "effect",
                "Effect of the second table",
                '=IF(compare="","none",compared-provision)',
                MONEY,
            ),
        ],
        "Over the scenarios": [
            *margins(),
            *what_varies(),
            *(
                Named(defined_name(name), LABELS[name], simulated(risk(name)), MONEY)
                for name in DISTRIBUTION
            ),
        ],
        "Change under stress": [
            Named(
                "longevity_shock",
                LABELS["longevity_shock"],
                f"={risk('longevity_shock')}",
                MONEY,
                "q falls by 20%.",
            ),
            Named(
                "rates_down", "Rates down by the shift", f"={_value('curve_down')}-provision", MONEY
            ),
            Named("rates_up", "Rates up by the shift", f"={_value('curve_up')}-provision", MONEY),
        ],
        "Sensitivity to the rates": [
            Named(
                name,
                LABELS[name],
                sensitivity.format(name),
                MONEY if name == "basis_point" else "0.00",
            )
            for name in SENSITIVITIES
        ],
    }
    row = TOP - 1
    for title, entries in sections.items():
        page.put(row, 1, title, "section")
        page.named_values(row + 1, entries)
        row += len(entries) + 2
    warning_light(page, (TOP + 1, 2))
    reading_light(page, (TOP + 2, 2))
    page.layout(20, 18, 18, 52)
    payments_chart(page, "E4", flows, 4, 1, 2)
    shares, counts = (charts.column(spread, c, TOP, BINS) for c in (3, 4))
    charts.bars(
        page,
        "E24",
        "Distribution of the provision",
        Axis("Upper limit, as a share of the best estimate", "0.0%"),
        Axis("Scenarios", "0"),
        Line("Scenarios", shares, counts),
    )


def _first_rows(count: int) -> str:
    return f"ROW(Cashflows!$Z$1:$Z${count})"


def _padded(call: str, row_numbers: str, width: int) -> str:
    """A result of one size whatever the members are, since LibreOffice never resizes an array."""
    columns = ",".join(map(str, range(1, width + 1)))
    return f'=IF(({row_numbers}<=ROWS({call}))*({{{columns}}}<=COLUMNS({call})),{call},"")'


def _restyle(page: Page, area: Area, style: str) -> None:
    """For the text among a spill's amounts."""
    for place in area.places():
        page.put(*place, page.sheet.cell(*place).value, style)


def _findings(book: Draft) -> None:
    page = book.page(
        "Findings", "What to look at before signing, or OK. Row 1 is the header on Members."
    )
    shape = _FINDINGS_ROOM, len(FINDINGS_HEADER)
    page.across(TOP, 1, FINDINGS_HEADER, "heading")
    page.spill(TOP + 1, 1, _padded(_CHECK, _first_rows(shape[0]), shape[1]), shape, "General")
    _restyle(page, Area.at((TOP + 1, 1), *shape), "prose")
    page.define("findings", Area.at((TOP + 1, 1), *shape))
    page.layout(12, 24, 130, freeze=(TOP + 1, 1))


def _totals(book: Draft) -> None:
    page = book.page("Totals", TOTALS_NOTE)
    shape = len(totals.ROWS), len(totals.COLUMNS)
    page.spill(TOP + 1, 2, "=AG_TOTALS(members,valued_on,terms)", shape, "General")
    row = totals_frame(page).bottom + 2
    page.put(row, 1, "=reading", "section")
    upstream = f'LEFT(members_source,{len(DRAFT)})="{DRAFT}"'
    why = f'=IF({upstream},members_source,"Here "&INDEX(AG_READING(members,terms),1,2))'
    page.put(row + 1, 1, why, "prose")
    page.sheet.merge_cells(str(Area(row + 1, 1, row + 1, shape[1] + 1)))
    page.wrap(row + 1, 5)


def _groups(book: Draft) -> None:
    page = book.page("Groups", "The provision by the column of Members that Inputs names.")
    parts_header(page, TOP, "=by")
    shape = _GROUPS_ROOM, len(PARTS) + 1
    call = _MEMBERS.format(by='IF(by="","sex",by)', labels="FALSE")
    page.spill(TOP + 1, 1, _padded(call, _first_rows(shape[0]), shape[1]), shape, MONEY)
    _restyle(page, Area.at((TOP + 1, 1), shape[0]), "right")
    page.define("by_group", Area.at((TOP + 1, 1), *shape))
    page.layout(22, rest=20, freeze=(TOP + 1, 2))


def _provisions(book: Draft, room: int) -> None:
    page = book.page("Provisions", "The provision by member: by id, or by row if there are no ids.")
    shape = min(room + 1, MAX_RESULT_ROWS), len(PARTS) + 1
    call = _MEMBERS.format(by='""', labels="TRUE")
    too_many = "Too many to list here: vitalxl value --members writes them all."
    listed = _padded(call, "ROW(members)-MIN(ROW(members))+1", shape[1]).removeprefix("=")
    page.spill(TOP, 1, f'=IF(ROWS(members)>{MAX_RESULT_ROWS},"{too_many}",{listed})', shape, MONEY)
    parts_header(page, TOP - 1, "Member")
    _restyle(page, Area.at((TOP, 1), shape[0]), "right")
    _restyle(page, Area.at((TOP, 1), 1, shape[1]), "column name")
    page.define("by_member", Area.at((TOP, 1), *shape))
    page.layout(22, rest=20, freeze=(TOP + 1, 2))
