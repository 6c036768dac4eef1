"""calibration.xlsx: deaths and exposures, fitted by the add-in."""

from collections.abc import Mapping

from model.errors import MissingError
from model.mortality.calibration.procedure import AGES
from model.mortality.tables import OMEGA
from workbooks.builders import charts, samples
from workbooks.builders.charts import Axis, Line
from workbooks.builders.closed_table import SEX, SOURCE
from workbooks.builders.kit import ADD_IN, TOP, Data, Draft, Input, Page
from workbooks.layouts.demography import COUNT
from workbooks.layouts.observations import YEAR
from workbooks.reading.column import Allowed
from workbooks.xlsx.addresses import Area

COLUMNS = (
    (YEAR, "0"),
    (Allowed(0, OMEGA, whole=True), "0"),
    (("M", "F"), "General"),
    (COUNT, "#,##0.00"),
    (COUNT, "#,##0.00"),
)
_SPARE_YEARS = 5
_A_YEAR = 2 * len(AGES)
_YEAR_OR_0 = Allowed(0, YEAR.high, whole=True)


def draft(data: Mapping[str, Data]) -> Draft:
    if len(data.keys() & {"group", "country"}) == 1:
        raise MissingError("calibration needs both --data group=… and --data country=…, or neither")
    given = data if "group" in data else samples.simulated_mortality()
    years = len(given["country"].rows) // _A_YEAR + _SPARE_YEARS
    book = Draft("Calibration of the AG2014 model", ADD_IN)
    book.inputs(
        Input(
            "first_year",
            None,
            _YEAR_OR_0,
            "The first year to use. If blank, the first that both have.",
        ),
        Input(
            "group_last_year",
            None,
            _YEAR_OR_0,
            "The group's last year; K is extrapolated after it. If blank, its last.",
        ),
        Input(
            "last_year",
            None,
            _YEAR_OR_0,
            "The country's last year, in which the table starts. If blank, its last.",
        ),
        Input(SEX.name, SEX.value, SEX.rule, "The sex in the plots and the table."),
        Input(
            "age",
            65,
            Allowed(0, AGES[-1], whole=True),
            "The age whose fit is plotted over the years.",
        ),
        Input(
            "year",
            None,
            _YEAR_OR_0,
            "The year whose fit is plotted over the ages. If blank, the last.",
        ),
    )
    for name, note in (
        ("group", "The group of countries, added up, at ages 0 to 90."),
        ("country", "The country, at ages 0 to 90."),
    ):
        page = book.page(name.title(), note)
        body = page.paste_area(
            name, given[name], len(given[name].rows) + _SPARE_YEARS * _A_YEAR, COLUMNS
        )
    for column, name in enumerate(("years", "ages", "sexes", "deaths", "exposures"), 1):
        page.define(f"country_{name}", body._replace(left=column, right=column))
    _parameters(book, years)
    by_age, by_year = _by_age(book), _by_year(book, years)
    _plots(book, by_age, by_year, years)
    page = book.page(
        "Table", "The best-estimate table of q that the parameters give, for the chosen sex."
    )
    page.spill(TOP, 1, "=AG_TABLE(sex,0,0,parameters,0,0,TRUE)", (OMEGA + 2, 52), "0.000000")
    for column in range(2, 53):
        page.put(TOP, column, None, "header", "0")
    page.down(TOP, 1, [None], "header")
    page.down(TOP + 1, 1, [None] * (OMEGA + 1), "label")
    page.define("qx", Area.at((TOP + 1, 2), OMEGA + 1, 51))
    page.layout(8, rest=10, freeze=(TOP + 1, 2))
    book.about(
        {
            "What it does": (
                "Fits the Li-Lee model by the five steps of section 8: the group, the "
                "extrapolation of K, the country's deviation, and the time series. Any table "
                "argument takes the result, by the name parameters."
            ),
            "Source": SOURCE,
            "What to change": (
                "Paste your deaths and exposures on Group and Country, or use vitalxl build "
                "calibration --data. The sample data are simulated from AG2014, not observed."
            ),
        },
        {
            "Nothing is pasted below the shaded areas.": "group_outside+country_outside=0",
            "a lies between -1 and 1 for both sexes. If not, the country drifts ever further "
            "from the group.": "MAX(MAX(both_a),-MIN(both_a))<1",
            "The plots cover every year.": "MAX(plotted_years)=start_year",
        },
    )
    return book


def _lookup(name: str, offset: str = "0") -> str:
    return f'INDEX(parameter_values,MATCH("{name}",parameter_names,0)+{offset},sex_number)'


def _parameters(book: Draft, years: int) -> None:
    page = book.page("Parameters", "The parameter block, as AG_CALIBRATE returns it.")
    rows = 4 * len(AGES) + 2 * years + 20
    fitted = (
        "=AG_CALIBRATE(group,country,IF(group_outside+country_outside=0,N(first_year),NA()),"
        "group_last_year,last_year)"
    )
    page.spill(TOP, 1, fitted, (rows, 4), "General")
    page.across(TOP, 1, [None] * 4, "header")
    page.define("parameters", Area.at((TOP, 1), rows, 4))
    # LibreOffice finds no match in text that comes straight from an add-in.
    page.columns(TOP, rows - 1, ("To look up", '=A{r}&""', "General"), left=10)
    page.define("parameter_names", Area.at((TOP, 10), rows))
    page.define("both_a", Area.at((TOP + 4, 3), 1, 2))
    page.define("parameter_values", Area.at((TOP, 3), rows, 2))
    page.named_values(
        TOP + 1,
        [
            ("sex_number", '=MATCH(sex,{"M","F"},0)', "0", ""),
            ("start_year", "=" + _lookup("start_year"), "0", ""),
            ("data_start", "=" + _lookup("first_year"), "0", ""),
            (
                "plot_year",
                "=IF(year=0,start_year,IF(OR(year<data_start,year>start_year),NA(),year))",
                "0",
                "",
            ),
            ("theta", "=" + _lookup("theta"), "0.00000", ""),
            ("a", "=" + _lookup("theta", "1"), "0.00000", ""),
            (
                "life_expectancy",
                '=AG_EX(age,start_year+1,sex,"cohort",parameters)',
                "0.00",
                "Cohort, at the chosen age, a year after the data.",
            ),
        ],
        column=6,
    )
    page.layout(18, 16, 22, 22, 3, 16, 10, 44, 3, 18, freeze=(TOP + 1, 1))


