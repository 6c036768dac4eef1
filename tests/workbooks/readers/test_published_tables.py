"""Tables and curves in their publishers' layouts, through the command line."""

import math
import shutil
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from model.errors import InputError
from model.mortality.tables import Sex
from tests.outside import cells
from tests.support import DATA, as_book, one, refusal, workbook, write_csv
from workbooks import store
from workbooks.readers.curves import read_curve
from workbooks.readers.sources.column import Options
from workbooks.readers.sources.source import Source
from xlplugin import call
from xlplugin._actions import books

CASES = DATA / "cases" / "tables"
MEMBERS = DATA / "cases" / "members" / "members.csv"


def imported(cli, *arguments):
    run = cli("table", "import", *arguments, "--name", "t", "--force")
    assert run.status == 0, run.err
    return run


def check_q(age, year, men, women):
    for sex, q in (("M", men), ("F", women)):
        if q is None:
            assert "has no q for" in refusal("AG_QX", age, year, sex, "t")
        else:
            assert one("AG_QX", age, year, sex, "t") == approx(q, rel=1e-12)


def of_rate(m):
    return 1 - math.exp(-m)


@pytest.mark.parametrize(
    ("files", "age", "year", "men", "women"),
    [
        ("rates_mx.csv", 90, 2026, of_rate(0.2), of_rate(0.2)),
        ("hmd_Mx_one_year.txt", 90, 2026, of_rate(0.2), of_rate(0.16)),
        ("hmd_Mx_1x1.txt", 0, 2018, of_rate(0.003), of_rate(0.002)),
        ("survival_px.csv", 90, 2026, 0.19, 0.19),
        ("lx.csv", 0, 2026, 0.004, 0.0033),
        ("life_table_one_year.csv", 0, 2026, 0.004, 0.004),
        ("ons.xlsx", 0, 2026, 0.004, 0.0032),
        ("cbs_life_table.csv", 0, 2022, 0.003, 0.0025),
        ("ssa.csv", 1, 2019, 0.0004, None),
        ("soa.csv", 0, 2026, None, 0.0005),
        ("AG_male.csv", 119, 2026, 0.61, None),
        ("AG_male.csv AG_female.csv", 119, 2026, 0.61, 0.58),
    ],
)
def test_a_case_gives_its_q(cli, files, age, year, men, women):
    imported(cli, *(CASES / name for name in files.split()))
    check_q(age, year, men, women)


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("by_birth_year.csv", "by year of birth"),
        ("by_birth_year_nl.csv", "by year of birth"),
        ("partner_frequency_hx.csv", '"hx", which is not known to be q'),
    ],
)
def test_a_case_is_refused_by_name(cli, file, words):
    assert cli("table", "import", CASES / file, "--name", "t").refuses(words)
    assert store.names() == []


@pytest.mark.parametrize(
    ("rate", "provision", "account"),
    [
        (["curve_months.csv"], 14_394.87, '"tenor_months" is read as maturity in months'),
        (["curve_forward.csv"], 14_293.52, '"forward_rate" is read as forward rates'),
        (["eiopa.xlsx", "--column", "Euro=rate"], 15_211.21, '"Austria" is not used'),
    ],
)
def test_a_curve_gives_its_provision(cli, rate, provision, account):
    run = cli("value", MEMBERS, "--year", 2026, "--rate", CASES / rate[0], *rate[1:])
    assert run.figures["best_estimate"] == approx(provision, abs=0.005)
    assert account in run.err


def test_eiopa_needs_a_choice_of_column(cli):
    run = cli("value", MEMBERS, "--year", 2026, "--rate", CASES / "eiopa.xlsx")
    assert run.refuses('"Euro", "Austria", "Belgium"', '--column "Euro=rate"')


def test_exposures_from_cbs_counts():
    population, deaths = (cells(CASES / f"cbs_{name}.csv") for name in ("population", "deaths"))
    assert call("AG_EXPOSURES", population, deaths)[1] == [2010, 65, "M", 18, 1049]


