"""portfolio.xlsx: members, a curve and experience factors, valued by the add-in."""

from collections.abc import Mapping

from model.mortality.basis import Experience
from model.mortality.scenarios import MAX_SEED
from model.mortality.tables import OMEGA
from model.pensions.valuation import CASH_FLOW_YEARS, DISTRIBUTION
from workbooks.builders import charts, samples
from workbooks.builders.charts import BAND, Axis, Line
from workbooks.builders.closed_table import SEX, SOURCE
from workbooks.builders.datasets import factor_rows
from workbooks.builders.kit import ADD_IN, TOP, Data, Draft, Input, Page
from workbooks.layouts.curve import RATE
from workbooks.layouts.factors import FACTOR
from workbooks.layouts.grids import YEAR
from workbooks.layouts.members import AGE, AMOUNT
from workbooks.reading.column import Allowed
from workbooks.xlsx.addresses import Area

MONEY = "#,##0"
_DATE = (Allowed(2201, 10**6, whole=True), "yyyy-mm-dd")
MEMBER_COLUMNS = (
    (("M", "F"), "General"),
    (AGE, "General"),
    _DATE,
    (AMOUNT, "#,##0.00"),
    (AGE, "General"),
    (AMOUNT, "#,##0.00"),
    (AGE, "General"),
    _DATE,
)
_BINS = 24
_BAND_YEARS = range(0, 51, 5)
_RISK = "members,valuation_year,curve_base,scenarios,seed,table,factors"


def draft(data: Mapping[str, Data]) -> Draft:
    book = Draft("Valuation of a pension portfolio", ADD_IN)
    book.inputs(
        Input(
            "year",
            2026,
            YEAR,
            "The valuation date is 1 January of this year.",
        ),
        Input("table", "AG2014", None, "AG2014, or the name of a table that you have imported."),
        Input(
            "rate",
            0.03,
            RATE,
            "The flat rate of interest. It is used only while the Curve sheet is empty.",
            "0.00%",
        ),
        Input(
            "shift",
            0.01,
            Allowed(0, 0.1),
            "The parallel shift of the rates in the stresses.",
            "0.00%",
        ),
        Input(
            "scenarios",
            2000,
            Allowed(0, 100_000, whole=True),
            "How many to simulate. 0 leaves them out, as a table without scenarios needs.",
            "#,##0",
        ),
        Input("seed", 0, Allowed(0, MAX_SEED, whole=True), "Picks the set of scenarios.", "0"),
        Input(SEX.name, SEX.value, SEX.rule, "The sex on the Bands sheet."),
        Input("age", 65, Allowed(0, OMEGA, whole=True), "The age on the Bands sheet."),
    )
    members = data.get("members") or samples.members()
    page = book.page(
        "Members",
        "One row each, with an age or a birth date. A blank retirement age means in payment.",
    )
    page.paste_area("members", members, len(members.rows) + 500, MEMBER_COLUMNS)
    page.layout(*[19] * len(MEMBER_COLUMNS), 3, 18, 4)
    page = book.page(
        "Curve",
        "Zero rates by maturity in years, from the top. Past the last, its forward rate holds.",
    )
    empty = Data([["maturity", "rate"]], "No curve is given, so the flat rate on Inputs applies.")
    curve = page.paste_area(
        "curve", data.get("curve", empty), 150, [(Allowed(0.01, 1000), "General"), (RATE, "0.000%")]
    )
    page = book.page(
        "Factors", "Experience factors on q. The first and last rows hold for the ages beyond them."
    )
    ones = Data(
        factor_rows(Experience.flat(1)),
        "All 1: the table as it is.",
    )
    page.paste_area(
        "factors",
        data.get("factors", ones),
        OMEGA + 1,
        [(AGE, "0"), (FACTOR, "0.000"), (FACTOR, "0.000")],
    )
    _rates(book, curve.shape[0])
    flows, spread = _cash_flows(book), _distribution(book)
    _bands(book)
    _results(book, flows, spread)
    book.about(
        {
            "What it does": (
                "Values old-age and partner pensions on a mortality projection: the provision, "
                "the expected cash flows, the distribution over scenarios, and stresses."
            ),
            "Source": SOURCE,
            "What to change": (
                "Inputs, and the Members, Curve and Factors sheets. The sample members are "
                "invented."
            ),
            "Limits": (
                "AG2014 estimates the sexes apart, so their scenarios are independent. That "
                "understates the risk of a mixed portfolio. The scenarios vary the table, not "
                "who dies."
            ),
        },
        {
            "Nothing is pasted below the shaded areas.": (
                "members_outside+curve_outside+factors_outside=0"
            ),
            "The discounted cash flows add up to the provision.": (
                "ABS(SUM(present_values)-provision)<=provision/10^9"
            ),
            "The histogram holds every scenario.": "SUM(bin_counts)=scenarios",
        },
    )
    return book


