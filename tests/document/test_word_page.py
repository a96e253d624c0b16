"""A Word file is set on the official page, and its tables have the official forms, as do the workbook's."""

import io
import shutil
from dataclasses import replace

import docx
import openpyxl
import pytest
from docx.oxml.ns import qn

import reportgen
from reportgen.document.model import BylineEntry, Document, Exhibit, Heading, Prose
from reportgen.document.office.csv_file import to_csv
from reportgen.document.office.word import to_docx
from reportgen.document.office.workbook import to_xlsx
from reportgen.document.tables.grid import Cell, Grid, Span, words
from tests.support import ADVICE, INDEX, append, write_small_stock
from tests.tasks.manuscripts import Draft, needs_libreoffice, text_of, through_libreoffice

CATCH = Grid(
    ["年", "南区", "北区", "合計"],
    [[Cell("2024", 2024), Cell("1,200", 1200.4), Cell("30", 30), Cell("1,230", 1230.4)]],
    spans=(Span("漁獲量（トン）", 1, 2),),
)


def report(*blocks):
    byline = [BylineEntry("institute", "", "機構"), BylineEntry("participants", "参画機関：", "試験場")]
    return Document("ja", "表題", "FRA-1", byline, [], [], "下書き", list(blocks), running_head="マイワシ太平洋系群")


def table(grid, **others):
    return Exhibit("table", "catch", "漁獲量", parts={"catch": ("", grid)}, number="表 3-1", anchor="table-a", **others)


def in_word(*blocks):
    return docx.Document(io.BytesIO(to_docx(report(*blocks), {})))


def test_a_row_is_as_high_in_any_font_so_that_a_table_stays_on_the_page_it_was_cut_for():
    styles = in_word(table(CATCH)).styles
    assert styles["Table Text"].element.xpath("w:pPr/w:spacing/@w:lineRule") == ["exact"]
    assert styles["Table Comment"].element.xpath("w:pPr/w:spacing/@w:lineRule") == ["atLeast"]


def test_a_blank_line_parts_the_notice_from_the_byline():
    word = docx.Document(io.BytesIO(to_docx(replace(report(), notices=["作例である。"]), {})))
    (notice,) = (paragraph for paragraph in word.paragraphs if paragraph.text == "作例である。")
    assert notice.paragraph_format.space_before.pt == pytest.approx(16.8)


def test_the_page_holds_forty_lines_between_margins_of_30_mm():
    word = in_word()
    page = word.sections[0]
    lengths = (page.page_width, page.page_height, page.left_margin, page.right_margin, page.top_margin)
    assert [round(length.mm) for length in lengths] == [210, 297, 30, 30, 30]
    (grid,) = word.element.xpath("//w:docGrid[@w:type='lines']")
    assert int(grid.get(qn("w:linePitch"))) / 20 == 16.8
    assert (page.page_height - page.top_margin - page.bottom_margin) / 12700 // 16.8 == 40


def test_the_head_has_the_stock_the_page_and_the_number_and_there_is_no_foot():
    word = in_word()
    name, number = word.sections[0].header.paragraphs
    assert name.text.split() == ["マイワシ太平洋系群", "-", "1", "-"]
    assert name._p.xpath(".//w:instrText/text()") == [" PAGE "]
    assert number.text.split() == ["下書き", "FRA-1"]
    assert not word.element.xpath("//w:footerReference")


def test_word_does_not_open_it_in_compatibility_mode():
    settings = in_word().settings.element
    assert settings.xpath("//w:compatSetting[@w:name='compatibilityMode']/@w:val") == ["15"]


def test_the_summary_is_centred_and_its_exhibits_start_a_page_by_their_styles():
    word = in_word(Heading(1, "要約", "summary", "plain"), Heading(1, "要約図表", "summary-exhibits", "plain"))
    *front, summary, exhibits = word.paragraphs
    assert [paragraph.style.name for paragraph in front] == ["Title", "Byline Institute", "Byline Participants"]
    assert summary.style.paragraph_format.alignment == docx.enum.text.WD_ALIGN_PARAGRAPH.CENTER
    assert exhibits.style.base_style == summary.style and exhibits.style.paragraph_format.page_break_before
    assert not word.element.xpath("//w:p/w:pPr/w:jc | //w:p/w:pPr/w:pageBreakBefore | //w:r/w:rPr")


