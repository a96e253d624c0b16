"""The checks of each candidate stock-recruit curve, and the stock's state under each."""

from copy import deepcopy
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import reportgen
from reportgen.advice.stock_recruit import Curve
from reportgen.advice.stock_recruit_diagnostics import influence
from reportgen.engines.shared.recruitment import record_recruitment
from reportgen.engines.shared.run import Run
from reportgen.figures import FIGURES
from reportgen.language.edition import Edition
from reportgen.results import Results
from reportgen.runtime.cache import Cache
from reportgen.runtime.workers import Workers
from reportgen.stock.schema.recruitment import Recruitment
from tests.support import document, prose, published, write_small_stock

ADVICE = """
[recruitment]
curve = "hockey_stick"
autocorrelation = "two_step"
[reference_points]
[projection]
beta = 0.8
[report]
documents = ["assessment", "reference-points"]
"""


def checked(ssb, recruits, lag=0, documents=("reference-points",), **settings):
    """The results of the stock-recruit step alone."""
    results = Results("simulated", 2025)
    results.add_series("ssb", "t", ssb.index, ssb)
    definition = SimpleNamespace(seed=1, status=SimpleNamespace(significance=0.05))
    run = Run(SimpleNamespace(definition=definition), results, documents, Workers(Cache()))
    record_recruitment(run, Recruitment(**settings), recruits, lag, unfished_spr=1.0)
    return results


def simulated_ricker():
    ssb = pd.Series(np.linspace(200, 3000, 40), range(1985, 2025))
    return ssb, Curve("ricker", 20, 0.001)(ssb) * np.random.default_rng(4).lognormal(0, 0.2, len(ssb))


def test_a_candidate_that_is_not_in_use_has_the_jackknife_and_bootstrap_of_its_regression():
    # By least squares, Ricker's curve is the regression of ln(R/S) on S.
    ssb, recruits = simulated_ricker()
    results = checked(ssb, recruits, curve="hockey_stick", bootstrap=300)
    response = np.log(recruits / ssb)
    slope, intercept = np.polyfit(ssb, response, 1)
    residuals = response - intercept - slope * ssb
    assert results.series["sr.candidate.ricker.residual"].to_numpy() == pytest.approx(residuals.to_numpy(), abs=1e-4)
    for year in ssb.index:
        its_slope, its_intercept = np.polyfit(ssb.drop(year), response.drop(year), 1)
        assert results.tables["sr.candidate.ricker.jackknife"].b[year] == pytest.approx(-its_slope, rel=1e-4)
        change = np.exp(its_intercept - intercept + (its_slope - slope) * ssb) - 1
        assert results.series["sr.candidate.ricker.influence"][year] == pytest.approx(
            100 * change.abs().max(), abs=0.01
        )
    standard_error = residuals.std(ddof=0) / np.sqrt(((ssb - ssb.mean()) ** 2).sum())
    lower, upper = results.bounds["sr.candidate.ricker.b"]
    # The width of a 90% interval from 300 replicates has a standard error of about 5%.
    assert upper - lower == pytest.approx(2 * 1.645 * standard_error, rel=0.2)
    spread = results.tables["sr.candidate.ricker.spread"]
    assert results.tables["sr.curves"].ricker.between(spread.bootstrap_lower, spread.bootstrap_upper).all()
    # A hockey stick cannot follow the falling limb, and its residuals show it.
    assert results.verdicts["sr.candidate.hockey_stick.independence"] == "fail"


def test_checking_the_candidates_changes_nothing_of_the_curve_in_use():
    ssb, recruits = simulated_ricker()
    with_checks = checked(ssb, recruits, curve="hockey_stick", bootstrap=10)
    without = checked(ssb, recruits, documents=(), curve="hockey_stick", bootstrap=10)
    assert not [name for name in without.units if name.startswith("sr.candidate.")]
    for name, table in without.tables.items():
        assert with_checks.tables[name].equals(table), name
    assert with_checks.tables["sr.candidate.hockey_stick.bootstrap"].equals(without.tables["sr.bootstrap"])


