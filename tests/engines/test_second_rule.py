"""The second type 2 rule and the rules' past course, on the index that the round herring's official report prints."""

import numpy as np
import pandas as pd
import pytest

import reportgen
from reportgen.runtime.shipped import EXAMPLES
from tests.support import PUBLISHED, SMALL, append, edit

BOTH_RULES = "second_rule = true\npast_from = 1990\n"


def write_stock(folder, settings, until=2024):
    folder.mkdir(exist_ok=True)
    for name, source in {
        "catch": EXAMPLES / "urume/data/catch_t.csv",
        "index": PUBLISHED / "urume/relative_biomass.csv",
    }.items():
        pd.read_csv(source, index_col=0).loc[:until].to_csv(folder / f"{name}.csv")
    data = '[data]\ncatch = { file = "catch.csv", column = "total" }\n[[data.index]]\nid = "i"\nfile = "index.csv"\n'
    append(folder / "stock.toml", f'{SMALL.partition("[data]")[0]}{data}[model]\nkind = "index"\n{settings}')
    return folder


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    return reportgen.assess(write_stock(tmp_path_factory.mktemp("printed"), BOTH_RULES))


def test_both_rules_give_the_printed_multipliers_and_catches(printed):
    values = printed.values
    assert printed.latest("index_level") == pytest.approx(43.8, abs=0.05)
    assert [values["target.index"], values["limit.index"]] == pytest.approx([1.27, 1.05], abs=0.005)
    for prefix, at_limit, multiplier, catch in [("", 0.887, 0.801, 22141), ("second_rule.", 0.931, 0.844, 23328)]:
        assert values[f"{prefix}target.multiplier"] == 1
        assert values[f"{prefix}limit.multiplier"] == pytest.approx(at_limit, abs=0.0005)
        assert values[f"{prefix}multiplier"] == pytest.approx(multiplier, abs=0.0005)
        # The index is printed to 2 decimals, which moves the catch by a few tonnes.
        assert values[f"{prefix}abc"] == pytest.approx(catch, abs=5)
    assert values["second_rule.lowest.catch"] == pytest.approx(0.6 * 25360)
    assert "second_rule.uncapped.catch" not in printed


def test_the_second_rule_is_the_gentler_from_28_to_80_percent_as_the_report_says(printed):
    first = printed.tables["index_rule"]
    second = printed.tables["second_rule.index_rule"]
    gentler = first.level[second.multiplier > first.multiplier + 1e-12]
    assert gentler.round().tolist() == list(range(29, 80))


def test_the_cap_bit_in_the_years_that_the_report_names(printed):
    catch = printed.series["second_rule.past.abc"]
    is_lowered = catch < printed.series["second_rule.past.uncapped.catch"]
    assert catch.index[is_lowered].tolist() == [1999, 2010, 2018]
    assert catch[2010] == pytest.approx(1.4 * 17627)
    counts = ("past.years", "second_rule.past.lowered_years", "second_rule.past.raised_years")
    assert [printed.values[name] for name in counts] == [35, 3, 0]


def test_the_second_multiplier_is_the_higher_in_the_years_below_the_target(printed):
    below_target = printed.series["past.index_level"] < 80
    assert printed.values["second_rule.past.higher_years"] == below_target.sum() == 12
    # The report counts 11. In one of our 12 years, the two multipliers differ by only 0.001.
    gap = printed.series["second_rule.past.multiplier"] - printed.series["past.multiplier"]
    assert gap.index[below_target & (gap < 0.002)].tolist() == [2019]


@pytest.mark.parametrize(
    "settings",
    [
        "",
        "smooth_years = 3\ncap_percent = 10\n",
        "level_years = 2\nreference_years = [1985, 2015]\n",
        'level = "range"\n',
    ],
)
def test_a_past_year_is_what_an_assessment_of_its_data_gives(tmp_path, settings):
    today = reportgen.assess(write_stock(tmp_path / "today", BOTH_RULES + settings))
    then = reportgen.assess(write_stock(tmp_path / "then", BOTH_RULES + settings, until=2002))
    assert today.series["past.index_level"][2002] == pytest.approx(then.latest("index_level"))
    for prefix in ("", "second_rule."):
        for name in ("multiplier", "abc"):
            course = today.series[f"{prefix}past.{name}"]
            assert course[2002] == pytest.approx(then.values[prefix + name])
            assert course[2024] == pytest.approx(today.values[prefix + name])


def test_the_past_starts_with_the_fifth_value_and_passes_over_gaps(tmp_path):
    folder = write_stock(tmp_path, "second_rule = true\n")
    edit(folder / "index.csv", "2000,0.82", "2000,")
    edit(folder / "catch.csv", ",17627", ",")
    catch = reportgen.assess(folder).series["past.abc"]
    assert catch.index[0] == 1983
    assert catch.index[np.isnan(catch)].tolist() == [2000, 2010, 2011, 2012, 2013, 2014]


def test_a_second_rule_changes_nothing_of_the_first(tmp_path, printed):
    alone = reportgen.assess(write_stock(tmp_path, ""))
    assert not [name for name in alone.units if name.startswith(("second_rule.", "past."))]
    assert alone.values == {name: printed.values[name] for name in alone.values}


def test_a_second_rule_has_its_own_deltas_and_cap(tmp_path, printed):
    settings = "second_rule = { deltas = [0.5, 0.4, 0.4], cap_percent = 5 }\n"
    values = reportgen.assess(write_stock(tmp_path, settings)).values
    assert values["second_rule.uncapped.catch"] == pytest.approx(printed.values["abc"])
    assert values["second_rule.abc"] == pytest.approx(0.95 * 25360)


def test_a_stock_without_an_index_can_have_no_second_rule(tmp_path):
    folder = write_stock(tmp_path, "second_rule = true\n")
    edit(folder / "stock.toml", '[[data.index]]\nid = "i"\nfile = "index.csv"\n', "")
    (problem,) = reportgen.check(folder).errors
    assert "needs an index" in problem.message
