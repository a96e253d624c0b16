import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reportgen.language.locale import Locale
from reportgen.language.narrative import course
from reportgen.language.scales import Scale, count_scale


def stages(values):
    return [(stage.first, stage.last, stage.move) for stage in course(pd.Series(values, dtype=float))]


def test_a_peak_below_the_record_is_told_and_a_wobble_is_not():
    assert stages([29, 38, 48, 30, 31, 15, 2, 40, 100]) == [(0, 0, ""), (2, 2, "rose"), (6, 6, "fell"), (8, 8, "rose")]


def test_a_steady_slope_has_no_turn():
    assert stages(np.linspace(50, 100, 80)) == [(0, 0, ""), (79, 79, "rose")]


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.floats(0, 1e6), min_size=1, max_size=60))
def test_any_series_is_told_in_order_from_end_to_end_with_its_extremes(values):
    found = stages(values)
    years = [year for first, last, _ in found for year in range(first, last + 1)]
    assert years == sorted(set(years)) and (years[0], years[-1]) == (0, len(values) - 1)
    told = [values[year] for year in years]
    assert (min(told), max(told)) == pytest.approx((min(values), max(values)), rel=1e-11)


@pytest.mark.parametrize(
    ("value", "sentence", "cell"), [(0.002, "0.002", "0.002"), (3e-5, "0.00003", "<0.001"), (1e-30, "<0.001", "<0.001")]
)
def test_a_positive_value_never_reads_as_zero(value, sentence, cell):
    assert (Scale(Locale("en")).amount(value), Scale(Locale("en")).cell(value)) == (sentence, cell)


def test_each_end_of_a_range_has_the_unit_that_suits_it():
    assert count_scale(Locale("ja"), 5e6).span(62_700, 4_930_000) == "6,300 万～49.3 億尾"
