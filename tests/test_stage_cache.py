"""A stage of the science is run again only if it is handed something new, and a kept one changes no result."""

import os
import subprocess
import sys
from dataclasses import dataclass, field

import numpy as np
import pytest

import reportgen
from reportgen.advice import stock_recruit_diagnostics
from reportgen.advice.by_age.dynamics import grow_older
from reportgen.advice.per_recruit import Biology, age_curves
from reportgen.advice.stock_recruit import Curve
from reportgen.models.vpa import tuning
from reportgen.runtime import stages
from reportgen.runtime.cache import Cache
from reportgen.runtime.packing import CannotPack, fingerprint, pack, unpack
from reportgen.runtime.stages import drop_longest_unused, kept
from tests.support import INDEX, append, edit, write_small_stock

SETTINGS = f"""bootstrap = 5
retrospective_years = 1
m_sensitivity_percent = 0
{INDEX}
[recruitment]
bootstrap = 3
[reference_points]
simulations = 30
generations = 5
[projection]
simulations = 40
beta = 0.8
betas = [0.8, 0.6]
[report]
documents = ["assessment", "reference-points"]
"""


@pytest.fixture
def stock(tmp_path, monkeypatch):
    monkeypatch.setenv("REPORTGEN_CACHE", str(tmp_path / "cache"))
    return write_small_stock(tmp_path / "stock", years=12, extra=SETTINGS)


@pytest.fixture
def newly_kept(monkeypatch):
    """What the stages have returned that had to be run."""
    outcomes = []
    monkeypatch.setattr(stages, "pack", lambda value: outcomes.append(value[0]) or pack(value))
    return outcomes


@pytest.mark.slow
def test_results_equal_those_without_the_cache_after_each_change_in_a_row(stock, newly_kept):
    toml = stock / "stock.toml"
    index = stock / "data/index.csv"
    options = {"documents": "assessment"}
    changes = {
        "beta": lambda: edit(toml, "beta = 0.8", "beta = 0.7"),
        "M": lambda: edit(toml, "= 0.4", "= 0.3"),
        "index": lambda: edit(index, "2024,0" if "2024,0" in index.read_text() else "2024,1", "2024,2"),
        "seed": lambda: toml.write_text("seed = 99\n" + toml.read_text(encoding="utf-8"), encoding="utf-8"),
        "quick": lambda: options.update(quick=True),
        "recruitment": lambda: edit(toml, "[recruitment]", '[recruitment]\nmethod = "least_absolute"'),
        "status": lambda: append(toml, "[status]\nmohn_rho_within = [-0.001, 0.001]\n"),
        "documents": lambda: options.pop("documents"),
    }
    before = reportgen.assess(stock, **options).to_json()
    for kind, change in changes.items():
        change()
        newly_kept.clear()
        cached = reportgen.assess(stock, **options).to_json()
        assert cached != before, kind
        assert cached == reportgen.assess(stock, cache=False, **options).to_json(), kind
        refitted = any(isinstance(outcome, tuning.VpaFit) for outcome in newly_kept)
        assert refitted == (kind in ("M", "index", "seed")), kind  # The seed reaches the bootstrap.
        if kind == "beta":
            assert [type(outcome).__name__ for outcome in newly_kept] == ["InFull"]  # the rule at the new β
        if kind == "status":
            assert not newly_kept
        before = cached


def test_going_back_to_the_base_case_runs_no_stage(stock, newly_kept):
    base = reportgen.assess(stock, documents="assessment").to_json()
    edit(stock / "stock.toml", "= 0.4", "= 0.3")
    reportgen.assess(stock, documents="assessment")
    edit(stock / "stock.toml", "= 0.3", "= 0.4")
    newly_kept.clear()
    assert reportgen.assess(stock, documents="assessment").to_json() == base
    assert not newly_kept


TABLE = np.arange(24.0).reshape(4, 6)


@pytest.mark.parametrize(
    "array", [TABLE, TABLE.T, TABLE[::-1, ::2], np.broadcast_to(TABLE[0], (3, 6)), TABLE > 3, TABLE[:0], np.array(2)]
)
def test_an_array_comes_back_with_its_layout_in_memory(array):
    back = unpack(pack(array))
    np.testing.assert_array_equal(back, array, strict=True)
    assert back.strides == array.strides or array.size == 0


