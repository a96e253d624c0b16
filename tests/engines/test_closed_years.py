"""Years in which the fishery was closed, in every engine, and the years of zeros that are not said to be."""

import re

import numpy as np
import pandas as pd
import pytest

import reportgen
from reportgen.compare.causes import find_causes
from reportgen.errors import UserError
from tests import simulated_ages
from tests.support import append, cells, document, edit, reads_in_both_languages

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
CATCHES = {
    "vpa": ("catch_at_age.csv", None),
    "state_space": ("catch_at_age.csv", None),
    "production": ("series.csv", ["catch_t"]),
    "index": ("series.csv", ["catch_t"]),
    "stage": ("catch.csv", None),
    "length": ("catch.csv", None),
}


def starter(tmp_path, kind, zeros=(), closed=()):
    """The simulated stock that `new` writes, whose data end in 2024, with no catch in the years of `zeros`."""
    folder = tmp_path / kind
    reportgen.new(folder, model=kind)
    file, columns = CATCHES[kind]
    table = pd.read_csv(folder / "data" / file, index_col=0)
    table.loc[list(zeros), columns or table.columns] = 0
    table.to_csv(folder / "data" / file)
    if closed:
        settings = (folder / "stock.toml").read_text(encoding="utf-8")
        settings = re.sub(r"^\[data\].*$", f"[data]\nclosed_years = {list(closed)}", settings, flags=re.M)
        (folder / "stock.toml").write_text(settings, encoding="utf-8")
    return folder


def told(results):
    return " ".join(results.warnings)


@pytest.mark.parametrize("closed", [(2021, 2022), (2019, 2023, 2024)], ids=["middle", "end"])
@pytest.mark.parametrize("kind", CATCHES)
def test_every_engine_has_no_fishing_in_a_closed_year_and_says_so(tmp_path, kind, closed):
    folder = starter(tmp_path, kind, closed, closed)
    results = reportgen.assess(folder, quick=True)
    assert results.years["last"] == 2024 and results.years.get("abc", 2026) == 2026
    for name in ("catch", "f", "exploitation_rate", "f_over_fmsy"):
        if name in results.series:
            assert (results.series[name][list(closed)] == 0).all()
            assert results.series[name][2020] > 0
    assert "set closed_years" not in told(results)
    japanese, english = reads_in_both_languages(folder, results)
    assert f"The fishery was closed in {closed[0]}" in english and "は休漁であった。" in japanese
    assert not re.search(r"\b(nan|inf)\b", english + cells(document(folder, "en", results)), re.I)


@pytest.mark.parametrize("kind", CATCHES)
def test_a_year_of_zeros_that_is_not_listed_names_the_setting(tmp_path, kind):
    warnings = reportgen.check(starter(tmp_path, kind, zeros=[2016, 2020], closed=[2016])).warnings
    (warning,) = (warning for warning in warnings if "set closed_years = [2016, 2020]" in warning.cure)
    assert "zero in 2020, which is" in warning.message


@pytest.mark.parametrize("kind", CATCHES)
def test_a_closed_year_with_a_catch_or_without_a_row_is_refused(tmp_path, kind):
    with pytest.raises(UserError) as error:
        reportgen.assess(starter(tmp_path, kind, closed=[2020, 2025]))
    assert "There is a catch in 2020" in str(error.value) and "no row for 2025" in str(error.value)


@pytest.mark.parametrize("kind", ["vpa", "state_space"])
def test_a_last_row_of_zeros_says_how_it_was_read(tmp_path, kind):
    folder = starter(tmp_path, kind, zeros=[2024])
    results = reportgen.assess(folder, quick=True)
    assert "The row of 2024 is all zeros" in told(results) and "set closed_years = [2024]" in told(results)
    assert "Are rows missing?" not in told(results)
    landings = results.series["catch"].reindex(range(results.years["first"], 2025), fill_value=0)
    landings.to_csv(folder / "data/landings.csv")
    edit(folder / "stock.toml", "natural_mortality =", 'catch = "data/landings.csv"\nnatural_mortality =')
    with pytest.raises(UserError, match=r"The row of 2024 is all zeros.*set closed_years = \[2024\]"):
        reportgen.assess(folder)


def test_two_last_rows_of_zeros_are_refused_with_the_setting(tmp_path):
    with pytest.raises(UserError, match=r"set closed_years = \[2023, 2024\]"):
        reportgen.assess(starter(tmp_path, "vpa", zeros=[2023, 2024]))


