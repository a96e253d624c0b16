import os

import pytest

import reportgen
from tests import support


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    os.environ["REPORTGEN_LANG"] = "en"
    os.environ["REPORTGEN_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def madai(_own_cache):
    return reportgen.assess("madai")


@pytest.fixture
def madai_folder(tmp_path):
    return support.copy_example("madai", tmp_path / "madai")


@pytest.fixture
def small(tmp_path):
    """A simulated stock whose stock.toml has only the required keys."""
    return support.write_small_stock(tmp_path / "small")
