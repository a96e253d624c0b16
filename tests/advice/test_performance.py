"""How a scenario performs, on paths that are short enough to count by hand. Paths are (year, simulation)."""

import numpy as np
import pytest

from reportgen.advice.performance import midway, performance, risk, yearly_change

STOCK = np.array([[40.0, 90, 90], [40, 110, 50], [60, 120, 100], [101, 130, 100]])
CATCH = np.array([[10.0, 20, 0], [30, 20, 0], [10, 20, 10], [999, 999, 999]])
F_OVER_FMSY = np.array([[1.2, 1, 0.5], [1.2, 1, 0.5], [0.5, 1, 0.5], [9, 9, 9]])


def test_each_measure_leaves_out_the_fishing_of_the_goal_year():
    found = performance(STOCK, CATCH, F_OVER_FMSY, target=np.array(100), limit=np.array(50), centre=np.mean)
    assert found == pytest.approx(
        {
            "first_catch": 10,
            "mean_catch": 120 / 9,
            "catch_change": 100 * (1 + 1 + 2) / 6,  # 10 to 30, 30 to 10 and 0 to 10, of six changes
            "midway_stock": 280 / 3,
            "final_stock": 331 / 3,
            "midway_above_target": 100 / 3,
            "final_above_target": 200 / 3,  # a stock on the target is not above it
            "years_below_limit": 1 / 3,  # the first year's stock comes before any managed catch
            "years_above_fmsy": 2 / 3,
        }
    )


@pytest.mark.parametrize(("level", "percent"), [(40, 0), (50, 100 / 3), (51, 200 / 3), (91, 100)])
def test_risk_counts_each_simulation_that_ever_falls_below_the_level_once(level, percent):
    assert risk(STOCK, np.array(level)) == pytest.approx(percent)


def test_a_single_year_has_no_change_of_catch():
    assert np.isnan(yearly_change(CATCH[:1]))


@pytest.mark.parametrize(("years", "position"), [(10, 5), (7, 5), (6, 3), (4, 2)])
def test_midway_is_five_years_on_or_half_of_a_shorter_span(years, position):
    assert midway(years) == position
