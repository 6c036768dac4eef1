"""Coale's age pattern of first marriage."""

from typing import Annotated, get_args

from model.errors import InputError
from model.nuptiality import fitting, ratios
from model.nuptiality.observations import Observations
from model.nuptiality.singulate import singulate_mean_age
from model.nuptiality.standards import A0_RANGE, Marriage, StandardName, risk
from workbooks.cells import Rows
from workbooks.readers.demography import PROPORTION, read_proportions, read_weighted
from workbooks.readers.sources.column import Allowed
from workbooks.readers.sources.sheet import Sheet
from xlplugin._arguments import item, number, series_cells, word
from xlplugin._catalogue import Example, Takes, function
from xlplugin._functions.demography_arguments import A0, Ages, K, Per, item_beyond
from xlplugin._results import named

MARRIAGE = "Marriage"
_PAPER = "Coale (1971), appendix"
_FITTED = ("a0", "k", "c", "mean", "stdev")

Age = Annotated[float, number("Exact age.", Allowed(0, 200), Takes.EACH)]
Share = Annotated[
    float,
    number("The proportion who ever marry. 1 if omitted, and in a cell also if 0.", PROPORTION),
]
Standard = Annotated[
    StandardName,
    word(
        '"table" (if omitted) is the 1971 table; "mcneil" is the closed form.',
        *get_args(StandardName),
    ),
]


@function(MARRIAGE, Example("COALE_EVER_MARRIED(25,15.8,0.62,0.91)", 0.6926, 5e-4, _PAPER))
def COALE_EVER_MARRIED(age: Age, a0: A0, k: K, c: Share = 1, standard: Standard = "table") -> float:
    """G(a): the proportion ever married at an exact age."""
    return float(Marriage(a0, k, c, standard).ever_married(age))


@function(
    MARRIAGE, Example("COALE_FIRST_MARRIAGE(15.5,15,1)", 0.0036, 2e-4, "Coale (1971), Table 2")
)
def COALE_FIRST_MARRIAGE(
    age: Age, a0: A0, k: K, c: Share = 1, standard: Standard = "table"
) -> float:
    """g(a): first marriages a year, per woman, at an exact age."""
    return float(Marriage(a0, k, c, standard).frequency(age))


@function(MARRIAGE, Example("COALE_YEARS_MARRIED(25,15,1)", 1.71759, 5e-4, "Coale (1971), Table 4"))
def COALE_YEARS_MARRIED(
    age: Age, a0: A0, k: K, c: Share = 1, standard: Standard = "table"
) -> float:
    """Z(a): the years lived ever married, per woman, up to an exact age."""
    return float(Marriage(a0, k, c, standard).years_married(age))


@function(
    MARRIAGE,
    Example("COALE_MARRIAGE_RISK(25,15,1)", 0.142358, 1e-6, "The paper's formula, by hand"),
)
def COALE_MARRIAGE_RISK(age: Age, a0: A0, k: K) -> float:
    """The risk of first marriage among the single women who will marry. It is 0 before a0."""
    return risk(age, a0, k)


@function(MARRIAGE, Example('COALE_MARRIAGE_RATIOS(0.5,0.802,"r3")', 0.828, 5e-4, _PAPER))
def COALE_MARRIAGE_RATIOS(
    a0: Annotated[
        float,
        number(
            "The age at which marriages begin, counted within its five-year group: 15.33 is 0.33. "
            "5 is the end of the first group.",
            Allowed(0, A0_RANGE[1]),
        ),
    ],
    k: K,
    item: Annotated[str | None, item("r1", "r2", "r3", "ra1", "ra2", "ra3")] = None,
) -> Rows | float:
    """Ratios of the proportions ever married in successive five-year groups (r), and at their ends
    (ra)."""
    return named(ratios.ratios(a0, k), item)


