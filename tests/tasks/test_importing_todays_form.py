"""A Word report in today's form, with what Word adds to it, comes in rightly. The reports here are made up."""

import io
from pathlib import Path

import docx
import pytest

from reportgen.document.model import Passage
from reportgen.document.office.items import Item
from reportgen.document.office.record import Record
from reportgen.stock.reading.word_grid import Spot
from reportgen.stock.reading.word_prose import Paragraph, Piece, Prose, Table
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.text import manuscripts
from reportgen.tasks.importing.text.contents import lines_of_contents
from reportgen.tasks.importing.text.equations import without_own_number
from reportgen.tasks.importing.text.exhibits import with_exhibits
from reportgen.tasks.importing.text.outline import sections_of
from reportgen.tasks.importing.word_text import carry_text
from tests.tasks.test_importing_text import add_table

BETA = Piece("β", formula=object())


def line(text):
    return Paragraph([Piece(text)])


def carried(*lines):
    """Return the draft and its text files. A line that starts with # is styled as a heading, and a list is a table."""
    document = docx.Document()
    for text in lines:
        if isinstance(text, list):
            add_table(document, text)
        else:
            document.add_paragraph(text.lstrip("#"), "Heading 1" if text.startswith("#") else None)
    content = io.BytesIO()
    document.save(content)
    draft = Draft([])
    draft.set("", year=2025)
    carry_text(draft, content.getvalue(), Path("report.docx"))
    return draft, {Path(file).stem: text.decode() for file, text in draft.files.items() if file.endswith(".md")}


@pytest.mark.parametrize("leader", ["\t", "………", " ...... "])
def test_a_table_of_contents_opens_no_section(leader):
    contents = [f"{title}{leader}3" for title in ("2. 生態", "3. 改題前の章", "補足資料 1 卵の調査")]
    draft, texts = carried("目 次", *contents, "2. 生態", "沿岸にすむ。", "補足資料 1 卵の調査", "網をひいた。")
    assert texts == {"ecology": "沿岸にすむ。\n", "appendix-eggs": "# 卵の調査\n\n網をひいた。\n"}
    assert sum("table of contents" in entry.why for entry in draft.text_account) == 4


def test_values_set_out_with_tabs_are_no_table_of_contents():
    assert lines_of_contents([line("最高齢\t7"), line("加入年齢\t1"), line("以上を仮定した。")]) == []


def test_the_computed_parts_of_the_summary_are_no_chapters_of_the_authors():
    _, texts = carried(
        "#要 約",
        "#要 約 図 表",
        "図は暫定値による。",
        "#English title (authors)",
        "A fish.",
        "#2. 生態",
        "沿岸にすむ。",
    )
    assert set(texts) == {"ecology"}


def test_a_report_without_headings_keeps_its_text():
    _, texts = carried("水産研究所", "本種は沿岸にすむ。2026年のABCは120トンである。")
    assert texts == {"introduction": "本種は沿岸にすむ。\n"}


def test_a_report_in_english_is_listed_whole_and_prints_no_old_advice():
    lines = ["Summary", "The ABC of マダイ for 2026 is 120 t.", "2. Ecology", "It lives near the coast."]
    draft, texts = carried(*lines)
    assert texts == {}
    assert [entry.words for entry in draft.text_account if entry.fate == "listed"] == lines


def test_a_heading_may_name_a_symbol():
    heading = Paragraph([Piece("（2）異なる"), BETA, Piece("の比較")])
    equation = Paragraph([Piece("(7) "), BETA])
    _, section = sections_of([heading, equation])
    assert (section.key, section.parts) == ("異なるβの比較", [equation])


@pytest.mark.parametrize(("heading", "notes"), [("7. 引用文献", ["F/Fmsy は比である。"]), ("2. 生態", [])])
def test_what_stands_under_a_gathered_table_is_its_note(heading, notes):
    table = Table([[Spot(0, 1, "年"), Spot(1, 2, "値")], [Spot(0, 1, "2024"), Spot(1, 2, "1")]])
    caption = Paragraph([Piece("表 5-1. 各"), BETA, Piece("の値")])
    under = Paragraph([Piece("F/Fmsy", formula=object()), Piece(" は比である。")])
    _, section = sections_of([line(heading), caption, table, under, line("山田太郎 (2001) 魚の話. 水産誌, 1, 2-3.")])
    exhibit, *text = with_exhibits(section, section.parts)
    assert (exhibit.label, exhibit.caption, exhibit.notes) == ("表5-1", "各βの値", notes)
    assert len(text) == 2 - len(notes)


