"""parity.xlsx: Park's Tables 1 and 2, and completed family size, in native formulas."""

from collections.abc import Mapping

from model.parity import RADIX, us_1957
from workbooks.builders import charts
from workbooks.builders.charts import Axis, Line
from workbooks.builders.kit import NATIVE, TOP, Data, Draft, Input, Page
from workbooks.layouts.births import birth_rows
from workbooks.layouts.demography import PROPORTION
from workbooks.reading.column import Allowed
from workbooks.xlsx.addresses import Area, letters

ORDERS = 15
"""The last family size shown stands for that many or more."""
_US_1957 = (
    "United States, 1957: first births from Park, and later ones from Heuser (1976) by way of "
    "the Human Fertility Collection."
)
_FIRST = TOP + 1
_WOMEN, _SHARE = "#,##0", "0.0000"


def draft(data: Mapping[str, Data]) -> Draft:
    book = Draft("Parity progression", NATIVE)
    book.inputs(
        Input("n", 3, Allowed(1, ORDERS, whole=True), "The total number of births asked about."),
        Input("m", 0, Allowed(0, ORDERS - 1, whole=True), "The woman's births so far."),
        Input("x", 14, Allowed(0, 60, whole=True), "Her exact age."),
        Input("order", 1, Allowed(1, ORDERS, whole=True), "The birth order that Table 1 shows."),
    )
    births = data.get("births", Data(birth_rows(us_1957()), _US_1957))
    page = book.page(
        "Births",
        "Birth probabilities by age and order. A blank is 0. The last headed column serves all "
        "higher orders.",
    )
    orders = max(len(births.rows[0]) - 1, 8)
    body = page.paste_area(
        "births", births, 45, [(Allowed(0, 120, whole=True), "0"), *[(PROPORTION, _SHARE)] * orders]
    )
    page.layout(*[9] * (orders + 1), 3, 16, 4)
    page.define("birth_ages", body._replace(right=1))
    page.define("birth_values", body._replace(left=2))
    page.define("birth_orders", Area(TOP, 2, TOP, body.right))
    count = body.shape[0] + 2  # Table 2 looks two years ahead.
    _rates(book, count)
    _table_1(book, count)
    _table_2(book, count)
    _results(book, _recursion(book, count), count)
    book.about(
        {
            "What it does": (
                "Gives the probability that a woman of a given age and parity ends with at "
                "least n births: by the paper's two tables, and by the recursion that equals "
                "them for any n. At most one birth falls in a year."
            ),
            "Source": (
                f"Chai Bin Park, on the probability of additional births. {_US_1957} That table "
                "is a splice, and its orders 3 and up below age 20 rest on few women."
            ),
            "What to change": (
                "n, m, x and order on Inputs. Paste your own probabilities on Births."
            ),
        },
        {
            "Nothing is pasted below the shaded area.": "births_outside=0",
            "The ages on Births follow one another, with no gaps.": "ages_ok",
            "The probabilities run from 0 to 1: no percentages or rates per 1,000.": "values_ok",
            "Every column of probabilities has a header.": "headers_ok",
            "The family sizes add up to 1.": "ABS(SUM(family_sizes)-1)<0.000000001",
            "The recursion and the family sizes agree.": (
                'ABS(SUMIFS(family_sizes,sizes,">="&n)-at_least)<0.000000001'
            ),
        },
    )
    return book


def _by_parity(page: Page, count: int, last: int) -> Area:
    """Ages down and parities 0 … `last` across. Returns the cells between."""
    page.columns(TOP, count, ("Age", "=Rates!A{r}", "0"))
    page.across(TOP, 2, range(last + 1), "header")
    page.layout(8, *[9] * (last + 1), freeze=(_FIRST, 2))
    return Area.at((_FIRST, 2), count, last + 1)


