"""Reading a file within a limit, and writing one whole or not at all."""

import contextlib
import os
import secrets
import shutil
from pathlib import Path

from model.errors import InputError

MAX_BYTES = 512 * 2**20
"""The largest file that is read, after unpacking."""


def read(path: Path) -> bytes:
    try:
        check_size(path.name, path.stat().st_size)
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)  # A pipe has no size to look at first.
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    check_size(path.name, len(data))
    return data


def check_size(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"{name} holds {size / 2**20:,.0f} MB, above the limit of {MAX_BYTES // 2**20} MB"
        )


def check_target(path: Path, replace: bool, data: bytes | None = None) -> None:
    """Refuse, before any work is done, a file that must not be written over."""
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not path.exists():
        return
    if not replace and (data is None or read(path) != data):
        raise InputError(f"{path} exists and may hold your own work; use --force to replace it")
    for owner, lock in (("Excel", f"~${path.name}"), ("LibreOffice", f".~lock.{path.name}#")):
        if path.with_name(lock).exists():
            raise InputError(
                f"cannot write {path}: it is open in {owner}. Close it, or if it is closed, "
                f"delete {lock}"
            )
    if not os.access(path, os.W_OK):
        raise InputError(f"cannot write {path}: it is read-only")


def write(path: Path, data: bytes, replace: bool) -> None:
    """Put `data` at `path` in one step, so that a failure leaves what was there."""
    check_target(path, replace, data)
    target = path.resolve()
    draft = target.with_name(f".vitalxl-{secrets.token_hex(6)}.tmp")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        hint = ""
        if isinstance(error, PermissionError):
            hint = " (is the folder read-only, or the file open in Excel?)"
        raise InputError(
            f"cannot write {path}: {error.strerror}{hint}; nothing was changed"
        ) from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
