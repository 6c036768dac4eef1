"""Fit: setting the open template's inputs to the fit of its observations."""

from model.errors import InputError
from xlplugin._actions import fitting
from xlplugin._actions.menu import paste_areas
from xlplugin._actions.menu.host import Host
from xlplugin._actions.menu.wording import listed
from xlplugin._sheet_rows import Origin


def run(host: Host) -> None:
    observed = host.named("observed")
    for template in fitting.TEMPLATES:
        # A sheet cannot define a name such as c, so a template has c_.
        found = {name: host.named(f"{name}_", name) for name in fitting.inputs_of(template)}
        inputs = {name: cell for name, cell in found.items() if cell}
        if observed and len(inputs) == len(found):
            break
    else:
        raise InputError(f"open the template {' or '.join(fitting.TEMPLATES)} first, with New")
    paste_areas.check_nothing_outside(host, "observed")
    body = observed.below_header
    fit = fitting.fit(template, host.read(body), Origin(body.sheet, body.area.top))
    host.confirm(str(fit), listed(fit.findings), "Replace the inputs by these values?")
    for name, value in fit.inputs.items():
        host.write(inputs[name], [[value]])