def _rates(book: Draft, room: int) -> None:
    page = book.page(
        "Rates",
        "The curve in use, its shifts, and its forward rates. A flat rate is a curve of one point.",
    )
    given = "INDEX(curve,$A{{r}}+1,{})"
    page.columns(
        TOP,
        room + 1,
        ("Point", range(room + 1), "0"),
        ("Maturity", f'=IF($A{{r}}>points,"",IF(flat,1,{given.format(1)}))', "General"),
        (
            "Rate",
            f'=IF($A{{r}}>points,"",IF(flat,rate,IF({given.format(2)}="",NA(),{given.format(2)})))',
            "0.000%",
        ),
        ("Maturity", "=B{r}", "General"),
        ("Shifted down", '=IF($A{r}>points,"",C{r}-shift)', "0.000%"),
        ("Maturity", "=B{r}", "General"),
        ("Shifted up", '=IF($A{r}>points,"",C{r}+shift)', "0.000%"),
        ("ln discount", '=IF($A{r}>points,"",-B{r}*LN(1+C{r}))', "0.00000"),
        ("Slope", '=IF($A{r}>points,"",(H{r}-H{up})/(B{r}-B{up}))', "0.00000"),
    )
    for column in range(2, 10):  # Point 0 is today.
        page.sheet.cell(TOP + 1, column).value = 0 if column in (2, 8) else None
    for name, column in (("curve_base", 2), ("curve_down", 4), ("curve_up", 6)):
        page.define(name, Area.at((TOP + 2, column), room, 2))
    page.define_columns(room + 1, maturities=2, log_discounts=8, slopes=9)
    page.named_values(
        TOP + 1,
        [
            ("given", "=COUNTA(curve)-COLUMNS(curve)", "0", "Filled cells on Curve."),
            ("flat", "=given=0", "General", ""),
            ("points", f"=IF(given>2*{room},NA(),MAX(ROUNDUP(given/2,0),1))", "0", ""),
            (
                "valuation_year",
                "=IF(members_outside+curve_outside+factors_outside=0,year,NA())",
                "0",
                "#N/A if data lie outside their area.",
            ),
        ],
        column=11,
    )
    page.layout(*[13] * 9, 3, 16, 10, 32, freeze=(TOP + 1, 1))


def _cash_flows(book: Draft) -> Page:
    page = book.page("Cashflows", "Expected payments on each 1 January, and their present value.")
    page.across(TOP, 1, ["Old-age", "Partner"], "header")
    page.spill(
        TOP + 1,
        1,
        "=AG_CASHFLOWS(members,valuation_year,table,factors)",
        (CASH_FLOW_YEARS, 2),
        MONEY,
    )
    page.columns(
        TOP,
        CASH_FLOW_YEARS,
        ("Years on", range(CASH_FLOW_YEARS), "0"),
        ("Year", "=valuation_year+C{r}", "0"),
        ("Curve point", "=MIN(MATCH(C{r},maturities,1),points)", "0"),
        (
            "Discount",
            "=EXP(INDEX(log_discounts,E{r})+(C{r}-INDEX(maturities,E{r}))*INDEX(slopes,E{r}+1))",
            "0.000000",
        ),
        ("Present value", "=(A{r}+B{r})*F{r}", MONEY),
        left=3,
    )
    page.define("cashflows", Area.at((TOP + 1, 1), CASH_FLOW_YEARS, 2))
    page.define("present_values", Area.at((TOP + 1, 7), CASH_FLOW_YEARS))
    page.layout(18, 18, 10, 10, 12, 12, 18, freeze=(TOP + 1, 1))
    return page


def _simulated(call: str, otherwise: str = '""') -> str:
    return f"=IF(scenarios>0,{call},{otherwise})"


