import os
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from tests import outside as outside_data
from tests.support import read_both_ways
from workbooks import office
from workbooks.readers import reading
from xlplugin._cli import main
from xlplugin._hosts.calc.install import scratch_profile

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("VITALXL_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"no test may skip here: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test sees, or touches, the user's own tables."""
    monkeypatch.setenv("VITALXL_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture(autouse=True)
def by_the_proposed_layout_too(monkeypatch):
    """Every table, curve and so on that any test reads by a guess is also read by its layout."""
    monkeypatch.setattr(reading, "read", read_both_ways(reading.read))


@pytest.fixture(scope="session")
def outside():
    if not outside_data.FOLDER.is_dir():
        pytest.skip("needs other people's data files, in ../shared/outside or VITALXL_OUTSIDE")
    return outside_data.FOLDER


@pytest.fixture(scope="session")
def libreoffice():
    if not (office.find("soffice") and office.find("unopkg")):
        pytest.skip("needs LibreOffice Calc")


@pytest.fixture(scope="session")
def calc(libreoffice):
    """A LibreOffice profile that has our add-in, and recalculates on loading."""
    with scratch_profile() as profile:
        yield profile


@pytest.fixture(scope="session")
def bare_calc(libreoffice):
    """The same without the add-in."""
    with scratch_profile(with_add_in=False) as profile:
        yield profile


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def figures(self):
        assert self.status == 0, self.err
        return {name: float(value) for name, value in (x.split(",") for x in self.out.splitlines())}

    def refuses(self, *words):
        """Bad input: status 2, nothing printed, and one message that holds `words`."""
        assert (self.status, self.out, self.err.count("vitalxl: ")) == (2, "", 1), self
        assert self.err.startswith("vitalxl: "), self.err
        assert all(word in self.err for word in words), self.err
        return True


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs `vitalxl` in the test's own folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        capsys.readouterr()
        return Run(main([str(each) for each in arguments]), *capsys.readouterr())

    return run
