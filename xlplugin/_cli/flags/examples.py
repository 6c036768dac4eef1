"""The example that ends each command's help. A test runs them all, in this order."""

EXAMPLES = {
    "help": "AG_ANNUITY",
    "eval": "\"AG_QX(65,2030,'M')\"",
    "layout": "fund.csv --kind members --out layout.csv",
    "value": "fund.csv --year 2026-12-31 --rate 0.03 --out report.xlsx",
    "build": "tariffs --set rate=0.025",
    "recalc": "tariffs.xlsx --set rate=0.02 --out low.xlsx",
    "share": "low.xlsx --values --out for-the-auditor.xlsx",
    "calibrate": "--group europe.csv --country nl.csv --name own",
    "table import": "qx.csv --name national",
    "table derive": "national --name insured --shift -2,-1",
    "table list": "",
    "table show": "insured",
    "table remove": "insured",
    "install": "calc",
    "doctor": "",
    "uninstall": "calc",
}
"""What follows the command's own words."""


def example(command: str) -> str:
    return f"vitalxl {command} {EXAMPLES[command]}".rstrip()
