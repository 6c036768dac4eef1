"""A member file's account: every column is used, refused with its remedy, or listed."""

import re

import pytest
from pytest import approx

from tests.outside import ROOT
from tests.support import DATA, HEADER, one, refusal, settled_rows, write_csv
from workbooks.readers.layout.kinds import MEMBERS
from xlplugin import CallError, call

CASES = DATA / "cases/members"
MANUAL = (ROOT / "docs/members.md").read_text(encoding="utf-8")
FLAGS = ("--year", 2026, "--rate", 0.03)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("members", 15211.21),
        ("members_uk", 15211.21),
        ("members_latent", 18234.61),
        ("members_partner_name", 18234.61),
        ("widow", 106968.08),
        ("orphan", 36332.77),
        ("same_sex", 17909.89),
    ],
)
def test_cases(cli, name, value):
    assert cli("value", CASES / f"{name}.csv", *FLAGS).figures["best_estimate"] == approx(
        value, abs=0.005
    )


def test_a_count_needs_to_be_explained(cli):
    command = ("value", CASES / "members_count.csv", *FLAGS)
    assert cli(*command).refuses("line 2 has a count other than 1", "each or total")
    for amounts, value in (("each", 760560.32), ("total", 15211.21)):
        run = cli(*command, "--terms", write_csv("terms.csv", [["amounts", amounts]]))
        assert run.figures["best_estimate"] == approx(value, abs=0.005)


def test_a_deferred_member_needs_a_retirement_age(cli):
    assert cli("value", CASES / "deferred_without_age.csv", *FLAGS).refuses("no retirement_age")


def test_a_whole_fund(cli, tmp_path):
    run = cli("value", CASES / "fund.csv", *FLAGS)
    assert run.refuses("line 3 is active or deferred", "line 2 has a latent orphan_pension")
    text = (CASES / "fund.csv").read_text(encoding="utf-8")
    (tmp_path / "f.csv").write_text(text.replace("1996;10000;", "1996;10000;68"), encoding="utf-8")
    terms = write_csv("terms.csv", [["orphans", 0.05]])
    for settled in (("--ignore", "wezenpensioen"), ("--terms", terms)):
        run = cli("value", "f.csv", *FLAGS, *settled, "--members", "out.csv", "--force")
        assert 'warning: f.csv line 5 repeats the id "A3"' in run.err
        assert 'column "fonds" is not used' in run.err
        assert (tmp_path / "out.csv").read_text(encoding="utf-8").endswith("A4" + ",0.0" * 6 + "\n")


def test_a_british_file_as_it_is(cli, outside):
    run = cli(
        "value", outside / "other/uk_synthetic_members.csv", *FLAGS, "--by", "status", "--strict"
    )
    parts = [run.figures[f"status={each}"] for each in ("active", "deferred", "pensioner")]
    assert (run.figures["members"], sum(parts)) == (1000, approx(run.figures["best_estimate"]))


