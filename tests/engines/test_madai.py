"""Red seabream against the published assessment."""

import numpy as np
import pytest

from tests.support import published


@pytest.mark.parametrize(("name", "column"), [("biomass", "biomass_t"), ("ssb", "ssb_t")])
def test_biomass_of_every_year(madai, name, column):
    np.testing.assert_allclose(madai.series[name], published("madai/series")[column], rtol=0.003)


def test_numbers_and_f_at_age(madai):
    np.testing.assert_allclose(madai.tables["numbers_at_age"], published("madai/numbers_at_age_thousands"), rtol=0.007)
    np.testing.assert_allclose(madai.tables["f_at_age"], published("madai/f_at_age"), atol=0.006)


@pytest.mark.parametrize(
    ("name", "tolerance"), [("spr_percent", 0.1), ("f_over_fmsy", 0.015), ("f_over_ftarget", 0.015)]
)
def test_fishing_pressure_of_every_year(madai, name, tolerance):
    np.testing.assert_allclose(madai.series[name], published("madai/series")[name], atol=tolerance)


def test_wild_and_hatchery_recruits(madai):
    series = published("madai/series")
    np.testing.assert_allclose(madai.series["wild_recruitment"], series.wild_recruits_thousands, rtol=0.007)
    # The shares are printed to 0.1 point, so half of that is the precision there is.
    gap = (madai.series["hatchery_recruitment"] - series.hatchery_recruits_thousands) / madai.series["recruitment"]
    assert gap.abs().max() < 0.0006
    assert madai.latest("stocking_efficiency") == pytest.approx(0.08, abs=0.005)


@pytest.mark.parametrize(("name", "rho"), [("biomass", -0.06), ("ssb", -0.09), ("recruitment", -0.03)])
def test_mohn_rho(madai, name, rho):
    assert madai.values[f"mohn_rho.{name}"] == pytest.approx(rho, abs=0.015)


@pytest.mark.parametrize(("name", "span"), [("biomass", (85, 123)), ("ssb", (83, 126)), ("recruitment", (85, 122))])
def test_sensitivity_to_m(madai, name, span):
    percents = madai.tables[f"m_sensitivity.{name}"].to_numpy()
    assert (percents.min(), percents.max()) == pytest.approx(span, abs=0.5)


def test_catch_in_2025_and_abc(madai):
    assert madai.series["projection.rule.catch"][2025] == pytest.approx(5638, rel=0.005)
    assert madai.values["abc"] == pytest.approx(6730, rel=0.005)
    assert madai.bounds["abc"] == pytest.approx((6680, 6780), rel=0.005)


def test_state_in_2035_for_every_beta(madai):
    expected = published("madai/projection_2035")
    for suffix, column in (("", "mean_ssb_kt"), (".lower", "p05_kt"), (".upper", "p95_kt")):
        np.testing.assert_allclose(madai.tables[f"projection.ssb{suffix}"][2035] / 1000, expected[column], rtol=0.015)
    np.testing.assert_allclose(madai.tables["projection.above_target"][2035], expected.above_target_percent, atol=4)


@pytest.mark.parametrize(("name", "file"), [("projection", "projection"), ("projection_msy", "projection_fmsy")])
def test_mean_catch_by_beta_and_year(madai, name, file):
    expected = published(f"madai/{file}_mean_catch_t")
    np.testing.assert_allclose(madai.tables[f"{name}.catch"].iloc[:, :12], expected, rtol=0.015)


def test_all_48_scenarios_ran_in_full(madai):
    sets = ("projection", "projection_wild", "projection_msy", "projection_msy_wild")
    assert sum(len(madai.tables[f"{name}.ssb"]) for name in sets) == 48
    assert madai.values["simulations"] == 10_000
    assert madai.series["projection_wild.rule.ssb"][2035] == pytest.approx(13_800, rel=0.015)


def test_advice_uses_adopted_points_and_reports_recomputed_ones(madai):
    assert [madai.values[name] for name in ("msy", "target", "limit", "ban")] == [6700, 13100, 9000, 1400]
    recomputed = [madai.values[f"recomputed.{name}"] for name in ("msy", "biomass_msy", "target", "limit")]
    assert recomputed == pytest.approx([6730, 39_400, 16_200, 9000], rel=0.01)


def test_verdicts(madai):
    verdicts = [madai.verdicts[name] for name in ("trend", "biomass_vs_target", "biomass_vs_msy", "f_vs_fmsy")]
    assert verdicts == ["increasing", "above", "below", "above"]
