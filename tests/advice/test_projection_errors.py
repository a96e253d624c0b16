"""The errors that a statistical model adds to a projection, against the distributions that they are drawn from."""

import numpy as np
import pytest

from reportgen.advice.by_age.projection import Errors, Outlook, Scenario, project
from reportgen.advice.control_rule import ControlRule
from reportgen.advice.management import Plan
from reportgen.advice.per_recruit import Biology
from reportgen.advice.stock_recruit import Curve

SIMULATIONS, YEARS = 20_000, 2
M, F, SIGMA = 0.2, 0.3, 0.25
ONES = np.ones(2)
# Only the older of the two ages spawns, and each fish weighs 1, so spawning biomass is the number of that age.
BIOLOGY = Biology(ONES, ONES, np.array([0.0, 1.0]), M * ONES, plus_group=False)
SURVIVORS = 1000 * np.exp(-M - F)  # of a year's 1,000 recruits


def projected(sigma=0.0, first_numbers=None, factor_on_f=1.0, rule=None):
    """Project from 500 young fish that survived the last year of data, with 1,000 recruits in each year."""
    errors = Errors(first_numbers, np.full((2, SIMULATIONS), factor_on_f), np.array([[sigma]]), seed=1)
    outlook = Outlook(
        survivors=np.array([500.0, 0.0]),
        past_ssb=np.array([100.0]),
        biology=[BIOLOGY] * YEARS,
        curve=Curve("beverton_holt", 3, 0.002),
        current_f=F * ONES,
        factors=np.ones((YEARS, SIMULATIONS)),
        recruits=dict.fromkeys(range(YEARS), 1000.0),
        errors=errors,
    )
    return project(outlook, Scenario(np.full((YEARS, 2), F), Plan(rule)))


def test_survival_has_an_independent_lognormal_error_in_each_year():
    paths = projected(sigma=SIGMA)
    first, second = np.log(paths.ssb[0] / 500), np.log(paths.ssb[1] / SURVIVORS)
    five_errors = 5 / np.sqrt(SIMULATIONS)  # of the mean of standard normal draws, or of a correlation
    for deviations in (first, second):
        assert deviations.mean() == pytest.approx(0, abs=SIGMA * five_errors)
        assert deviations.std() == pytest.approx(SIGMA, rel=five_errors / np.sqrt(2))
    assert np.corrcoef(first, second)[0, 1] == pytest.approx(0, abs=five_errors)
    assert (paths.recruitment == 1000).all()


def test_first_numbers_that_the_model_estimated_get_no_second_error():
    estimated = np.tile(np.linspace(400, 600, SIMULATIONS), (2, 1))
    paths = projected(sigma=SIGMA, first_numbers=estimated)
    np.testing.assert_allclose(paths.ssb[0], estimated[1])
    assert np.log(paths.ssb[1]).std() == pytest.approx(SIGMA, rel=5 / np.sqrt(2 * SIMULATIONS))


@pytest.mark.parametrize(("rule", "second_f"), [(None, 2 * F), (ControlRule(1, limit=2, ban=1), F)])
def test_the_error_of_current_f_applies_until_a_rule_sets_f(rule, second_f):
    paths = projected(factor_on_f=2.0, rule=rule)
    for year, f in enumerate([2 * F, second_f]):
        by_pope = (1 - np.exp(-f)) * np.exp(-M / 2)
        np.testing.assert_allclose(paths.catch[year] / paths.biomass[year], by_pope)
