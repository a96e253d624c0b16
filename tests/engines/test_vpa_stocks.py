"""Age-structured stocks unlike red seabream, from their files to their results."""

import numpy as np
import pytest

import reportgen
from tests.support import ADVICE, INDEX, append, edit, simulate, write_small_stock


def test_units_become_tonnes_and_thousands(tmp_path):
    results, truth = reportgen.assess(write_small_stock(tmp_path, extra=INDEX)), simulate()
    np.testing.assert_allclose(results.series["biomass"], truth.biomass, rtol=0.1)
    np.testing.assert_allclose(results.series["recruitment"].iloc[:10], truth.numbers[:10, 0], rtol=1e-3)
    np.testing.assert_allclose(results.series["catch"], (truth.catch * truth.weight).sum(axis=1))


def test_a_catch_weight_changes_the_catch_and_not_the_biomass(small):
    before = reportgen.assess(small)
    edit(small / "stock.toml", "[model]", "catch_weight_at_age = 2.0\n[model]")
    after = reportgen.assess(small)
    np.testing.assert_allclose(after.series["catch"], 2 * after.series["catch_numbers"])
    assert after.series["biomass"].equals(before.series["biomass"])


@pytest.mark.parametrize("first_age", [0, 1, 3])
def test_recruits_are_paired_with_their_parents(tmp_path, first_age):
    results = reportgen.assess(write_small_stock(tmp_path, first_age, INDEX + ADVICE))
    assert results.series["sr.parents"][2020] == results.series["ssb"][2020 - first_age]
    assert 0 < results.values["ban"] < results.values["limit"] < results.values["target"]
    assert results.values["abc"] == results.tables["projection.catch"][2026]["0.8"]


@pytest.mark.parametrize(("target", "mark"), [("spr", "f30"), ("f0.1", "f0.1"), ("fmax", "fmax")])
def test_other_targets(tmp_path, target, mark):
    folder = write_small_stock(tmp_path, 1, INDEX + ADVICE)
    append(folder / "stock.toml", '[recruitment.adopted]\na = 50\nb = 20\nsigma = 0.3\nsource = "a steep curve"\n')
    edit(folder / "stock.toml", "[reference_points]", f'[reference_points]\ntarget = "{target}"\nlimit = "lowest"')
    results = reportgen.assess(folder)
    assert results.values["ftarget.spr_percent"] == pytest.approx(results.tables["per_recruit.marks"].spr_percent[mark])
    assert results.values["limit"] == results.series["ssb"].min()


def test_an_overruled_verdict_is_recorded(small):
    computed = reportgen.assess(small).verdicts["trend"]
    other = "stable" if computed != "stable" else "increasing"
    append(small / "stock.toml", f'[status.overrule.trend]\nverdict = "{other}"\nreason = "one year class"\n')
    verdicts = reportgen.assess(small).verdicts
    assert (verdicts["trend"], verdicts["computed.trend"]) == (other, computed)


def test_a_wrong_unit_shows_against_the_stated_catch(madai_folder):
    edit(madai_folder / "stock.toml", '"data/catch.csv"', '{ file = "data/catch.csv", unit = "kg" }')
    edit(madai_folder / "data/catch.csv", "catch_t", "catch")  # or the heading itself contradicts the setting
    assert "Check the units" in reportgen.assess(madai_folder, quick=True).warnings[0]


def test_a_fit_that_fails_names_the_stock_and_a_cure(tmp_path):
    folder = write_small_stock(tmp_path, extra=ADVICE, years=5)
    with pytest.raises(reportgen.UserError, match=r"stock\.toml: A stock-recruit curve needs 6 years"):
        reportgen.assess(folder)