@pytest.mark.parametrize(
    ("tex", "parts"),
    [
        (r"x=1\qquad \left(3\right)", ("x=1", "3")),
        (r"x=1\ \ \qquad (2-1)", ("x=1", "2-1")),
        (r"x=1\cdots \cdots (12)", ("x=1", "12")),
        (r"x=N\left(1\right)", (r"x=N\left(1\right)", "")),
    ],
)
def test_a_number_typed_inside_an_equation_is_its_number(tex, parts):
    assert without_own_number(tex) == parts


def test_a_table_that_we_made_is_copied_only_if_the_authors_text_mentions_it(monkeypatch):
    passages = {name: Passage(f"table.{name}.caption", name, "generated", "") for name in ("one", "two")}
    captions = {"one": "表 2-1. 体重", "two": "表 2-2. 残差"}
    items = [Item("text", text, form="caption", label=7, passage=name) for name, text in captions.items()]
    monkeypatch.setattr(manuscripts, "record_part", lambda content: b"record")
    monkeypatch.setattr(manuscripts, "read_record", lambda part, path: Record(2, "", None, passages, items))
    table = [["項目", "値"], ["a", "1"]]
    draft, _ = carried("2. 生態", "表 2-1 に示す。", captions["one"], table, captions["two"], table)
    assert [file for file in draft.files if file.startswith("tables/")] == ["tables/table2-1.csv"]


def test_only_the_unedited_paragraphs_of_our_own_word_file_are_known_as_generated(monkeypatch):
    passages = {"a": Passage("catch.course", "a", "generated", ""), "b": Passage("catch", "b", "own", "")}
    items = [Item("text", "漁獲量は 5 トンであった。", passage="a"), Item("text", "網で獲る。", passage="b")]
    monkeypatch.setattr(manuscripts, "record_part", lambda content: b"record")
    monkeypatch.setattr(manuscripts, "read_record", lambda part, path: Record(2, "", None, passages, items))
    ours, equation = line("漁獲量は5トンであった。"), Paragraph([BETA])
    prose = Prose(None, [ours, equation, line("網で獲る。"), Paragraph([BETA]), line("漁獲量はわずか5トンであった。")])
    names = manuscripts.what_we_wrote(b"", Path("report.docx"), prose).paragraphs
    assert names == {ours: "catch.course", equation: "catch.course"}


@pytest.mark.parametrize("text", ["補足資料 4 を参照", "補足資料4参照", "補足資料 2、3", "補足資料 2 に示す値"])
def test_a_mention_of_an_appendix_is_no_heading(text):
    assert len(sections_of([line(text)])) == 1


@pytest.mark.parametrize("heading", ["5. 2026年漁獲量の算定", "補足資料 3 管理基準値と禁漁水準等"])
def test_a_section_of_last_years_advice_is_not_copied(heading):
    _, texts = carried("2. 生態", "沿岸にすむ。", heading, "係数は0.8となった。")
    assert set(texts) == {"ecology"}


def test_a_verdict_against_an_interim_target_is_not_copied():
    _, texts = carried("4. 資源の状態", "卵を数えた。親魚量はSB84%msyを上回った。")
    assert texts == {"method": "卵を数えた。\n"}


def test_the_table_of_last_years_status_is_not_copied_although_it_is_mentioned():
    table = [["項目", "値"], ["SB2024", "13 千トン"]]
    _, texts = carried("2. 生態", "概要を補足表 3-1 に示す。", "補足資料 3 評価結果の概要", "補足表 3-1. 親魚量", table)
    assert "2025年度報告書の補足表" in texts["ecology"]
    assert "add_table" not in texts["ecology"]
