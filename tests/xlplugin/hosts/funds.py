"""An invented fund's export, as messy as real ones, for the tests of the menu in both hosts."""

import datetime as dt

from tests.support import write_csv

ANSWERS = {"Nr": "id", "Cat": "status", "Bedrag": "pension monthly", "Kantoor": "unused"}
ANSWERS |= {"Gesl=1": "male", "Gesl=2": "female"}
"""For the lines of its proposed layout that have a ?."""
CODES = [["code", "Cat=A", "active"], ["code", "Cat=P", "retired"]]


def members(count):
    """Number, sex, birth date, category and monthly pension."""
    for n in range(count):
        born = dt.date(1940 + n * 7 % 55, 1 + n % 12, 1 + n * 11 % 28)
        yield 1001 + n, 1 + n % 2, born, "P" if born.year < 1959 else "A", 200.5 + n * 37 % 900


def write_export(path, count):
    lines = ["Ledenbestand", "Nr;Gesl;Geboren;Cat;Bedrag;Pensioenleeftijd;Kantoor"]
    for number, sex, born, category, amount in members(count):
        amount, office = f"{amount:.2f}".replace(".", ","), ("Noord", "Zuid")[number % 3 == 0]
        age = "68" if category == "A" else ""
        lines.append(f"{number};{sex};{born:%d-%m-%Y};{category};{amount};{age};{office}")
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def write_clean(path, count):
    """The same members under the fields' own names, which need no layout."""
    rows = [
        [
            n,
            "MF"[sex - 1],
            born,
            {"A": "active", "P": "retired"}[cat],
            12 * amount,
            68 if cat == "A" else None,
        ]
        for n, sex, born, cat, amount in members(count)
    ]
    return write_csv(
        path, [["id", "sex", "birth_date", "status", "pension", "retirement_age"], *rows]
    )