MEMBER = {"sex": "M", "age": 50, "pension": 1000, "retirement_age": 67, "partner_pension": 700}
USED = {
    ("sex", "F"): "Geslacht deelnemer, Member Gender, sex (m/f)",
    ("age", 55): "Leeftijd op peildatum, Current age, member_age, AgeYears",
    (
        "birth_date",
        "1975-06-15",
    ): "D.O.B., Date of Birth, geb. datum, Geboortedatum deelnemer, born",
    ("pension", 900): "OP, Opgebouwd ouderdomspensioen, annual_pension, Old-age pension (£ p.a.), "
    "Member's pension, jaarpensioen, AccruedPension, pensioenaanspraak, Aanspraak OP",
    (
        "retirement_age",
        60,
    ): "NRA, Normal Pension Age, pensioenrichtleeftijd, Leeftijd pensionering, Age at retirement",
    (
        "retirement_date",
        "2036-01-01",
    ): "Pensioendatum, NRD, date of retirement, ingangsdatum pensioen",
    (
        "partner_pension",
        400,
    ): "Latent partnerpensioen, partnerpensioen (latent), NP, PP, latent NP, "
    "Spouse's pension, widows_pension, Survivor Pension, Contingent dependant's pension, "
    "Nabestaandenpensioen per jaar, weduwenpensioen, pension partner",
    ("partner_in_payment", 400): "Ingegaan partnerpensioen, NP ingegaan, Spouse pension in payment",
    ("end_age", 75): "Eindleeftijd, To age, Uitkering tot leeftijd, Cessation age, pension end age",
    (
        "partner_sex",
        "M",
    ): "Geslacht partner, Spouse gender, partnergeslacht, Gesl. partner, M/V partner",
    ("partner_age", 30): "Spouse age, Leeftijd van de partner, Age of spouse",
    ("partner_birth_date", "1990-06-15"): "Spouse DOB, Geb.datum partner, partner_date_of_birth",
    ("partner_system", "bepaald"): "Partnersysteem, bepaald/onbepaald",
    ("death_date", "2020-06-15"): "Overlijdensdatum, Date of death, DOD, datum overlijden",
    ("status", "gepensioneerd"): "Deelnemerstatus, Member Status, status deelnemer",
    ("count", 3): "Aantal, Number of members, aantal deelnemers, Lives",
}
IN_PLACE_OF = {"birth_date": "age", "retirement_date": "retirement_age"}


def value_of(member, *terms):
    fund = [list(member), list(member.values())]
    basis = 2026, 0.03, 0, 0, 0, 0, [["amounts", "each"], *terms]
    value = one("AG_VALUE", fund, *basis)
    if not terms:
        proposed = settled_rows(call("VITAL_LAYOUT", fund, "members"))
        assert one("AG_VALUE", call("VITAL_READ", fund, proposed), *basis) == value
    return value


@pytest.mark.parametrize(
    ("header", "field", "cell"),
    [(header, *column) for column, headers in USED.items() for header in headers.split(", ")],
)
def test_a_column_is_known_in_any_wording(header, field, cell):
    others = {k: v for k, v in MEMBER.items() if k not in (field, IN_PLACE_OF.get(field))}
    assert value_of(others | {header: cell}) == value_of(others | {field: cell}) != value_of(MEMBER)


def headers_in_the_manual():
    rows = re.findall(r"^\| `(\w+)` \| ([^|]+) \|", MANUAL.partition("| Status |")[0], re.MULTILINE)
    return [(field, each) for field, examples in rows for each in examples.split(", ")]


@pytest.mark.parametrize(("field", "header"), headers_in_the_manual())
def test_each_header_that_the_manual_lists_is_known(field, header):
    proposed = call("VITAL_LAYOUT", [["sex", "age", "pension", header], ["M", 1, 2, 3]], "members")
    others = {"sex": "x", "age": "y", "pension": "z"}
    if field in others:
        columns = [header if name == field else name for name in others]
        proposed = call("VITAL_LAYOUT", [[*columns, "status"], ["M", 1, 2, None]], "members")
    assert ["column", header, field] in [row[:3] for row in proposed]


def test_the_manual_lists_each_field_and_kind_of_warning():
    names = [*(field.name for field in MEMBERS.fields), *MEMBERS.warnings]
    assert [name for name in names if f"\n| `{name}` |" not in MANUAL] == []


@pytest.mark.parametrize(
    "header", ["monthly pension", "Ouderdomspensioen per maand", "maandpensioen"]
)
def test_a_month_is_converted(header):
    monthly = {header if k == "pension" else k: v for k, v in MEMBER.items()}
    assert value_of(monthly) == value_of(MEMBER | {"pension": 12000})


