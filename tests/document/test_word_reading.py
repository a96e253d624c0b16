"""Each edit of a manuscript shows in what is read, and merely saving it shows nothing."""

import copy
import io
from pathlib import Path

import docx
import pytest
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, RGBColor
from PIL import Image

from reportgen.document.model import Equation, Exhibit, Heading, Prose
from reportgen.document.office.manuscript import Export, read_manuscript, read_word_file
from reportgen.document.office.package import xml_of
from reportgen.document.office.word import to_docx
from reportgen.document.office.word_math import to_omml
from tests.document.test_word_page import CATCH, report, table
from tests.tasks.manuscripts import needs_libreoffice, through_libreoffice

FIRST_RELEASE = Path(__file__).parents[1] / "stored/d92691a/index.ja.docx"
PLAIN = "The mesh is wide."
BLOCKS = [
    Heading(1, "Fishery", number="1", anchor="section-fishery"),
    Prose(f"<p>{PLAIN}</p><p>Weight is <tex>W = 0.012 L^3 / 2</tex> in grams.</p>"),
    Prose('<p>See <a href="https://example.org/a#b">this</a> and <a class="mention" href="#table-a">表 3-1</a>.</p>'),
    Prose("<ul><li>Cod<ol><li>young</li></ol></li><li>Seals<ul><li>grey<ul><li>old</li></ul></li></ul></li></ul>"),
    Equation(r"N_{a+1} = N_a \exp(-Z)", number="(1)"),
    Exhibit("figure", "map", "Range", source="map", number="図 1-1", anchor="figure-map", notes=["A note."]),
    table(CATCH, comments=[Prose("<p>暫定値である。</p>")]),
]


