"""Per-recruit, equilibrium and projection against closed forms, and against each other."""

from dataclasses import replace

import numpy as np
import pytest

from reportgen.advice import per_recruit
from reportgen.advice.by_age.dynamics import age_equilibrium
from reportgen.advice.by_age.projection import Outlook, Scenario, project
from reportgen.advice.control_rule import ControlRule, fishing_pressure
from reportgen.advice.management import Plan
from reportgen.advice.per_recruit import Biology
from reportgen.advice.recruitment_noise import recruitment_factors
from reportgen.advice.stock_recruit import Curve

ONES = np.ones(4)
FLAT = Biology(2 * ONES, 2 * ONES, ONES, 0.2 * ONES)
GROWING = Biology(np.array([0.1, 0.5, 1, 2]), np.array([0.2, 0.6, 1.1, 2]), np.array([0, 0.5, 1, 1]), 0.3 * ONES)
CURVE = Curve("beverton_holt", 3, 0.002)


def test_per_recruit_closed_forms():
    f = 0.3 * ONES
    assert per_recruit.spr(f, FLAT) == pytest.approx(2 / (1 - np.exp(-0.5)))
    assert per_recruit.ypr(f, FLAT) == pytest.approx(2 * (1 - np.exp(-0.3)) * np.exp(-0.1) / (1 - np.exp(-0.5)))
    baranov = replace(FLAT, equation="baranov")
    assert per_recruit.ypr(f, baranov) == pytest.approx(2 * 0.3 / 0.5)
    assert per_recruit.age_curves(ONES, baranov).f01() == pytest.approx(0.2 * (np.sqrt(10) - 1), rel=1e-4)
    assert np.isnan(per_recruit.age_curves(ONES, baranov).fmax())


def test_f_ratio_goes_through_spr():
    reference = np.array([0.1, 0.2, 0.3, 0.3])
    percent = per_recruit.spr_percent(reference, GROWING)
    assert per_recruit.f_ratio(1.7 * reference, GROWING, percent) == pytest.approx(1.7)
    other = np.array([0.5, 0.0, 0.1, 0.0])
    assert per_recruit.spr_percent(other / per_recruit.f_ratio(other, GROWING, percent), GROWING) == pytest.approx(
        percent
    )


def test_the_end_of_a_hockey_sticks_yield_curve_does_not_turn_on_rounding():
    slopes = 3 * (1 + 1e-12 * np.arange(8))
    curves = [
        age_equilibrium(GROWING, Curve("hockey_stick", a, 100), ONES, np.ones((5, 1))).yield_curve for a in slopes
    ]
    assert len({np.count_nonzero(curve.ssb) for curve in curves}) == 1


def test_control_rule_on_each_branch():
    pressure = fishing_pressure(np.array([0, 10, 30, 50, 99.0]), ControlRule(0.8, limit=50, ban=10))
    np.testing.assert_allclose(pressure, [0, 0, 0.4, 0.8, 0.8])


@pytest.mark.parametrize("first_age", [0, 1, 3])
def test_without_noise_msy_is_that_of_the_closed_form(first_age):
    biology = replace(GROWING, first_age=first_age)
    equilibrium = age_equilibrium(biology, CURVE, ONES, np.ones((60, 1)))
    f = np.linspace(0.001, 1.5, 15_000)
    spr = per_recruit.spr(np.outer(f, ONES), biology)
    ssb = (3 * spr - 1) / 0.002
    catch = ssb / spr * per_recruit.ypr(np.outer(f, ONES), biology)
    best = equilibrium.maximum_catch()
    assert best == pytest.approx(f[catch.argmax()], rel=1e-3)
    low_side = slice(None, catch.argmax(), -1)
    expected = np.interp(0.6 * catch.max(), catch[low_side], ssb[low_side])
    assert equilibrium.overfished_ssb(best, 0.6 * catch.max()) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("first_age", [0, 1, 3])
def test_a_long_projection_settles_at_the_equilibrium(first_age):
    biology, f = replace(GROWING, first_age=first_age), 0.25 * ONES
    outlook = Outlook(100 * ONES, np.array([50.0, 60, 70]), [biology] * 200, CURVE, f, np.ones((200, 2)))
    paths = project(outlook, Scenario(np.tile(f, (200, 1)), Plan(None)))
    assert paths.ssb[-1, 0] == pytest.approx(CURVE.equilibrium_ssb(per_recruit.spr(f, biology)))
    parents = {0: paths.ssb[0, 0], 1: 70, 3: 50}[first_age]
    assert paths.recruitment[0, 0] == pytest.approx(CURVE(parents))


def test_the_rule_starts_in_the_second_year_and_bans_fishing_below_the_ban_level():
    outlook = Outlook(ONES, np.array([3.0]), [GROWING] * 3, CURVE, 0.2 * ONES, np.ones((3, 1)))
    paths = project(outlook, Scenario(np.tile(ONES, (3, 1)), Plan(ControlRule(1, limit=900, ban=500)), hatchery=7))
    assert paths.catch[0, 0] > 0 and not paths.catch[1:].any()
    assert paths.recruitment[0, 0] == pytest.approx(CURVE(3.0) + 7)


@pytest.mark.parametrize("resample", [None, np.array([-0.5, 0.1, 0.9, -0.2, 0.0, 0.3])])
def test_recruitment_noise_has_a_mean_of_one_and_the_stated_autocorrelation(resample):
    curve = replace(CURVE, sigma=0.4, rho=0.6)
    factors = recruitment_factors(curve, (40, 40_000), np.random.default_rng(0), resample=resample)
    assert factors[-1].mean() == pytest.approx(1, abs=0.02)
    assert np.corrcoef(np.log(factors[-2:]))[0, 1] == pytest.approx(0.6, abs=0.02)


def test_a_quiet_year_only_carries_the_last_residual_on():
    curve = replace(CURVE, sigma=0.4, rho=0.5)
    factors = recruitment_factors(curve, (2, 50), np.random.default_rng(0), last_residual=0.2, quiet_years=1)
    np.testing.assert_allclose(factors[0], np.exp(0.1))
    assert factors[1].std() > 0.2
