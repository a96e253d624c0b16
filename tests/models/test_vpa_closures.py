"""Cohort analysis through closed years, against stocks that are simulated with F = 0 in them."""

from dataclasses import replace

import numpy as np
import pytest

from reportgen.models.vpa import diagnostics, ridge_search
from reportgen.models.vpa.cohorts import Cohorts
from reportgen.models.vpa.indices import Index
from reportgen.models.vpa.objective import Penalty, Tuning
from reportgen.models.vpa.tuning import fit_vpa

YEARS, AGES = 22, 6
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def simulate(closed, equation="pope", plus_group=True, alpha=1.0, steady_f=False):
    """Selectivity rises with age and M falls, so that no two old ages can stand in for each other."""
    rng = np.random.default_rng(5)
    is_closed = np.isin(np.arange(YEARS), closed)
    level = np.full(YEARS, 0.5) if steady_f else 0.45 + 0.2 * np.sin(np.arange(YEARS) / 3)
    f = np.outer(np.where(is_closed, 0, level), [0.2, 0.4, 0.6, 0.8, 1, alpha])
    m = np.tile(np.linspace(0.5, 0.25, AGES), (YEARS, 1))
    numbers = np.zeros((YEARS, AGES))
    numbers[0] = 1000 * np.exp(-0.7 * np.arange(AGES))
    numbers[:, 0] = 1000 * rng.lognormal(0, 0.3, YEARS)
    last_fished = np.flatnonzero(~is_closed)[-1]
    numbers[last_fished + 1 :, 0] = numbers[np.flatnonzero(~is_closed)[-3:], 0].mean()
    for year in range(YEARS - 1):
        alive = numbers[year] * np.exp(-f[year] - m[year])
        numbers[year + 1, 1:] = alive[:-1]
        if plus_group:
            numbers[year + 1, -1] += alive[-1]
    if equation == "pope":
        catch = numbers * (1 - np.exp(-f)) * np.exp(-m / 2)
    else:
        catch = numbers * f / (f + m) * (1 - np.exp(-f - m))
    weight = np.tile(np.linspace(0.05, 0.6, AGES), (YEARS, 1))
    cohorts = Cohorts(catch, weight, np.ones_like(m), m, equation, alpha, plus_group, closed=is_closed)
    return cohorts, numbers, f


def tuned_to(cohorts, numbers, **settings):
    index = (numbers * cohorts.weight).sum(axis=1)
    index[:4] = np.nan
    return Tuning((Index(index),), **settings)


@pytest.mark.parametrize("closed", [[10], [8, 9, 10], [7, 9], [19], [19, 20], [21], [19, 20, 21], [18, 20, 21]])
@pytest.mark.parametrize(
    "options", [{}, {"equation": "baranov", "alpha": 0.7}, {"plus_group": False}], ids=["pope", "baranov", "no plus"]
)
def test_the_simulated_stock_is_recovered(closed, options):
    cohorts, numbers, f = simulate(closed, **options)
    fit = fit_vpa(cohorts, tuned_to(cohorts, numbers))
    assert not fit.f[closed].any() and not fit.filled_zeros
    assert fit.f == pytest.approx(f, rel=1e-3)
    assert fit.numbers == pytest.approx(numbers, rel=1e-3)


@pytest.mark.parametrize("closed", [[19], [20, 21]])
def test_without_an_index_the_last_f_is_the_mean_of_years_with_fishing(closed):
    cohorts, _, f = simulate(closed, steady_f=True)
    assert fit_vpa(cohorts, Tuning()).f == pytest.approx(f, rel=1e-5)


def test_a_closure_at_the_start_leaves_only_the_shares_of_the_oldest_ages_open():
    cohorts, numbers, _ = simulate([0, 1])
    fit = fit_vpa(cohorts, tuned_to(cohorts, numbers))
    assert fit.numbers[2:] == pytest.approx(numbers[2:], rel=1e-3)
    assert fit.numbers[0, :3] == pytest.approx(numbers[0, :3], rel=1e-3)
    assert cohorts.step_forward(0, fit.numbers[:1], fit.f[:1])[0, 1:] == pytest.approx(fit.numbers[1, 1:])


def test_a_closure_longer_than_a_life_still_joins_the_years_after_it():
    cohorts, numbers, _ = simulate(range(6, 13))
    fit = fit_vpa(cohorts, Tuning((Index(np.where(np.arange(YEARS) > 12, numbers[:, 2], np.nan), "numbers", (2, 3)),)))
    assert (fit.numbers > 0).all()
    assert fit.numbers[13:] == pytest.approx(numbers[13:], rel=1e-3)
    assert cohorts.step_forward(12, fit.numbers[12:13], fit.f[12:13])[0, 1:] == pytest.approx(fit.numbers[13, 1:])


def test_given_recruits_and_a_stand_in_for_zeros_leave_closed_years_unfished():
    cohorts, numbers, _ = simulate([20, 21])
    recruits = np.where(np.arange(YEARS) == 20, 777.0, np.nan)
    fit = fit_vpa(replace(cohorts, recruits=recruits, zero_catch=0.5), tuned_to(cohorts, numbers))
    assert not fit.f[20:].any()
    assert fit.numbers[21, 1] == pytest.approx(777 * np.exp(-0.5))


@pytest.mark.parametrize("each_age", [False, True])
def test_peels_the_bootstrap_and_the_search_pass_through_a_closure(each_age):
    cohorts, numbers, _ = simulate([19, 21])
    tuning = tuned_to(cohorts, numbers, each_age=each_age, ridge=0.01, penalty=Penalty("selectivity_change"))
    fit, peels = fit_vpa(cohorts, tuning), diagnostics.retrospective(cohorts, tuning, 3)
    assert not peels[2].f[-1].any()
    for peel in (1, 3):
        assert peels[peel].numbers == pytest.approx(numbers[:-peel], rel=0.01)
    replicates = diagnostics.bootstrap(fit, tuning, 3, np.random.default_rng(1))
    assert replicates.ssb[:, -1] == pytest.approx(fit.ssb[-1], rel=0.01)
    if not each_age:
        assert abs(ridge_search.search(cohorts, tuning, "mean_f", 3, False, False).rho[0]) < 0.01
