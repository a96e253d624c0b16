"""The pictures, captions and equations of a Word report, on small files that are made here."""

import gzip
import io
import struct

import docx
import pytest
from docx.oxml import parse_xml
from docx.shared import Pt
from lxml import etree
from PIL import Image

from reportgen.document.html.equations import checked_mathml
from reportgen.document.office.word_math import to_omml
from reportgen.stock.reading.metafiles import NotDrawn, drawn, picture_of
from reportgen.stock.reading.mtef import tex_of_mtef
from reportgen.stock.reading.word_equations import tex_of
from reportgen.stock.reading.word_figures import read_figures
from reportgen.tasks.importing.text.computed_figures import computed_figures

RED, BLUE = (255, 0, 0), (0, 0, 255)
NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" xmlns:v="urn:schemas-microsoft-com:vml"'
)


def record(kind, *numbers, tail=b""):
    body = struct.pack(f"<{len(numbers)}I", *(number & 0xFFFFFFFF for number in numbers)) + tail
    return struct.pack("<II", kind, 8 + len(body)) + body


def emf(*records, bounds=(0, 0, 100, 100)):
    """An EMF whose frame is 100 dots square."""
    body = b"".join(records) + record(14, 0, 16, 20)
    sizes = (88 + len(body), len(records) + 2, 8, 0, 0, 0, 1000, 1000, 250, 250)
    return record(1, *bounds, 0, 0, 2500, 2500, 0x464D4520, 0x10000, *sizes) + body


RED_BRUSH = record(39, 1, 0, 0x0000FF, 0) + record(37, 1)
RED_BOX = RED_BRUSH + record(37, 0x80000008) + record(43, 20, 20, 80, 80)


def lettered(text, font, escapement=0, x=50):
    name = font.encode("utf-16le").ljust(64, b"\0")
    letters = text.encode("utf-16le").ljust(8, b"\0")
    return emf(
        record(82, 1, -20, 0, escapement, 0, 400, 0, 0, tail=name),
        record(37, 1),
        record(18, 1),
        record(84, 0, 0, 0, 0, 1, 0, 0, x, 50, len(text), 76, 0, 0, 0, 0, 0, 0, tail=letters),
    )


def at_100(content, ending="emf"):
    return picture_of(ending, content, (100, 100))


def test_a_shape_without_a_pen_has_no_outline():
    colours = {colour[:3] for _, colour in at_100(emf(RED_BOX)).getcolors() if colour[3] > 100}
    assert colours == {RED}


def test_the_frame_is_shown_and_not_what_lies_outside_it():
    assert at_100(emf(RED_BOX, bounds=(0, -900, 100, 100))).getbbox() == pytest.approx((20, 20, 80, 80), abs=1)


def test_a_rule_that_excel_paints_with_a_brush_is_drawn():
    rule = record(76, 0, 0, 0, 0, 10, 40, 80, 4, 0xF00021, *[0] * 14)
    assert at_100(emf(RED_BRUSH, rule)).getbbox() == pytest.approx((10, 40, 90, 44), abs=1)


