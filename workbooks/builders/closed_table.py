"""The sheets that take AG2014 from its parameters to a closed table of q, for one path of K and
κ."""

from model.mortality.closure import BASE_AGES, CLOSED_AGES
from model.mortality.tables import LAST_FITTED_AGE, OMEGA, Sex, ag2014
from workbooks.builders.kit import TOP, Draft, Input, Page
from workbooks.xlsx.addresses import Area

SOURCE = "Koninklijk Actuarieel Genootschap, Prognosetafel AG2014, Appendix A."
SEX = Input("sex", "M", ("M", "F"), "M for men, F for women.")
FIRST_YEAR, PUBLISHED_YEARS = 2014, 51
FIRST_COLUMN = 3
"""That of 2014 on every sheet. Column B is the start year, 2013."""
AGE_0 = 20
"""The row of age 0 on Parameters."""
CHECKS = {
    "B and beta each sum to 1.": "ABS(SUM(B_x)-1)+ABS(SUM(beta_x)-1)<0.000001",
    "Every q is a number between 0 and 1.": (
        "AND(COUNT(qx)=ROWS(qx)*COLUMNS(qx),MIN(qx)>0,MAX(qx)<1)"
    ),
}
_FITTED = LAST_FITTED_AGE + 1


def parameters(draft: Draft) -> None:
    table = ag2014()
    page = draft.page(
        "Parameters", "The published parameters (section 9), and those of the chosen sex."
    )
    page.across(TOP, 1, ["Name", "Chosen", "M", "F"], "header")
    page.put(TOP, 1, "Name", "heading")
    assert table.covariance is not None
    C = [table.covariance[2 * sex : 2 * sex + 2, 2 * sex : 2 * sex + 2] for sex in Sex]
    given = {
        "K_start": [p.K for p in table.sexes],
        "kappa_start": [p.kappa for p in table.sexes],
        "theta": [p.theta for p in table.sexes],
        "a": [p.a for p in table.sexes],
        "var_epsilon": [c[0, 0] for c in C],
        "covariance": [c[0, 1] for c in C],
        "var_delta": [c[1, 1] for c in C],
    }
    for row, (name, both) in enumerate(given.items(), TOP + 1):
        page.named_values(row, [(name, f"=CHOOSE(sex_number,C{row},D{row})", "0.00000000", "")])
        page.across(row, 3, both, "", "0.00000000")
    page.named_values(
        TOP + 1 + len(given),
        [
            ("sex_number", f"=MATCH(sex,C{TOP}:D{TOP},0)", "0", ""),
            ("start_year", table.first_year, "0", ""),
            ("sigma_epsilon", "=SQRT(var_epsilon)", "0.00000000", ""),
            ("sigma_delta", "=SQRT(var_delta)", "0.00000000", ""),
            ("rho", "=covariance/(sigma_epsilon*sigma_delta)", "0.00000000", ""),
        ],
    )
    names = ("A", "B", "alpha", "beta")
    page.columns(
        AGE_0 - 1,
        _FITTED,
        ("Age", range(_FITTED), "0"),
        *(
            (name, f"=CHOOSE(sex_number,{m}{{r}},{f}{{r}})", "0.00000000")
            for name, m, f in zip(names, "FGHI", "JKLM", strict=True)
        ),
        *(
            (f"{name}, {sex.code}", getattr(table.sexes[sex], name).tolist(), "0.00000000")
            for sex in Sex
            for name in names
        ),
    )
    for column, name in enumerate(names, 2):
        page.define(f"{name}_x", Area(AGE_0, column, AGE_0 + LAST_FITTED_AGE, column))
    page.layout(16, rest=13, freeze=(TOP + 1, 2))


def year_row(page: Page, label: str, years: int, row: int = TOP) -> None:
    """The header of a block with a column a year."""
    page.put(row, 1, label, "header")
    page.put(row, 2, "=start_year", "header", "0")
    page.fill(Area(row, FIRST_COLUMN, row, FIRST_COLUMN + years - 1), "={left}{r}+1", "0", "header")


