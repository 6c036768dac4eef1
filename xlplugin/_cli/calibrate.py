"""calibrate: fit the model to deaths and exposures, and store it as a table."""

import sys
from argparse import Namespace
from typing import cast

from model.mortality.calibration import procedure
from model.mortality.tables import Sex
from workbooks import store
from workbooks.readers.layout.kinds import DEATHS
from workbooks.readers.observations import join_parts, read_parts
from workbooks.readers.parameters import MAX_A, parameter_rows
from xlplugin._arguments import read_number
from xlplugin._cli import console
from xlplugin._cli.figures import in_words
from xlplugin._functions.calibration import METHOD
from xlplugin._version import VERSION


def calibrate(options: Namespace) -> int:
    store.check_new(options.name, options.force)
    named = options.method or procedure.DEFAULT_METHOD.name
    method = cast(procedure.Method, METHOD.read("--method", named))
    max_a = read_number("--max-a", options.max_a or 0.0, MAX_A) or None
    sources = {
        name: [console.inputs(options).source(path) for path in getattr(options, name)]
        for name in ("group", "country")
    }
    layout = console.inputs(options).layouts.of(DEATHS)
    group, country = (
        join_parts(f"the {name}", [read_parts(source, layout) for source in each])
        for name, each in sources.items()
    )
    account = console.inputs(options).account_of(sources["group"] + sources["country"])
    years = options.first_year, options.group_last_year, options.last_year
    fitted = procedure.calibrate(group, country, *years, method, options.country_first_year, max_a)
    table = fitted.table
    cited = "; ".join(
        f"{name} {', '.join(source.citation for source in each)}" for name, each in sources.items()
    )
    store.save(
        options.name,
        table,
        f"Calibrated by vitalxl {VERSION}, method {method.name}, on {cited}",
        options.force,
        parameter_rows(table, fitted),
        account=account,
    )
    console.say_account(account)
    men, women = (_summary(fitted, sex) for sex in Sex)
    if sys.stdout.isatty():
        rows = [(in_words(name), men[name], women[name]) for name in men]
        console.show_table(rows, [f"Stored {options.name}", "Men", "Women"])
    else:
        rows = [(name, men[name], women[name]) for name in men]
        console.print_csv([("name", "male", "female"), *rows])
    for sex, fit in zip(Sex, fitted.fits, strict=True):
        if fit.status != "converged":
            console.say(f"{fit.status} ({sex.plural}, a = {table.sexes[sex].a:.5f})")
    return 0


def _summary(fitted: procedure.Calibration, sex: Sex) -> dict[str, object]:
    fit, p, years = fitted.fits[sex], fitted.table.sexes[sex], fitted.years
    return {
        **fitted.choices,
        "first_year": years.group[0],
        "group_last_year": years.group[-1],
        "last_year": years.country[-1],
        "group_deviance": fit.group.deviance,
        "group_steps": fit.group.steps,
        "country_deviance": fit.country.deviance,
        "country_steps": fit.country.steps,
        "theta": p.theta,
        "a": p.a,
        **({"c": p.c} if fitted.method.model.constant else {}),
        "status": fit.status,
    }