REFUSED = {
    300: "Bijzonder partnerpensioen, Tijdelijk ouderdomspensioen, TOP, AOP, ANW-hiaat, GMP, "
    "Pre-97 pension, Bridging pension, Overbruggingspensioen, Lump sum, Premievrij pensioen, "
    "Ouderdomspensioen excedentregeling, Scheme pension, Final salary pension, Child's pension, "
    "Pension at date of leaving, Death in service pension, Partnerpensioen op risicobasis, "
    "partner_pensoin, Arbeidsongeschiktheidspensioen, weekly pension, pension (x 1000), Partner, "
    "Pensioenkapitaal, NP extra, weight, Number, pension 2, deferred_pension, "
    "invaliditeitspensioen, Civil partner pension, Salary-related pension, Opbouw OP, "
    "Tax free cash, N, Proportion married",
    "50%": "Spouse fraction, Spouse's pension (% of salary), partnerpercentage, Indexatie, "
    "Escalation rate, Pension increase, Toeslag, index rate",
    "CPI": "Revaluation, indexation",
    "monthly": "Payment frequency, Betalingsfrequentie, Betaaltermijn",
    "2040-01-01": "Einddatum uitkering, Pension end date, Overlijdensdatum partner",
    1980: "Geboortejaar partner, Spouse year of birth, year of death",
    5: "Guarantee period, Leeftijdsverschil, Age difference, Eindleeftijd wezenpensioen",
    "J": "Overleden, Deceased?, In payment, Gepensioneerd",
    "nabestaande": "Soort, Category, Member type",
    "NP": "Pensioensoort, Benefit type",
}


@pytest.mark.parametrize(
    ("header", "cell"),
    [(h, cell) for cell, headers in REFUSED.items() for h in headers.split(", ")],
)
def test_what_is_part_of_the_value_is_never_dropped(header, cell):
    with pytest.raises(CallError, match="ignore in the terms") as caught:
        value_of(MEMBER | {header: cell})
    assert header in str(caught.value)
    assert value_of(MEMBER | {header: cell}, ["ignore", header.upper()]) == value_of(MEMBER)


UNRELATED = {
    45000: "Pensionable salary, Pensioengrondslag, pensioengevend salaris, Salary, Pension "
    "contribution, Premie partnerpensioen, Pensioenfonds, Pension fund, Pension scheme number, "
    "Voorziening OP, Franchise, index, BSN, Partner ID, Postcode, Pensioenjaren, Unnamed: 0",
    67: "AOW-leeftijd, State pension age, Pensionable service, Parttime %, "
    "Aantal kinderen, Age at entry",
    "2001-05-17": "Datum in dienst, Date joined, Einddatum dienstverband, start_date",
    "Wees": "Naam, Surname, Partner name",
    "widow": "Marital status, Burgerlijke staat",
    "ABP": "Fonds, Employer, Pension provider, Afdeling, Opmerking",
    0: "Bijzonder partnerpensioen, indexatie",
    "N": "Overleden, Has partner",
}


@pytest.mark.parametrize(
    ("header", "cell"),
    [(h, cell) for cell, headers in UNRELATED.items() for h in headers.split(", ")],
)
def test_anything_else_is_listed_and_changes_nothing(header, cell):
    member = MEMBER | {header: cell}
    assert value_of(member) == value_of(MEMBER)
    assert call("AG_CHECK", [list(member), list(member.values())], 2026) == [
        ["note", "portfolio", f'column "{header}" is not used']
    ]


@pytest.mark.parametrize(
    ("member", "words"),
    [
        (MEMBER | {"partner_sex": None, "Geslacht partner": "M"}, "a second partner_sex"),
        (MEMBER | {"status": None, "Soort": "wees"}, "the members' status"),
        ({"Bedrag" if k == "pension" else k: v for k, v in MEMBER.items()}, "no column was found"),
    ],
)
def test_a_blank_or_absent_column_does_not_hide_the_one_that_is_meant(member, words):
    assert words in refusal("AG_VALUE", [list(member), list(member.values())], 2026, 0.03)