@function(
    MARRIAGE,
    Example(
        'COALE_MARRIAGE_FIT({15;20;25;30},{0.0379;0.3511;0.6624;0.8},0,"ratios",0,"k")',
        0.816,
        2e-3,
        f"{_PAPER}, misprinted as 0.186",
    ),
)
def COALE_MARRIAGE_FIT(
    ages: Annotated[
        Sheet,
        series_cells(
            "Single years of age, or groups by label, first age or midpoint (17 or 17.5). Other "
            "ages with a fraction are exact ages."
        ),
    ],
    ever_married: Annotated[
        Sheet, series_cells("The proportions ever married, or what data says.")
    ],
    women: Annotated[
        Sheet | None,
        series_cells(
            "The number of women at each age, for a fit by likelihood and standard errors."
        ),
    ] = None,
    method: Annotated[
        str | None,
        word(
            '"least_squares", "likelihood", "ratios" or "end_ratios". If omitted, likelihood '
            "when women is given, else least squares.",
            "least_squares",
            "likelihood",
            "ratios",
            "end_ratios",
        ),
    ] = None,
    standard: Standard = "table",
    item: Annotated[
        str | None, item_beyond(_FITTED, "error", "seen", "a0_se", "k_se", "c_se")
    ] = None,
    per: Per = 1,
    data: Annotated[
        str | None,
        word(
            'What the series holds: "ever_married" (if omitted), "single", "exact" for ever '
            'married at exact ages, or "frequencies" for first marriages a year per woman.',
            *("ever_married", "single", "exact", "frequencies"),
        ),
    ] = None,
) -> Rows | float:
    """Fits a0, k and c to proportions ever married, with the mean age and its deviation.

    A single year is compared with G at age + ½, and a group with the mean of G over it.
    "ratios" is the paper's method. "end_ratios" is its form for proportions at exact ages five
    years apart, or at the ends of labelled groups such as 15-19.

    `error` is the sum of the absolute differences, as a share of the observed sum. `seen` is the
    share of the cohort's marriages that the last age has seen: below 0.6, c is little more than
    a guess. The standard errors need `women`, and are not given for the ratios.
    """
    frequencies = data == "frequencies"
    exact = data == "exact" or (method == "end_ratios" and not frequencies)
    groups, values, counts = read_weighted(
        ages, ever_married, "proportion", women, per, "exact" if exact else "groups or exact"
    )
    likelihood = method == "likelihood" or (method is None and counts is not None)
    if counts is not None and not counts.any():
        if likelihood:
            raise InputError("women is 0 at every age")
        counts = None
    seen = Observations(groups, 1 - values if data == "single" else values, counts, frequencies)
    if data in (None, "single") and seen.falls():
        raise InputError(
            'the proportions mostly rise with age, so they are not "single"'
            if data
            else "no marriage curve falls with age, as these proportions mostly do; for "
            'proportions single p, give 1 - p or data "single", and for first marriages a year, '
            'data "frequencies"'
        )
    if method in ("ratios", "end_ratios"):
        return named(ratios.fit_ratios(seen, standard), item, _FITTED)
    return named(fitting.fit_curve(seen, likelihood, standard), item, _FITTED)


@function(
    MARRIAGE,
    Example(
        "COALE_SMAM({15;20;25;30;35;40;45;50},"
        '{0.95739;0.71798;0.25827;0.08621;0.04323;0.0306;0.02364;0.02298},"smam")',
        25.0039,
        2e-4,
        "G. Rodríguez, Demographic Methods: Turkish men, 1990",
    ),
)
def COALE_SMAM(
    ages: Ages,
    single: Annotated[Sheet, series_cells("The proportions never married, up to 45-49 or beyond.")],
    item: Annotated[str | None, item("smam", "never_married")] = None,
    per: Per = 1,
) -> Rows | float:
    """Hajnal's singulate mean age at marriage, and the proportion never married at 50.

    That proportion is the mean of those at 45-49 and 50-54, or the one at 45-49 alone.
    """
    return named(singulate_mean_age(*read_proportions(ages, single, per)), item)
