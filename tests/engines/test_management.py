"""Projections under real management, against frasyr and the official sardine advice."""

import numpy as np
import pytest

import reportgen
from reportgen.advice.recruitment_noise import recruitment_factors
from reportgen.advice.regimes import Regimes
from reportgen.advice.stock_recruit import Candidate, Curve, fit_curve
from tests.support import (
    ADVICE,
    INDEX,
    append,
    copy_example,
    edit,
    maaji_stock,
    published,
    reads_in_both_languages,
    write_small_stock,
)

MAAJI = """
[recruitment.adopted]
a = 28.615
b = 51935
sigma = 0.25755
source = "frasyr"
[reference_points]
simulations = 20
[reference_points.adopted]
source = "frasyr"
msy = 70000
sb_msy = 130000
limit = 30000
ban = 4000
fmsy_at_age = [0.25, 0.5, 0.6, 0.6]
[projection]
years = 10
betas = [0.8]
simulations = 20000
"""
SCENARIOS = {
    "base": ("", "β = 0.8"),
    "fixed_catch": ("catch_by_year = { 2012 = 25000, 2013 = 20000 }", "fixed at 20,000 t"),
    "change_limit": ("change_limit_percent = 10", "within ±10%"),
    "beta_by_year": ("beta_by_year = { 2013 = 1.2, 2014 = 1.0 }", "In 2013 the rule applies with β = 1.2"),
    "carry_over": ("carry_over = { left_percent = 10, most_percent = 10 }", "carried over"),
    "backward": ('noise = "backward"', "blocks of 5 years"),
    "density_weight": ('density_weight = "stock"', "regression"),
}


@pytest.mark.parametrize("name", SCENARIOS)
def test_jack_mackerel_as_frasyr_projects_it(tmp_path, name):
    setting, words = SCENARIOS[name]
    results = reportgen.assess(maaji_stock(tmp_path, f"{MAAJI}{setting}\n"))
    expected = published("maaji/frasyr_projections").loc[name]
    np.testing.assert_allclose(results.series["projection.rule.ssb"], expected.mean_ssb_t, rtol=0.025)
    np.testing.assert_allclose(results.series["projection.rule.catch"], expected.mean_catch_t, rtol=0.025)
    assert ("projection.capped_percent" in results) == (name in ("fixed_catch", "change_limit"))
    assert words in reads_in_both_languages(tmp_path, results)[1]


def test_the_official_sardine_advice():
    results = reportgen.assess("maiwashi")
    assert results.values["abc"] == pytest.approx(663_000, rel=0.015) and not results.warnings
    expected = published("maiwashi/mean_ssb_ten_thousand_t")
    expected.index = [label if label == "current_f" else repr(float(label)) for label in expected.index]
    np.testing.assert_allclose(results.tables["projection.ssb"].loc[expected.index], 1e4 * expected, rtol=0.02)
    for table, total in (("biomass", "biomass"), ("catch_weight", "catch")):
        by_age = results.tables[f"projection.rule.at_age.{table}"]
        np.testing.assert_allclose(by_age.sum(axis=1), results.series[f"projection.rule.{total}"])


def test_a_named_scenario_is_the_same_as_its_settings_on_the_same_random_numbers(tmp_path):
    management = "beta = 1.0\nrule_lag = 2\nchange_limit_percent = 20\nchange_limit_years = [2014, 2016]\n"
    alone = reportgen.assess(maaji_stock(tmp_path / "a", MAAJI + management), quick=True)
    folder = maaji_stock(tmp_path / "b", f'{MAAJI}[[projection.scenario]]\nid = "slow"\n{management}')
    named = reportgen.assess(folder, quick=True)
    np.testing.assert_allclose(named.series["scenario.slow.catch"], alone.series["projection.rule.catch"])
    assert named.tables["scenarios"]["risk"]["slow"] == alone.tables["projection.risk"]["limit"]["1.0"]
    f = alone.series["projection.rule.f_over_fmsy"][2013]
    assert f == pytest.approx((alone.series["ssb"][2011] - 4000) / 26000)
    paths = alone.tables["projection.rule.catch.samples"]
    assert (abs(paths.loc[2014:2016] / paths.shift().loc[2014:2016] - 1) < 0.2 + 1e-6).all(axis=None)
    assert "In 2014–2016 the rule applies with β = 1.0" in reads_in_both_languages(folder, named)[1]


