import pytest
from browser import chromium, serving, visit


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "año 2024"


@pytest.fixture
def address(folder):
    with serving(folder) as address:
        yield address


@pytest.fixture
def tab(address):
    with chromium() as tab:
        visit(tab, address)
        yield tab