def test_every_use_of_a_drifting_table_says_so(cli):
    group, country = (CASES / f"drift_{name}.csv" for name in ("group", "country"))
    run = cli("calibrate", "--group", group, "--country", country, "--name", "drift")
    assert '"exposure" is read as exposure' in run.err
    assert '"exposure" is read as exposure' in cli("table", "show", "drift").out
    write_csv("block.csv", call("AG_PARAMETERS", "drift"))
    for command in (
        ("value", MEMBERS, "--year", 2026, "--rate", 0.03, "--table", "drift"),
        ("eval", 'AG_QX(65,2030,"M","Dr"&"ift")'),
        ("table", "import", "block.csv", "--name", "copy"),
        ("table", "show", "drift"),
    ):
        run = cli(*command)
        assert (run.status, "a >= 1" in run.err) == (0, True), command
    assert "a >= 1" in cli("table", "list").out
    with store.watching() as used:  # As for a book that LibreOffice calculates.
        books.count_tables_as_used(as_book(workbook({"A1": '=AG_QX(65,2030,"M","DRIFT")'})))
    assert list(used) == ["drift"]
    assert ["a >= 1" in row[2] for row in call("VITAL_TABLES")] == [False] * 3 + [True] * 2
    assert cli("eval", 'AG_QX(65,2030,"M")').err == ""


def test_the_account_is_printed_and_kept(cli):
    run = imported(cli, CASES / "ssa.csv")
    assert run.out == "Stored t: grid; men, ages 0-2, 2018-2019; scenarios: no\n"
    assert run.err.splitlines() == [
        'ssa.csv: column "Year" is read as year',
        'ssa.csv: column "x" is read as age',
        'ssa.csv: column "q(x)" is read as q for men',
        *(f'ssa.csv: column "{name}(x)" is not used' for name in "lde"),
        "note: ssa.csv serves men only, as its title says",
    ]
    *account, layout = store.load("t").account
    assert account == run.err.splitlines()
    assert layout.startswith("ssa.csv was read by a guessed layout: header,")
    assert "| column,q(x),q male |" in layout
    assert cli("table", "show", "t").out.endswith(f"{run.err}{layout}\n")


def test_a_file_for_one_sex_serves_the_other_only_when_asked(cli):
    assert "has men in its name" in imported(cli, CASES / "AG_male.csv", "--sex", "both").err
    check_q(119, 2026, 0.61, 0.61)
    for name, case in (("a.csv", "AG_male.csv"), ("b.csv", "AG_female.csv")):
        shutil.copy(CASES / case, name)
    both = ("table", "import", "a.csv", "b.csv", "--name", "u")
    assert cli(*both).refuses("a.csv and b.csv both give q", "--sex M,F")
    assert cli(*both, "--sex", "M,F,M").refuses("one for each file")
    imported(cli, "b.csv", "a.csv", "--sex", "F,M")
    check_q(119, 2026, 0.61, 0.58)


def test_files_are_joined_along_the_years(cli):
    write_csv("later_male.csv", [["age", 2028, 2029], [119, 0.5, 0.4], [120, 1, 1]])
    imported(cli, CASES / "AG_male.csv", "later_male.csv")
    check_q(119, 2029, 0.4, None)
    command = ("table", "import", "--name", "u", CASES / "AG_female.csv")
    assert cli(*command, "later_male.csv").refuses("lacks q for men at age 119 in 2026")
    assert cli(*command, CASES / "lx.csv").refuses("joins a period table")


def test_a_flag_settles_a_column_or_a_title(cli):
    imported(cli, CASES / "partner_frequency_hx.csv", "--column", "hx=p")
    check_q(65, 2026, 0.2, 0.2)
    imported(cli, CASES / "life_table_one_year.csv", "--column", "mx=m")
    check_q(0, 2026, *[of_rate(0.00401)] * 2)
    imported(cli, CASES / "life_table_one_year.csv", "--ignore", "qx", "--ignore", "LX")
    check_q(0, 2026, *[of_rate(0.00401)] * 2)
    imported(cli, CASES / "AG_male.csv", "--column", "*=mu")
    check_q(119, 2027, of_rate(0.6), None)
    shutil.copy(CASES / "by_birth_year_nl.csv", "nl.csv")
    imported(cli, "nl.csv", "--ignore", "Sterftekansen naar geboortejaar")
    check_q(0, 1955, 0.029, 0.029)
    command = ("table", "import", CASES / "lx.csv", "--name", "u", "--column")
    assert cli(*command, "lxx=q").refuses("no column here", "did you mean lx")
    assert cli(*command, "lx=pension").refuses('the field "pension"')


def test_one_year_makes_a_period_table(cli):
    assert "any year" in imported(cli, CASES / "hmd_Mx_1x1.txt", "--year", 2019).out
    run = cli("table", "import", CASES / "ssa.csv", "--name", "u", "--year", 2030)
    assert run.refuses("choose from 2018 to 2019")


@pytest.mark.parametrize("start", ["<!DOCTYPE html>\n<html>", "\n\n<!-- x -->\n<HTML lang=en>"])
@pytest.mark.parametrize("name", ["t.csv", "t.xlsx"])
def test_a_web_page_is_called_that(cli, start, name):
    Path(name).write_text(f"{start}<body>age,q\n1,0.5\n</body></html>")
    assert cli("table", "import", name, "--name", "t").refuses("is an HTML page")


