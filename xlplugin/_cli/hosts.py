"""install and uninstall."""

from argparse import Namespace

from model.errors import InputError
from workbooks import files, office
from xlplugin._hosts.calc import extension
from xlplugin._hosts.calc import install as calc
from xlplugin._hosts.excel import addin
from xlplugin._hosts.excel import install as excel


def _hosts(options: Namespace) -> list[str]:
    if options.host:
        return [options.host]
    present = {"excel": excel.has_excel(), "calc": office.find("unopkg")}
    found = [host for host, is_there in present.items() if is_there]
    if not found:
        raise InputError(f"neither Excel for Windows nor LibreOffice was found. {excel.ELSEWHERE}")
    return found


def install(options: Namespace) -> int:
    if options.out:
        host = options.host or ("calc" if options.out.suffix == ".oxt" else "excel")
        content = extension.build() if host == "calc" else addin.build(excel.interpreter())
        files.write(options.out, content, options.force)
        print(options.out)
        return 0
    for host in _hosts(options):
        if host == "excel":
            print(
                f"Installed {excel.install(options.force)}. Restart Excel, then press Self-test "
                "on the vitalxl ribbon."
            )
        else:
            calc.install(options.profile)
            print("Installed the add-in in LibreOffice. Restart Calc to use it.")
    return 0


def uninstall(options: Namespace) -> int:
    for host in _hosts(options):
        removed = excel.uninstall() if host == "excel" else calc.uninstall(options.profile)
        name = {"excel": "Excel", "calc": "LibreOffice"}[host]
        print(
            f"Removed the add-in from {name}."
            if removed
            else f"The add-in was not installed in {name}."
        )
    return 0
