"""The cohort analyses of the major stocks, against what frasyr returns."""

import shutil

import numpy as np
import pandas as pd
import pytest

import reportgen
from reportgen.engines.vpa import refits
from reportgen.language.cautions import cautions
from reportgen.language.edition import Edition
from reportgen.language.settings import changes_in_words, phrases
from reportgen.stock.schema.vpa import VpaIndex
from reportgen.stock.schema.vpa_model import Penalty, Selectivity, VpaModel
from tests.support import (
    ADVICE,
    INDEX,
    PUBLISHED,
    append,
    copy_example,
    edit,
    maaji_stock,
    published,
    reads_in_both_languages,
    simulate,
    write_small_stock,
)


def assert_as_frasyr(results, case, thousands=1):
    for name, table, factor in (("numbers_at_age", "numbers", thousands), ("f_at_age", "f", 1)):
        expected = published(f"{case}_{table}").loc[results.tables[name].index]
        np.testing.assert_allclose(results.tables[name], expected * factor, rtol=1e-3)


@pytest.fixture
def masaba(tmp_path):
    folder = copy_example("masaba", tmp_path / "masaba")
    settings = (folder / "stock.toml").read_text(encoding="utf-8")
    (folder / "stock.toml").write_text(settings.partition("[recruitment")[0], encoding="utf-8")
    return folder


def test_chub_mackerel_by_ridge_and_by_selectivity(masaba):
    results = reportgen.assess(masaba, quick=True)
    assert_as_frasyr(results, "masaba/frasyr_ridge", 1000)
    assert results.values["objective"] == pytest.approx(7.202222, rel=1e-6)
    assert [results.values[f"index.{name}.sigma"] for name in ("recruits2", "ssb1")] == pytest.approx(
        [1.0337, 0.6167], 1e-3
    )
    assert results.years["last"] == 2017 and results.series["index.ssb1.fitted"].index[-1] == 2018
    expected = published("masaba/frasyr_selectivity_numbers")["0"].dropna()
    np.testing.assert_allclose(results.series["alternative.selectivity.recruitment"], 1000 * expected, rtol=1e-3)
    assert results.latest("alternative.selectivity.ssb") == pytest.approx(5_202_247, rel=1e-4)
    edit(masaba / "stock.toml", 'id = "ssb1"', 'id = "ssb1"\nfit = false')
    assert reportgen.assess(masaba, quick=True).latest("ssb") == pytest.approx(results.latest("without.ssb1.ssb"))


@pytest.mark.parametrize(("factors", "outside"), [((0.5, 2), False), ((2, 3), True)])
def test_an_estimate_outside_its_bootstrap_interval_is_a_caution(masaba, monkeypatch, factors, outside):
    monkeypatch.setattr(refits, "interval", lambda draws: np.outer(factors, [1_452_750] * len(draws)))
    found = cautions(Edition.of(reportgen.assess(masaba, quick=True, cache=False), "en"))
    assert ("the estimate lies outside its bootstrap interval" in found) == outside


def test_every_setting_of_the_fit_has_words_for_an_alternative_run():
    worded = {key.partition("=")[0] for key in phrases()}
    sections = {"": VpaModel, "selectivity.": Selectivity, "penalty.": Penalty, "index.": VpaIndex}
    keys = {prefix + key for prefix, section in sections.items() for key in section.model_fields}
    not_of_the_fit = "retrospective_years m_sensitivity_percent bootstrap leave_one_out alternative"
    of_reading = "id name unit nominal_column logbook hauls"
    assert keys - worded == {*not_of_the_fit.split(), *(f"index.{key}" for key in of_reading.split())}


def test_changed_settings_are_put_into_words(masaba):
    edition = Edition.of(reportgen.assess(masaba, quick=True), "en")
    data = {"natural_mortality": [0.5, 0.4], "weight_at_age": {"file": "w.csv"}, "index": {"ssb1": False}}
    model = {"penalty": {"weight": "search", "eta_ages": [0, 1]}, "selectivity": {"years": [2012, 2015]}}
    assert changes_in_words(edition, {"data": data, "model": model}) == [
        "λ chosen by Mohn's ρ",
        "η on age 0–1",
        "the last year's selectivity from 2012–2015",
        "M = 0.5, 0.4",
        "other weights at age",
        "spawning index 1 left out",
    ]


def test_walleye_pollock():
    results = reportgen.assess("suketoudara", quick=True)
    assert_as_frasyr(results, "suketoudara/frasyr_tuned")
    assert results.values["objective"] == pytest.approx(0.4241816, rel=1e-6)