def test_a_packed_wmf_is_drawn_from_the_emf_inside_it():
    inner = emf(RED_BOX)
    comment = struct.pack("<HH4sIIHIIIII", 15, 34 + len(inner), b"WMFC", 1, 0, 0, 0, 1, len(inner), 0, len(inner))
    wmf = bytes(18) + struct.pack("<IH", (44 + len(inner)) // 2, 0x626) + comment + inner
    assert at_100(gzip.compress(wmf), "wmz").tobytes() == at_100(inner).tobytes()


def test_japanese_and_symbols_are_drawn_with_our_own_fonts():
    assert at_100(lettered("魚", "ＭＳ 明朝")).tobytes() != at_100(lettered("量", "ＭＳ 明朝")).tobytes()
    assert at_100(lettered("s", "Symbol")).tobytes() == at_100(lettered("σ", "Times New Roman")).tobytes()


def test_an_axis_label_is_not_cut_by_the_edge():
    whole = at_100(lettered("魚量", "Arial", escapement=900)).getbbox()
    at_the_edge = at_100(lettered("魚量", "Arial", escapement=900, x=-6)).getbbox()
    assert at_the_edge[2] - at_the_edge[0] == pytest.approx(whole[2] - whole[0], abs=1)


def test_an_axis_label_runs_upwards():
    _, top, _, bottom = at_100(lettered("魚量", "Arial", escapement=900)).getbbox()
    assert top < 15 and bottom <= 51


@pytest.mark.parametrize(
    ("ending", "content", "reason"),
    [
        ("emf", emf(RED_BOX)[:-30], "damaged"),
        ("wmf", b"no picture", "damaged"),
        ("png", b"\x89PNG and no more", "damaged"),
        ("emf", emf(RED_BRUSH), "blank|damaged"),
        ("emf", emf(RED_BOX, record(118, 0, 0)), "A part of the picture"),
        ("emf", lettered("a", "Wingdings"), "character"),
        ("emz", gzip.compress(bytes(30_000_001), 1), "too large"),
        ("pict", b"", "PICT"),
    ],
    ids=range(8),
)
def test_what_cannot_be_drawn_whole_is_refused(ending, content, reason):
    with pytest.raises(NotDrawn, match=reason):
        drawn(ending, content)


def bitmap(left, right=None, kind="PNG"):
    image = Image.new("RGB", (40, 20), left)
    image.paste(right or left, (20, 0, 40, 20))
    file = io.BytesIO()
    image.save(file, kind)
    return file


@pytest.mark.parametrize("kind", ["GIF", "TIFF", "BMP"])
def test_other_bitmaps_become_png(kind):
    ending, content = drawn(kind, bitmap(RED, kind=kind).getvalue())
    assert (ending, Image.open(io.BytesIO(content)).getpixel((0, 0))) == ("png", RED)


def add_pictures(paragraph, *colours, width=200):
    return [paragraph.add_run().add_picture(bitmap(colour), Pt(width), Pt(50)) for colour in colours]


def left_and_right(figure):
    image = Image.open(io.BytesIO(figure.image[1])).convert("RGB")
    return [image.getpixel((image.width * quarter // 4, image.height // 2)) for quarter in (1, 3)]


def test_two_captions_on_one_line_each_get_their_picture_and_their_second_line():
    document = docx.Document()
    add_pictures(document.add_paragraph(), RED, BLUE)
    document.add_paragraph("図1.　体長（破線は　　　　　図2.　体重")
    document.add_paragraph("雄）")
    first, second = read_figures(document)
    assert (first.label, first.caption, left_and_right(first)) == ("図1", "体長（破線は雄）", [RED, RED])
    assert (second.label, second.caption, left_and_right(second)) == ("図2", "体重", [BLUE, BLUE])
    assert first.doubt is None


def test_pictures_under_one_caption_are_composed_as_they_lie():
    document = docx.Document()
    add_pictures(document.add_paragraph(), RED, BLUE)
    document.add_paragraph("補足図 ２－１．調査点")
    document.add_paragraph("丸は採集点を示す。")
    (figure,) = read_figures(document)
    assert (figure.label, figure.notes, left_and_right(figure)) == ("補足図2-1", ["丸は採集点を示す。"], [RED, BLUE])


def test_captions_in_text_boxes_are_read_once_and_paired_by_place():
    document = docx.Document()
    add_pictures(document.add_paragraph(), RED, BLUE)
    anchor = document.add_paragraph()
    for left, caption in ((220, "図2. 右"), (0, "図1. 左")):
        box = (
            f'<w:pict><v:shape style="position:absolute;margin-left:{left}pt;width:180pt;height:20pt"><v:textbox>'
            f"<w:txbxContent><w:p><w:r><w:t>{caption}</w:t></w:r></w:p></w:txbxContent></v:textbox></v:shape></w:pict>"
        )
        twice = f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
        anchor._p.append(parse_xml(f"<w:r {NAMESPACES}><mc:AlternateContent>{twice}</mc:AlternateContent></w:r>"))
    found = [(figure.label, left_and_right(figure)[0]) for figure in read_figures(document)]
    assert found == [("図1", RED), ("図2", BLUE)]


def test_figures_in_a_layout_table():
    document = docx.Document()
    table = document.add_table(2, 2)
    for column, colour in enumerate((RED, BLUE)):
        add_pictures(table.cell(0, column).paragraphs[0], colour)
        table.cell(1, column).text = f"図3-{column + 1}. 成長"
    found = [(figure.label, left_and_right(figure)[0]) for figure in read_figures(document)]
    assert found == [("図3-1", RED), ("図3-2", BLUE)]


def test_tables_uncaptioned_pictures_and_lone_captions_are_told_apart():
    document = docx.Document()
    document.add_paragraph("表1. 漁獲量")
    add_pictures(document.add_paragraph(), RED)
    add_pictures(document.add_paragraph(), RED)
    document.add_paragraph("図1. 成長")
    add_pictures(document.add_paragraph(), BLUE)
    document.add_paragraph("図2 に示すように増えた。")
    document.add_paragraph("図2. 分布")
    figures = read_figures(document)
    kinds = [(figure.kind, figure.label) for figure in figures]
    assert kinds == [("table", ""), ("figure", "図1"), ("uncaptioned", ""), ("figure", "図2")]
    assert "No picture" in figures[-1].reason


def test_one_picture_over_two_captions_is_in_doubt():
    document = docx.Document()
    add_pictures(document.add_paragraph(), RED, width=420)
    document.add_paragraph("図1. 体長　　　図2. 体重")
    assert ["beside it" in figure.doubt for figure in read_figures(document)] == [True, True]


def test_cropping_is_honoured_and_a_chart_gives_its_reason():
    document = docx.Document()
    picture = document.add_paragraph().add_run().add_picture(bitmap(RED, BLUE), Pt(200), Pt(50))
    etree.SubElement(picture._inline.find(".//{*}blipFill"), "srcRect", l="50000")
    document.add_paragraph("図1. 右半分")
    (chart,) = add_pictures(document.add_paragraph(), RED)
    chart._inline.find(".//{*}pic").tag = "{http://schemas.openxmlformats.org/drawingml/2006/chart}chart"
    document.add_paragraph("図2. グラフ")
    cropped, native = read_figures(document)
    assert left_and_right(cropped) == [BLUE, BLUE]
    assert native.image is None and "chart" in native.reason


# N with the subscript a, an equals sign, and the fraction of exp over 2, as each version writes them.
MTEF_3 = "030101030a 0a 01 12834e00 030f0100 0b 01 12836100 00 11 00 0a 02863d00 030e0000"
MTEF_3 += " 01 12826500 12827800 12827000 00 01 02883200 00 00 00 00"
MTEF_5 = "0501000609 44534d543600 01 13 5700 11 05 5400 12 00 01 212f 01 45f0 02 0100 00 0a 0100 0200834e00"
MTEF_5 += " 03001b0000 0b 0100 0200836100 00 0101 00 0a 0204863d003d 03000b0000"
MTEF_5 += " 0100 0202826500 0200827800 0200827000 00 0100 0200883200 00 00 00 00"


@pytest.mark.parametrize("stored", [MTEF_3, MTEF_5], ids=["3", "5"])
def test_an_old_equation_is_read(stored):
    assert tex_of_mtef(bytes.fromhex(stored)) == r"N_{a}=\frac{\exp}{2}"


@pytest.mark.parametrize("stored", [MTEF_3.replace("030e", "0328"), MTEF_3[:-6], "0201010300"], ids=range(3))
def test_an_old_equation_that_is_not_understood_is_refused(stored):
    with pytest.raises(NotDrawn):
        tex_of_mtef(bytes.fromhex(stored))


@pytest.mark.parametrize(
    "tex",
    [
        r"N_{a,y}=\frac{C}{\sqrt{2\pi }}",
        r"\sum_{y=1}^{n} \left(x_{y}-\hat{x}\right)",
        r"\text{親魚量}\times 30\%",
    ],
)
def test_a_word_equation_comes_back_as_it_was_written(tex):
    read = tex_of(to_omml(tex), None)
    assert read == tex
    assert checked_mathml(read)


def test_a_word_equation_with_an_unknown_part_is_refused():
    with pytest.raises(NotDrawn, match="borderBox"):
        tex_of(parse_xml(f"<m:oMath {NAMESPACES}><m:borderBox/></m:oMath>"), None)


@pytest.mark.parametrize(
    ("caption", "name"),
    [
        ("サンマ太平洋系群の漁獲量の推移", "catch"),
        ("年齢別漁獲尾数（左：全期間、右：2010～2020年）", "catch_at_age"),
        ("資源量および漁獲割合の経年変化", "biomass"),
        ("親魚量と加入量の関係（図中の数字は年）", "stock_recruit"),
        ("親魚量と加入量", None),  # the figure of recruitment is not available
        ("神戸プロット", None),
        ("漁獲量と努力量の推移", None),
        ("漁獲量（折れ線は水温）", None),
        ("定置網の漁獲量", None),
        ("資源量とFの関係", None),
    ],
)
def test_only_a_figure_that_shows_all_of_the_caption_replaces_it(caption, name):
    available = {"catch", "catch_at_age", "biomass", "ssb", "stock_recruit", "f_at_age"}
    assert computed_figures(caption, available) == ([name] if name else [])


@pytest.mark.parametrize("count", [1, 3])
def test_captions_over_their_pictures_are_paired(count):
    document = docx.Document()
    colours = [RED, BLUE, RED][:count]
    for number, colour in enumerate(colours, start=1):
        document.add_paragraph(f"図{number}. 分布")
        add_pictures(document.add_paragraph(), colour)
    assert [left_and_right(figure)[0] for figure in read_figures(document)] == colours


@pytest.mark.parametrize("kind", ["PNG", "JPEG"])
def test_a_lone_bitmap_keeps_its_bytes_and_its_size_on_the_page(kind):
    stored = bitmap(RED, kind=kind)
    width, height = Image.open(stored).size
    document = docx.Document()
    document.add_paragraph().add_run().add_picture(stored, Pt(144))
    document.add_paragraph("図1. 分布")
    (figure,) = read_figures(document)
    assert figure.image == (kind.lower(), stored.getvalue())
    assert figure.size_mm == pytest.approx((50.8, 50.8 * height / width))
