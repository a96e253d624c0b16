"""What the shared steps record about a small simulated stock follows from its other results by their definitions."""

import numpy as np
import pandas as pd
import pytest

import reportgen
from reportgen.advice.control_rule import ControlRule
from reportgen.advice.management import CarryOver, Plan
from reportgen.engines.shared.closed_years import unexplained_zeros
from reportgen.engines.shared.plans import plan_of
from reportgen.stock.schema.projection import Projection
from tests.support import ADVICE, append, edit, write_small_stock


@pytest.fixture(scope="module")
def advised(tmp_path_factory):
    folder = write_small_stock(tmp_path_factory.mktemp("stock"), extra=ADVICE)
    return reportgen.assess(folder, quick=True)


def test_biomass_at_age_adds_up_to_the_biomass(advised):
    np.testing.assert_allclose(advised.tables["biomass_at_age"].sum(axis=1), advised.series["biomass"])


def test_fmsy_at_age_is_the_selectivity_times_fmsy(advised):
    biology = advised.tables["biology"]
    np.testing.assert_allclose(biology["fmsy"], advised.values["fmsy"] * biology["selectivity"])


@pytest.mark.parametrize("level", ["target", "limit", "ban"])
def test_each_level_is_given_as_a_share_of_three_others(advised, level):
    values = advised.values
    assert values[f"{level}.over_k"] * values["unfished"] == pytest.approx(values[level])
    assert values[f"{level}.over_latest"] * advised.latest("ssb") == pytest.approx(values[level])
    assert values[f"{level}_over_biomass_msy"] * values["biomass_msy"] == pytest.approx(values[level])


def test_the_curve_per_recruit_starts_unfished_and_has_its_marks_on_it(advised):
    curve, marks = advised.tables["per_recruit.curve"], advised.tables["per_recruit.marks"]
    assert curve.iloc[0].tolist() == pytest.approx([0, 0, 100])
    assert marks.spr_percent["f30"] == pytest.approx(30) and marks.relative_f["fmsy"] == 1
    assert marks.relative_f["current_f"] == pytest.approx(advised.values["current_f"] / advised.values["fmsy"])


def test_the_peak_of_yield_is_sharp_unless_its_top_spans_a_factor_of_1_4(advised):
    lower, upper = advised.values["yield_peak.lower"], advised.values["yield_peak.upper"]
    assert lower < advised.values["biomass_msy"] < upper
    assert (advised.verdicts["yield_peak.sharp"] == "pass") == (upper / lower <= 1.4)


def test_current_f_is_given_as_a_multiple_of_fmsy(advised):
    assert advised.values["current_f_over_fmsy"] * advised.values["fmsy"] == pytest.approx(advised.values["current_f"])


def test_the_rules_curve_at_fmsy_gives_msy_at_sbmsy(advised):
    """Per recruit, catch over spawning biomass depends on F alone. The noise of recruitment moves it a little."""
    curve = advised.tables["projection.control_rule"].iloc[1:]
    at_msy = advised.values["msy"] / advised.values["biomass_msy"]
    np.testing.assert_allclose(curve.reference_catch / curve.biomass, at_msy, rtol=0.03)


def test_a_plan_counts_years_from_the_first_after_the_data_and_takes_percentages_as_shares(advised):
    settings = Projection.model_validate(
        {
            "beta_by_year": {2027: 1.0},
            "catch_by_year": {2025: 300, 2026: 400},
            "change_limit_percent": 20,
            "change_limit_years": (2027, 2028),
            "carry_over": {"left_percent": 10, "most_percent": 5},
        }
    )
    rule = ControlRule(0.7, advised.values["limit"], advised.values["ban"])
    expected = Plan(rule, {2: 1.0}, {0: 300, 1: 400}, {2: 0.2, 3: 0.2}, CarryOver(left=0.1, most=0.05))
    assert plan_of(advised, settings, 0.7) == expected
    assert plan_of(advised, settings, None) == Plan(None, catches={0: 300})


def test_tables_by_age_cover_the_whole_projection(small):
    append(small / "stock.toml", ADVICE + "years = 12\ntables_by_age = true\n")
    results = reportgen.assess(small, quick=True)
    catch = results.tables["projection.rule.at_age.catch_weight"]
    assert catch.index.tolist() == [*range(2025, 2037)]
    np.testing.assert_allclose(catch.sum(axis=1), results.series["projection.rule.catch"])


@pytest.mark.parametrize(("year", "is_warned"), [(2025, False), (2026, True)])
def test_data_that_end_over_a_year_before_the_assessment_are_warned_of(small, year, is_warned):
    edit(small / "stock.toml", "year = 2025", f"year = {year}")
    warnings = reportgen.assess(small, quick=True).warnings
    assert any("The data end in 2024" in warning for warning in warnings) == is_warned


@pytest.mark.parametrize(("year", "is_refused"), [(1990, True), (2010, False), (2030, True)])
def test_only_a_year_of_recruits_can_be_left_out_of_the_curve(small, year, is_refused):
    append(small / "stock.toml", f"[recruitment]\nleave_out = [{year}]\n")
    assert ("not a year of recruits" in str(reportgen.check(small).errors)) == is_refused


@pytest.mark.parametrize(("times", "is_doubted"), [(0.25, True), (0.5, False), (2, False), (4, True)])
def test_a_weight_is_doubted_where_the_growth_curve_is_over_three_times_off(small, times, is_doubted):
    """The oldest fish weigh about 600 g. On this curve they are 10 cm long, and weigh that many times as much."""
    growth = f"growth = {{ l_infinity = 10, k = 5, t0 = 0, weight_a = {0.6 * times}, weight_b = 3 }}"
    edit(small / "stock.toml", "[data]\n", f"[data]\n{growth}\n")
    assert ("the growth curve gives" in str(reportgen.check(small).warnings)) == is_doubted


def test_ordinary_weights_are_not_doubted(small):
    assert "weighs" not in str(reportgen.check(small).warnings)


@pytest.mark.parametrize(("setting", "is_in_catch"), [("stock", False), ("stock_and_catch", True)])
def test_weight_in_the_catch_follows_density_only_where_that_is_asked_for(small, setting, is_in_catch):
    append(small / "stock.toml", ADVICE + f'density_weight = "{setting}"\ntables_by_age = true\n')
    tables = reportgen.assess(small, quick=True).tables
    weight = tables["projection.rule.at_age.catch_weight"] / tables["projection.rule.at_age.catch"]
    assert np.allclose(weight, weight.iloc[0], rtol=1e-9) != is_in_catch


def test_a_year_is_one_of_zeros_only_if_no_age_was_caught(small):
    catch = pd.read_csv(small / "data/caa.csv", index_col=0)
    catch["2024"] = 0.0
    catch.loc[0, "2023"] = 0.0
    catch.to_csv(small / "data/caa.csv")
    assert unexplained_zeros(reportgen.load(small), "catch_at_age", range(2020, 2025)) == [2024]