def test_means_of_f_pass_over_closed_years_and_unseen_recruits_stay_out_of_the_curve(tmp_path):
    folder = starter(tmp_path, "vpa", [2021, 2024], [2021, 2024])
    results = reportgen.assess(folder, quick=True)
    f, recruits = results.tables["f_at_age"], results.series["recruitment"]
    assert results.tables["biology"].current_f.to_numpy() == pytest.approx(f.loc[[2020, 2022, 2023]].mean().to_numpy())
    usual = f.loc[[2019, 2020, 2022]].mean()
    assert (f.loc[2023] / f.loc[2023].iloc[-1]).to_numpy() == pytest.approx((usual / usual.iloc[-1]).to_numpy())
    assert recruits[2024] == pytest.approx(recruits[[2020, 2022, 2023]].mean())
    assert results.years["sr_last"] == 2023
    assert "catch_by_year = { 2025 = 0 }" in told(results)
    assert "over 2020–2023 (closed years left out)" in reads_in_both_languages(folder, results)[1]
    edit(folder / "stock.toml", "[projection]", "[projection]\ncatch_by_year = { 2025 = 0 }")
    still_closed = reportgen.assess(folder, quick=True)
    assert "catch_by_year" not in told(still_closed) and still_closed.values["abc"] > results.values["abc"]


def test_given_estimates_must_have_no_f_in_a_closed_year(tmp_path):
    folder = starter(tmp_path, "vpa", [2024], [2024])
    fitted = reportgen.assess(folder, quick=True)
    for name in ("numbers_at_age", "f_at_age"):
        fitted.tables[name].to_csv(folder / f"data/{name}.csv")
    given = (
        '\n[model.given]\nnumbers_at_age = "data/numbers_at_age.csv"\nf_at_age = "data/f_at_age.csv"\nsource = "a"\n'
    )
    append(folder / "stock.toml", given)
    results = reportgen.assess(folder, quick=True)
    assert results.series["f"][2024] == 0 and results.values["current_f"] == pytest.approx(fitted.values["current_f"])
    assert "closed in 2024" in reads_in_both_languages(folder, results)[1]
    (fitted.tables["f_at_age"] + 0.1).to_csv(folder / "data/f_at_age.csv")
    with pytest.raises(UserError, match="F is above zero in 2024"):
        reportgen.assess(folder)


def test_current_f_cannot_be_of_closed_years_alone(tmp_path):
    folder = starter(tmp_path, "vpa", [2022], [2022])
    append(folder / "stock.toml", "\n[status]\ncurrent_f_of = [2022]\n")
    with pytest.raises(UserError, match="Name a year with fishing"):
        reportgen.assess(folder)


@pytest.mark.parametrize("rows", [[0, 1], [14, 15, 16], [28, 29]], ids=["start", "middle", "end"])
def test_the_state_space_model_follows_a_simulated_stock_through_a_closure(tmp_path, rows):
    folder, years = starter(tmp_path, "state_space", closed=[1995 + row for row in rows]), 1995 + np.array(rows)
    truth = simulated_ages.simulate(4, closed=rows)
    simulated_ages.write_data(folder, truth)
    edit(folder / "stock.toml", "natural_mortality = 0.4", f"natural_mortality = {simulated_ages.M}")
    results = reportgen.assess(folder, quick=True)
    assert not results.tables["f_at_age"].loc[years].any(axis=None)
    errors = np.log(results.series["ssb"] / truth["true_ssb"])
    relative_errors = results.series["standard_error.ssb"] / results.series["ssb"]
    assert (errors.abs() < 4 * relative_errors).all() and errors.abs().mean() < 0.15
    assert results.tables["retrospective.ssb"].columns.tolist() == list(range(2024, 2018, -1))
    assert "zero_catches" not in results


def test_a_rho_of_f_with_only_closed_years_to_compare_gets_no_verdict(tmp_path):
    folder = starter(tmp_path, "state_space", [2023], [2023])
    edit(folder / "stock.toml", 'kind = "state_space"', 'kind = "state_space"\nretrospective_years = 1')
    results = reportgen.assess(folder, quick=True)
    assert "mohn_rho.f.acceptable" not in results and "Mohn's ρ of f is not judged" in told(results)
    assert "Mohn's ρ" in reads_in_both_languages(folder, results)[1]


def test_an_index_that_ends_in_zero_is_decreasing_and_is_named(tmp_path):
    folder = starter(tmp_path, "index")
    table = pd.read_csv(folder / "data/series.csv", index_col=0)
    table.loc[2020:, table.columns[-1]] = [4.0, 4.3, 4.6, 4.9, 0]
    table.to_csv(folder / "data/series.csv")
    results = reportgen.assess(folder)
    assert results.verdicts["trend"] == "decreasing"
    assert "The index is zero in 2024" in told(results) and "closed_years" in told(results)
    assert "slope of the index over its mean" in reads_in_both_languages(folder, results)[1]


def test_results_from_before_the_setting_show_no_change_of_it(small):
    new = reportgen.assess(small).provenance
    data = {key: value for key, value in new["settings"]["data"].items() if key != "closed_years"}
    old = new | {"settings": new["settings"] | {"data": data}}
    assert not find_causes(old, new).settings
