"""Installing the extension in LibreOffice. `profile` None is the user's own."""

import os
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from model.errors import InputError
from workbooks import office
from xlplugin._hosts.calc import extension

_NOBODY = 65534


def _unopkg(action: str, arguments: list[str], profile: Path | None) -> str:
    """unopkg keeps no extensions in root's own profile. For root it works on the shared ones, and
    on a separate profile it runs as that profile's owner."""
    if sys.platform == "win32" or os.geteuid() != 0:
        return office.run("unopkg", [action, *arguments], profile)
    if profile is None:
        return office.run("unopkg", [action, "--shared", *arguments], None)
    if not profile.is_dir() or profile.stat().st_uid == 0:
        raise InputError(
            f"LibreOffice keeps no extensions in a profile of root, so {profile} must be a folder "
            "that another account owns. Or leave out --profile, to install for all users"
        )
    return office.run("unopkg", [action, *arguments], profile, as_owner=True)


def install(profile: Path | None = None, interpreter: str = sys.executable) -> None:
    with tempfile.TemporaryDirectory() as folder:
        package = Path(folder, "vitalxl.oxt")
        package.write_bytes(extension.build(interpreter))
        Path(folder).chmod(0o755)
        package.chmod(0o644)
        _unopkg("add", ["--force", str(package)], profile)


def installed_version(profile: Path | None = None) -> str | None:
    pattern = rf"Identifier: {re.escape(extension.IDENTIFIER)}\s+Version: (\S+)"
    found = re.search(pattern, _unopkg("list", [], profile))
    return found[1] if found else None


def uninstall(profile: Path | None = None) -> bool:
    """False if it was not installed."""
    if installed_version(profile) is None:
        return False
    _unopkg("remove", [extension.IDENTIFIER], profile)
    return True


@contextmanager
def scratch_profile(with_add_in: bool = True) -> Iterator[Path]:
    """A throw-away profile that recalculates on loading. Root's belongs to the account nobody."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        profile = office.new_profile(Path(folder))
        if sys.platform != "win32" and os.geteuid() == 0:
            for path in (profile, *profile.rglob("*")):
                shutil.chown(path, _NOBODY, _NOBODY)
        if with_add_in:
            install(profile)
        yield profile
