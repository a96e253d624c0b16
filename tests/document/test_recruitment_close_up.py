"""The stock-recruit plot gets a close-up of the years that would be one clump."""

import pandas as pd

from reportgen.figures.assessed.recruitment import crowded_years


def by_year(values):
    return pd.Series(values, index=range(1990, 1990 + len(values)), dtype=float)


def test_years_that_a_boom_presses_into_the_corner_get_a_close_up():
    parents = by_year([*range(10, 22), 500, 900, 1000])
    recruits = by_year([*range(1, 13), 300, 5, 200])
    assert list(crowded_years(parents, recruits, 1200)) == list(range(1990, 2002))


def test_years_spread_over_the_plot_get_none():
    spread = by_year(range(10, 1000, 30))
    assert crowded_years(spread, spread, 1200).empty


def test_years_that_are_all_alike_are_all_in_the_close_up():
    alike = by_year(range(100, 115))
    assert len(crowded_years(alike, alike, 1200)) == len(alike)
