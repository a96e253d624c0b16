"""Each verdict that the engines share, on both sides of its boundary. The results are made by hand, without a fit."""

import numpy as np
import pytest

import reportgen
from reportgen.advice.verdicts import certainty
from reportgen.engines.shared.diagnostics import record_retrospective
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.status import record_status, record_test
from reportgen.runtime.cache import Cache
from reportgen.runtime.workers import Workers
from tests.support import write_small_stock

YEARS = range(2020, 2025)


@pytest.fixture(scope="module")
def stock(tmp_path_factory):
    return reportgen.load(write_small_stock(tmp_path_factory.mktemp("stock"), extra="[status.levels]\n"))


@pytest.fixture
def run(stock):
    return Run(stock, reportgen.Results("small", 2025, years={"last": 2024}), ("assessment",), Workers(Cache()))


@pytest.mark.parametrize("reference", ["fmsy", "ftarget"])
@pytest.mark.parametrize(("recomputed", "verdict"), [(0.29, "above"), (0.3, "equal"), (0.31, "below"), (0.7, "below")])
def test_the_last_f_is_judged_against_the_adopted_and_the_recomputed_reference(run, reference, recomputed, verdict):
    results = run.results
    results.add_series("ssb", "t", YEARS, [100] * 5)
    results.add_value(reference, "per year", 0.4)
    results.add_value(f"recomputed.{reference}", "per year", recomputed)
    results.add_series(f"f_over_{reference}", "ratio", YEARS, [2, 2, 2, 2, 0.75])  # the last F is 0.3
    record_status(run, "ssb")
    assert results.verdicts[f"f_vs_{reference}"] == "below"
    assert results.verdicts[f"recomputed.f_vs_{reference}"] == verdict


@pytest.mark.parametrize(("recomputed", "verdict"), [(99, "above"), (100, "equal"), (101, "below")])
def test_the_last_biomass_is_judged_against_the_adopted_and_the_recomputed_levels(run, recomputed, verdict):
    results = run.results
    results.add_series("ssb", "t", YEARS, [500, 400, 300, 200, 100])
    for name, value in {"target": 200, "limit": 50, "ban": 0, "recomputed.target": recomputed}.items():
        results.add_value(name, "t", value)
    record_status(run, "ssb")
    assert [results.verdicts[f"biomass_vs_{level}"] for level in ("target", "limit")] == ["below", "above"]
    assert results.verdicts["recomputed.biomass_vs_target"] == verdict
    assert results.latest("biomass_over_target") == 0.5 and "biomass_over_ban" not in results


@pytest.mark.parametrize(("last", "level"), [(199, "low"), (200, "medium"), (299, "medium"), (300, "high")])
def test_the_levels_are_the_thirds_of_the_range(run, last, level):
    run.results.add_series("ssb", "t", YEARS, [100, 400, 250, 250, last])
    record_status(run, "ssb")
    assert [run.results.values[f"level_boundary.{end}"] for end in ("lower", "upper")] == pytest.approx([200, 300])
    assert run.results.verdicts["level"] == level


@pytest.mark.parametrize(
    ("rho", "verdict"), [(-0.19, "fail"), (-0.151, "fail"), (-0.149, "pass"), (0.199, "pass"), (0.201, "fail")]
)
def test_mohn_rho_passes_from_minus_15_to_plus_20_percent(run, rho, verdict):
    full = np.array([100.0, 110, 120, 130, 140])
    peeled = [(1 + rho) * full[:4], (1 + rho) * full[:3]]
    record_retrospective(run, "ssb", "t", YEARS, full, peeled)
    assert run.results.values["mohn_rho.ssb"] == pytest.approx(rho)
    assert run.results.verdicts["mohn_rho.ssb.acceptable"] == verdict
    assert run.results.tables["retrospective.ssb"].columns.tolist() == [2024, 2023, 2022]


@pytest.mark.parametrize(("p_value", "verdict"), [(0.049, "fail"), (0.05, "pass"), (0.9, "pass"), (np.nan, "untested")])
def test_a_test_of_residuals_fails_below_the_level_of_significance(run, p_value, verdict):
    record_test(run, "index.survey.normality", p_value)
    assert run.results.verdicts["index.survey.normality"] == verdict


@pytest.mark.parametrize(
    ("lower", "upper", "verdict"),
    [(0.5, 0.99, "pass"), (0.5, 1, "fail"), (0.5, 2, "fail"), (1, 2, "fail"), (1.01, 2, "pass")],
)
def test_a_ratio_is_certain_only_where_its_interval_leaves_out_1(lower, upper, verdict):
    assert certainty(lower, upper) == verdict