def test_values_come_back_with_their_types():
    value = {1: (0.1, -0.0, np.nan, -np.inf), "b": [None, True, 2**100, np.float64(3), range(3), slice(None, 2)]}
    value["curve"] = Curve("ricker", 1.5, 2e-5, 0.3, 0.1)
    assert repr(unpack(pack(value))) == repr(value)


def biology(m):
    ones = np.ones(3)
    return Biology(ones, ones, ones, m * ones, 0, True)


def test_a_fingerprint_sees_the_values_inside_a_function():
    def curves(m):
        return age_curves(np.ones(3), biology(m))

    assert fingerprint(curves(0.2)) == fingerprint(curves(0.2))
    assert fingerprint(curves(0.2)) != fingerprint(curves(np.nextafter(0.2, 1)))
    assert len({fingerprint(value) for value in (1, 1.0, True, "1", [1], (1,), np.array(1))}) == 7


@dataclass
class Changeable:
    m: float


@pytest.mark.parametrize("value", [Changeable(0.2), np.array(["a"]), np.random.default_rng(1), lambda: 1])
def test_what_cannot_be_written_down_in_full_has_no_fingerprint(value):
    with pytest.raises(CannotPack):
        fingerprint([value])


@dataclass(frozen=True)
class WithDerivedField:
    total: float = field(init=False, default=1.0)


def test_a_record_that_could_not_be_unpacked_is_not_packed(monkeypatch):
    @dataclass(frozen=True)
    class Local:
        m: float = 0.2

    monkeypatch.setattr(stages, "WithDerivedField", WithDerivedField, raising=False)
    for kind in (Local, WithDerivedField):
        monkeypatch.setattr(kind, "__module__", stages.__name__)
        with pytest.raises(CannotPack):
            pack(kind())


def test_a_new_beta_does_without_the_optimisers_that_are_slow_to_import(stock):
    reportgen.run(stock)
    edit(stock / "stock.toml", "beta = 0.8", "beta = 0.7")
    script = "import sys, reportgen; reportgen.run(sys.argv[1]); print('scipy.optimize' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", script, stock], capture_output=True, text=True, check=True)
    assert done.stdout.split()[-1] == "False"


def test_only_our_own_records_are_unpacked():
    with pytest.raises(CannotPack):
        unpack(b'["record", "fractions", "Fraction", {}]\n')


def test_a_kept_stage_leaves_the_random_stream_where_it_would_be(tmp_path, newly_kept):
    ssb = np.linspace(100, 900, 9)
    fit = stock_recruit_diagnostics.rank_candidates(ssb, np.sqrt(ssb) * (2 + np.sin(ssb)), "none")[0]
    next_draws = set()
    for cache in (Cache(), Cache(tmp_path), Cache(tmp_path)):
        rng = np.random.default_rng(5)
        kept(cache, stock_recruit_diagnostics.bootstrap, fit, ssb, 2, rng)
        next_draws.add(rng.random())
    assert len(next_draws) == 1
    assert len(newly_kept) == 1


def age_by_a_year(cache, count):
    return kept(cache, grow_older, np.full(3, count), np.full(3, 0.5), biology(0.2)).tolist()


def test_a_damaged_entry_is_a_miss(tmp_path):
    age_by_a_year(Cache(tmp_path), 8.0)
    (entry,) = (tmp_path / stages.FOLDER).iterdir()
    entry.write_bytes(entry.read_bytes()[:-1] + b"\x01")
    assert age_by_a_year(Cache(tmp_path), 8.0) == [0, 4, 8]


def test_the_longest_unused_entries_make_room(tmp_path, monkeypatch, newly_kept):
    cache = Cache(tmp_path)
    for count in (1.0, 2.0, 3.0):
        age_by_a_year(cache, count)
    for entry in (tmp_path / stages.FOLDER).iterdir():
        os.utime(entry, (0, 0))
    age_by_a_year(cache, 1.0)
    monkeypatch.setattr(stages, "MOST_ENTRIES", 1)
    drop_longest_unused(cache)
    assert len([*(tmp_path / stages.FOLDER).iterdir()]) == 1
    newly_kept.clear()
    age_by_a_year(cache, 1.0)
    assert not newly_kept
