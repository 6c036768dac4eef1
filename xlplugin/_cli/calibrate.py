"""calibrate: fit the model to deaths and exposures, and store it as a table."""

from argparse import Namespace

from model.mortality.calibration import procedure
from model.mortality.tables import Sex
from workbooks import store
from workbooks.layouts.observations import join_parts, read_parts
from workbooks.layouts.parameters import parameter_rows
from xlplugin._cli import console
from xlplugin._version import VERSION


def calibrate(options: Namespace) -> int:
    store.check_new(options.name, options.force)
    sources = {
        name: [console.source(path, options) for path in getattr(options, name)]
        for name in ("group", "country")
    }
    group, country = (
        join_parts(f"the {name}", [source.read(read_parts) for source in each])
        for name, each in sources.items()
    )
    fitted = procedure.calibrate(
        group, country, options.first_year, options.group_last_year, options.last_year
    )
    table = fitted.table
    cited = "; ".join(
        f"{name} {', '.join(source.citation for source in each)}" for name, each in sources.items()
    )
    store.save(
        options.name,
        table,
        f"Calibrated by vitalxl {VERSION} on {cited}",
        options.force,
        parameter_rows(table, fitted),
    )
    console.say_account(console.account_of(sources["group"] + sources["country"], options))
    men, women = (_summary(fitted, sex) for sex in Sex)
    console.print_rows(
        [("name", "male", "female"), *((name, men[name], women[name]) for name in men)]
    )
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