def xtbml(content="Annuitant Mortality", scaling=0, axes=("Age",), values=None):
    values = values or '<Axis><Y t="99">0.4</Y><Y t="100">1</Y></Axis>'
    names = "".join(f"<AxisDef><AxisName>{name}</AxisName></AxisDef>" for name in axes)
    return (
        '<?xml version="1.0" encoding="utf-8"?><XTbML><ContentClassification>'
        f"<ContentType>{content}</ContentType><TableName>Invented – Male</TableName>"
        f"</ContentClassification><Table><MetaData><ScalingFactor>{scaling}</ScalingFactor>{names}"
        f"</MetaData><Values>{values}</Values></Table></XTbML>"
    )


def two_axes(first):
    return "".join(
        f'<Axis t="{age}"><Axis><Y t="{first}">0.5</Y><Y t="{first + 1}">0.4</Y></Axis></Axis>'
        for age in (99, 100)
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        xtbml(),
        xtbml().upper().replace("0.4", "0,4").partition("?>")[2],
        xtbml(axes=("Age", "Year"), values=two_axes(2020)),
    ],
    ids=["plain", "capitals", "by year"],
)
def test_xtbml(cli, text, encoding):
    Path("t.xml").write_text(text, encoding=encoding)
    imported(cli, "t.xml")
    check_q(99, 2021, 0.4, None)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (xtbml(content="Projection Scale"), '"Projection Scale", not mortality'),
        (xtbml(scaling=3), "scaling factor"),
        (xtbml(axes=("Age", "Duration"), values=two_axes(1)), "select table"),
        (xtbml(axes=("Age", "Birth Year"), values=two_axes(1950)), "by year of birth"),
        (xtbml()[:-30], "incomplete XTbML"),
        (xtbml().replace("<XTbML>", "<!DOCTYPE x><XTbML>"), "document type"),
        ('<?xml version="1.0"?><other/>', "is an XML document"),
    ],
    ids=range(7),
)
def test_xtbml_of_another_kind(cli, text, words):
    Path("t.xml").write_text(text, encoding="utf-8")
    assert cli("table", "import", "t.xml", "--name", "t").refuses(words)


@pytest.mark.parametrize(
    ("file", "year", "men", "women"),
    [
        ("ons_national_life_tables_uk.xlsx!2018-2020", 2026, 0.01246, 0.008113),
        ("PerLifeTables_M_Alt2_TR2020.csv", 2030, 0.014282, None),
        ("soa_t17.csv", 2026, None, 0.01145),
        ("soa_t17.xml", 2026, None, 0.01145),
    ],
)
def test_a_publishers_own_file(cli, outside, file, year, men, women):
    assert "warning" not in imported(cli, outside / "tables" / file).err
    check_q(65, year, men, women)


def test_the_japanese_death_rates(cli, outside):
    assert "where nobody was alive" in imported(cli, outside / "tables/JPN.Mx_1x1.txt").err
    assert one("AG_QX", 65, 2019, "M", "t") == approx(of_rate(0.010121), rel=1e-12)


def test_a_publishers_file_that_is_refused(cli, outside):
    command = ("table", "import", "--name", "t")
    assert cli(*command, outside / "tables/soa_t428_select.csv").refuses("is a select table")
    ons = outside / "tables/ons_national_life_tables_uk.xlsx"
    assert cli(*command, ons).refuses(
        'on sheets "2018-2020" and "2017-2019"', "--sheet", "1980-1982"
    )


def test_the_two_files_of_ag2024_are_the_one(cli, outside):
    imported(cli, outside / "ag/AG2024_female.csv", outside / "ag/AG2024_male.csv")
    grid, rows = store.load("t").table, cells(outside / "ag/AG2024_qx.csv")
    assert grid.first_year == rows[0][2]
    for sex in Sex:
        assert np.array_equal(grid.q[sex], [row[2:] for row in rows if row[0] == sex.code])


def test_eiopas_own_workbook(outside):
    path = outside / "other/EIOPA_RFR_20251130_Term_Structures.xlsx"
    options = Options(sheet="RFR_spot_no_VA", columns=(("Euro", "rate"),))
    curve = read_curve(Source(path, options))
    assert (curve.maturities[9], curve.rates[9], len(curve.rates)) == (10, 0.02686, 150)
    with pytest.raises(InputError, match='sheets "RFR_spot_no_VA" and "RFR_spot_with_VA"'):
        read_curve(Source(path, options._replace(sheet=None)))
