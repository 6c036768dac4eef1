"""The sheet on which a user pastes observed rates or proportions by age."""

from workbooks.builders import charts
from workbooks.builders.charts import Line
from workbooks.builders.kit import TOP, Data, Draft, Page
from workbooks.layouts.demography import PROPORTION
from workbooks.reading.column import Allowed
from workbooks.xlsx.addresses import Area

CHECKS = {
    "No observation lies below the shaded area.": "observed_outside=0",
    "Each observed age has a number beside it.": "COUNT(observed_values)=observed_count",
    "The observations are proportions, not percentages or rates per 1,000.": (
        "MAX(observed_values)<=1"
    ),
    "The observed ages have no gaps.": (
        "OR(observed_count<2,MOD(first_observed,1)>0,AND(OR(width=1,width=5),"
        "MAX(observed_starts)-first_observed=(observed_count-1)*width))"
    ),
}


def observed_sheets(book: Draft, data: Data) -> tuple[Page, int, Line]:
    """Observed, and Comparison with columns A to D filled. Returns the latter, its rows, and the
    chart's dots."""
    page = book.page(
        "Observed",
        "Paste single ages or five-year groups from the top, by first age or by label (15-19).",
    )
    body = page.paste_area(
        "observed", data, 60, [(Allowed(0, 120), "General"), (PROPORTION, "0.000000")]
    )
    page.define("observed_ages", body._replace(right=1))
    page.define("observed_values", body._replace(left=2))
    room = body.shape[0]
    page = book.page(
        "Comparison", "The observations as the chart takes them. Spare rows repeat the last one."
    )
    age = "INDEX(observed_ages,MIN(A{r},observed_count))"
    page.columns(
        TOP,
        room,
        ("Row", range(1, room + 1), "0"),
        (
            "First age",
            f"=IF(observed_count=0,a0,IF(ISNUMBER({age}),{age},VALUE(LEFT({age},2))))",
            "General",
        ),
        ("Plotted at", "=B{r}+IF(MOD(first_observed,1)=0,width/2,0)", "General"),
        (
            "Observed",
            "=IF(observed_count=0,0,INDEX(observed_values,MIN(A{r},observed_count)))",
            "0.000000",
        ),
    )
    page.define("observed_starts", Area.at((TOP + 1, 2), room))
    page.named_values(
        TOP + 1,
        [
            ("observed_count", "=COUNTA(observed_ages)", "0", ""),
            ("first_observed", f"=B{TOP + 1}", "General", ""),
            ("width", f"=MAX(B{TOP + 2}-B{TOP + 1},1)", "General", ""),
        ],
        column=8,
    )
    page.layout(*[12] * 6, 3, 16, freeze=(TOP + 1, 1))
    ages, values = (charts.column(page, c, TOP, room) for c in (3, 4))
    return page, room, Line("Observed", ages, values, "dots")
