"""Cautions, labels and digits that turn on a comparison, on both of its sides. The results are stored ones."""

from pathlib import Path

import pytest

from reportgen.language.catalogue import Catalogue
from reportgen.language.cautions import cautions, checklist, reversals
from reportgen.language.edition import Edition
from reportgen.language.locale import Locale
from reportgen.language.management import Stretch, stretches
from reportgen.language.rounding import decimals_for
from reportgen.language.scales import mass_scale
from reportgen.stock.schema.projection import Projection
from tests.stored.test_release import stored

RELEASE = Path(__file__).parents[1] / "stored/d92691a"


@pytest.fixture
def results():
    return stored(RELEASE, "vpa")


@pytest.mark.parametrize("verdict", ["pass", "fail"])
def test_the_checklist_names_a_goal_that_is_not_met(results, verdict):
    results.verdicts["goal"] = verdict
    items = " ".join(checklist(Edition.of(results, "en")))
    assert ("is not expected to be met" in items) == (verdict == "fail")


@pytest.mark.parametrize(("rho", "word"), [(0.3, "overestimated"), (-0.3, "underestimated")])
def test_the_sign_of_mohn_rho_says_which_way_the_estimates_lean(results, rho, word):
    results.values["mohn_rho.ssb"] = rho
    results.verdicts["mohn_rho.ssb.acceptable"] = "fail"
    assert f"tends to be {word}" in cautions(Edition.of(results, "en"))[0]


def test_a_reversal_against_a_target_that_is_sbmsy_is_named_once(results):
    for name in ("biomass_vs_target", "biomass_vs_msy", "biomass_vs_limit", "f_vs_fmsy"):
        results.verdicts[name] = "above"
        results.verdicts[f"recomputed.{name}"] = "below"
    results.verdicts["recomputed.biomass_vs_limit"] = "above"
    assert reversals(Edition.of(results, "en"), "recomputed") == ["biomass_vs_target", "f_vs_fmsy"]


def test_only_the_years_from_the_first_provisional_one_to_the_last_of_the_data_are_provisional(results):
    results.years.update(provisional=2023, last=2024)
    edition = Edition.of(results, "en")
    assert [year for year in range(2020, 2028) if edition.is_provisional(year)] == [2023, 2024]


@pytest.mark.parametrize(("kind", "label"), [("vpa", "SB/SBmsy"), ("production", "B/Bmsy")])
def test_the_ratio_to_the_msy_level_is_named_for_what_the_model_measures(kind, label):
    assert Edition.of(stored(RELEASE, kind), "en").label("biomass_over_msy") == label


def test_the_symbols_of_a_target_at_msy(results):
    edition = Edition.of(results, "en")
    assert [edition.symbol(name) for name in ("target", "ftarget", "limit")] == ["SBmsy", "Fmsy", "SB0.6msy"]


@pytest.mark.parametrize("interim", [False, True])
def test_only_an_interim_target_is_labelled_so(results, interim):
    results.provenance["settings"]["reference_points"]["interim"] = interim
    edition = Edition.of(results, "en")
    assert ("interim" in edition.label("target").lower()) == interim
    assert "interim" not in edition.label("limit").lower()


def test_a_range_that_is_small_for_its_unit_keeps_two_figures():
    assert mass_scale(Locale("en"), 24_000).span(42, 87) == "42–87 t"


def test_a_ratio_is_labelled_over_and_a_verdict_against(results):
    catalogue = Catalogue(Edition.of(results, "en"))
    assert " over " in catalogue.label("limit_over_biomass_msy")
    assert " against " in catalogue.label("current_f_vs_fmax")


@pytest.mark.parametrize(("catch", "shown"), [(4818, "4,818 t"), (812_345, "812 thousand tonnes")])
def test_a_small_catch_is_shown_to_the_tonne_and_a_large_one_is_not(results, catch, shown):
    results.series["catch"][:] = catch
    assert Edition.of(results, "en").show("catch") == shown


@pytest.mark.parametrize(("value", "decimals"), [(1234, -1), (0.01234, 4), (9.994, 2), (9.996, 1), (0, 0)])
def test_three_figures_are_counted_after_rounding(value, decimals):
    assert decimals_for(value, 3) == decimals


@pytest.mark.parametrize(("value", "text"), [(0, "0"), (12.345, "12.3"), (0.0012345, "0.00123"), (1.235e-7, "1.24E−7")])
def test_significant_figures(value, text):
    assert Locale("en").significant(value) == text


def test_a_projections_years_are_told_in_stretches_up_to_the_last():
    settings = Projection(beta=0.8, catch_by_year={2026: 500}, beta_by_year={2027: 1.0, 2028: 1.0})
    assert stretches(settings, 2025, 2035) == [
        Stretch(2025, 2025, catch=None, beta=None, limit=None),
        Stretch(2026, 2026, catch=500, beta=None, limit=None),
        Stretch(2027, 2028, catch=None, beta=1.0, limit=None),
        Stretch(2029, 2035, catch=None, beta=0.8, limit=None),
    ]
