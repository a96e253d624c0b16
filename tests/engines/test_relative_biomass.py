"""The type 2 rule on a production model's relative biomass, against the round herring's official report."""

import numpy as np
import pandas as pd
import pytest

import reportgen
from reportgen.errors import UserError
from reportgen.language.edition import Edition
from reportgen.language.headline import headline, overview
from reportgen.stock.definition import validate_definition
from tests.support import PUBLISHED, append, copy_example, edit

VARIANTS = ("m2", "m3", "np05_r1")
RULE = "[model.index_rule]\n"


@pytest.fixture(scope="module")
def urume():
    return reportgen.assess("urume")


def small_copy(folder):
    """The example with one variant and no retrospective, which fits in a moment."""
    path = copy_example("urume", folder) / "stock.toml"
    text = path.read_text(encoding="utf-8")
    second_variant = text.index('[[model.variant]]\nid = "m3"')
    path.write_text(text[:second_variant] + text[text.index("[report]") :], encoding="utf-8")
    edit(path, "catch_sd = 0.01", "retrospective_years = 0")
    return folder


@pytest.mark.slow
@pytest.mark.xdist_group("urume")
class TestAgainstTheOfficialReport:
    def test_the_index_is_within_a_hundredth_in_every_year(self, urume):
        printed = pd.read_csv(PUBLISHED / "urume/relative_biomass.csv", index_col=0).value
        index = urume.series["index.relative_biomass"]
        assert index.index.tolist() == printed.index.tolist()
        assert index.to_numpy() == pytest.approx(printed.to_numpy(), abs=0.01)

    def test_the_catch_of_each_rule_is_within_one_percent(self, urume):
        assert urume.values["abc"] == pytest.approx(22141, rel=0.01)
        assert urume.values["second_rule.abc"] == pytest.approx(23328, rel=0.01)
        assert urume.latest("index_level") == pytest.approx(43.8, abs=0.5)
        assert urume.verdicts["biomass_vs_limit"] == "below"
        assert urume.verdicts["trend"] == "decreasing"

    @pytest.mark.parametrize(
        ("variant", "r", "capacity", "n"),
        [("m2", 0.53, 377_000, 4.49), ("m3", 0.28, 451_000, 2.56), ("np05_r1", 0.26, 389_000, 2.00)],
    )
    def test_each_variant_has_its_printed_parameters(self, urume, variant, r, capacity, n):
        assert urume.values[f"{variant}.r"] == pytest.approx(r, abs=0.01)
        assert urume.values[f"{variant}.K"] == pytest.approx(capacity, rel=0.02)
        assert urume.values[f"{variant}.n"] == pytest.approx(n, rel=0.02)

    @pytest.mark.parametrize(
        ("variant", "biomass", "f"), [("m2", 0.85, 1.16), ("m3", 0.87, 1.16), ("np05_r1", 1.04, 1.02)]
    )
    def test_the_ratios_that_are_printed_without_a_year_are_those_of_2020(self, urume, variant, biomass, f):
        assert urume.series[f"{variant}.biomass_over_msy"][2020] == pytest.approx(biomass, rel=0.02)
        assert urume.series[f"{variant}.f_over_fmsy"][2020] == pytest.approx(f, rel=0.02)

    def test_the_index_is_the_mean_of_each_biomass_over_its_own_mean(self, urume):
        biomass = [urume.series[f"{variant}.biomass"] for variant in VARIANTS]
        expected = np.mean([series / series.mean() for series in biomass], axis=0)
        assert urume.series["index.relative_biomass"].to_numpy() == pytest.approx(expected)

    def test_only_the_variants_have_an_msy_and_a_place_on_the_kobe_plot(self, urume):
        for name in ("msy", "biomass", "biomass_over_msy", "f_over_fmsy", "kobe_region", "mohn_rho.biomass"):
            assert name not in urume
            assert all(f"{variant}.{name}" in urume for variant in VARIANTS)
        assert not {"f_vs_fmsy", "biomass_vs_msy"} & set(urume.verdicts)
        assert not urume.warnings

    def test_the_catch_is_shown_from_before_it_is_fitted(self, urume):
        assert urume.series["catch"].index[0] == urume.years["first"] == 1968
        assert urume.series["m2.biomass"].index[0] == urume.years["first_fitted"] == 1979

    def test_the_headline_and_the_list_of_stocks_give_the_rule_and_no_pressure(self, urume):
        edition = Edition.of(urume, "en")
        rows = dict(headline(edition))
        assert rows["The same by the second rule"] == edition.show("second_rule.abc")
        assert not any("MSY" in label or "Fmsy" in label for label in rows)
        assert overview(edition)[2] == f"Below (stock level {edition.show('index_level')})"


