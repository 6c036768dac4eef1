"""portfolio.xlsx, filled with a user's data."""

import pytest
from pytest import approx

from tests.support import (
    HEADER,
    named,
    one,
    opened,
    write_csv,
)
from workbooks import builders


@pytest.mark.parametrize("count", [2, 700])
def test_portfolio_takes_fewer_or_more_members(cli, count):
    members = [HEADER, *(["MF"[i % 2], 30 + i % 60, 1000 + i, 67, 500, None] for i in range(count))]
    curve, factors = [[1, 0.01], [10, 0.02], [40, 0.025]], [[0, 0.9, 0.8], [1, 0.9, 0.8]]
    data = [
        f"--data={name}={write_csv(f'{name}.csv', rows)}"
        for name, rows in (("members", members), ("curve", curve), ("factors", factors))
    ]
    assert (
        cli("build", "portfolio", *data, "--set", "year=2030", "--set", "scenarios=100").status == 0
    )
    book, risk = (
        opened("portfolio.xlsx"),
        named("AG_RISK", members, 2030, curve, 100, 0, 0, factors),
    )
    assert [book.value(name) for name in ("provision", "q99_5", "longevity_shock")] == approx(
        [risk[name] for name in ("best_estimate", "q99.5", "longevity_shock")]
    )
    assert book.value("members_source") == "From members.csv"
    assert book.value("Bands!K6") == one("AG_EX_QUANTILE", 65, 2030, "M", 0.975, "cohort", 0, 100)


def test_recalc_refills_a_template_within_its_room(cli):
    members = [HEADER, ["F", 50, 100, 67, None, None]]
    original = builders.BUILT / "portfolio.xlsx"
    assert (
        cli(
            "recalc",
            original,
            "--out",
            "p.xlsx",
            "--data",
            f"members={write_csv('m.csv', members)}",
            "--set",
            "scenarios=0",
        ).status
        == 0
    )
    assert opened("p.xlsx").value("provision") == approx(one("AG_VALUE", members, 2026, 0.03))
    assert cli(
        "recalc", "p.xlsx", "--data", f"members={write_csv('m.csv', members + members[1:] * 600)}"
    ).refuses("room for 561 rows")