def _rates(book: Draft, count: int) -> None:
    page = book.page(
        "Rates",
        "The probability of the next birth, by age and by parity so far. #N/A if Births fails "
        "a check.",
    )
    area = _by_parity(page, count, ORDERS - 1)
    page.fill(area._replace(left=1, right=1), "=A{up}+1", "0")
    page.put(_FIRST, 1, "=first_age", "", "0")
    given = f"N(INDEX(birth_values,$A{{r}}-first_age+1,MIN({{c}}${TOP}+1,last_order)))"
    page.fill(area, f"=IF(usable,IF($A{{r}}>MAX(birth_ages),0,{given}),NA())", _SHARE)
    page.define("rates", area)
    page.define("ages", area._replace(left=1, right=1))
    headed = "INDEX(birth_values,1,1):INDEX(birth_values,ROWS(birth_values),last_order)"
    in_order = f"SUMPRODUCT(birth_ages,A{_FIRST}:A{area.bottom - 2})=SUMSQ(birth_ages)"
    page.named_values(
        _FIRST,
        [
            ("first_age", "=INDEX(birth_ages,1)", "0", ""),
            ("last_order", "=COUNTA(birth_orders)", "0", ""),
            (
                "ages_ok",
                "=AND(COUNT(birth_ages)=COUNTA(birth_ages),MAX(birth_ages)-first_age+"
                f"1=COUNT(birth_ages),{in_order})",
                "General",
                "",
            ),
            (
                "values_ok",
                "=AND(COUNT(birth_values)=COUNTA(birth_values),MIN(birth_values)>=0,"
                "MAX(birth_values)<=1)",
                "General",
                "",
            ),
            ("headers_ok", f"=COUNT(birth_values)=COUNT({headed})", "General", ""),
            ("usable", "=AND(ages_ok,values_ok,headers_ok,births_outside=0)", "General", ""),
            ("start_row", "=MIN(MAX(x-first_age+1,1),ROWS(ages))", "0", ""),
            ("radix", RADIX, _WOMEN, ""),
        ],
        column=ORDERS + 3,
    )
    page.layout(8, *[9] * ORDERS, 3)


def _table_1(book: Draft, count: int) -> None:
    page = book.page(
        "Table 1",
        "The fertility table of the chosen order, then those of orders 1 to 3, which Table 2 "
        "draws on.",
    )
    page.columns(TOP, count, ("Age", "=Rates!A{r}", "0"))
    last = TOP + count
    for block, order in enumerate(("order", "1", "2", "3")):
        left = 2 + 6 * block
        w, f, b, _, F = (letters(left + i) for i in range(5))
        page.put(TOP - 1, left, "Order", "label")
        page.put(TOP - 1, left + 1, f"={order}", "label")
        page.columns(
            TOP,
            count,
            ("w", f"={w}{{up}}-{b}{{up}}", _WOMEN),
            ("f", f"=INDEX(rates,$A{{r}}-first_age+1,{f}${TOP - 1})", _SHARE),
            ("b", f"={w}{{r}}*{f}{{r}}", _WOMEN),
            ("B", f"=SUM({b}{{r}}:{b}${last})", _WOMEN),
            # The paper's B / w, in a form that also holds where no woman is left.
            ("F", f"={f}{{r}}+(1-{f}{{r}})*{F}{{down}}", _SHARE),
            left=left,
        )
        page.put(_FIRST, left, "=radix", "", _WOMEN)
    page.define("table_1", Area.at((_FIRST, 2), count, 5))
    page.layout(6, *[9, 9, 9, 9, 9, 3] * 4, freeze=(_FIRST, 2))


