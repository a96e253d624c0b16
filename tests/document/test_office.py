"""Word and Excel hold the same report as the HTML."""

import re

import docx
import openpyxl
import pypdfium2
import pytest
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph

import reportgen
from reportgen.document.html.equations import typeset
from reportgen.document.html.page import plain_text
from reportgen.document.model import Equation, Heading
from reportgen.document.office.word_math import to_omml
from tests.support import ADVICE, INDEX, document, write_small_stock
from tests.tasks.manuscripts import needs_libreoffice, through_libreoffice


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = write_small_stock(tmp_path_factory.mktemp("office") / "stock", extra=INDEX + ADVICE)
    built = reportgen.build(folder, folder.parent / "out", languages="ja", formats="docx,xlsx", quick=True)
    return built, document(folder, "ja", built.results)


def test_word_has_real_headings_captions_tables_figures_and_equations(built):
    build, composed = built
    word = docx.Document(build.folder / "assessment.ja.docx")
    everywhere = [Paragraph(element, word) for element in word.element.xpath("//w:p[w:pPr/w:pStyle/@w:val='Caption']")]
    headings = [paragraph.text for paragraph in word.paragraphs if paragraph.style.name.startswith("Heading")]
    expected = [plain_text(block.text) for block in composed.blocks if isinstance(block, Heading)]
    assert all(heading.endswith(text) for heading, text in zip(headings, expected, strict=True))
    captions = {paragraph.text.partition(".\u3000")[0] for paragraph in everywhere}
    assert {exhibit.number for exhibit in composed.exhibits if exhibit.number} <= captions
    assert len(word.inline_shapes) == sum(exhibit.kind == "figure" for exhibit in composed.exhibits)
    in_word = set(word.element.xpath("//w:tc//w:t/text()"))
    grids = [grid for exhibit in composed.exhibits for _, grid in exhibit.parts.values()]
    assert {line for grid in grids for row in grid.rows for cell in row for line in cell.text.splitlines()} <= in_word
    equations = word.element.xpath("//w:p[w:pPr/w:pStyle/@w:val='Equation']")
    assert len(equations) == sum(isinstance(block, Equation) for block in composed.blocks) > 5
    for paragraph in equations:  # with anything beside it, Word would set it as in a line
        assert [child.tag for child in paragraph] == [qn("w:pPr"), qn("m:oMathPara")]
    numbers = word.element.xpath("//w:p[w:pPr/w:pStyle/@w:val='EquationNumber']//w:t/text()")
    assert numbers == [block.number for block in composed.blocks if isinstance(block, Equation) and block.number]
    fields = [code.split() for code in word.element.xpath("//w:instrText/text()")]
    references = {code[1] for code in fields if code[0] == "REF"}
    captions = [p for p in everywhere if re.match(r"\D+\d+-\d+\.\u3000", p.text)]
    assert len(captions) == sum(code[0] == "SEQ" for code in fields) >= len(references) > 10
    assert references <= set(word.element.xpath("//w:bookmarkStart/@w:name"))
    assert set(word.element.xpath("//w:hyperlink/@w:anchor")) <= set(word.element.xpath("//w:bookmarkStart/@w:name"))
    assert word.styles["Normal"].element.xpath("string(.//w:rFonts/@w:eastAsia)") == "ＭＳ 明朝"


@needs_libreoffice
def test_the_word_processor_numbers_the_headings_as_the_pdf_does(built, tmp_path):
    build, composed = built
    (pdf,) = through_libreoffice([build.folder / "assessment.ja.docx"], tmp_path, "pdf")
    text = "".join("".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(pdf))
    for heading in (block for block in composed.blocks if isinstance(block, Heading)):
        assert "".join((heading.number + plain_text(heading.text)).split()) in text
    assert "¿" not in text  # its sign for a formula that it cannot read


def test_excel_has_a_sheet_for_each_table_with_unrounded_numbers(built):
    build, composed = built
    book = openpyxl.load_workbook(build.folder / "assessment.ja.xlsx")
    assert len(book.sheetnames) == 1 + sum(len(exhibit.parts) for exhibit in composed.exhibits)
    values = [cell.value for sheet in book for row in sheet for cell in row if cell.data_type == "n" and cell.value]
    assert pytest.approx(build.results.series["biomass"].iloc[-1], rel=1e-12) in values


@pytest.mark.parametrize(
    ("tex", "part", "children"),
    [
        (r"\sqrt{x}", "rad", ["radPr", "deg", "e"]),
        (r"\sqrt[3]{x}", "rad", ["deg", "e"]),
        (r"\prod^n y", "naryPr", ["chr", "limLoc", "subHide"]),
        (r"\sum_a y", "naryPr", ["chr", "limLoc", "supHide"]),
        (r"\begin{aligned} a &= b \\ c &= d \end{aligned}", "m", ["mPr", "mr", "mr"]),
        (r"a = b \\ c = d", "m", ["mPr", "mr", "mr"]),
    ],
)
def test_equations_have_the_parts_that_word_requires(tex, part, children):
    assert [child.tag.rpartition("}")[2] for child in next(to_omml(tex).iter(qn(f"m:{part}")))] == children
    assert typeset(tex, True).width > 0


def test_a_command_that_is_not_known_is_refused_and_not_printed():
    for write in (to_omml, lambda tex: typeset(tex, True)):
        with pytest.raises(reportgen.UserError, match=r"without \\nosuch"):
            write(r"\nosuch{x}")
