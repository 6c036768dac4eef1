"""The sheets of terms, a curve and experience factors, for the templates that value pensions."""

from collections.abc import Mapping

from model.mortality.basis import Experience
from model.mortality.tables import OMEGA
from model.pensions.terms import DEFAULT_TERMS
from workbooks.builders.kit.pages import TOP, Data, Draft, Input
from workbooks.readers.curves import RATE
from workbooks.readers.factors import FACTOR, factor_rows
from workbooks.readers.members.fields import AGE
from workbooks.readers.sources.column import Allowed
from workbooks.readers.terms import NAMES, terms_rows

TABLE = Input(
    "table",
    "AG2014",
    None,
    "AG2014, or the name of a table that you have imported.",
    label="Mortality table",
)
FLAT_RATE = Input(
    "rate",
    0.03,
    RATE,
    "It is used only while the Curve sheet is empty.",
    "0.00%",
    label="Flat rate of interest",
)
OUTSIDE = "terms_outside+curve_outside+factors_outside"
_TERMS = {
    "indexation": "Payments rise by this much each year, such as 0.02.",
    "costs": "A loading on all benefits.",
    "orphans": "A loading on the latent partner pension, for orphans' pensions.",
    "age_gap": "The man's age less the woman's, where a partner's age is not given.",
    "partner_system": "unknown or known, for members who have none of their own.",
    "frequency": "The chance of having a partner before retirement: one value, or by age.",
    "frequency_at_retirement": "That chance at retirement.",
    "partner_factor": "The experience factor of partners: one value, or by age.",
    "cover_to_age": "Deaths from this age on give no partner pension.",
    "amounts": "each or total, where a row has a count.",
    "blank_partner": "assumed or none: what a blank partner's age or birth date means.",
    "ignore": "A header on Members to leave out. Repeat the row for another.",
}


def add(book: Draft, data: Mapping[str, Data]) -> int:
    """Returns the number of points that the curve has room for."""
    _terms(book, data.get("terms") or Data(terms_rows(DEFAULT_TERMS), "The society's conventions."))
    room = _curve(book, data.get("curve"))
    _factors(book, data.get("factors"))
    return room


def _terms(book: Draft, terms: Data) -> None:
    page = book.page(
        "Terms",
        "A name and its value, where a blank is the default. A row by age has name, age, male "
        "and female.",
    )
    looks = [(NAMES, "General"), (None, "General"), (FACTOR, "General"), (FACTOR, "General")]
    page.paste_area("terms", terms, len(NAMES) + 2 * (OMEGA + 1) + 10, looks)
    for row, (name, meaning) in enumerate(_TERMS.items(), TOP + 1):
        page.put(row, 6, name)
        page.put(row, 7, meaning, "aside")
    page.layout(26, 16, 10, 10, 3, 18, 4)


def _curve(book: Draft, curve: Data | None) -> int:
    page = book.page(
        "Curve",
        "Zero rates by maturity in years, from the top. Past the last, its forward rate holds.",
    )
    empty = Data([["maturity", "rate"]], "No curve is given, so the flat rate on Inputs applies.")
    looks = [(Allowed(0.01, 1000), "General"), (RATE, "0.000%")]
    return page.paste_area("curve", curve or empty, 150, looks).shape[0]


def _factors(book: Draft, factors: Data | None) -> None:
    page = book.page(
        "Factors", "Experience factors on q. The first and last rows hold for the ages beyond them."
    )
    ones = Data(factor_rows(Experience.flat(1)), "All 1: the table as it is.")
    looks = [(AGE, "0"), (FACTOR, "0.000"), (FACTOR, "0.000")]
    page.paste_area("factors", factors or ones, OMEGA + 1, looks)
