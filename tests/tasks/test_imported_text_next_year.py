"""A copied text must not pass off last year's words, pictures or settings as this year's. The report is made up."""

import io

import docx
import pytest
from PIL import Image

from reportgen.document.proofreading.dated_words import dated_words
from reportgen.tasks.importing.sources import import_sources
from reportgen.tasks.importing.text import dating
from tests import official
from tests.tasks.test_importing_text import add_lines, add_table, saved


def add_figure(document, caption):
    picture = io.BytesIO()
    Image.new("RGB", (40, 30), "blue").save(picture, "png")
    document.add_picture(picture)
    add_lines(document, caption)


@pytest.fixture(scope="module")
def draft(tmp_path_factory):
    document = docx.Document()
    add_lines(
        document,
        official.TITLE,
        "2. 生態",
        "湾にすむ（図1）。群れを作る（Kono 2020a）。",
        "4. 資源の状態",
        "（1）資源評価の方法",
    )
    add_lines(document, "今年度から卵の指数でチューニングした。", "（2）資源量と漁獲圧の推移")
    add_lines(document, "親魚量（資源計算の成熟魚資源量）は2020年以降増加した。")
    add_lines(document, "資源量は2020年以降増加した。暖かい年には餌が多い（図2、図3、図4）。", "7. 引用文献")
    add_lines(document, "Kono, I. (2020a) Shoals of a made-up fish. Mock J., 1, 1-2.")
    for caption in (
        "図1. 分布域",
        "図2. 水温と加入量の関係",
        "図3. 親魚量と加入量（点線はBlimitを示す）",
        "図4. 漁獲量",
    ):
        add_figure(document, caption)
    for title, rows in official.tables().items():
        add_lines(document, title)
        add_table(document, rows)
    add_lines(document, "補足資料2 卵の調査", "最小　E = a + b　（4）", "卵は浮く（Kono 2020a）。", "引用文献")
    add_lines(document, "Kono, I. (2020a) Eggs that float. Mock J., 2, 3-4.")
    report = tmp_path_factory.mktemp("text") / "report.docx"
    report.write_bytes(saved(document))
    return import_sources([report], "mock")[0]


def text_of(draft, name):
    return draft.files[f"text/ja/{name}.md"].decode()


@pytest.mark.parametrize(
    ("typed", "dated"),
    [
        ("今年度から、一昨年度の値も使う。", "2025年度から、2023年度の値も使う。"),
        ("昨年度（令和6年度）と同じである。", "令和6年度と同じである。"),
        ("昨年度評価（図1）と来年度の調査", "2024年度評価（図1）と2026年度の調査"),
        ("従来年度ごとに前年度と比べた。", "従来年度ごとに前年度と比べた。"),
    ],
)
def test_this_year_and_last_year_become_the_years_that_they_meant(typed, dated):
    assert dating.with_fiscal_years(typed, 2025) == dated


def test_a_picture_of_results_is_dated_in_words_that_a_build_lists_and_a_map_is_not(draft):
    note = "2025年度時点の図を再掲した。"
    assert f"水温と加入量の関係\n\n{note}" in text_of(draft, "estimates")
    assert "再掲" not in text_of(draft, "ecology")
    assert list(dated_words(note, last_year=2025))


def test_an_account_of_last_years_tuning_is_named(draft):
    assert text_of(draft, "method").startswith("2025年度から")
    assert any(note.startswith("text/ja/method.md: ") and "tuned" in note for note in draft.notes)


def test_a_japanese_word_before_an_equation_stays_in_it(draft):
    assert r"$$ \text{最小}\quad E = a + b $$" in text_of(draft, "appendix-eggs")


def test_a_paragraph_that_only_tells_the_course_of_the_estimates_is_not_told_twice(draft):
    assert "成熟魚" not in text_of(draft, "estimates")
    assert [entry.fate for entry in draft.text_account if "成熟魚" in entry.words] == ["replaced"]


def test_a_figure_of_two_series_is_mentioned_as_both_of_ours(draft):
    assert '{{ figure("ssb") }}、{{ figure("recruitment") }}' in text_of(draft, "estimates")


def test_the_ledger_says_what_a_computed_figure_may_lack(draft):
    remarks = {entry.where: entry.why for entry in draft.text_account if entry.kind == "figure"}
    assert "total alone" in remarks['figure("catch")']
    assert "no line" in remarks['figure("ssb"), figure("recruitment")']


def test_a_citation_means_the_work_in_the_list_of_its_own_appendix(draft):
    assert '{{ cite("kono2020a") }}' in text_of(draft, "ecology")
    assert '{{ cite("kono2020a-2") }}' in text_of(draft, "appendix-eggs")


def test_the_ledger_names_our_paragraph_that_a_copied_one_partly_repeats(draft):
    entry = next(entry for entry in draft.text_account if "暖かい年" in entry.words)
    assert entry.fate == "copied" and "estimates.biomass" in entry.why