def png(width=1200, bar=0.5):
    image = Image.new("RGB", (width, width // 2), "white")
    image.paste("navy", (0, 0, int(width * bar), width // 4))
    buffer = io.BytesIO()
    image.save(buffer, "png")
    return buffer.getvalue()


@pytest.fixture(scope="module")
def sent():
    return to_docx(report(*BLOCKS), {"map": png()}, Export("fish", 2025, "ja", "assessment", ["assessment"], False))


@pytest.fixture
def word(sent):
    return docx.Document(io.BytesIO(sent))


@pytest.fixture
def returned(word, tmp_path):
    def saved_and_read(edited=word):
        edited.save(tmp_path / "edited.docx")
        return read_manuscript(tmp_path / "edited.docx")

    return saved_and_read


def xml(text):
    return parse_xml(f"<w:p {nsdecls('w', 'm', 'r', 'a', 'wp', 'c')}>{text}</w:p>")[0]


def plain(word):
    return next(paragraph for paragraph in word.paragraphs if paragraph.text == PLAIN)


def new_items(manuscript):
    before = {item.seen for item in manuscript.was}
    return [item for item in manuscript.now if item.seen not in before]


def is_untouched(manuscript):
    same_items = [item.seen for item in manuscript.was] == [item.seen for item in manuscript.now]
    return same_items and not manuscript.changed_margins() and not manuscript.asides


def field(instruction, shown):
    steps = [f'<w:fldChar w:fldCharType="{step}"/>' for step in ("begin", "separate", "end")]
    parts = [steps[0], f"<w:instrText>{instruction}</w:instrText>", steps[1], f"<w:t>{shown}</w:t>", steps[2]]
    return [xml(f"<w:r>{part}</w:r>") for part in parts]


@pytest.mark.parametrize("is_old", [False, True])
def test_what_word_does_on_saving_is_no_edit(word, returned, is_old):
    word = docx.Document(FIRST_RELEASE) if is_old else word
    for run in word.element.body.xpath(".//w:r[count(w:t) = 1 and not(w:tab or w:br)]"):
        second = copy.deepcopy(run)
        run.text, second.text = run.text[:2], run.text[2:]
        second.set(qn("w:rsidR"), "00AB12CD")
        second.get_or_add_rPr().extend([xml('<w:rFonts w:hint="eastAsia"/>'), xml('<w:lang w:eastAsia="ja-JP"/>')])
        run.addnext(second)
        run.addnext(xml('<w:proofErr w:type="spellStart"/>'))
    word.element.body.insert(1, xml('<w:bookmarkStart w:id="7" w:name="_GoBack"/>'))
    margin = word.sections[0].footer if is_old else word.sections[0].header
    (page_number,) = xml_of(margin.paragraphs[0]).xpath(".//w:t[. = '1']")
    page_number.text = "12"
    assert is_untouched(returned(word))


@pytest.mark.slow
@needs_libreoffice
def test_what_libreoffice_does_on_saving_is_no_edit(sent, tmp_path):
    (tmp_path / "sent.docx").write_bytes(sent)
    saved, saved_old = through_libreoffice([tmp_path / "sent.docx", FIRST_RELEASE], tmp_path / "saved")
    assert is_untouched(read_manuscript(saved))
    assert is_untouched(read_manuscript(saved_old))
    assert read_word_file(saved).marked_ids == [read_manuscript(saved).id]


@pytest.mark.parametrize(
    ("style", "form", "level"),
    [("Heading 2", "heading2", 0), ("List Bullet", "bullet", 0), ("List Number 2", "number", 1)],
)
def test_a_style_gives_the_kind_of_paragraph(word, returned, style, form, level):
    plain(word).style = style
    assert [(item.form, item.level) for item in new_items(returned())] == [(form, level)]


def test_a_heading_is_known_by_its_outline_level_and_by_a_japanese_id(word, returned):
    word.styles["Heading 3"].element.set(qn("w:styleId"), "30")
    word.add_paragraph("By id", "Heading 3")
    xml_of(plain(word)).pPr.append(xml('<w:outlineLvl w:val="1"/>'))
    assert [item.form for item in new_items(returned())] == ["heading2", "heading3"]


@pytest.mark.parametrize(("like", "form"), [("List Bullet", "bullet"), ("List Number", "number")])
def test_a_list_is_known_by_its_direct_numbering(word, returned, like, form):
    (number,) = word.styles[like].element.xpath(".//w:numId/@w:val")
    xml_of(plain(word)).pPr.append(xml(f'<w:numPr><w:ilvl w:val="1"/><w:numId w:val="{number}"/></w:numPr>'))
    assert [(item.form, item.level) for item in new_items(returned())] == [(form, 1)]


def test_links_are_told_from_cross_references(word, returned):
    xml_of(plain(word)).extend(field(r'HYPERLINK "https://example.org/x" \l "y" \o "tip"', "here"))
    manuscript = returned()
    assert new_items(manuscript)[0].links == [(17, 21, "https://example.org/x#y")]
    ours = next(item for item in manuscript.now if item.text.startswith("See"))
    assert ours.links == [(4, 8, "https://example.org/a#b")]
    assert [ours.text[start:end] for start, end, _ in ours.references] == ["表 3-1"]


@pytest.mark.parametrize("tex", ["W = 0.021 L^3 / 2", "W = -0.012 L^3 / 2", "W = 0.012^3 L / 2", "W = 0.012 L_3 / 2"])
def test_a_formula_is_read_exactly(word, returned, tex):
    formula = next(word.element.body.iter(qn("m:oMath")))
    formula.getparent().replace(formula, to_omml(tex))
    (item,) = new_items(returned())
    assert item.holds != ["W=0.012L^{3}/2"]
    assert item.text == "Weight is \ufffc in grams."


def test_a_sign_and_a_page_head_are_seen_in_a_manuscript_of_the_first_release(returned):
    word = docx.Document(FIRST_RELEASE)
    displayed = [
        formula for paragraph in word.paragraphs if paragraph.style.name == "Equation" for formula in xml_of(paragraph)
    ]
    plus = next(text for formula in displayed for text in formula.iter(qn("m:t")) if text.text == "+")
    plus.text = "−"
    word.sections[0].header.paragraphs[0].add_run(" 12")
    manuscript = returned(word)
    assert [item.kind for item in new_items(manuscript)] == ["equation"]
    ((_, was, now),) = manuscript.changed_margins()
    assert now == f"{was} 12"


@pytest.mark.parametrize(
    ("setting", "value", "name"),
    [
        ("underline", True, "underline"),
        ("highlight_color", WD_COLOR_INDEX.YELLOW, "highlight"),
        ("size", Pt(20), "size"),
    ],
)
def test_formatting_is_named_with_its_words(word, returned, setting, value, name):
    setattr(plain(word).runs[0].font, setting, value)
    assert new_items(returned())[0].formatting == [(name, PLAIN)]


def test_alignment_is_named_and_white_text_is_not_understood(word, returned):
    plain(word).alignment = WD_ALIGN_PARAGRAPH.CENTER
    plain(word).add_run("secret").font.color.rgb = RGBColor(255, 255, 255)
    (item,) = new_items(returned())
    assert item.formatting == [("alignment", ""), ("colour", "secret")]
    assert item.unknown == ["white text"]


def test_a_first_page_a_foot_and_a_redefined_style_are_seen(word, returned):
    section = word.sections[0]
    section.different_first_page_header_footer = True
    section.first_page_header.paragraphs[0].text = "Secret"
    section.footer.paragraphs[0].text = "Foot"
    word.styles["Note"].font.underline = True
    changes = {place: now for place, _, now in returned().changed_margins()}
    assert (changes["page header"], changes["page footer"]) == ("Secret", "Foot")
    assert "underline" in changes['style "note"']


def test_a_pasted_picture_comes_with_its_file_and_its_caption(word, returned):
    pasted = word.add_paragraph().add_run().add_picture(io.BytesIO(png(bar=0.9)))
    xml_of(pasted).docPr.set("descr", "A net")
    caption = word.add_paragraph("Figure ")
    xml_of(caption).extend(field(r"SEQ Figure \* ARABIC", "2"))
    caption.add_run(": The net")
    picture, words = new_items(returned())
    assert (picture.picture.content, picture.picture.ending, picture.alt) == (png(bar=0.9), "png", "A net")
    assert (words.form, words.text[words.label :]) == ("caption", "The net")


def test_the_caption_of_a_floating_picture_is_read_from_its_text_box(word, returned):
    caption = '<w:p><w:pPr><w:pStyle w:val="Caption"/></w:pPr><w:r><w:t>The net</w:t></w:r></w:p>'
    aside = "<w:p><w:r><w:t>Ask him</w:t></w:r></w:p>"
    for inside in (caption, aside):
        xml_of(plain(word)).append(xml(f"<w:r><w:pict><w:txbxContent>{inside}</w:txbxContent></w:pict></w:r>"))
    manuscript = returned()
    assert [(item.form, item.text) for item in new_items(manuscript)] == [("caption", "The net")]
    assert manuscript.asides == ["Ask him"]


@pytest.mark.parametrize(
    ("content", "is_same"),
    [(png(width=800), True), (png(bar=0.505), False), (png(800, 0.52), False)],
    ids=["compressed", "redrawn", "replaced"],
)
def test_a_compressed_picture_is_the_same_and_another_is_not(word, returned, content, is_same):
    (blip,) = word.element.body.iter(qn("a:blip"))
    blip.set(qn("r:embed"), word.part.get_or_add_image(io.BytesIO(content))[0])
    assert is_untouched(returned()) == is_same


def test_a_crop_is_seen(word, returned):
    (blip,) = word.element.body.iter(qn("a:blip"))
    blip.addnext(xml('<a:srcRect l="25000"/>'))
    (item,) = new_items(returned())
    assert item.picture.is_cropped


def test_a_cell_shows_its_words_and_its_formatting(word, returned):
    cells = word.tables[-1].rows[2].cells
    cells[1].paragraphs[0].runs[0].text = "1,300"
    cells[2].paragraphs[0].runs[0].font.highlight_color = WD_COLOR_INDEX.YELLOW
    (item,) = new_items(returned())
    assert item.holds[2] == ["2024", "1,300", "30", "1,230"]
    assert item.cell_marks == [(2, 2, "highlight")]


@pytest.mark.parametrize(
    ("added", "name"),
    [
        ("<w:p><w:r><w:drawing><wp:inline><c:chart/></wp:inline></w:drawing></w:r></w:p>", "chart"),
        ("<w:p><w:r><w:drawing><wp:anchor/></w:drawing></w:r></w:p>", "shape"),
        ("<w:p><w:r><w:object/></w:r></w:p>", "embedded object"),
        ('<w:p><w:r><w:br w:type="page"/></w:r></w:p>', "page break"),
        ("<w:altChunk/>", "altChunk"),
    ],
)
def test_anything_else_in_the_body_is_an_object(word, returned, added, name):
    xml_of(plain(word)).addnext(xml(added))
    assert [(item.kind, item.text) for item in new_items(returned())] == [("object", name)]


def test_a_hidden_picture_is_not_there(word, returned):
    run = plain(word).add_run()
    run.add_picture(io.BytesIO(png(bar=0.9)))
    run.font.hidden = True
    assert is_untouched(returned())