def test_a_plus_group_that_changes(tmp_path):
    folder = copy_example("suketoudara", tmp_path / "stock")
    shutil.copy(
        PUBLISHED / "suketoudara/catch_at_age_changing_plus_group_thousands.csv",
        folder / "data/catch_at_age_thousands.csv",
    )
    head = (folder / "stock.toml").read_text(encoding="utf-8").partition("natural_mortality")[0]
    (folder / "stock.toml").write_text(
        head + 'natural_mortality = 0.25\n[model]\nkind = "vpa"\n' + ADVICE, encoding="utf-8"
    )
    results = reportgen.assess(folder)
    assert_as_frasyr(results, "suketoudara/frasyr_changing_plus_group")
    assert (
        "age 9 in 1980–1989, age 10 in 1990–2004 and age 9 in 2005–2011" in reads_in_both_languages(folder, results)[1]
    )


def test_jack_mackerel_with_its_given_recruits(tmp_path):
    results = reportgen.assess(maaji_stock(tmp_path))
    assert_as_frasyr(results, "maaji/frasyr_untuned", 1000)
    assert results.latest("ssb") == pytest.approx(21_428, abs=1)


def test_the_search_finds_the_least_bias_that_a_plain_retrospective_confirms(masaba):
    edit(masaba / "stock.toml", "weight = 0.9", 'weight = "search"\nleast_bias_in = "ssb"')
    results = reportgen.assess(masaba, quick=True)
    tried = results.tables["penalty.search"]
    assert len(tried) > 15 and abs(results.values["penalty.rho"]) == tried.rho.abs().min()
    assert results.values["mohn_rho.ssb"] == pytest.approx(results.values["penalty.rho"], abs=1e-4)
    assert "0.01 刻み" in reads_in_both_languages(masaba, results)[0]
    assert reportgen.draw_figures(masaba, masaba / "out", only="penalty_search", quick=True).files


def test_next_year_and_explain_keep_the_year_of_zeros_apart(masaba, tmp_path):
    rolled = reportgen.next_year(masaba, tmp_path / "next")
    assert any("in place of its zeros" in line for line in rolled.review)
    for name in ("catch_at_age_millions", "weight_at_age_g", "maturity_at_age"):
        table = pd.read_csv(rolled.folder / f"data/{name}.csv", index_col=0)
        table.loc[2019] = table.loc[2018]
        table.loc[2018] = table.loc[2017] if name.startswith("catch") else table.loc[2018]
        table.to_csv(rolled.folder / f"data/{name}.csv")
    edit(rolled.folder / "data/indices.csv", "2018,,,", "2019,,,130,620\n2018,400,90,")
    steps = reportgen.diff(rolled.folder / "history/2018.json", rolled.folder, explain=True).explanation.steps
    assert {step.causes for step in steps} == {("new years",)} and steps[0].parts[0].added == (2018,)


TRUTH = simulate()
SELECTED = TRUTH.f / TRUTH.f.max(axis=1, keepdims=True)


@pytest.mark.parametrize(
    ("index", "settings", "model", "words"),
    [
        (
            TRUTH.numbers * np.exp(-0.25 * (TRUTH.m + TRUTH.f)),
            'measures = "numbers"\nelapsed = 0.25',
            "",
            "after 25% of the year",
        ),
        (
            TRUTH.numbers * TRUTH.weight * SELECTED,
            "by_selectivity = true",
            'selectivity = { scale = "highest", average = "selectivity" }',
            "weighted by that year",
        ),
        (
            TRUTH.numbers * TRUTH.weight * [0, 0, 0, 1, 1],
            'measures = "ssb"\nmaturity = [0, 0, 0, 1, 1]',
            'selectivity = { scale = "sum", average = "selectivity" }',
            "that year's sum",
        ),
        (TRUTH.numbers * TRUTH.weight * 0.5, "q = 0.5", "selectivity.years = [2015, 2018]", "over 2015–2018"),
        (TRUTH.numbers * TRUTH.weight, "", f"selectivity.at_age = {SELECTED[0].tolist()}", "from the youngest age up"),
        (
            TRUTH.numbers * TRUTH.weight,
            "",
            'terminal_f = "each_age"\npenalty = { weight = 0.5, on = "selectivity_change" }',
            "departure of selectivity",
        ),
    ],
)
def test_each_option_recovers_the_truth_and_reaches_the_methods(tmp_path, index, settings, model, words):
    folder = write_small_stock(tmp_path, extra=f"{model}\n{INDEX}{settings}\n")
    pd.Series(index.sum(axis=1), pd.Index(range(2000, 2025), name="year")).to_csv(folder / "data/index.csv")
    results = reportgen.assess(folder, quick=True)
    np.testing.assert_allclose(results.tables["numbers_at_age"], TRUTH.numbers, rtol=1e-3)
    assert abs(results.values["mohn_rho.ssb"]) < 1e-3 and "bootstrap_replicates" in results
    assert words in reads_in_both_languages(folder, results)[1]