@pytest.mark.slow
def test_the_yearly_cycle(tmp_path):
    this_year = small_copy(tmp_path / "this")
    rolled = reportgen.next_year(this_year, tmp_path / "next")
    assert "index.surviving" not in rolled.rows["data/indices.csv"]
    append(rolled.folder / "data/catch_t.csv", "2025,15000,4000,900,100,20000\n")
    append(rolled.folder / "data/indices.csv", "2025,0.3,0.6,1.0,0.7,0.5,\n")
    edit(rolled.folder / "stock.toml", "target = 0.8", "target = 0.8\nbeta = 0.5")
    comparison = reportgen.diff(this_year, rolled.folder, explain=True)
    *_, new_years, settings = comparison.explanation.steps
    assert (new_years.causes, settings.causes) == (("new years",), ("[model]",))
    assert settings.value == pytest.approx(new_years.value / 2)
    assert "second_rule.abc" in [change.name for change in comparison.headline]
    assert comparison.new.values["history.previous.abc"] == comparison.old.values["abc"]
    assert comparison.new.values["history.previous.target"] == 80


@pytest.mark.slow
def test_a_target_in_tonnes_is_not_set_against_one_that_is_a_level(tmp_path):
    by_index = small_copy(tmp_path / "index")
    before = reportgen.Results("urume", 2024, {"first": 2022, "last": 2023})
    before.add_series("biomass", "t", [2022, 2023], [180_000, 175_000])
    before.add_value("target", "t", 220_000)
    (by_index / "history").mkdir()
    (by_index / "history/2024.json").write_bytes(before.to_json())
    after = reportgen.assess(by_index)
    assert "history.previous.target" not in after
    assert np.isnan(after.tables["history.advice"].loc[2024, "target"])
    comparison = reportgen.diff(by_index / "history/2024.json", by_index)
    assert "target" not in [change.name for change in comparison.headline + comparison.values]


@pytest.mark.slow
def test_alternatives_are_compared_by_their_level(tmp_path):
    folder = small_copy(tmp_path / "stock")
    edit(folder / "stock.toml", "target = 0.8", "target = 0.7")
    append(folder / "stock.toml", '[[model.alternative]]\nid = "no_eggs"\ndata.index.egg = false\n')
    append(folder / "stock.toml", '[[model.alternative]]\nid = "eggs_alone"\nmodel.kind = "index"\n')
    results = reportgen.assess(folder)
    levels = results.tables["alternatives"]["index_level"]
    assert levels["alternative.eggs_alone"] < levels["base"] < levels["alternative.no_eggs"]
    assert results.values["alternative.eggs_alone.target"] == pytest.approx(70)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("[report]\n", "[mse]\ndraws = 5\n[report]\n", "[mse] has no use"),
        ("[report]\n", "[reference_points]\nbeta = 0.8\n[report]\n", "[reference_points] has no use"),
        ("[report]\n", "[projection]\nbeta = 0.8\n[report]\n", "[projection] has no use"),
        ("[report]\n", '[report]\ndocuments = ["reference-points"]\n', "an assessment only"),
        ('advise_by = "index"', "", 'needs advise_by = "index"'),
        ("catch_sd = 0.01", 'combine = "draws"', "the mean of the variants"),
        ('id = "m3"', 'id = "past"', "an id of its own"),
        ("[model]\n", '[[data.index]]\nid = "relative_biomass"\nfile = "x.csv"\n[model]\n', "Give yours another"),
        (RULE, RULE + "reference_years = [1970, 1981]\n", "This leaves 3 years"),
        (RULE, RULE + "second_rule.cap_precent = 30\n", "cap_percent"),
        ("first_year = 1979", "first_year = 2020", "model.first_year"),
        ("past_from = 1990", "past_from = 2030", "the data end in 2024"),
    ],
)
def test_a_setting_that_makes_no_sense_is_refused_with_its_cure(tmp_path, old, new, said):
    folder = copy_example("urume", tmp_path / "stock")
    edit(folder / "stock.toml", old, new)
    with pytest.raises(UserError) as refusal:
        reportgen.assess(folder)
    assert said in str(refusal.value)


def test_a_recent_catch_that_the_model_could_do_without_is_needed_by_the_rule(tmp_path):
    folder = copy_example("urume", tmp_path / "stock")
    edit(folder / "data/catch_t.csv", ",21960", ",")
    assert "There is no catch for 2022." in [problem.message for problem in reportgen.check(folder).errors]


def test_an_alternative_cannot_advise_by_biomass(tmp_path):
    folder = copy_example("urume", tmp_path / "stock")
    changes = 'model.advise_by = "biomass"\nmodel.index_rule = false\n'
    append(folder / "stock.toml", f'[[model.alternative]]\nid = "tonnes"\n{changes}')
    (problem,) = reportgen.check(folder).errors
    assert "share no measure" in problem.message


@pytest.mark.parametrize("rule", ["", "second_rule = false\n", "second_rule.cap_percent = false\n"])
def test_the_settings_that_results_store_are_read_back_the_same(tmp_path, rule):
    folder = copy_example("urume", tmp_path / "stock")
    edit(folder / "stock.toml", RULE, RULE + rule)
    definition = reportgen.load(folder).definition
    stored = definition.model_dump(mode="json")
    assert validate_definition(stored, folder).model_dump(mode="json") == stored
    assert bool(definition.index_rule.second_rule) == (rule != "second_rule = false\n")
