"""Every sign in Word is read as it shows, or is known not to be understood, alike by data, import and merge."""

import io
from pathlib import Path

import docx
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from reportgen import UserError
from reportgen.document.office.word_reading import Reader
from reportgen.stock.files import DataFolder
from reportgen.stock.reading.word import word_page
from reportgen.stock.reading.word_prose import read_prose
from reportgen.stock.schema.base import MassSeries
from reportgen.stock.tables import read_input
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.word_text import carry_text

NAMESPACES = (
    f'{nsdecls("w", "m")} xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
    'xmlns:w16se="http://schemas.microsoft.com/office/word/2015/wordml/symex" '
    'xmlns:o="urn:schemas-microsoft-com:office:office"'
)
UNKNOWN = "\ufffd"


def run(content, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr>{content}</w:r>"


def typed(text, properties=""):
    return run(f'<w:t xml:space="preserve">{text}</w:t>', properties)


def font(name):
    return f'<w:rFonts w:ascii="{name}" w:hAnsi="{name}"/>'


def symbol(code, name="Symbol", properties=""):
    return run(f'<w:sym w:font="{name}" w:char="{code}"/>', properties)


def extended(code, name, fallback):
    choice = f'<mc:Choice Requires="w16se"><w16se:symEx w16se:font="{name}" w16se:char="{code}"/></mc:Choice>'
    return run(f"<mc:AlternateContent>{choice}<mc:Fallback><w:t>{fallback}</w:t></mc:Fallback></mc:AlternateContent>")


def field(instruction):
    begin, end = (run(f'<w:fldChar w:fldCharType="{kind}"/>') for kind in ("begin", "end"))
    return begin + run(f"<w:instrText>{instruction}</w:instrText>") + end


def fill(paragraph, content):
    paragraph._p.extend(parse_xml(f"<w:p {NAMESPACES}>{content}</w:p>"))


def new_document():
    """It has the styles Greek and Sign in the Symbol font, and one that is based on each."""
    document = docx.Document()
    for name, kind in (("Greek", WD_STYLE_TYPE.PARAGRAPH), ("Sign", WD_STYLE_TYPE.CHARACTER)):
        style = document.styles.add_style(name, kind)
        style.font.name = "Symbol"
        document.styles.add_style(f"{name}Child", kind).base_style = style
    return document


def saved(document):
    document.save(file := io.BytesIO())
    return file.getvalue()


def readings(content):
    """The text of a paragraph as data, an import and a merge each have it."""
    document = new_document()
    fill(document.add_paragraph(), content)
    file, path = saved(document), Path("a.docx")
    return word_page(file, path).rows[0][0], read_prose(file, path).paragraphs[0].text, Reader(document).items()[0].text


def catch_table(folder, value, year="2021"):
    """A table whose last value has that content. A year in XML is taken as content too."""
    document = new_document()
    table = document.add_table(0, 2)
    for texts in (("Year", "Catch (t)"), ("2018", "1803"), ("2019", "1836"), ("2020", "726")):
        for cell, text in zip(table.add_row().cells, texts, strict=True):
            cell.text = text
    for cell, content in zip(table.add_row().cells, (year if "<" in year else typed(year), value), strict=True):
        fill(cell.paragraphs[0], content)
    document.save(folder / "t.docx")
    return read_input(DataFolder(folder), MassSeries(file="t.docx"))


MINUS_SIGNS = [
    symbol("F02D"),
    symbol("002D"),
    symbol("2212", "Times New Roman"),
    extended("2212", "Cambria Math", "−"),
    run('<w16se:symEx w16se:font="Cambria Math" w16se:char="2212"/>'),
    typed("-", font("Symbol")),
    typed("\uf02d", font("Symbol")),
    typed("\uf02d", '<w:rFonts w:eastAsia="Symbol" w:hint="eastAsia"/>'),
    typed("-", '<w:rStyle w:val="SignChild"/>'),
    field(r' SYMBOL 45 \f "Symbol" \s 10 '),
    r'<w:fldSimple w:instr="symbol 0x2D \f Symbol"/>',
    f"<w:ins>{symbol('F02D')}</w:ins><w:del>{symbol('F03C')}</w:del>",
]
NOT_UNDERSTOOD = [
    symbol("F0E0", "Wingdings"),
    symbol("F0E6"),  # a part of a tall bracket
    symbol("not hex"),
    symbol("D800", "Arial"),
    typed("1", font("Wingdings 2")),
    typed("\uf031", font("Webdings")),
    field(r"eq \o\ac(○,1)"),
    run("<w:pgNum/>"),
    run('<w:object><o:OLEObject ProgID="Equation.3"/></w:object>', '<w:position w:val="-28"/>'),
]


@pytest.mark.parametrize("minus", MINUS_SIGNS)
def test_a_minus_sign_is_read_however_it_is_stored(minus):
    assert set(readings(minus + typed("1653"))) == {"−1653"}


@pytest.mark.parametrize("sign", NOT_UNDERSTOOD)
def test_a_sign_that_is_not_understood_keeps_its_place(sign):
    assert set(readings(typed("a") + sign + typed("(1653)"))) == {f"a{UNKNOWN}(1653)"}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (typed("abcdefghijklmnopqrstuvwxyz", font("Symbol")), "αβχδεφγηιϕκλμνοπθρστυϖωξψζ"),
        (typed("ABCDEFGHIJKLMNOPQRSTUVWXYZ", font("Symbol")), "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ"),
        (typed("£³±´¸°¥®»¹Öåâ 1,653.0%*", font("Symbol")), "≤≥±×÷°∞→≈≠√∑® 1,653.0%*"),
        (typed("m漁獲", font("Symbol")), "μ漁獲"),
        (typed("m", font("Segoe UI Symbol")), "m"),
        (typed("m", '<w:rFonts w:cs="Symbol" w:eastAsia="Symbol"/>'), "m"),
        (typed("m", '<w:rFonts w:ascii="Symbol" w:asciiTheme="minorHAnsi"/>'), "m"),
        (typed("m±×", '<w:rFonts w:ascii="Symbol" w:hAnsi="Symbol" w:eastAsia="MS Mincho" w:hint="eastAsia"/>'), "μ±×"),
        ('<w:pPr><w:pStyle w:val="GreekChild"/></w:pPr>' + typed("m") + typed("m", font("Arial")), "μm"),
        (typed("\uf02d1", font("Arial")), "\uf02d1"),  # nothing says of which font the sign is
        (extended("1F41F", "Segoe UI Emoji", "🐟"), "🐟"),
        (run("<w:t>1</w:t><w:noBreakHyphen/><w:t>2 sar</w:t><w:softHyphen/><w:t>dines</w:t>"), "1-2 sardines"),
        (typed("a") + symbol("F0E0", "Wingdings", "<w:vanish/>") + typed("b", "<w:strike/>"), "a"),
        (typed("a") + field('XE "fish"') + run("<w:lastRenderedPageBreak/><!-- remark -->"), "a"),
        (run(f"<w:ruby><w:rt>{typed('あじ')}</w:rt><w:rubyBase>{typed('鯵')}</w:rubyBase></w:ruby>"), "鯵"),
    ],
)
def test_text_is_read_as_it_shows(content, expected):
    assert set(readings(content)) == {expected}


