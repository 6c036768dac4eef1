"""Relink: entering our formulas again, so that they use this computer's add-in."""

from xlplugin._actions.menu.host import Host


def run(host: Host) -> None:
    entered, refused = host.relink()
    host.say(
        f"The formulas now use this computer's add-in. Entered again: {entered:,}.",
        f"{refused:,} could not be entered again. Is a sheet protected?" if refused else "",
    )
