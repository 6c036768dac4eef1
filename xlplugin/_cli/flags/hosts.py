"""install, uninstall and doctor."""

from pathlib import Path

from xlplugin._cli.flags.common import Verbs, add_force, add_verb


def declare(verbs: Verbs) -> None:
    for name, help in (("install", "set up the add-in"), ("uninstall", "remove the add-in")):
        verb = add_verb(verbs, name, f"hosts.{name}", help)
        verb.add_argument(
            "host", nargs="?", choices=("excel", "calc"), help="every host found, by default"
        )
        verb.add_argument(
            "--profile", type=Path, metavar="DIR", help="a LibreOffice profile other than your own"
        )
        if name == "install":
            verb.add_argument(
                "--out", type=Path, metavar="FILE", help="only write the add-in to this file"
            )
            add_force(verb)
    verb = add_verb(verbs, "doctor", "doctor.doctor", "check the installation, in every host found")
    verb.add_argument(
        "--profile", type=Path, metavar="DIR", help="a LibreOffice profile other than your own"
    )