def test_an_amount_a_week_is_not_made_one_a_year_by_naming_it(cli):
    file = write_csv("m.csv", [[*MEMBER, "weekly pension"], [*MEMBER.values(), 20]])
    run = cli("value", file, *FLAGS, "--column", "weekly pension=pension")
    assert run.refuses("an amount a year")


def test_the_command_line_settles_a_column(cli):
    file = write_csv("m.csv", [[*MEMBER, "NP", "bijzonder PP"], [*MEMBER.values(), 200, 100]])
    assert cli("value", file, *FLAGS).refuses("two columns for partner_pension", "add them up")
    both = ("--column", "NP=partner_pension", "--column", "bijzonder PP=partner_pension")
    assert cli("value", file, *FLAGS, *both[:2]).refuses('"bijzonder PP"', "--ignore")
    assert cli("value", file, *FLAGS, *both).figures["best_estimate"] == value_of(
        MEMBER | {"partner_pension": 1000}
    )
    assert cli("value", file, *FLAGS, *both, "--ignore", "NPP").refuses("no column", "NP")
    assert cli("value", file, *FLAGS, "--column", "NP=partners").refuses("fields of members")


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"status": "wees", "partner_pension": 0}, "orphan with no end_age"),
        ({"status": "wees", "end_age": 21}, "is an orphan, but has a partner pension"),
        ({"end_age": 21}, "end_age that is not past its retirement age"),
        ({"ingegaan wezenpensioen": 10}, "needs the status orphan"),
        ({"partner_sex": 2}, "partner_sex is 2"),
        ({"partner_system": "ja"}, "known or unknown"),
        ({"death_date": "ja"}, "death_date is"),
        ({"pension": None}, "pension is blank"),
    ],
)
def test_a_row_that_needs_a_guess_is_refused(more, words):
    member = MEMBER | more
    fund = [list(member), list(member.values())]
    assert words in refusal("AG_VALUE", fund, 2026, 0.03)
    assert words in refusal("AG_CHECK", fund, 2026)


@pytest.mark.parametrize(
    ("more", "level", "words"),
    [
        ({"retirement_age": None}, "warning", "in payment at age 50"),
        ({"partner_age": 19}, "warning", "differs 31 years"),
        ({"status": "code 7"}, "warning", '"code 7", which is not understood'),
        ({"death_date": "2026-01-01"}, "warning", "holds a partner pension"),
        ({"death_date": "2026-01-02"}, "note", "valued as alive"),
        ({"status": "weduwe", "pension": 0, "partner_pension": 0}, "warning", "has no pension"),
        ({"status": "retired", "end_age": 21}, "warning", "reached its end_age"),
    ],
)
def test_findings(more, level, words):
    member = MEMBER | more
    ((found, place, message),) = call("AG_CHECK", [list(member), list(member.values())], 2026)
    assert (found, place, words in message) == (level, "portfolio row 2", True)


def test_a_status_explains_an_early_pension_and_the_dead_need_no_figures():
    fund = [["status", *HEADER], ["retired", "M", 50, 1, 67], ["overleden", "F"]]
    assert call("AG_CHECK", fund, 2026) == [["OK"]]
    assert one("AG_VALUE", fund, 2026, 0.03) == approx(one("AG_ANNUITY", 50, 2026, "M", 0.03))


def test_without_retirement_ages_every_status_must_be_known():
    fund = [["status", "sex", "age", "pension"], ["retired", "M", 60, 1], [None, "M", 60, 1]]
    assert call("AG_CHECK", fund[:2], 2026) == [["OK"]]
    assert "row 3 has no status" in refusal("AG_VALUE", fund, 2026, 0.03)


def test_many_findings_of_a_kind_are_counted():
    fund = [["id", *HEADER], *([None if i < 5 else 7, "M", 70, 1] for i in range(256))]
    rows = call("AG_CHECK", fund, 2026)
    assert (len(rows), rows[0][1], rows[-1][2]) == (
        101,
        "portfolio row 8",
        "has 150 more rows like the last",
    )
