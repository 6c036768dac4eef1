"""New: a copy of a template."""

from workbooks.builders import BUILT
from xlplugin._actions.menu.host import Host


def run(host: Host, template: str) -> None:
    host.open(BUILT / f"{template}.xlsx", as_copy=True)
