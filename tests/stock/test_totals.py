"""Totals beside subtotals, in any arrangement: a right one passes, and a wrong one is named."""

import numpy as np
import pandas as pd
import pytest

from reportgen.stock.schema.base import MassColumns
from tests.stock.test_slips import read, series

# Each heading, with the fleets that it is the sum of.
LAYOUTS = [
    "A:a B:b 小計:ab C:c 総計:abc",
    "A:a B:b 計:ab C:c 総計:abc",
    "A:a B:b 計:ab C:c D:d 計:cd 総計:abcd",
    "A:a B:b 計:ab E:e C:c D:d 計:cd 合計:abcde",
    "総計:abcd 小計:ab A:a B:b 小計:cd C:c D:d",
    "A:a B:b C:c D:d 日本計:ab 外国計:cd 総計:abcd",
    "A:a C:c B:b D:d 沖底計:ab 沿岸計:cd 合計:abcd",
    "A:a B:b 小計:ab C:c 日本計:abc D:d 総計:abcd",
    "日本計:cd A:a B:b 総計:abcd",
    "A:a B:b 太平洋計:ab 日本海計:cd E:e 総計:abcde",
    "A:a B:b Subtotal:ab C:c Grand_total:abc",
    "A:a B:b Japan_total:ab C:c Total:abc",
    "A:a B:b 日本:ab C:c 合計:abc",
    "A:a B:b 小計（トン）:ab C:c 総計（トン）:abc",
]


def printed(layout):
    """Simulated catches, each rounded after the sums were taken."""
    fleets = pd.DataFrame(np.random.default_rng(1).uniform(100, 900, (8, 5)), range(2010, 2018), [*"abcde"])
    pairs = [column.split(":") for column in layout.split()]
    frame = pd.concat([fleets[[*parts]].sum(axis=1) for _, parts in pairs], axis=1).round()
    return frame.set_axis([name.replace("_", " ") for name, _ in pairs], axis=1)


def warnings_of(folder, frame, across=False):
    text = (frame.T if across else frame).to_csv(index_label="区分" if across else "年")
    return read(folder, text, MassColumns, labels={"A": "A", "B": "B"}).warnings


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("across", [False, True])
def test_a_grand_total_passes_where_it_is_right_and_is_named_where_it_is_wrong(tmp_path, layout, across):
    frame = printed(layout)
    assert not warnings_of(tmp_path, frame, across)
    grand = int(frame.sum().argmax())
    frame.iloc[3, grand] += 50
    (warning,) = warnings_of(tmp_path, frame, across)
    assert warning.message.startswith(f"The total is {frame.iloc[3, grand]}, but")


@pytest.mark.parametrize("layout", LAYOUTS[:4])
@pytest.mark.parametrize("carried_on", [0, 50])
def test_a_wrong_subtotal_is_named_once(tmp_path, layout, carried_on):
    frame = printed(layout)
    frame.iloc[3, 2] += 50
    frame.iloc[3, -1] += carried_on
    assert [warning.place for warning in warnings_of(tmp_path, frame)] == ["cell D5"]


@pytest.mark.parametrize("parts", ["ab", "ababc", "bc"])
def test_a_grand_total_that_forgets_a_part_or_counts_it_twice(tmp_path, parts):
    (warning,) = warnings_of(tmp_path, printed(f"A:a B:b 小計:ab C:c 総計:{parts}"))
    assert warning.place == "cell F2"


def test_early_years_may_have_a_subtotal_without_its_parts(tmp_path):
    frame = printed(LAYOUTS[0])
    frame.iloc[:2, :2] = np.nan
    assert not warnings_of(tmp_path, frame)


@pytest.mark.parametrize("word", ["小計", "Subtotal"])
def test_a_row_of_subtotals_is_checked_and_is_no_mistyped_year(tmp_path, word):
    text = series([11, 23, 37]) + f"{word},{{}}\n総計,71\n"
    assert not read(tmp_path, text.format(71)).warnings
    assert [warning.place for warning in read(tmp_path, text.format(81)).warnings] == ["cell B5"]


@pytest.mark.parametrize("word", ["計", "小計", "Total"])
def test_subtotals_of_years(tmp_path, word):
    text = series([11, 23, 37]) + f"{word},{{}}\n2013,41\n2014,59\n{word},100\n総計,{{}}\n"
    assert not read(tmp_path, text.format(71, 171)).warnings
    assert [warning.place for warning in read(tmp_path, text.format(81, 171)).warnings] == ["cell B5"]
    assert [warning.place for warning in read(tmp_path, text.format(71, 191)).warnings] == ["cell B9"]