def test_stated_recruits_biology_and_f_hold_from_their_year(tmp_path):
    stated = """tables_by_age = true
recruits = { by_year = { 2012 = 900 }, unit = "million" }
current_f_at_age = [0.1, 0.1, 0.2, 0.2]
[[projection.period]]
from_year = 2015
maturity_at_age = 1.0
f_at_age = [0.0, 0.1, 0.1, 0.1]
"""
    results = reportgen.assess(maaji_stock(tmp_path, MAAJI + stated), quick=True)
    f, series = results.tables["projection.rule.at_age.f"], results.series
    np.testing.assert_allclose(f.loc[[2012, 2015]], [[0.1, 0.1, 0.2, 0.2], [0, 0.08, 0.08, 0.08]])
    assert series["projection.rule.recruitment"][2012] == pytest.approx(900_000)
    mature = series["projection.rule.ssb"] / series["projection.rule.biomass"]
    assert mature[2014] < 0.9 and mature[2015] == pytest.approx(1)
    reads_in_both_languages(tmp_path, results)


def test_backward_resampling_reaches_one_block_further_every_five_years():
    pool = np.arange(17) / 10
    factors = recruitment_factors(
        Curve("ricker", 1, 1), (20, 20_000), np.random.default_rng(0), resample=pool, block_years=5
    )
    drawn = np.round(10 * np.log(factors * np.exp(pool).mean()))
    assert [drawn[year].min() for year in (4, 5, 9, 10)] == [12, 7, 7, 0]
    assert ((drawn[5:10] >= 12).std(axis=0) == 0).all()  # a simulation keeps its block
    assert (drawn[10] < 7).mean() == pytest.approx(7 / 17, abs=0.02)


def test_chub_mackerel_in_two_regimes(tmp_path):
    folder = copy_example("masaba", tmp_path / "masaba")
    results = reportgen.assess(folder, quick=True)
    assert results.values["sr.log_likelihood"] > -58.805 and results.values["sr.aicc"] < 131.66
    assert results.values["sr.b"] == results.tables["sr.regimes"].b["later"]
    assert "1970–1985" in reads_in_both_languages(folder, results)[1]


@pytest.mark.parametrize("shape", ["hockey_stick", "ricker"])
@pytest.mark.parametrize("vary", [(), ("a",), ("b",), ("sigma",), ("a", "sigma"), ("b", "sigma"), ("a", "b", "sigma")])
def test_regimes_recover_what_differs_and_share_the_rest(shape, vary):
    rng, regime = np.random.default_rng(0), np.arange(600) // 150 % 2
    first = {"a": 2.0, "b": 400 if shape == "hockey_stick" else 0.002, "sigma": 0.03}
    truth = [
        Curve(shape, **{name: value * (1.5 if k and name in vary else 1) for name, value in first.items()})
        for k in (0, 1)
    ]
    ssb = rng.uniform(50, 1000, 600)
    recruits = np.choose(regime, [curve(ssb) * rng.lognormal(0, curve.sigma, 600) for curve in truth])
    fit = Regimes(Candidate(shape), vary, regime).fit(ssb, recruits)
    for found, true in zip(fit.curves, truth, strict=True):
        assert (found.a, found.b) == pytest.approx((true.a, true.b), rel=0.03)
        assert found.sigma == pytest.approx(true.sigma, rel=0.2)
    assert fit.log_likelihood > fit_curve(Candidate(shape), ssb, recruits).log_likelihood - 1e-3


def test_years_left_out_and_a_mix_of_curves(tmp_path):
    folder = maaji_stock(tmp_path, ADVICE.replace("bootstrap", "leave_out = [1991]\nbootstrap"))
    stick = reportgen.assess(folder)
    ssb, recruits = (stick.series[name].drop(1991).to_numpy() for name in ("ssb", "recruitment"))
    assert stick.values["sr.a"] == fit_curve(Candidate(), ssb, recruits).curve.a
    edit(folder / "stock.toml", "[recruitment]", "[recruitment]\nmix = { hockey_stick = 1 }")
    assert reportgen.assess(folder).values["abc"] == stick.values["abc"]
    edit(folder / "stock.toml", "hockey_stick = 1", "hockey_stick = 1, ricker = 3")
    mixed = reportgen.assess(folder)
    assert mixed.values["sr.share.ricker"] == 75 and mixed.values["abc"] != stick.values["abc"]
    assert all("1991" in text for text in reads_in_both_languages(folder, mixed))


@pytest.mark.parametrize(
    "setting", ["beta_by_year = { 2025 = 1.0 }", "catch_by_year = { 2024 = 5 }", "current_f_at_age = [1]"]
)
def test_years_and_ages_that_the_projection_lacks_are_named(tmp_path, setting):
    append(write_small_stock(tmp_path, extra=INDEX + ADVICE) / "stock.toml", setting)
    with pytest.raises(reportgen.UserError, match=f"projection.{setting.split()[0]}"):
        reportgen.load(tmp_path)
