"""Compiled code is kept on disk, and must never outlive a change to anything that it was made from."""

import os
import shutil
import subprocess
import sys

import pytest

from reportgen.numerics.compiled import key_of
from reportgen.runtime.shipped import PACKAGE

LOOP = """
from fishery.settings import M
from reportgen.numerics.compiled import compiled

@compiled
def total_mortality(f):
    return f + M
"""


def write_package(root, files):
    for name, text in ({"__init__.py": ""} | files).items():
        path = root / "fishery" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
    return root


def test_compiled_code_follows_a_constant_in_a_file_that_compiles_nothing(tmp_path):
    script = "from fishery.loop import total_mortality as z; print(z(1.0), len(z.stats.cache_hits))"
    paths = os.pathsep.join([str(tmp_path), str(PACKAGE.parent)])
    environment = os.environ | {"PYTHONPATH": paths, "REPORTGEN_CACHE": str(tmp_path / "cache")}

    def result_and_cache_hits():
        command = [sys.executable, "-B", "-c", script]
        return subprocess.run(command, env=environment, capture_output=True, text=True, check=True).stdout.split()

    write_package(tmp_path, {"loop.py": LOOP, "settings.py": "from fishery.biology import M", "biology.py": "M = 0.25"})
    assert result_and_cache_hits() == ["1.25", "0"]
    write_package(tmp_path, {"unrelated.py": "M = 9"})
    assert result_and_cache_hits() == ["1.25", "1"]
    write_package(tmp_path, {"biology.py": "M = 0.5"})
    assert result_and_cache_hits() == ["1.5", "0"]


@pytest.mark.parametrize(
    ("statement", "file"),
    [
        ("import fishery.biology", "biology.py"),
        ("from fishery import biology", "biology.py"),
        ("from . import biology as life", "biology.py"),
        ("from .biology import M", "biology.py"),
        ("from fishery.biology import M", "biology/__init__.py"),
        ("from fishery import M", "__init__.py"),
        ("if True:\n    from fishery.biology import (\n        M,\n    )", "biology.py"),
    ],
)
def test_the_key_follows_every_form_of_import(tmp_path, statement, file):
    before = write_package(tmp_path / "before", {"loop.py": statement, file: "import fishery.loop\nM = 0.25"})
    after = write_package(tmp_path / "after", {"loop.py": statement, file: "import fishery.loop\nM = 0.5"})
    assert key_of("fishery.loop", before) != key_of("fishery.loop", after)


@pytest.mark.parametrize(
    ("module", "edited"),
    [
        ("models.state_space.gradient", "models/state_space/terms.py"),
        ("models.state_space.laplace", "numerics/banded.py"),
        ("advice.production.mse_loop", "models/production/laplace.py"),
        ("models.stage.density", "numerics/compiled.py"),
    ],
)
def test_the_key_of_each_model_holds_what_it_is_made_from(tmp_path, module, edited):
    shutil.copytree(PACKAGE, tmp_path / "reportgen", ignore=shutil.ignore_patterns("__pycache__", "_shipped"))
    with (tmp_path / "reportgen" / edited).open("a", encoding="utf-8") as file:
        file.write("NEW_CONSTANT = 1\n")
    assert key_of(f"reportgen.{module}", tmp_path) != key_of(f"reportgen.{module}", PACKAGE.parent)