def closed_table(draft: Draft, years: int, K: str, kappa: str) -> None:
    """`K` and `kappa` are the formulas of their rows. Defines `qx` for 2014–2064, and `q_all`."""
    last = FIRST_COLUMN + years - 1

    def block(top: int, count: int) -> Area:
        return Area(top, FIRST_COLUMN, top + count - 1, last)

    page = draft.page(
        "Projection",
        "K and kappa, then mu = exp(A + B K + alpha + beta kappa) to age 90 (steps 1 and 2).",
    )
    year_row(page, "Year", years)
    for row, (label, start, formula) in enumerate(
        (("K", "=K_start", K), ("kappa", "=kappa_start", kappa)), TOP + 1
    ):
        page.put(row, 1, label, "label")
        page.put(row, 2, start, "", "0.0000")
        page.fill(block(row, 1), formula, "0.0000")
    mu_0 = TOP + 5
    page.put(mu_0 - 1, 1, "mu, by age", "section")
    page.down(mu_0, 1, range(_FITTED), "label")
    terms = (
        f"Parameters!$B{{p}}+Parameters!$C{{p}}*{{c}}${TOP + 1}+Parameters!$D{{p}}+"
        f"Parameters!$E{{p}}*{{c}}${TOP + 2}"
    )
    page.fill(block(mu_0, _FITTED), f"=EXP({terms})", "0.000000", p=AGE_0 - mu_0)
    page.layout(12, rest=10, freeze=(TOP + 1, 2))

    page = draft.page(
        "Closure", "Kannistö's method (step 3): H, its SUM and SUMPRODUCT, G, and mu from age 91."
    )
    year_row(page, "Year", years)
    H, sums, G, closed = TOP + 2, TOP + 18, TOP + 22, TOP + 54
    base, count = f"$A${H}:$A${H + len(BASE_AGES) - 1}", len(CLOSED_AGES)
    own = f"{{c}}${H}:{{c}}${H + len(BASE_AGES) - 1}"
    page.put(H - 1, 1, "H = -ln(1/mu - 1), at ages 80 to 90", "section")
    page.down(H, 1, BASE_AGES.tolist(), "label")
    page.fill(
        block(H, len(BASE_AGES)),
        "=-LN(1/Projection!{c}{m}-1)",
        "0.000000",
        m=mu_0 + BASE_AGES[0] - H,
    )
    page.named_values(
        sums - 4,
        [
            ("age_count", f"=COUNT({base})", "0", ""),
            ("age_mean", f"=AVERAGE({base})", "0", ""),
            ("age_spread", f"=SUMSQ({base})-age_count*age_mean^2", "0", ""),
        ],
    )
    page.down(sums, 1, ["Sum of H", "Sum of age × H"], "label")
    page.fill(block(sums, 1), f"=SUM({own})", "0.0000")
    page.fill(block(sums + 1, 1), f"=SUMPRODUCT({base},{own})", "0.0000")
    page.put(G - 1, 1, "G, the straight line through H", "section")
    page.down(G, 1, CLOSED_AGES.tolist(), "label")
    page.fill(Area(G, 2, G + count - 1, 2), "=($A{r}-age_mean)/age_spread", "0.000000")
    page.fill(
        block(G, count),
        f"=(1/age_count-age_mean*$B{{r}})*{{c}}${sums}+$B{{r}}*{{c}}${sums + 1}",
        "0.000000",
    )
    page.put(G + count, 2, "This column is (age - age_mean) / age_spread.", "note")
    page.put(closed - 1, 1, "mu = 1 / (1 + exp(-G))", "section")
    page.down(closed, 1, CLOSED_AGES.tolist(), "label")
    page.fill(block(closed, count), "=1/(1+EXP(-{c}{g}))", "0.000000", g=G - closed)
    page.layout(16, rest=11, freeze=(TOP + 1, 2))

    page = draft.page(
        "Table", "q = 1 - exp(-mu) (step 4). The name qx covers ages 0 to 120 in 2014 to 2064."
    )
    year_row(page, "Age", years)
    q_0 = TOP + 1
    page.down(q_0, 1, range(OMEGA + 1), "label")
    page.fill(block(q_0, _FITTED), "=1-EXP(-Projection!{c}{m})", "0.000000", m=mu_0 - q_0)
    page.fill(
        block(q_0 + _FITTED, count), "=1-EXP(-Closure!{c}{m})", "0.000000", m=closed - q_0 - _FITTED
    )
    page.define("qx", Area.at((q_0, FIRST_COLUMN), OMEGA + 1, PUBLISHED_YEARS))
    page.define("q_all", block(q_0, OMEGA + 1))
    page.layout(8, rest=10, freeze=(TOP + 1, 2))
    # The start year has no q. Its column keeps each year under one letter on every sheet.
    page.sheet.column_dimensions["B"].hidden = True
