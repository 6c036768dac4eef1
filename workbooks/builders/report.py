"""The report of `vitalxl value`: values only, with all that is needed to repeat them."""

from collections.abc import Mapping

import numpy as np

from model.arrays import Floats
from model.pensions.interest import Curve
from model.pensions.valuation import Valuation
from workbooks.builders import charts
from workbooks.builders.charts import Axis, Line
from workbooks.builders.datasets import curve_rows, factor_rows, member_rows
from workbooks.builders.kit import TOP, Draft, Page
from workbooks.builders.portfolio import MEMBER_COLUMNS, MONEY, payments_chart
from workbooks.cells import Rows
from workbooks.xlsx.addresses import Area

MAX_LISTED = 50_000
"""A larger portfolio is recorded by its file's checksum alone."""


def draft(
    valuation: Valuation,
    curve: Curve,
    inputs: Mapping[str, str | float],
    results: Mapping[str, float],
    simulated: Floats | None,
) -> Draft:
    book = Draft(
        "Valuation report", "Values only. The same inputs and version give the same figures again."
    )
    page = book.front
    page.put(TOP, 1, "Results", "section")
    page.named_values(
        TOP + 1,
        [
            (name.replace(".", "_"), value, "#,##0.00" if name != "members" else MONEY, "")
            for name, value in results.items()
        ],
    )
    top = TOP + len(results) + 2
    page.put(top, 1, "Inputs", "section")
    for row, (name, value) in enumerate(inputs.items(), top + 1):
        page.put(row, 1, name)
        page.text(row, 2, value, "left")
    page.layout(20, 24, 70)

    page = book.page("Cashflows", "Expected payments on each 1 January.")
    flows = valuation.cash_flows
    discount = curve.yearly(len(flows))
    page.columns(
        TOP,
        len(flows),
        ("Year", range(valuation.t, valuation.t + len(flows)), "0"),
        ("Old-age", flows[:, 0].tolist(), MONEY),
        ("Partner", flows[:, 1].tolist(), MONEY),
        ("Discount", discount.tolist(), "0.000000"),
        ("Present value", (discount * flows.sum(axis=1)).tolist(), MONEY),
    )
    page.layout(8, 18, 18, 12, 18, freeze=(TOP + 1, 1))
    payments_chart(page, "G5", page, 1, 2, 3)

    if simulated is not None:
        page = book.page("Distribution", "The provision over the scenarios.")
        counts, edges = np.histogram(simulated, 24)
        page.columns(
            TOP,
            len(counts),
            ("Up to", edges[1:].tolist(), MONEY),
            ("Scenarios", counts.tolist(), MONEY),
        )
        page.layout(18, freeze=(TOP + 1, 1))
        limits, heights = (charts.column(page, c, TOP, len(counts)) for c in (1, 2))
        charts.bars(
            page,
            "D5",
            "Distribution of the provision",
            Axis("Provision", MONEY),
            Axis("Scenarios", "0"),
            Line("Scenarios", limits, heights),
        )

    _listing(
        book.page("Curve", "The zero rates used. A flat rate is a curve of one point."),
        "curve",
        curve_rows(curve),
        ["General", "0.000%"],
    )
    if valuation.basis.experience is not None:
        _listing(
            book.page("Factors", "The experience factors used."),
            "factors",
            factor_rows(valuation.basis.experience),
            ["0", "0.000", "0.000"],
        )
    if len(valuation.portfolio.sex) <= MAX_LISTED:
        page = book.page("Members", "The members as they were read.")
        _listing(
            page,
            "members",
            member_rows(valuation.portfolio),
            [format for _, format in MEMBER_COLUMNS],
        )
    return book


def _listing(page: Page, name: str, rows: Rows, formats: list[str]) -> None:
    page.across(TOP, 1, rows[0], "header")
    for column, format in enumerate(formats):
        page.down(TOP + 1, column + 1, (row[column] for row in rows[1:]), "right", format)
    page.define(name, Area.at((TOP, 1), len(rows), len(formats)))
    page.layout(rest=18, freeze=(TOP + 1, 1))
