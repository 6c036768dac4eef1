"""A file is written whole or not at all."""

import errno
import os
import sys
from pathlib import Path

import pytest

from model.errors import InputError
from workbooks import files


@pytest.fixture
def old(tmp_path):
    (tmp_path / "book.xlsx").write_bytes(b"old")
    return tmp_path / "book.xlsx"


def failing(number):
    def fail(*_, **__):
        raise OSError(number, os.strerror(number))

    return fail


def test_an_existing_file_is_replaced_only_on_request(old):
    with pytest.raises(InputError, match="use --force"):
        files.write(old, b"new", replace=False)
    files.write(old, b"old", replace=False)
    files.write(old, b"new", replace=True)
    assert old.read_bytes() == b"new"


@pytest.mark.parametrize(
    ("owner", "step", "number", "words"),
    [
        (os, "fsync", errno.ENOSPC, "No space left on device; nothing was changed"),
        (Path, "replace", errno.EACCES, "open in Excel"),  # How Windows refuses a file in use.
    ],
)
def test_a_failure_leaves_the_old_file_and_no_other(old, monkeypatch, owner, step, number, words):
    monkeypatch.setattr(owner, step, failing(number))
    with pytest.raises(InputError, match=words):
        files.write(old, b"new", replace=True)
    assert {path.name: path.read_bytes() for path in old.parent.iterdir()} == {"book.xlsx": b"old"}


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on file size")
def test_a_write_that_really_stops_half_way(old):
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2**24, limits[1]))
    try:
        with pytest.raises(InputError, match="nothing was changed"):
            files.write(old, bytes(2**25), replace=True)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"old"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")
def test_a_read_only_folder():
    import tempfile

    user = os.geteuid()
    os.seteuid(user or 65534)  # Nothing is read-only to root.
    try:
        with tempfile.TemporaryDirectory() as folder:
            (old := Path(folder, "book.xlsx")).write_bytes(b"old")
            Path(folder).chmod(0o555)
            with pytest.raises(InputError, match="is the folder read-only"):
                files.write(old, b"new", replace=True)
            assert old.read_bytes() == b"old"
    finally:
        os.seteuid(user)


@pytest.mark.parametrize(
    ("lock", "program"), [("~$book.xlsx", "Excel"), (".~lock.book.xlsx#", "LibreOffice")]
)
def test_a_workbook_that_is_open(old, lock, program):
    old.with_name(lock).touch()
    with pytest.raises(InputError, match=f"it is open in {program}"):
        files.write(old, b"new", replace=True)
    assert old.read_bytes() == b"old"


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")
def test_permissions_and_links_survive(old):
    old.chmod(0o600)
    (link := old.with_name("link.xlsx")).symlink_to(old)
    files.write(link, b"new", replace=True)
    assert (old.read_bytes(), old.stat().st_mode & 0o777, link.is_symlink()) == (
        b"new",
        0o600,
        True,
    )


def test_pieces_are_written_whole_or_not_at_all(old):
    def pieces():
        yield b"half"
        raise InputError("a bad row")

    with pytest.raises(InputError, match="a bad row"):
        files.write(old, pieces(), replace=True)
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"old"]
    files.write(old, iter([b"one", b"two"]), replace=True)
    assert old.read_bytes() == b"onetwo"


def test_an_input_is_not_written_over_under_any_name(old):
    (twin := old.with_name("twin.xlsx")).hardlink_to(old)
    for name in (old, twin, old.parent / ".." / old.parent.name / old.name):
        with files.one_command():
            files.read(old)
            with pytest.raises(InputError, match="it is an input of this command"):
                files.write(name, b"new", replace=True)
    assert old.read_bytes() == b"old"


def test_a_target_that_turns_out_to_be_an_input_is_refused_before_the_work(old):
    with files.one_command():
        files.check_target(old, replace=True)
        with pytest.raises(InputError, match="it is an input of this command"):
            files.read(old)


def test_one_output_does_not_replace_another(tmp_path):
    with files.one_command():
        files.write(tmp_path / "out", b"first", replace=True)
        with pytest.raises(InputError, match="another output"):
            files.write(tmp_path / "out", b"second", replace=True)
    assert (tmp_path / "out").read_bytes() == b"first"


def test_an_update_in_place_is_allowed(old):
    with files.one_command():
        files.update(old, files.read(old) + b"er")
    assert old.read_bytes() == b"older"


@pytest.mark.skipif(sys.platform != "linux", reason="needs a pipe with a name")
def test_a_pipe_is_read_to_its_end():
    reading, writing = os.pipe()
    os.write(writing, b"no size")
    os.close(writing)
    assert files.read(Path(f"/dev/fd/{reading}")) == b"no size"
    os.close(reading)