def test_every_sign_of_the_symbol_font_is_read_but_the_parts_of_tall_signs():
    codes = [*range(0x21, 0x7F), *range(0xA0, 0xFF)]
    text = readings("".join(symbol(f"F0{code:X}") for code in codes))[2]
    unknown = {code for code, character in zip(codes, text, strict=True) if character == UNKNOWN}
    assert unknown == {0x60, 0xBD, *range(0xE6, 0xF1), 0xF4, *range(0xF6, 0xFF)}


def test_a_font_that_the_file_declares_as_symbols_is_not_read_as_digits():
    document = new_document()
    fonts = next(rel.target_part for rel in document.part.rels.values() if rel.reltype.endswith("/fontTable"))
    declared = b'<w:font w:name="Fishes"><w:charset w:val="02"/></w:font></w:fonts>'
    fonts._blob = fonts.blob.replace(b"</w:fonts>", declared)
    fill(document.add_paragraph(), typed("1", font("Fishes")))
    assert Reader(document).items()[0].unknown == ["Fishes 0031"]


FRACTION = "<m:oMath><m:f><m:num><m:r><m:t>1</m:t></m:r></m:num><m:den><m:r><m:t>2</m:t></m:r></m:den></m:f></m:oMath>"


@pytest.mark.parametrize("sign", [*NOT_UNDERSTOOD, symbol("F03C"), symbol("F0BB"), typed("\uf02d"), FRACTION])
def test_a_number_with_such_a_sign_is_refused_by_its_cell(tmp_path, sign):
    for value in (sign + typed("1653"), typed("1653") + sign, sign):
        with pytest.raises(UserError, match="table 1, row 5, column 2"):
            catch_table(tmp_path, value)


def test_a_negative_catch_is_not_read_as_a_positive_one(tmp_path):
    with pytest.raises(UserError, match="table 1, row 5, column 2"):
        catch_table(tmp_path, symbol("F02D") + typed("1653"))


def test_a_year_with_a_sign_that_is_not_understood_is_refused(tmp_path):
    with pytest.raises(UserError, match="row 5"):
        catch_table(tmp_path, typed("1653"), typed("2021") + symbol("F0E0", "Wingdings"))


def test_a_power_of_ten_is_read_with_its_signs(tmp_path):
    raised = '<w:vertAlign w:val="superscript"/>'
    value = typed("15") + symbol("F0B4") + typed("10") + symbol("F02D", properties=raised) + typed("1", raised)
    assert catch_table(tmp_path, value).frame.iloc[-1, 0] == pytest.approx(1.5)


def test_an_import_copies_symbols_and_names_those_that_it_cannot():
    document, draft = new_document(), Draft([])
    document.add_paragraph("2. 生態")
    fill(document.add_paragraph(), typed("卵径は900") + symbol("F06D") + typed("mである。"))
    fill(document.add_paragraph(), typed("春に南") + symbol("F0E0", "Wingdings") + typed("北へ移動する。"))
    carry_text(draft, saved(document), Path("a.docx"))
    assert "卵径は900μmである。" in draft.files["text/ja/ecology.md"].decode()
    [named] = [note for note in draft.notes if "could not be copied" in note]
    assert "ecology.md" in named and f"春に南{UNKNOWN}北へ" in named


def test_an_equation_beside_its_number_is_no_table():
    document = new_document()
    document.styles.add_style("Equation Number", WD_STYLE_TYPE.PARAGRAPH)
    formula, number = document.add_table(rows=1, cols=2).rows[0].cells
    formula.text = "W = 2L"
    number.text = "(1)"
    number.paragraphs[0].style = "Equation Number"
    page = word_page(saved(document), Path("a.docx"))
    assert page.rows == {0: {0: "W = 2L"}, 1: {0: "(1)"}} and not page.table_rows
