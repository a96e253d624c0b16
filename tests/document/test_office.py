"""Word and Excel hold the same report as the HTML."""

import docx
import openpyxl
import pytest

import reportgen
from reportgen.document.html import plain_text
from reportgen.document.model import Equation, Heading
from tests.support import ADVICE, INDEX, document, write_small_stock


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = write_small_stock(tmp_path_factory.mktemp("office") / "stock", extra=INDEX + ADVICE)
    built = reportgen.build(folder, folder.parent / "out", languages="ja", formats="docx,xlsx", quick=True)
    return built, document(folder, "ja", built.results)


def test_word_has_real_headings_captions_tables_figures_and_equations(built):
    build, composed = built
    word = docx.Document(build.folder / "assessment.ja.docx")
    headings = [paragraph.text for paragraph in word.paragraphs if paragraph.style.name.startswith("Heading")]
    expected = [plain_text(block.text) for block in composed.blocks if isinstance(block, Heading)]
    assert all(heading.endswith(text) for heading, text in zip(headings, expected, strict=True))
    captions = {paragraph.text.partition(". ")[0] for paragraph in word.paragraphs if paragraph.style.name == "Caption"}
    assert {exhibit.number for exhibit in composed.exhibits if exhibit.number} <= captions
    assert len(word.inline_shapes) == sum(exhibit.kind == "figure" for exhibit in composed.exhibits)
    in_word = set(word.element.xpath("//w:tc//w:t/text()"))
    grids = [grid for exhibit in composed.exhibits for _, grid in exhibit.parts.values()]
    assert {line for grid in grids for row in grid.rows for cell in row for line in cell.text.splitlines()} <= in_word
    equations = [paragraph for paragraph in word.paragraphs if paragraph.style.name == "Equation"]
    assert len(equations) == sum(isinstance(block, Equation) for block in composed.blocks) > 5
    assert all(paragraph._p.xpath("m:oMath") for paragraph in equations)
    assert set(word.element.xpath("//w:hyperlink/@w:anchor")) <= set(word.element.xpath("//w:bookmarkStart/@w:name"))
    assert "Mincho" in word.styles["Normal"].element.xpath("string(.//w:rFonts/@w:eastAsia)")


def test_excel_has_a_sheet_for_each_table_with_unrounded_numbers(built):
    build, composed = built
    book = openpyxl.load_workbook(build.folder / "assessment.ja.xlsx")
    assert len(book.sheetnames) == 1 + sum(len(exhibit.parts) for exhibit in composed.exhibits)
    values = [cell.value for sheet in book for row in sheet for cell in row if cell.data_type == "n" and cell.value]
    assert pytest.approx(build.results.series["biomass"].iloc[-1], rel=1e-12) in values
