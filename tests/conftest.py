import os
import shutil
import tempfile
from pathlib import Path

# Before NumPy loads. The tests fill the cores themselves, and BLAS's idle threads would spin on them.
os.environ.update(LOKY_MAX_CPU_COUNT="1", OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")

import pytest

import reportgen
from reportgen.document.pdf import NoPrinter
from reportgen.runtime.workers import collect_garbage_seldom
from tests import support

# `pytest -m "not slow"` leaves out the tests below, and those that carry `pytest.mark.slow` themselves.
# These files and folders compile or fit models, typeset pages, or start other programs in most of their tests.
SLOW_PATHS = (
    "advice/test_mse.py",
    "document/test_fonts.py",
    "document/test_layout.py",
    "document/test_maps_and_plots.py",
    "document/test_office.py",
    "document/test_printing.py",
    "document/test_shortcuts.py",
    "document/test_tagged_pdf.py",
    "engines/test_beside.py",
    "engines/test_closed_years.py",
    "engines/test_major_stocks.py",
    "engines/test_management.py",
    "engines/test_production_stocks.py",
    "engines/test_stage_stocks.py",
    "engines/test_state_space_stocks.py",
    "indices",
    "models/test_length.py",
    "models/test_production.py",
    "models/test_state_space.py",
    "stock/test_generated_tables.py",
    "tasks",
    "test_cache.py",
    "test_kept_work.py",
    "test_output.py",
    "test_safety.py",
)
# Each of these fixtures copies a whole example, for a test that changes it and fits it again.
SLOW_FIXTURES = {"madai_folder"}


def pytest_configure(config):
    """Before any module loads, so that the tests, their workers and the commands that they run compile code once."""
    config.addinivalue_line("markers", "slow: fits a model, typesets pages or starts another program")
    collect_garbage_seldom()
    if not hasattr(config, "workerinput"):
        os.environ.update(REPORTGEN_LANG="en", REPORTGEN_CACHE=(cache := tempfile.mkdtemp(prefix="reportgen-")))
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each command compiles the whole package again
        config.add_cleanup(lambda: shutil.rmtree(cache, ignore_errors=True))


@pytest.hookimpl(tryfirst=True)  # before `-m` chooses among the tests
def pytest_collection_modifyitems(items):
    slow_paths = [Path(__file__).parent / name for name in SLOW_PATHS]
    for item in items:
        is_in_slow_path = any(item.path.is_relative_to(path) for path in slow_paths)
        if is_in_slow_path or SLOW_FIXTURES.intersection(item.fixturenames):
            item.add_marker(pytest.mark.slow)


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