def test_influence_is_the_largest_relative_change_of_the_curve():
    curve = Curve("hockey_stick", 2, 100)
    others = [replace(curve, a=2.2), Curve("hockey_stick", 1, 200)]
    assert influence(curve, others, np.array([150.0, 300.0])) == pytest.approx([0.1, 0.25])


def test_the_published_snow_crab_series_gives_the_published_findings():
    ssb = published("zuwaigani/ssb_t").ssb_t.astype(float)
    recruits = published("zuwaigani/numbers_thousands").instar10.astype(float)
    settings = {"curve": "hockey_stick", "method": "least_absolute", "autocorrelation": "two_step", "bootstrap": 0}
    results = checked(ssb, recruits, lag=6, **settings)
    assert "sr.candidate.beverton_holt.a" not in results
    printed = {"hockey_stick": (17.72, 1490, 0.199, 0.677), "ricker": (30.06, 0.000402, 0.209, 0.680)}
    for shape, parameters in printed.items():
        prefix = f"sr.candidate.{shape}"
        ours = [results.values[f"{prefix}.{name}"] for name in ("a", "b", "sigma", "rho")]
        assert ours == pytest.approx(parameters, rel=0.005)
        assert results.tables[f"{prefix}.raw.acf"].acf[1] > results.values[f"{prefix}.raw.acf_bound"]
        assert results.verdicts[f"{prefix}.raw.distribution"] == "pass"


@pytest.fixture(scope="module")
def proposing(tmp_path_factory):
    """A cohort analysis that proposes reference points, and its folder."""
    folder = write_small_stock(tmp_path_factory.mktemp("proposing") / "stock", extra=ADVICE)
    return folder, reportgen.assess(folder, documents="reference-points", quick=True)


def test_the_kobe_plot_of_the_curve_in_use_is_the_stocks_own(proposing):
    _, results = proposing
    for ratio in ("biomass_over_msy", "f_over_fmsy"):
        own = results.series[ratio].to_numpy()
        assert results.series[f"sr.candidate.hockey_stick.{ratio}"].to_numpy() == pytest.approx(own)


def test_each_kobe_plot_draws_its_own_candidate(proposing):
    _, results = proposing
    figures = FIGURES.available(Edition.of(results, "en"))
    assert len(results.tables["sr.sensitivity"]) > 1
    for shape, points in results.tables["sr.sensitivity"].iterrows():
        drawn = [np.asarray(line.get_xdata()) for line in figures[f"stock_recruit_kobe_{shape}"]().axes[0].lines]
        assert max(drawn, key=len) == pytest.approx(results.series["ssb"].to_numpy() / points.biomass_msy)
        assert pytest.approx(points.limit / points.biomass_msy) in [x[0] for x in drawn]


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("en", ["is not robust", "are unreliable", "excludes the estimate of σ", "above Fmsy depends on"]),
        ("ja", ["頑健でない", "信頼できない", "σ の点推定値", "Fmsy を上回るかどうかは、式の型によって異なる"]),
    ],
)
def test_a_check_that_fails_is_said_to_fail(proposing, language, words):
    folder, results = proposing
    shapes = results.tables["sr.sensitivity"].index

    def text(has_failed):
        changed = deepcopy(results)
        for shape in results.tables["sr.curves"]:
            prefix = f"sr.candidate.{shape}"
            changed.values[f"{prefix}.inestimable_years"] = 2 if has_failed else 0
            changed.values[f"{prefix}.inestimable_percent"] = 30 if has_failed else 0
            changed.bounds[f"{prefix}.sigma"] = (8, 9) if has_failed else (0, 9)
            for name in ("a", "b", "rho"):
                changed.bounds[f"{prefix}.{name}"] = (-1, 1e9)
        for shape in shapes:
            changed.series[f"sr.candidate.{shape}.f_over_fmsy"].iloc[-1] = 0.5
        if has_failed:
            changed.series[f"sr.candidate.{shapes[0]}.f_over_fmsy"].iloc[-1] = 1.5
        return prose(document(folder, language, changed, "reference-points"))

    failed = text(has_failed=True)
    passed = text(has_failed=False)
    for phrase in words:
        assert phrase in failed and phrase not in passed, phrase