def _table_2(book: Draft, count: int) -> None:
    page = book.page(
        "Table 2",
        "The paper's twelve columns for 3F0: at least three births to a woman who has none.",
    )
    count -= 2
    last = TOP + count
    page.across(TOP - 1, 1, (f"({i})" for i in range(1, 13)), "label")
    page.columns(
        TOP,
        count,
        ("Age x", "=Rates!A{r}", "0"),
        ("b2, x+1", "='Table 1'!P{down}", _WOMEN),
        ("F3, x+2", [f"='Table 1'!X{row + 2}" for row in range(_FIRST, last + 1)], _SHARE),
        ("(2) × (3)", "=B{r}*C{r}", "#,##0.0000"),
        ("Sum of (4)", f"=SUM(D{{r}}:D${last})", "#,##0.0000"),
        ("b1, x", "='Table 1'!J{r}", _WOMEN),
        ("w1, x+1", "='Table 1'!N{down}", _WOMEN),
        ("(6) / (7)", "=IF(G{r}>0,F{r}/G{r},0)", _SHARE),
        ("(5) × (8)", "=E{r}*H{r}", "#,##0.0000"),
        ("Sum of (9)", f"=SUM(I{{r}}:I${last})", "#,##0.0000"),
        ("w0, x", "='Table 1'!H{r}", _WOMEN),
        ("3F0, x", f'=IF(MIN(G${last},K{{r}})>0,J{{r}}/K{{r}},"w is 0")', _SHARE),
    )
    page.define("table_2", Area.at((_FIRST, 1), count, 12))
    page.layout(8, rest=13, freeze=(_FIRST, 2))


def _recursion(book: Draft, count: int) -> Page:
    page = book.page(
        "Recursion",
        "The probability of at least n births, by age and by parity so far, worked from the "
        "bottom up.",
    )
    area = _by_parity(page, count, ORDERS)
    page.fill(
        area,
        f"=IF({{c}}${TOP}>=n,1,Rates!{{c}}{{r}}*{{right}}{{down}}+(1-Rates!{{c}}{{r}})*"
        f"{{c}}{{down}})",
        _SHARE,
    )
    page.fill(area._replace(left=area.right), f"=IF({{c}}${TOP}>=n,1,0)", _SHARE)
    page.define("curves", area)

    family = book.page(
        "Family",
        "The share of women at each parity, from parity m at age x onwards. The last column is "
        "15 or more.",
    )
    area = _by_parity(family, count, ORDERS)
    stays, arrives = "{c}{up}*(1-Rates!{c}{up})", "{left}{up}*Rates!{left}{up}"
    start = f"IF({{c}}${TOP}=m,1,0)"
    for left, right, later in (
        (2, 2, stays),
        (3, area.right - 1, f"{stays}+{arrives}"),
        (area.right, area.right, f"{{c}}{{up}}+{arrives}"),
    ):
        family.fill(
            area._replace(left=left, right=right), f"=IF($A{{r}}<=x,{start},{later})", _SHARE
        )
    family.fill(area._replace(bottom=_FIRST), f"={start}", _SHARE)
    family.define("completed", area._replace(top=area.bottom))
    return page


def _results(book: Draft, recursion: Page, count: int) -> None:
    page = book.page("Results", "For a woman of parity m at age x.")
    page.named_values(
        TOP, [("at_least", "=INDEX(curves,start_row,m+1)", _SHARE, "Ends with n births or more.")]
    )
    top = TOP + 2
    page.columns(
        top,
        ORDERS + 1,
        ("Births", range(ORDERS + 1), "0"),
        ("Probability", "=INDEX(completed,1,A{r}+1)", _SHARE),
    )
    page.put(top + ORDERS + 1, 3, "Or more.", "aside")
    page.define("sizes", Area.at((top + 1, 1), ORDERS + 1))
    page.define("family_sizes", Area.at((top + 1, 2), ORDERS + 1))
    page.layout(10, 12, 26)
    sizes, shares = (charts.column(page, c, top, ORDERS + 1) for c in (1, 2))
    charts.bars(
        page,
        "D4",
        "Completed family size",
        Axis("Births", "0"),
        Axis("Probability", "0.00"),
        Line("Women", sizes, shares),
    )
    ages, *curves = (charts.column(recursion, c, TOP, count) for c in range(1, 5))
    charts.lines(
        page,
        "D24",
        "Probability of at least n births",
        Axis("Age", "0", 10, 50),
        Axis("Probability", "0.0", 0, 1),
        *(Line(f"Parity {parity}", ages, curve) for parity, curve in enumerate(curves)),
    )
