"""Runs that were pasted twice are warned of, and those that are meant or come by chance are not."""

import numpy as np
import pandas as pd
import pytest

from reportgen.stock.schema.ages import CountAtAge, MaturityAtAge, WeightAtAge
from reportgen.stock.schema.base import Source
from reportgen.stock.slips import repeats
from tests.stock.test_slips import STEADY, read, series

AGES = ["0", "1", "2", "3", "4+"]


def table(columns, first=2010):
    frame = pd.DataFrame(columns)
    return frame.set_axis(frame.index + first).to_csv(index_label="year")


def at_age(seed=0, years=12, spread=0.5):
    noise = np.random.default_rng(seed).lognormal(0, spread, (years, len(AGES)))
    return pd.DataFrame((noise * [9000, 6000, 4000, 2000, 1000]).round(), columns=AGES)


def said(folder, text, *kind, **source):
    return [w.message for w in read(folder, text, *kind, **source).warnings if "repeat those" in w.message]


def test_the_round_herring_index_is_named_with_both_places(tmp_path):
    printed = table({"mie": [1.53, 2.19, 0.77, 0.60, 1.40, 0.41, 1.53, 2.19, 0.77]}, first=2016)
    (warning,) = read(tmp_path, printed, Source).warnings
    assert warning.place == "cell B8"
    assert warning.message == (
        'The values 1.53, 2.19, 0.77 at "mie" 2022-2024 repeat those at "mie" 2016-2018, which start in cell B2.'
    )


def test_a_long_run_is_named_once_and_two_values_are_no_run(tmp_path):
    (message,) = said(tmp_path, series([*STEADY, *STEADY[2:8]]))
    assert '2020-2025 repeat those at "catch" 2012-2017' in message
    assert not said(tmp_path, series([*STEADY, *STEADY[2:4]]))


@pytest.mark.parametrize("source", [3, 10])
@pytest.mark.parametrize("across", [False, True])
def test_catch_at_age_pasted_from_an_earlier_year(tmp_path, source, across):
    catch = at_age()
    catch.loc[11] = catch.loc[source]
    text = catch.set_axis(catch.index + 2010).T.to_csv(index_label="age") if across else table(catch)
    (message,) = said(tmp_path, text, CountAtAge)
    assert f'"0"-"4+" 2021 repeat those at "0"-"4+" {2010 + source}' in message


def test_a_run_from_another_age(tmp_path):
    catch = at_age()
    catch.loc[6:9, "3"] = catch.loc[6:9, "2"]
    (message,) = said(tmp_path, table(catch), CountAtAge)
    assert '"3" 2016-2019 repeat those at "2" 2016-2019' in message


@pytest.mark.parametrize("start", [0, 7])
def test_a_run_from_a_column_that_is_not_read(tmp_path, start):
    own = [912, 1405, 733, 1260, 2018, 1547, 1123, *STEADY[start : start + 3]]
    text = table({"north": STEADY, "south": own, "east": range(101, 111)})
    assert len(said(tmp_path, text, column="south")) == 1
    assert not said(tmp_path, text, column="east")


def test_weights_may_be_carried_forward_or_shared_but_not_pasted(tmp_path):
    weight = at_age(spread=0.2)
    weight.loc[:3] = weight.loc[3].to_numpy()
    weight.loc[11] = weight.loc[10]
    weight["4+"] = weight["3"]
    assert not said(tmp_path, table(weight), WeightAtAge)
    weight.loc[8] = weight.loc[5]
    assert len(said(tmp_path, table(weight), WeightAtAge)) == 1


def test_maturity_may_go_back_to_an_earlier_ogive(tmp_path):
    early, late = [0, 0.2, 0.8, 0.9, 1], [0, 0.5, 0.9, 1, 1]
    assert not said(tmp_path, table(pd.DataFrame([early, late] * 6, columns=AGES)), MaturityAtAge)


@pytest.mark.parametrize(
    "values",
    [[0] * 12, [1234] * 12, [1, 2, 3, 5, 2, 1, 2, 3, 4], [1000, 1500, 2000, 2500, 1000, 1500, 2000], [731, 0, 0] * 4],
)
def test_zeros_constants_and_coarse_values_are_no_slip(tmp_path, values):
    assert not said(tmp_path, series(values))


@pytest.mark.parametrize(("one", "other"), [("沖底", "合計"), ("漁獲量", "TAC"), ("雄8齢", "雌8齢")])
def test_some_columns_have_a_reason_to_agree(tmp_path, one, other):
    assert not said(tmp_path, table({one: STEADY, other: [*STEADY[:4], *range(3001, 3007)]}), column=one)


def test_a_cycle_of_even_steps_is_no_slip(tmp_path):
    assert not said(tmp_path, series([2037, 2074, 2111, 2148] * 3))


def test_a_whole_index_copied_from_another(tmp_path):
    assert len(said(tmp_path, table({"survey": STEADY, "cpue": STEADY}), Source, column="cpue")) == 1


def test_two_versions_of_one_series_may_agree(tmp_path):
    assert not said(tmp_path, table({"old": STEADY, "new": [*STEADY[:8], 1900, 1700]}), column="new")


@pytest.mark.parametrize("level", [3, 10, 30, 100])
def test_simulated_series_seldom_repeat_by_chance(tmp_path, level):
    rng = np.random.default_rng(level)
    alarms = sum(bool(said(tmp_path, series(rng.lognormal(np.log(level), 0.3, 40).round()))) for _ in range(100))
    assert alarms <= 5  # 1 in 100 is allowed for


def test_the_work_grows_with_the_cells_and_not_with_their_pairs():
    numbers = np.tile([1.0, 2.0, 3.0], (300, 100))
    lines = [[(row, column) for column in range(300)] for row in range(300)]
    assert sum(len(repeat.first) for repeat in repeats._repeats(lines, numbers)) <= numbers.size
