"""A report without catch at age comes in by the way in which it gives its advice. All data here are made up."""

from math import exp
from statistics import NormalDist

import pytest

import reportgen
from reportgen.stock.printed.advice_kind import Advice, find_evidence
from reportgen.stock.printed.index_rule import find_advice
from reportgen.stock.printed.ledger import Ledger
from reportgen.stock.printed.report import Report
from reportgen.stock.printed.values import find_title
from reportgen.stock.printed.wording import sentences_of
from reportgen.stock.reading.pages import Page
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.pdf_byline import add_byline
from tests import official
from tests.tasks.test_importing import imported, write

MODEL = "指標値は余剰生産モデルから得た。"
BY_MSY = "資源量は Bmsy を上回る。"
INDEX = [0.61, 0.75, 0.9, 1.24, 1.4, 1.31, 1.02, 0.88, 0.7, 0.95, 1.1, 1.14]
CATCH = [900 + step * step for step in range(len(INDEX))]


def said(*lines):
    return sentences_of([Page("", {row: {0: line} for row, line in enumerate(lines)})])


@pytest.mark.parametrize(
    ("lines", "ways"),
    [
        ([MODEL], []),
        ([MODEL, "2 系資源の漁獲管", "理規則を使う。"], [Advice.TYPE_2]),
        ([MODEL, "累積正規分布で目標水準と比べた。", "補足資料 4 モデル", BY_MSY], [Advice.TYPE_2]),
        ([MODEL, BY_MSY], [Advice.PRODUCTION]),
        ([MODEL, BY_MSY, "昨年度までは 2 系の漁獲管理規則を使った。"], [Advice.PRODUCTION]),
        ([MODEL, BY_MSY, "2 系の漁獲管理規則も試した。"], [Advice.PRODUCTION, Advice.TYPE_2]),
        (["3 系の漁獲管理規則を使う。"], [Advice.TYPE_3]),
    ],
)
def test_the_kind_follows_the_advice_and_not_a_mention(lines, ways):
    assert find_evidence(said(*lines)).ways == ways


def test_two_rules_are_kept_apart_and_the_stocks_own_target_comes_before_the_usual_one():
    advice = find_advice(
        said(
            "目標管理基準値（目標水準）は資源水準 91%と定められた。2026 年の ABC は 1.2 千トンとなる。",
            "補足資料 3 変動緩和措置",
            "δ1、δ2、δ3 は 0.2、0.7、0.3 とし、漁獲量の±30%に収める。2026 年の算定漁獲量は 1,310 トン。",
            "補足資料 4 規則",
            "普通は BT は 80%で、δ₁=0.5、δ₂=0.4、δ₃=0.4 である。",
        ),
        2026,
    )
    assert (advice.target.value, advice.limit, advice.status) == (91, None, "adopted")
    assert (advice.first.deltas, advice.first.cap_percent, advice.first.catch) == ((0.5, 0.4, 0.4), None, (1200, 50))
    assert (advice.second.deltas, advice.second.cap_percent, advice.second.catch.value) == ((0.2, 0.7, 0.3), 30, 1310)


def test_a_setting_that_is_stated_in_two_ways_is_not_read():
    assert find_advice(said("目標水準は 80%とする。", "目標水準は 70%とする。"), 2026).target is None


def test_the_catch_is_read_from_the_last_row_of_a_table():
    rows = [["年", "漁獲量（千トン）"], ["2024", "3.1"], ["平均", "3.0"], ["算定漁獲量", "2026", "2.5"], ["7 章"]]
    sentences = sentences_of([Page("", {number: dict(enumerate(row)) for number, row in enumerate(rows)})])
    assert find_advice(sentences, 2026).first.catch == (2500, 50)


def report(tmp_path, *sentences):
    rows = [["年", "漁獲量（トン）", "宮崎県 CPUE", "資源量指標値"]]
    for year, catch, index in zip(official.YEARS, CATCH, INDEX, strict=True):
        rows.append([str(year), str(catch), f"{year % 7 + 1}.0", f"{index:.2f}"])
    words = {sentence: [["", ""]] for sentence in sentences}
    return imported(write(tmp_path, "docx", {"表 1. 漁獲量と指標値": rows} | words))


def test_a_type_2_report_gives_its_printed_catch_and_keeps_it_in_the_history(tmp_path):
    level = NormalDist.from_samples(INDEX).cdf(INDEX[-1])
    multiplier = exp(0.6 * (level - 0.75))  # above the limit, k is δ1
    catch = multiplier * sum(CATCH[-3:]) / 3
    folder, notes = report(
        tmp_path,
        f"{MODEL}2 系の漁獲管理規則案では、目標水準は 75%、限界水準は 45%、δ1、δ2、δ3 は 0.6、0.4、0.4 とする。",
        f"今は {100 * level:.1f}%水準にある。漁獲量を増減させる係数は {multiplier:.3f} になる。",
        f"直近 3 年の平均漁獲量から、2026 年の算定漁獲量は {catch:.0f} トンとなる。",
    )
    definition = reportgen.load(folder).definition
    assert [index.name.en for index in definition.data.index] == ["abundance index", "CPUE in Miyazaki"]
    assert (definition.model.target, definition.model.limit_share, definition.model.catch_years) == (0.75, 0.6, 3)
    assert reportgen.assess(folder).values["abc"] == pytest.approx(catch)
    assert "model.beta" in notes and "model.kind" not in notes and "failed" not in notes
    printed = reportgen.read_results(folder / "history/2025.json")
    assert (printed.values["abc"], printed.values["multiplier"]) == (round(catch), round(multiplier, 3))
    assert printed.series["index_level"][2024] == round(100 * level, 1)


def test_a_printed_catch_that_the_rule_cannot_give_fails_a_check(tmp_path):
    _, notes = report(tmp_path, "2 系の漁獲管理規則により、2026 年の算定漁獲量は 500 トンとなる。")
    assert "and the report 500 t. Check" in notes and "model.deltas" in notes


def test_a_pdf_gives_its_authors_in_both_languages():
    lines = [
        official.TITLE,
        "試験機構",
        "試験研究所（模擬太郎・",
        "見本花子）",
        "参画機関：甲県水産試",
        "験場、乙大学",
        "要 約",
    ]
    lines += [
        "English title (authors)",
        "A trial (fiscal year 2025).",
        "(Taro Mogi,",
        "Hanako Mihon)",
        "1. データセット",
    ]
    pages = [Page("", {row: {0: line} for row, line in enumerate(lines)})]
    draft = Draft.of("last.pdf", "stock", 2025)
    add_byline(draft, Report(pages, [], find_title(pages), Ledger(pages, [])))
    assert draft.get("report", "authors")[1] == {"ja": "見本花子", "en": "Hanako Mihon"}
    assert draft.get("report", "participants") == ["甲県水産試験場", "乙大学"]


def test_the_parts_beside_the_total_catch_come_in(tmp_path):
    rows = [["年", *["漁獲量（トン）"] * 3, "資源量指標値"], ["", "太平洋南区", "瀬戸内海区", "合計", ""]]
    for year, catch, index in zip(official.YEARS, CATCH, INDEX, strict=True):
        rows.append([str(year), str(catch - year + 2000), str(year - 2000), str(catch), str(index)])
    folder, _ = imported(write(tmp_path, "xlsx", {"表 1. 漁獲量と指標値": rows}))
    labels = reportgen.load(folder).definition.data.catch_by_fishery.labels
    assert [label.en for label in labels.values()] == ["Southern Pacific", "Seto Inland Sea"]
