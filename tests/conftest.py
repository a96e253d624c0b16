import os
import shutil
import tempfile

# Before NumPy loads. The tests fill the cores themselves, and BLAS's idle threads would spin on them.
os.environ.update(LOKY_MAX_CPU_COUNT="1", OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")

import pytest

import reportgen
from reportgen.document.pdf import NoPrinter
from reportgen.runtime.workers import collect_garbage_seldom
from tests import support


def pytest_configure(config):
    """Before any module loads, so that the tests, their workers and the commands that they run compile code once."""
    collect_garbage_seldom()
    if not hasattr(config, "workerinput"):
        os.environ.update(REPORTGEN_LANG="en", REPORTGEN_CACHE=(cache := tempfile.mkdtemp(prefix="reportgen-")))
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each command compiles the whole package again
        config.add_cleanup(lambda: shutil.rmtree(cache, ignore_errors=True))


@pytest.fixture
def two_cores(monkeypatch):
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "2")


@pytest.fixture(scope="session")
def madai():
    return reportgen.assess("madai")


@pytest.fixture
def madai_folder(tmp_path):
    return support.copy_example("madai", tmp_path / "madai")


@pytest.fixture
def small(tmp_path):
    """A simulated stock whose stock.toml has only the required keys."""
    return support.write_small_stock(tmp_path / "small")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    try:
        return (yield)
    except reportgen.UserError as error:
        if isinstance(error, NoPrinter) or isinstance(error.__cause__, NoPrinter):
            pytest.skip(support.NO_PRINTER)
        raise


pytest_runtest_setup = pytest_runtest_call
