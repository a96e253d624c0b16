"""Small parts of the advice, against their closed forms."""

from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest
from scipy.optimize import brentq

from reportgen.advice import per_recruit
from reportgen.advice.by_age.density_weight import WeightRegression
from reportgen.advice.by_age.dynamics import age_equilibrium
from reportgen.advice.by_age.projection import Outlook, Scenario, project
from reportgen.advice.control_rule import ControlRule
from reportgen.advice.diagnostics import examine_residuals, lognormal_region, normal_quantiles
from reportgen.advice.management import Plan
from reportgen.advice.per_recruit import Biology
from reportgen.advice.stock_recruit import Curve

ONES = np.ones(2)
M = 0.2
# Every fish weighs 1 and is mature, and all are fished alike.
ALIKE = Biology(ONES, ONES, ONES, M * ONES, equation="baranov")
CURVE = Curve("beverton_holt", 3, 0.002)


def test_weight_is_regressed_on_numbers_in_the_years_that_have_fish():
    log_numbers = np.array([1.0, 2, 3, 4])
    errors = 0.1 * np.array([1, -1, -1, 1])  # they tilt no line
    numbers = np.append(np.exp(log_numbers), 0)
    weight = np.append(np.exp(0.5 - 0.25 * log_numbers + errors), 99)
    line = WeightRegression.of(numbers[:, None], weight[:, None])
    assert [*line.intercept, *line.slope, *line.sigma] == pytest.approx([0.5, -0.25, np.sqrt(0.04 / 2)])


def test_a_drawn_weight_is_lognormal_with_its_mean_on_the_line():
    line = WeightRegression(intercept=np.log([8.0]), slope=np.array([-0.5]), sigma=np.array([0.3]))
    shocks, chances = np.polynomial.hermite_e.hermegauss(20)  # a quadrature of the standard normal distribution
    (weights,) = line.draw(np.full((1, 20), 16.0), shocks[None])
    assert np.average(weights, weights=chances) == pytest.approx(8 / np.sqrt(16))
    assert np.polyfit(shocks, np.log(weights), 1)[0] == pytest.approx(0.3)


def test_normal_quantiles_pass_over_gaps():
    quantiles = normal_quantiles(np.array([5.0, np.nan, -1, 2, 0]))
    expected = [NormalDist().inv_cdf(share) for share in (7 / 8, 1 / 8, 5 / 8, 3 / 8)]
    assert np.isnan(quantiles[1]) and np.delete(quantiles, 1) == pytest.approx(expected)


def test_the_ljung_box_test_of_alternating_residuals():
    tests = examine_residuals(np.tile([1.0, -1], 5))
    assert tests.acf == pytest.approx([-0.9, 0.8, -0.7, 0.6, -0.5])
    statistic = 10 * 12 * (0.9**2 / 9 + 0.8**2 / 8)
    assert tests.ljung_box == pytest.approx(np.exp(-statistic / 2))  # the tail of χ² with two degrees of freedom


def test_the_outline_of_a_region_holds_90_percent():
    centre, covariance = np.array([2, 0.5]), np.array([[0.04, -0.01], [-0.01, 0.09]])
    away = np.log(lognormal_region(centre, covariance) / centre)
    distances = (away @ np.linalg.inv(covariance) * away).sum(axis=1)
    np.testing.assert_allclose(1 - np.exp(-distances / 2), 0.9)


@pytest.mark.parametrize("spr", [0.5, 1, 4])
def test_the_smooth_hockey_stick_is_that_of_mesnil_and_rochet(spr):
    curve, ssb = Curve("smooth_hockey_stick", 3, 100, gamma=40), np.array([10.0, 100, 500])
    assert curve(ssb) == pytest.approx(1.5 * (ssb + np.sqrt(100**2 + 400) - np.sqrt((ssb - 100) ** 2 + 400)))
    settled = curve.equilibrium_ssb(np.array(spr))
    assert settled > 0 and spr * curve(settled) == pytest.approx(settled)


def test_deaths_before_spawning_lower_the_spawners_per_recruit():
    spawners, biomass, _ = per_recruit.age_curves(ONES, replace(ALIKE, spawning_time=0.5)).at(np.array([0.3]))
    assert biomass == pytest.approx([1 / (1 - np.exp(-0.5))])
    assert spawners == pytest.approx(np.exp(-0.25) * biomass)


def settled_ssb(f):
    """Return the spawning biomass at which the stock `ALIKE` settles under that F."""
    return (3 / (1 - np.exp(-f - M)) - 1) / 0.002


def test_the_f_that_holds_a_spawning_biomass():
    equilibrium = age_equilibrium(ALIKE, CURVE, ONES, np.ones((5, 1)))
    assert equilibrium.holding(settled_ssb(0.3)) == pytest.approx(0.3, rel=1e-5)


def test_the_flat_top_of_a_yield_curve_ends_where_the_catch_has_fallen_by_the_share():
    biology = replace(ALIKE, maturity=np.array([0.0, 1]))
    equilibrium = age_equilibrium(biology, CURVE, ONES, np.ones((5, 1)))
    best = equilibrium.maximum_catch()
    floor = 0.9 * equilibrium.at(best).catch[0]
    edges = [brentq(lambda f: equilibrium.at(f).catch[0] - floor, best, end) for end in (5, 0)]
    # The product looks for each edge to within 0.3% of Fmsy.
    assert equilibrium.flat_top(best, 0.1) == pytest.approx(equilibrium.at(np.array(edges)).ssb, rel=0.01)


def projected(biology, rule=None, hatchery=0.0):
    """Project three years at an F of 0.4, from 100 survivors of each age."""
    outlook = Outlook(100 * ONES, np.array([50.0, 70]), [biology] * 3, CURVE, 0.4 * ONES, np.ones((3, 1)))
    return project(outlook, Scenario(np.full((3, 2), 0.4), Plan(rule), hatchery))


def test_a_lagged_spawning_biomass_is_that_of_the_year_before():
    paths = projected(replace(ALIKE, ssb_lag=1))
    assert paths.ssb[:, 0] == pytest.approx([70, *paths.biomass[:2, 0]])


def test_recruits_of_age_0_come_of_the_spawners_that_the_years_fishing_leaves():
    biology = replace(ALIKE, maturity=np.array([0.0, 1]), first_age=0, spawning_time=0.5)
    paths = projected(biology, hatchery=7)
    spawners = 200 * np.exp(-0.5 * (0.4 + M))
    assert paths.ssb[0, 0] == pytest.approx(spawners)
    assert paths.recruitment[0, 0] == pytest.approx(CURVE(spawners) + 7)


def test_where_fishing_comes_before_spawning_the_rule_holds_for_the_spawners_that_it_leaves():
    paths = projected(replace(ALIKE, spawning_time=0.5), ControlRule(0.8, limit=2000, ban=100))
    assert (paths.ssb[1:] > 100).all() and (paths.ssb[1:] < 2000).all()
    np.testing.assert_allclose(paths.pressure[1:], 0.8 * (paths.ssb[1:] - 100) / 1900, rtol=1e-5)
