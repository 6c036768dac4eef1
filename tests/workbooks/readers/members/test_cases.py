"""Exports that were valued wrongly in silence: each with its layout, and without one."""

import pytest
from pytest import approx

from tests.support import one, refusal
from tests.workbooks.readers.members.funds import (
    CASES,
    YEAR_END,
    layout,
    proposal,
    provision,
    settled,
    text_file,
    warnings,
)

PERSON = "column,Geslacht,sex | code,Geslacht=V,female | column,Leeftijd,age"
OLD_AGE = f"{PERSON} | column,Ouderdomspensioen,pension"
DEFERRABLE = f"{OLD_AGE} | column,Pensioenleeftijd,retirement_age"
PAID = f"column,Status,status | code,Status=gepensioneerd,retired | {OLD_AGE}"
BORN = "column,Geslacht,sex | code,Geslacht=V,female | column,Geboortedatum,birth_date"
BRITISH = "column,Status,status | column,Sex,sex survivor | column,Pension,pension"
KNOWN_PARTNER = (
    f"{PAID} | column,Partnerpensioen,partner_pension | column,Partnersysteem,partner_system"
    "| code,Partnersysteem=bepaald,known | column,Geboortedatum partner,partner_birth_date"
)
WIDOW = 116_871.73

# The file, its right value, its layout, and what is said without one ("" if the value is right).
VALUED = [
    ("member_number.csv", 271_060.58, f"column,Deelnemersnummer,id | {DEFERRABLE}", ""),
    (
        "row_for_each_benefit.csv",
        91_860.87,
        f"column,Status,status | code,Status=actief,active | {PERSON} | column,Aanspraak,amount"
        "| column,Pensioensoort,benefit | code,Pensioensoort=OP,pension"
        "| code,Pensioensoort=PP,partner_pension | column,Pensioenleeftijd,retirement_age",
        "",
    ),
    (
        "two_sheets.xlsx",
        199_425.07,
        f"sheet,Aanspraken,used | sheet,Gepensioneerden,used | {DEFERRABLE}",
        "sheet Gepensioneerden holds a table, which was not read",
    ),
    (
        "widow_without_status.csv",
        WIDOW,
        f"{DEFERRABLE} | column,Partnerpensioen,partner_pension | every,status,survivor",
        "give the row the status survivor",
    ),
    (
        "dependant.csv",
        WIDOW,
        f"{BRITISH} | code,Status=Dependant,survivor | column,Age,age"
        "| column,Spouse pension,partner_pension | column,NRA,retirement_age",
        "",
    ),
    *(
        (
            "husbands_death.csv",
            WIDOW,
            f"column,Status,status | code,Status=nabestaande,survivor | {BORN}"
            f"| column,Uitkering,pension | column,Overlijdensdatum hoofdverzekerde,{says}",
            "",
        )
        for says in ("unused", "death_date member")
    ),
    *(
        (
            "widow_two_births.csv",
            WIDOW,
            f"{BRITISH} | code,Status=Widow,survivor | {births}",
            "if that partner is the survivor",
        )
        for births in (
            "column,Member DOB,unused | column,Spouse DOB,birth_date",
            "column,Member DOB,birth_date | column,Spouse DOB,partner_birth_date survivor",
        )
    ),
    *(
        (
            "orphan_in_payment.csv",
            22_532.10,
            f"{PERSON} | column,Eindleeftijd,end_age | every,end_age,21 | {whose}",
            "give it the status orphan and an end_age",
        )
        for whose in (
            "column,Status,unused | column,Soort uitkering,status | column,Uitkering,pension"
            "| code,Soort uitkering=wezenpensioen,orphan",
            "column,Status,status | code,Status=ingegaan,retired | column,Uitkering,amount"
            "| column,Soort uitkering,benefit | code,Soort uitkering=wezenpensioen,orphan_pension",
        )
    ),
    ("monthly_in_title.csv", 153_270.74, f"header,2, | {PAID} monthly", "Bedragen per maand"),
    (
        "started_early.csv",
        167_182.16,
        f"{BORN} | column,Ouderdomspensioen,pension | column,Pensioenleeftijd,retirement_age"
        "| column,Ingangsdatum pensioen,retirement_date",
        "",
    ),
    (
        "known_partner_absent.csv",
        101_972.47,
        f"{KNOWN_PARTNER} | every,partner_birth_date,none",
        "a partner of the usual age is assumed",
    ),
    (
        "partner_fraction.csv",
        150_141.45,
        f"{BRITISH} | code,Status=Pensioner,retired | column,Age,age"
        "| column,Spouse pension,partner_pension fraction",
        "",
    ),
    (
        "left.csv",
        0,
        "column,Status,status | code,Status=afgekocht,left | code,Status=waardeoverdracht,left | "
        f"{DEFERRABLE}",
        "",
    ),
]
TRANCHES = ("Pre 97 XS", "Post 97", "Post 05")


