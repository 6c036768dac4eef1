import pytest

from tests.xlplugin.hosts.excel.interpreter import AddIn, Windows
from xlplugin._hosts.excel import addin

FOLDER = "C:\\Users\\Zoë O'Neill\\my env"


@pytest.fixture(scope="module")
def xlam(tmp_path_factory):
    path = tmp_path_factory.mktemp("excel") / "vitalxl.xlam"
    path.write_bytes(addin.build(f"{FOLDER}\\pythonw.exe"))
    return path


@pytest.fixture
def windows():
    return Windows()


@pytest.fixture
def excel(xlam, windows, monkeypatch):
    return AddIn(xlam, windows, monkeypatch)