@pytest.mark.parametrize("terminal_f", ['"oldest"', '"each_age"\npenalty = { weight = 0.999999, on = "f_change" }'])
def test_younger_ages_can_be_held_to_their_recent_mean(tmp_path, terminal_f):
    folder = write_small_stock(tmp_path, extra=f"terminal_f = {terminal_f}\n{INDEX}")
    results = reportgen.assess(folder, quick=True)
    f = results.tables["f_at_age"].to_numpy()
    np.testing.assert_allclose(f[-1, :-1], f[-4:-1, :-1].mean(axis=0), rtol=1e-2)
    reads_in_both_languages(folder, results)


def test_an_index_in_the_year_after_is_fitted_only_when_asked(tmp_path):
    folder, truth = write_small_stock(tmp_path, extra=INDEX + "ages = [1, 4]\n"), simulate()
    pd.Series((truth.numbers * truth.weight)[:, 1:].sum(axis=1), pd.Index(range(2000, 2025), name="year")).to_csv(
        folder / "data/index.csv"
    )
    pd.read_csv(folder / "data/caa.csv", index_col=0).iloc[:, :-1].to_csv(folder / "data/caa.csv")
    assert any("year_after = true" in warning for warning in reportgen.assess(folder, quick=True).warnings)
    edit(folder / "stock.toml", 'kind = "vpa"', 'kind = "vpa"\nyear_after = true')
    results = reportgen.assess(folder, quick=True)
    assert results.series["index.survey.residual"][2024] == pytest.approx(0, abs=1e-5)
    assert results.values["year_after.ssb"] == pytest.approx(
        (truth.numbers * truth.weight * truth.maturity)[-1].sum(), 1e-4
    )


def test_a_stock_of_two_ages(tmp_path):
    folder = write_small_stock(tmp_path, extra=INDEX + ADVICE, ages=2, alpha=0.3)
    edit(folder / "stock.toml", "[reference_points]", '[reference_points]\nlimit = "lowest"')
    results = reportgen.assess(folder)
    np.testing.assert_allclose(
        results.tables["numbers_at_age"][:10], simulate(ages=2, alpha=0.3).numbers[:10], rtol=1e-2
    )
    assert results.values["abc"] > 0
    reads_in_both_languages(folder, results)


def test_given_results_are_not_fitted_and_give_the_same_advice(tmp_path):
    folder = write_small_stock(tmp_path, extra=INDEX + ADVICE)
    fitted = reportgen.assess(folder)
    fitted.tables["numbers_at_age"].round(1).to_csv(folder / "data/naa.csv")
    fitted.tables["f_at_age"].round(3).to_csv(folder / "data/faa.csv")
    append(
        folder / "stock.toml",
        '[model.given]\nnumbers_at_age = "data/naa.csv"\nf_at_age = "data/faa.csv"\nsource = "the SAM run"\n',
    )
    given = reportgen.assess(folder)
    assert given.values["abc"] == pytest.approx(fitted.values["abc"], rel=0.01) and not given.warnings
    assert "mohn_rho.ssb" not in given and "index.survey.fitted" not in given
    assert all("the SAM run" in text for text in reads_in_both_languages(folder, given))
    assert reportgen.diff(fitted, given, explain=True).explanation.steps[-1].causes == ("[model]",)
    table = fitted.tables["numbers_at_age"]
    table.loc[2010, "2"] *= 1.05
    table.round(1).to_csv(folder / "data/naa.csv")
    assert "in 1 cell(s), most at age 2 in 2010" in "".join(w.message for w in reportgen.check(folder).warnings)


@pytest.mark.parametrize(
    ("added", "expected"),
    [
        ("recruits.by_year = { 2024 = 1 }", "too small for its cohort's catch"),
        ("recruits.by_year = { 2030 = 1 }", "model.recruits: These years are not in the data"),
        ("selectivity.years = [2022, 2024]", "Use 2000 to 2023"),
        ("penalty.weight = 0.5", "needs an index to fit"),
        (
            '[[model.alternative]]\nid = "a"\nmodel.terminal_yaers = 2',
            'alternative "a", model.terminal_yaers is not valid',
        ),
    ],
)
def test_faulty_settings_are_named(small, added, expected):
    append(small / "stock.toml", added + "\n")
    with pytest.raises(reportgen.UserError, match=expected):
        reportgen.assess(small)
