import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reportgen.language.narrative import spell, stages


def series(values):
    return pd.Series(np.asarray(values, float), range(1980, 1980 + len(values)))


def told(values):
    return [(stage.kind, stage.last) for stage in stages(series(values))]


def test_a_boom_a_collapse_and_a_recovery():
    values = np.interp(range(45), [0, 10, 18, 34, 44], [20, 100, 8, 5, 50])
    assert told(values) == [("rose", 1990), ("fell", 2014), ("rose", 2024)]
    assert [stage.record for stage in stages(series(values))] == ["highest", "lowest", ""]


def test_a_level_period_is_a_range_and_wide_scatter_is_not():
    assert told([100, 60, 20, *[24, 21] * 5, 22]) == [("fell", 1982), ("range", 1992)]
    assert "range" not in dict(told([1, 3] * 10))


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.floats(-0.5, 0.5), min_size=1, max_size=50))
def test_stages_are_few_leave_no_year_out_and_are_true(steps):
    values = series(100 * np.exp(np.cumsum(steps)))
    found = stages(values)
    covered = [year for stage in found for year in range(stage.first, stage.last + 1)]
    assert len(found) <= 4 and covered in (values.index.tolist(), values.index[:-1].tolist())
    for stage in (stage for stage in found if stage.kind != "range"):
        own = values.loc[stage.start : stage.last]
        assert own[stage.last] > own[stage.start] if stage.kind == "rose" else own[stage.last] < own[stage.start]
        if stage is not found[-1]:
            assert own[stage.last] == pytest.approx(own.max() if stage.kind == "rose" else own.min())
        if stage.record:
            assert own[stage.last] == pytest.approx(values.max() if stage.record == "highest" else values.min())


def test_a_run_does_not_start_in_a_year_that_is_printed_as_the_level():
    assert spell(series([1.2, 0.998, 0.9, 0.8]), 1) == 1982
    assert spell(series([1.2, 0.99, 0.9, 0.999]), 1) == 1981
