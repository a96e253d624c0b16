import os

# Before NumPy loads. The tests fill the cores themselves, and BLAS's idle threads would spin on them.
os.environ.update(LOKY_MAX_CPU_COUNT="1", OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")

import pytest

import reportgen
from tests import support


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    os.environ["REPORTGEN_LANG"] = "en"
    shared = (
        tmp_path_factory.getbasetemp().parent if "PYTEST_XDIST_WORKER" in os.environ else tmp_path_factory.getbasetemp()
    )
    os.environ["REPORTGEN_CACHE"] = str(shared / "cache")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each command compiles the whole package again


@pytest.fixture
def two_cores(monkeypatch):
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "2")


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
