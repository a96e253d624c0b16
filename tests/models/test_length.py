import runpy
from dataclasses import replace

import numpy as np
import pytest

import reportgen
from reportgen.models.length import dynamics
from reportgen.models.length.fit import LengthModel, fit_length
from reportgen.numerics.arrays import Z90
from reportgen.runtime.shipped import EXAMPLES
from tests.support import copy_example, document, edit, prose

TRUTH = runpy.run_path(str(EXAMPLES / "kegani-simulated/simulate.py"))
LENGTHS = TRUTH["LENGTHS"]
LIFE = dynamics.Life(
    TRUTH["EDGES"], 0.00056e-3 * LENGTHS**3.03, np.polyval([-0.0017, 0.3019, 0.6154], LENGTHS), 0.375, 0.25
)


def model(seed, noise):
    survey, catch = TRUTH["simulate"](np.random.default_rng(seed), noise)
    return LengthModel(LIFE, survey.to_numpy(), catch.to_numpy(), lognormal=True)


@pytest.mark.parametrize("lognormal", [False, True])
def test_recovery_is_exact_without_noise(lognormal):
    found = fit_length(replace(model(0, 0), lognormal=lognormal)).estimates()
    assert found["recruitment"][0] == pytest.approx(TRUTH["RECRUITS"] / 1000, rel=1e-4)
    assert [found[name][0] for name in ("q", "growth_scale", "b")] == pytest.approx([2.38e-3, 0.577, 0.519], rel=1e-4)
    assert found["moult"][0] == pytest.approx([0.73, 0.62, 0.49, 0.37, 0.26, 0.17, 0.11, 0.07], abs=0.02)
    assert found["transitions"][0].sum(axis=1) == pytest.approx(1)


def test_over_noisy_replicates_recruits_are_unbiased_and_intervals_cover():
    value, error = np.transpose(
        [fit_length(model(seed, 0.08)).estimates()["recruitment"] for seed in range(200)], (1, 0, 2)
    )
    off = np.log(value / (TRUTH["RECRUITS"] / 1000))
    assert np.abs(np.median(off, axis=0)).max() < 0.05
    assert (np.abs(off) < Z90 * error / value).mean() == pytest.approx(0.9, abs=0.04)


def test_the_printed_amn_follows_from_the_printed_moult_and_aro():
    moult, hard = (
        np.array([0.73, 0.62, 0.49, 0.37, 0.26, 0.17, 0.11, 0.07]),
        np.array([7, 8, 12, 15, 10, 30, 42, 48]) / 100,
    )
    amn = dynamics.soft_moult_probability(moult, hard)
    assert amn[:4] == pytest.approx([0.71, 0.59, 0.43, 0.26], abs=0.01) and np.isnan(amn[5:]).all()


def test_the_true_moult_model_is_not_beaten_by_the_linear_one():
    table = reportgen.assess("kegani-simulated").tables["moult_models"]
    assert len(table) == 3 and table.aic.is_monotonic_increasing and table.delta_aic["logistic"] < 2


def test_a_catch_too_small_to_show_leaves_q_unidentified(tmp_path):
    folder = copy_example("kegani-simulated", tmp_path / "crab")
    TRUTH["simulate"].__globals__["CAUGHT"] = TRUTH["CAUGHT"] / 50
    survey, catch = TRUTH["simulate"](np.random.default_rng(1), 0.15)
    TRUTH["simulate"].__globals__["CAUGHT"] = TRUTH["CAUGHT"]
    survey.iloc[:, ::-1].to_csv(folder / "data/survey.csv")
    catch.to_csv(folder / "data/catch.csv")
    results = reportgen.assess(folder)
    assert "q is not identified" in results.warnings[0] and "absolute size" in prose(document(folder, "en", results))
    edit(folder / "data/survey.csv", "85-90", "85-91")
    with pytest.raises(reportgen.UserError, match="does not end where"):
        reportgen.load(folder)
