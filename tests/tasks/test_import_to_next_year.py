"""What a scientist meets between an import and the next assessment. All data here are made up."""

from math import exp
from statistics import NormalDist

import pytest

import reportgen
from reportgen.compare.changes import compare
from reportgen.stock.printed.advice_kind import find_evidence
from reportgen.stock.printed.values import find_levels
from reportgen.stock.reading.pages import Page
from tests import official
from tests.tasks.test_import_type_2 import BY_MSY, CATCH, INDEX, MODEL, report, said
from tests.tasks.test_importing import imported, write

RULE = "2 系の漁獲管理規則案では、目標水準は 80%、限界水準は 56%とする。"


def advised(last_index):
    index = [*INDEX[:-1], last_index]
    level = NormalDist.from_samples(index).cdf(last_index)
    return exp(0.5 * (level - 0.8)) * sum(CATCH[-5:]) / 5


@pytest.mark.parametrize(("unrounded", "differs"), [(1.144, False), (1.136, False), (1.15, True)])
def test_a_catch_that_the_rounding_of_the_index_explains_is_no_difference(tmp_path, unrounded, differs):
    folder, _ = report(tmp_path, RULE, f"2026 年の算定漁獲量は {advised(unrounded):.0f} トンとなる。")
    printed = reportgen.read_results(folder / "history/2025.json")
    own = reportgen.assess(folder)
    assert abs(printed.values["abc"] - own.values["abc"]) > 1
    assert compare(printed, own).different == differs


@pytest.mark.parametrize(
    ("sentence", "is_modelled"),
    [
        ("余剰生産モデルで求めた資源量の相対値を資源量指標値とする。", True),
        ("資源量指標値には、プロダクションモデルから得た相対値を使う。", True),
        ("資源量指標値の相対値に余剰生産モデルを当てはめた。", False),
    ],
)
def test_an_index_from_a_model_is_told_from_one_that_a_model_is_fitted_to(sentence, is_modelled):
    assert find_evidence(said(sentence)).index_is_modelled == is_modelled


def test_the_user_is_told_to_replace_an_index_from_a_model(tmp_path):
    folder, notes = report(tmp_path, RULE, "余剰生産モデルで求めた資源量の相対値を資源量指標値とする。")
    assert "adding one row is not enough" in notes
    assert "adding one row is not enough" in (folder / "stock.toml").read_text(encoding="utf-8")


def test_every_scenario_is_a_candidate_for_the_abc_however_its_row_wraps():
    rows = [
        {0: "漁獲シナリオ", 1: "F", 2: "2026年ABC（トン）"},
        {0: "現状の", 1: "0.4", 2: "940"},
        {0: "漁獲圧", 1: "(1.0F)"},
        {0: "親魚量の", 1: "0.5", 2: "1,120"},
        {0: "表 2. 別の表"},
        {0: "網数", 2: "77"},
    ]
    page = Page("", dict(enumerate(rows, 1)), headings_spread=True)
    assert [value.value for value in find_levels([page])] == [940, 1120]


def test_a_production_report_gives_its_known_catches_and_the_indices_that_can_be_fitted(tmp_path):
    headings = [
        "沖底 漁獲量 (トン)",
        "総計 漁獲量 (トン)",
        "有漁CPUE (kg/網) *",
        "標準化CPUE (kg/網) *",
        "残存資源量 (トン) **",
    ]
    rows = [["年", *headings]]
    for year, catch, index in zip(official.YEARS, CATCH, INDEX, strict=True):
        total = 0 if year == official.YEARS[0] else catch + 300
        rows.append([str(value) for value in (year, catch, total, year % 7 + 1, index, round(4000 * index) + year)])
    summary = [["年", "資源量（トン）"], *([str(year), f"{year * 2:,} (3,100～5,900)"] for year in range(2020, 2025))]
    tables = {"表 1. 漁獲動向": rows, "表 2. 資源量": summary, f"{MODEL}{BY_MSY}": [["", ""]]}
    tables["表 3. パラメータの推定値"] = [
        ["モデル", "Model 1"],
        ["事前分布の設定", "広い"],
        ["r", "0.4"],
        ["K", "9000"],
    ]
    folder, notes = imported(write(tmp_path, "docx", tables))
    assert "It holds settings. Enter them in stock.toml, at model.variant.priors." in notes
    data = reportgen.load(folder).definition.data
    assert [index.name.ja for index in data.index] == ["標準化CPUE (kg/網)", "残存資源量"]
    assert not data.closed_years
    assert "taken as not known" in notes
    assert "have a note" not in notes