def _fit_columns(keys: str, log_mu: str, first: str) -> list[tuple[str, str, str]]:
    """Deaths, exposure, both rates and the residual. `first` holds the letters of those columns."""
    D, E, _, mu = (f"{letter}{{r}}" for letter in first)
    where = f"country_sexes,sex,{keys}"
    return [
        ("Deaths", f"=SUMIFS(country_deaths,{where})", "#,##0"),
        ("Exposure", f"=SUMIFS(country_exposures,{where})", "#,##0"),
        ("Observed", f"=IF({E}>0,{D}/{E},0)", "0.000000"),
        ("Fitted", f"=EXP({log_mu})", "0.000000"),
        ("Residual", f"=IF({E}>0,({D}-{E}*{mu})/SQRT({E}*{mu}),0)", "0.00"),
    ]


def _by_age(book: Draft) -> Page:
    page = book.page(
        "Ages",
        "The parameters by age, and the country's fit in the chosen year, with Pearson residuals.",
    )
    K, kappa = (f"INDEX({name}_t,plot_year-data_start+1)" for name in ("K", "kappa"))
    page.columns(
        TOP,
        len(AGES),
        ("Age", AGES, "0"),
        # MATCH ignores case, and would take a for A. A stands just before B.
        ("A", "=" + _lookup("B", "$A{r}-ROWS(B_x)"), "0.0000"),
        *((name, "=" + _lookup(name, "$A{r}"), "0.0000") for name in ("B", "alpha", "beta")),
        *_fit_columns(
            "country_years,plot_year,country_ages,$A{r}",
            f"B{{r}}+C{{r}}*{K}+D{{r}}+E{{r}}*{kappa}",
            "FGHI",
        ),
    )
    page.define_columns(len(AGES), A_x=2, B_x=3, alpha_x=4, beta_x=5)
    page.layout(8, freeze=(TOP + 1, 2))
    return page


def _by_year(book: Draft, years: int) -> Page:
    page = book.page(
        "Years", "K and kappa, and the fit at the chosen age. Spare rows repeat the last year."
    )
    A, B, alpha, beta = (f"INDEX({name}_x,age+1)" for name in ("A", "B", "alpha", "beta"))
    page.columns(
        TOP,
        years,
        ("Year", "=MIN(A{up}+1,start_year)", "0"),
        *((name, "=" + _lookup(name, "$A{r}-data_start"), "0.000") for name in ("K", "kappa")),
        *_fit_columns(
            "country_years,$A{r},country_ages,age", f"{A}+{B}*B{{r}}+{alpha}+{beta}*C{{r}}", "DEFG"
        ),
    )
    page.put(TOP + 1, 1, "=data_start", "", "0")
    page.define_columns(years, plotted_years=1, K_t=2, kappa_t=3)
    page.layout(8, freeze=(TOP + 1, 2))
    return page


def _plots(book: Draft, by_age: Page, by_year: Page, years: int) -> None:
    page = book.page("Plots", "The parameters, the fit and the residuals, for the chosen sex.")
    x = [charts.column(by_age, c, TOP, len(AGES)) for c in range(1, 11)]
    t = [charts.column(by_year, c, TOP, years) for c in range(1, 9)]
    ages, calendar = Axis("Age", "0", 0, 90), Axis("Year", "0")
    plots = (
        (
            "Level",
            ages,
            Axis("ln mu", "0"),
            [Line("A, the group", x[0], x[1]), Line("alpha, the country's deviation", x[0], x[3])],
        ),
        (
            "Sensitivity",
            ages,
            Axis("Share", "0.00"),
            [Line("B", x[0], x[2]), Line("beta", x[0], x[4])],
        ),
        (
            "Time series",
            calendar,
            Axis("Index", "0"),
            [Line("K", t[0], t[1]), Line("kappa", t[0], t[2])],
        ),
        (
            "Fit in the chosen year",
            ages,
            Axis("mu", "General", log=True),
            [Line("Fitted", x[0], x[8]), Line("Observed", x[0], x[7], "dots")],
        ),
        (
            "Fit at the chosen age",
            calendar,
            Axis("mu", "0.0000"),
            [Line("Fitted", t[0], t[6]), Line("Observed", t[0], t[5], "dots")],
        ),
        (
            "Residuals in the chosen year",
            ages,
            Axis("Pearson residual", "0"),
            [Line("Residual", x[0], x[9], "dots")],
        ),
        (
            "Residuals at the chosen age",
            calendar,
            Axis("Pearson residual", "0.0"),
            [Line("Residual", t[0], t[7], "dots")],
        ),
    )
    for i, (title, across, up, drawn) in enumerate(plots):
        charts.lines(page, f"{'AB'[i % 2]}{TOP + 20 * (i // 2)}", title, across, up, *drawn)
    page.layout(95, 95)
