"""Coale's age pattern of first marriage."""

from typing import Annotated, get_args

from model.errors import InputError
from model.nuptiality import fitting
from model.nuptiality.standards import A0_RANGE, K_RANGE, Marriage, StandardName, risk
from workbooks.cells import Rows
from workbooks.layouts.demography import PROPORTION, read_weighted
from workbooks.reading.column import Allowed
from workbooks.reading.sheet import Sheet
from xlplugin._arguments import cells, item, number, word
from xlplugin._catalogue import Example, Takes, function
from xlplugin._results import named

MARRIAGE = "Marriage"
_PAPER = "Coale (1971), appendix"

A0 = Annotated[float, number("The age at which marriages begin, from 8 to 35.", Allowed(*A0_RANGE))]
K = Annotated[
    float,
    number("The years that one year of the standard takes, from 0.05 to 10.", Allowed(*K_RANGE)),
]
Age = Annotated[float, number("Exact age.", Allowed(0, 200), Takes.EACH)]
Share = Annotated[float, number("The proportion who ever marry. 1 if omitted.", PROPORTION)]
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
            "The age at which marriages begin, counted within its five-year group: 15.33 is 0.33.",
            Allowed(0, A0_RANGE[1]),
        ),
    ],
    k: K,
    item: Annotated[str | None, item("r1", "r2", "r3", "ra1", "ra2", "ra3")] = None,
) -> Rows | float:
    """Ratios of the proportions ever married in successive five-year groups (r), and at their ends
    (ra)."""
    return named(fitting.ratios(a0, k), item)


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
        cells("Single years of age or five-year groups. Ages with a fraction are exact ages."),
    ],
    ever_married: Annotated[Sheet, cells("The proportions ever married.")],
    women: Annotated[
        Sheet | None, cells("The number of women at each age, for a fit by likelihood.")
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
    item: Annotated[str | None, item("a0", "k", "c", "mean", "stdev")] = None,
) -> Rows | float:
    """Fits a0, k and c to proportions ever married, with the mean age and its deviation.

    A single year is compared with G at age + ½, and a five-year group with the mean of G over it.
    "ratios" is the paper's method. "end_ratios" is its form for proportions at exact ages five
    years apart, or at the ends of labelled groups such as 15-19.
    """
    at_ends = method == "end_ratios"
    groups, observed, counts = read_weighted(
        ages, ever_married, women, marriage=True, exact=at_ends
    )
    if method in ("ratios", "end_ratios"):
        return named(fitting.fit_ratios(groups, observed, at_ends, standard), item)
    if method == "likelihood" and counts is None:
        raise InputError("a fit by likelihood needs women")
    counts = None if method == "least_squares" else counts
    return named(fitting.fit_curve(groups, observed, counts, standard), item)