@pytest.mark.parametrize(
    ("file", "value", "lines", "said"), VALUED, ids=[each[0] for each in VALUED]
)
def test_a_case_has_its_value_or_says_why_not(cli, file, value, lines, said):
    run = cli("value", CASES / file, *YEAR_END, *layout(lines))
    assert provision(run) == approx(value, abs=0.005)
    assert "\nConfirmed: " in run.err
    run = cli("value", CASES / file, *YEAR_END)
    if said:
        assert said in (run.err if run.status == 2 else warnings(run))
    else:
        assert provision(run) == approx(value, abs=0.005)
    assert "Confirmed" not in run.err


@pytest.mark.parametrize(
    ("file", "unknown", "lines", "value"),
    [
        (
            "tranches.csv",
            TRANCHES,
            f"{BRITISH} | column,Age,age | column,NRA,retirement_age"
            + "".join(f"| column,{each},pension" for each in TRANCHES),
            113_122.32,
        ),
        # 17,000 a year to a man of 70, of which member_number.csv's 10,000 are worth 127,725.61.
        ("unnamed_amount.csv", ["Bedrag 2"], f"{DEFERRABLE} | column,Bedrag 2,pension", 217_133.54),
    ],
)
def test_an_amount_that_nothing_names_makes_a_draft(cli, file, unknown, lines, value):
    assert [row[1] for row in proposal(cli, CASES / file) if row[2] == "?"] == list(unknown)
    run = cli("value", CASES / file, *YEAR_END)
    assert (run.status, "\nDraft: " in run.err, "--layout" in run.err) == (0, True, True)
    run = cli("value", CASES / file, *YEAR_END, *layout(lines), "--strict")
    assert provision(run) == approx(value, abs=0.005)


OWN = (
    "column,id,id | column,sex,sex | column,age,age | column,pension,pension | "
    "column,retirement_age,retirement_age"
)


@pytest.mark.parametrize("by_layout", [False, True])
@pytest.mark.parametrize(
    ("file", "lines", "status", "said"),
    [
        (
            "death_before_birth.csv",
            f"column,Status,status | code,Status=gepensioneerd,retired | {BORN}"
            "| column,Ouderdomspensioen,pension | column,Overlijdensdatum,death_date",
            2,
            "line 2 has a death_date before its birth",
        ),
        (
            "death_as_year_and_month.csv",
            f"{OWN} | column,death_date,death_date",
            2,
            "line 4 has a death_date in the year 2311",
        ),
        ("employer_called_total.csv", f"{OWN} | column,employer,unused", 2, 'line 3: sex is "X"'),
        ("retirement_age_zero.csv", DEFERRABLE, 0, "in payment at age 56"),
        ("ages_of_last_year.csv", f"header,2, | {PAID}", 0, '"31-12-2025" in its title'),
        (
            "footer_disagrees.csv",
            PAID,
            0,
            'total of 950,000.00 under "Ouderdomspensioen", but the rows add up to 20,000.00',
        ),
        ("known_partner_absent.csv", KNOWN_PARTNER, 0, "has a known partner"),
        ("monthly_in_title.csv", f"header,2, | {PAID}", 0, "Bedragen per maand"),
    ],
)
def test_a_row_that_contradicts_itself(cli, file, lines, status, said, by_layout):
    run = cli("value", CASES / file, *YEAR_END, *(layout(lines) if by_layout else ()))
    assert (run.status, said in (run.err if status else warnings(run))) == (status, True), run.err