def test_a_heading_spans_its_columns_in_word_excel_and_csv():
    (written,) = in_word(table(CATCH)).tables
    assert [[cell.text for cell in row.cells] for row in written.rows] == [
        ["年", "漁獲量（トン）", "漁獲量（トン）", "合計"],
        ["年", "南区", "北区", "合計"],
        ["2024", "1,200", "30", "1,230"],
    ]
    assert len(written._tbl.xpath(".//w:tblHeader")) == 2

    sheet = openpyxl.load_workbook(io.BytesIO(to_xlsx(report(table(CATCH)))))["表 3-1"]
    assert {str(merged) for merged in sheet.merged_cells.ranges} == {"A3:A4", "B3:C3", "D3:D4"}
    assert [sheet[place].value for place in ("B3", "B4", "B5")] == ["漁獲量（トン）", "南区", 1200.4]

    assert to_csv(CATCH).decode("utf-8-sig").splitlines()[0] == "年,漁獲量（トン） 南区,漁獲量（トン） 北区,合計"


def test_a_boxed_table_ends_in_its_comments():
    exhibit = table(replace(CATCH, boxed=True), comments=[Prose("<p>暫定値である。</p>")])
    (written,) = in_word(exhibit).tables
    assert written.style.name == "Boxed Table"
    (last_cell,) = written.rows[-1]._tr.tc_lst
    assert last_cell.grid_span == 4 and text_of(last_cell) == "コメント：暫定値である。"
    sheet = openpyxl.load_workbook(io.BytesIO(to_xlsx(report(exhibit))))["表 3-1"]
    assert [cell.value for cell in sheet["A"]][-2:] == ["コメント", "暫定値である。"]


def test_a_long_and_wide_table_is_continued_and_stays_15_mm_from_the_edges():
    rows = [words(str(year), *["1,234,567"] * 12) for year in range(1950, 2025)]
    word = in_word(table(Grid(["年", *map(str, range(12))], rows)))
    assert "表 3-1.\u3000（続き）" in [paragraph.text for paragraph in word.paragraphs]
    assert sum(len(each.rows) - 1 for each in word.tables) % len(rows) == 0
    assert 150 < max(sum(column.width.mm for column in each.columns) for each in word.tables) <= 180


@pytest.fixture(scope="module")
def commented(tmp_path_factory):
    folder = write_small_stock(tmp_path_factory.mktemp("comments") / "stock", extra=INDEX + ADVICE)
    append(folder / "text/ja/comment.md", '漁獲量は{{ value("catch") }}で、好調であった。\n\n- 調査は欠測した。\n')
    built = reportgen.build(folder, folder.parent / "out", languages="ja", formats="docx", quick=True)
    return folder, built.folder / "assessment.ja.docx"


@pytest.mark.slow
@pytest.mark.parametrize("saved_by", ["word", "tracking", pytest.param("libreoffice", marks=needs_libreoffice)])
def test_edits_in_the_comments_row_are_merged(commented, tmp_path, saved_by):
    stock = shutil.copytree(commented[0], tmp_path / "stock")
    draft = Draft(commented[1], tracked=saved_by == "tracking")
    assert draft.find("好調").getparent().tag == qn("w:tc")
    draft.replace("好調", "低調")
    draft.replace("欠測した", "中止した")
    edited = draft.save(tmp_path / "edited.docx")
    if saved_by == "libreoffice":
        (edited,) = through_libreoffice([edited], tmp_path / "saved")
    assert not reportgen.merge(stock, edited).left
    merged = (stock / "text/ja/comment.md").read_text(encoding="utf-8")
    assert merged.strip() == '漁獲量は{{ value("catch") }}で、低調であった。\n\n- 調査は中止した。'