def _distribution(book: Draft) -> Page:
    page = book.page(
        "Distribution",
        "How many scenarios give a provision up to each limit. The last row counts those above.",
    )
    page.columns(
        TOP,
        _BINS,
        ("Deviations", [(i - _BINS / 2 + 1) / 3 for i in range(_BINS)], "0.00"),
        ("Limit", _simulated("mean+A{r}*stdev", "provision"), MONEY),
        ("Of the best estimate", "=IF(provision>0,B{r}/provision,1)", "0.0%"),
    )
    page.put(TOP, 4, "Scenarios", "header")
    limits = Area.at((TOP + 1, 2), _BINS).absolute()
    page.spill(
        TOP + 1,
        4,
        _simulated(f"FREQUENCY(AG_SIMULATE({_RISK}),{limits})", "0"),
        (_BINS + 1, 1),
        MONEY,
    )
    page.define("bin_counts", Area.at((TOP + 1, 4), _BINS + 1))
    page.layout(12, 18, 14, freeze=(TOP + 1, 1))
    return page


def _bands(book: Draft) -> None:
    page = book.page(
        "Bands",
        "The appendix's three figures, for the age and sex on Inputs, without experience factors.",
    )
    count, header = len(_BAND_YEARS), TOP + 1
    figures = (
        (
            "Death probability",
            "q",
            "0.00000",
            "AG_QX(age,$B{r},sex,table)",
            "AG_QX_QUANTILE(age,$B{r},sex,{c}$5,table,scenarios,seed)",
        ),
        *(
            (
                f"{basis.title()} life expectancy",
                "Years",
                "0.00",
                f'AG_EX(age,$B{{r}},sex,"{basis}",table)',
                f'AG_EX_QUANTILE(age,$B{{r}},sex,{{c}}$5,"{basis}",table,scenarios,seed)',
            )
            for basis in ("period", "cohort")
        ),
    )
    page.columns(
        header, count, ("Years on", _BAND_YEARS, "0"), ("Year", "=valuation_year+A{r}", "0")
    )
    years = charts.column(page, 2, header, count)
    for i, (title, unit, format, best, quantile) in enumerate(figures):
        left = 3 + 3 * i
        page.put(TOP, left, title, "section")
        page.columns(header, count, ("Best", f"={best}", format), left=left)
        page.across(header, left + 1, (0.025, 0.975), "header", "0.0%")
        page.fill(Area.at((header + 1, left + 1), count, 2), _simulated(quantile, best), format)
        best_line, low, high = (charts.column(page, left + j, header, count) for j in range(3))
        charts.lines(
            page,
            ("A19", "I19", "A40")[i],
            f"{title}, with its 95% band",
            Axis("Year", "0"),
            Axis(unit, format[:-1]),
            Line("Best estimate", years, best_line),
            Line("2.5%", years, low, "dashes", BAND),
            Line("97.5%", years, high, "dashes", BAND),
        )
    page.layout(freeze=(header + 1, 1))


def _results(book: Draft, flows: Page, spread: Page) -> None:
    page = book.page("Results", "The provision, its distribution over the scenarios, and stresses.")
    value = "AG_VALUE(members,valuation_year,{},table,factors)"
    page.named_values(
        TOP,
        [
            (
                "provision",
                "=" + value.format("curve_base"),
                MONEY,
                '=IF(flat,"At the flat rate.","On the curve.")',
            )
        ],
    )
    page.put(TOP + 2, 1, "Over the scenarios", "section")
    page.named_values(
        TOP + 3,
        [
            (name.replace(".", "_"), _simulated(f'AG_RISK({_RISK},"{name}")'), MONEY, "")
            for name in DISTRIBUTION
        ],
    )
    stresses = TOP + 4 + len(DISTRIBUTION)
    page.put(stresses, 1, "Change under stress", "section")
    page.named_values(
        stresses + 1,
        [
            ("longevity_shock", f'=AG_RISK({_RISK},"longevity_shock")', MONEY, "q falls by 20%."),
            ("rates_down", f"={value.format('curve_down')}-provision", MONEY, ""),
            ("rates_up", f"={value.format('curve_up')}-provision", MONEY, ""),
        ],
    )
    page.layout(20, 20, 18)
    payments_chart(page, "D4", flows, 4, 1, 2)
    shares, counts = (charts.column(spread, c, TOP, _BINS) for c in (3, 4))
    charts.bars(
        page,
        "D24",
        "Distribution of the provision",
        Axis("Upper limit, as a share of the best estimate", "0.0%"),
        Axis("Scenarios", "0"),
        Line("Scenarios", shares, counts),
    )


def payments_chart(page: Page, anchor: str, flows: Page, *columns: int) -> None:
    """`columns` are those of the years, the old-age payments and the partner payments."""
    years, old_age, partner = (charts.column(flows, c, TOP, 80) for c in columns)
    charts.bars(
        page,
        anchor,
        "Expected payments",
        Axis("Year", "0"),
        Axis("A year", MONEY),
        Line("Old-age", years, old_age),
        Line("Partner", years, partner),
    )