def test_the_terms_can_say_that_a_blank_is_no_partner(cli):
    terms = text_file("blank_partner,none", "terms.csv")
    run = cli("value", CASES / "known_partner_absent.csv", *YEAR_END, "--terms", terms, "--strict")
    assert provision(run) == approx(101_972.47, abs=0.005)


@pytest.mark.parametrize(
    "title", ["x 1.000", "In duizenden euro's", "£'000", "Beträge pro Monat", "EUR k€"]
)
def test_a_unit_in_a_title_is_a_question(cli, title):
    file = text_file(f"{title} | status,sex,age,pension | retired,M,70,10")
    assert ["column", "pension", "pension ?"] in [row[:3] for row in proposal(cli, file)]
    assert title in warnings(cli("value", file, *YEAR_END))


def test_terms_by_sex_go_by_their_headers(cli):
    fund = text_file("sex,age,pension,retirement_age,partner_pension | M,40,0,68,1000")

    def value(terms):
        return cli("value", fund, *YEAR_END, "--terms", terms)

    men_first = text_file(
        "name,value,male,female | frequency,40,0.9,0.3 | frequency,41,0.9,0.3", "t.csv"
    )
    assert provision(value(CASES / "terms_women_first.csv")) == provision(value(men_first))
    assert provision(value(men_first)) == approx(
        provision(value(text_file("frequency,0.9", "u.csv")))
    )
    assert value(text_file("name,value,GBV,GBM | frequency,40,0.3,0.9", "t.csv")).refuses(
        '"GBV" and "GBM"'
    )


@pytest.mark.parametrize(
    "header",
    ["Deelnemersnummer", "Deelnemers-nr", "Verzekerdennummer", "Members ID", "polisnummer"],
)
def test_the_members_number_is_no_count(header):
    rows = [["sex", "age", "pension", "retirement_age"], ["M", 70, 1, 68], ["F", 70, 1, 68]]
    numbered = [[first, *row] for first, row in zip([header, 2, 3], rows, strict=True)]
    assert one("AG_VALUE", numbered, 2027, 0.03) == one("AG_VALUE", rows, 2027, 0.03)


def test_serial_numbers_are_no_count_under_any_header():
    rows = [
        ["Lives", "sex", "age", "pension", "retirement_age"],
        [1001, "M", 70, 1, 68],
        [1002, "F", 70, 1, 68],
    ]
    assert one("AG_VALUE", rows, 2027, 0.03) == one(
        "AG_VALUE", [row[1:] for row in rows], 2027, 0.03
    )
    rows[2][0] = 12
    assert "has a count other than 1" in refusal("AG_VALUE", rows, 2027, 0.03)


@pytest.mark.parametrize(
    "file", sorted(path.name for path in CASES.iterdir() if "terms" not in path.name)
)
def test_the_proposed_layout_reads_as_no_layout_does(cli, file):
    guessed = cli("value", CASES / file, *YEAR_END)
    by_proposal = cli("value", CASES / file, *YEAR_END, *settled(proposal(cli, CASES / file)))
    assert (by_proposal.status, by_proposal.out) == (guessed.status, guessed.out)


def test_a_british_file_is_confirmed_by_its_proposed_layout(cli, outside):
    file = outside / "other/uk_synthetic_members.csv"
    run = cli("value", file, *YEAR_END, *settled(proposal(cli, file)), "--strict")
    assert (run.figures["members"], "\nConfirmed: " in run.err) == (1000, True)
    assert run.out == cli("value", file, *YEAR_END).out
