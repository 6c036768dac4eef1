"""A clean table, written again in the ways that people and programs save one."""

import csv
import datetime as dt
import io
from pathlib import Path

import openpyxl

DUTCH = {
    "sex": "geslacht", "age": "leeftijd", "birth_date": "geboortedatum", "pension": (
        "ouderdomspensioen"
    ),
    "retirement_age": (
        "pensioenleeftijd"
    ), "partner_pension": "partnerpensioen", "maturity": "looptijd",
    "rate": "rente", "male": "mannen", "female": "vrouwen", "year": "jaar", "deaths": "sterfte",
    "exposure": "blootstelling", "M": "man", "F": "vrouw",
}  # fmt: skip
TITLE = ["Pensioenfonds De Één, stand € per 1 januari"]


def each(rows, kind, change):
    return [[change(cell) if isinstance(cell, kind) else cell for cell in row] for row in rows]


def digits(number, spec=""):
    return f"{number:{spec}.10f}".rstrip("0").rstrip(".")


def continental(text):
    return text.translate(str.maketrans(".,", ",."))


def text_file(rows, separator=",", encoding="utf-8", ending="\n", before="", **options):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=ending, **options).writerows(
        each(rows, float, digits)
    )
    return (before + text.getvalue()).encode(encoding)


def xlsx_file(rows, cover=False):
    book = openpyxl.Workbook()
    sheet = book.active
    if cover:
        sheet.append(["Read me first"])
        sheet = book.create_sheet("Data")
    for row in rows:
        sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def padded(rows):
    return [[*row, *[None] * (max(map(len, rows)) - len(row))] for row in rows]


def euros(number):
    return (
        f"€ {continental(f'{number:,.2f}').replace(',00', ',-')}"
        if number > 3000
        else continental(digits(number))
    )


CELL_FORMS = {
    "numbers as text": lambda rows: each(rows, float, digits),
    "decimal commas": lambda rows: each(rows, float, lambda x: continental(digits(x))),
    "1.234,56": lambda rows: each(rows, float, lambda x: continental(digits(x, "," * (x > 3000)))),
    "1,234.56": lambda rows: each(rows, float, lambda x: digits(x, "," * (x > 3000))),
    "€ 1.200,-": lambda rows: each(rows, float, euros),
    "3%": lambda rows: each(rows, float, lambda x: f"{digits(100 * x)}%" if 0 < x < 1 else x),
    "a title": lambda rows: padded([TITLE, [], *rows]),
    "blank rows": lambda rows: padded([[], *rows[:3], [], *rows[3:], [], []]),
    "blank columns": lambda rows: [[None, row[0], None, *row[1:], None] for row in rows],
    "a footnote": lambda rows: padded([*rows, [], ["Source: our own records"]]),
    "stray spaces": lambda rows: each(
        each(rows, float, digits), str, lambda text: f" {text}\u00a0 "
    ),
    "upper case": lambda rows: each(rows, str, str.upper),
    "Dutch": lambda rows: each(rows, str, lambda text: DUTCH.get(text, text).title()),
    "day first": lambda rows: each(
        rows, dt.date, lambda date: f"{date.day}/{date.month}/{date.year}"
    ),
    "month names": lambda rows: each(rows, dt.date, lambda date: date.strftime("%d %b %Y")),
    "day counts": lambda rows: each(
        rows, dt.date, lambda date: float((date - dt.date(1899, 12, 30)).days)
    ),
}
"""These apply to a range as well as to a file."""

FILE_FORMS = {
    **{
        name: lambda rows, form=form: text_file(form(rows), ";")
        for name, form in CELL_FORMS.items()
    },
    **{
        f"{name}, with commas": lambda rows, name=name: text_file(CELL_FORMS[name](rows))
        for name in ("1,234.56", "decimal commas", "a title", "blank columns")
    },
    **{
        encoding: lambda rows, encoding=encoding: text_file([TITLE, *rows], encoding=encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
    },
    "columns reversed": lambda rows: text_file([row[::-1] for row in rows]),
    "a column of remarks": lambda rows: text_file(
        [[*rows[0], "remarks"], *([*row, "checked"] for row in rows[1:])]
    ),
    "tabs": lambda rows: text_file(rows, "\t"),
    "Windows line ends": lambda rows: text_file(rows, ending="\r\n"),
    "all quoted": lambda rows: text_file(rows, quoting=csv.QUOTE_ALL),
    "sep=": lambda rows: text_file(rows, ";", before="sep=;\n"),
    "xlsx": xlsx_file,
    "xlsx, later sheet": lambda rows: xlsx_file([[], TITLE, *rows], cover=True),
    "xlsx, formulas": lambda rows: xlsx_file(each(rows, float, lambda x: f"=2*{x / 2!r}")),
}


def saved(folder, content):
    path = Path(folder, "data.xlsx" if content.startswith(b"PK") else "data.csv")
    path.write_bytes(content)
    return path
