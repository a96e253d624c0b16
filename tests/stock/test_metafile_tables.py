"""Tables that were pasted into Word as EMF or WMF pictures."""

import io
import struct
from pathlib import Path

import docx
import pytest
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml

from reportgen.stock.printed.report import read_report
from reportgen.stock.reading.metafile_tables import holds_table, table_texts
from reportgen.stock.reading.word import word_page

ROWS = [
    ["年齢別漁獲尾数（千尾）"],
    ["年", "2021", "2022", "2023", "2024"],
    ["0歳", "1,204", "87", "950", "6"],
    ["1歳", "310", "422", "35", "518"],
    ["2歳以上", "44", "9", "127", "61"],
]
SIZE = 20
RIGHT_AND_BASELINE = 2 + 24


def cells(rows=ROWS):
    """Each text with its right end and its baseline."""
    return [(text, 240 + 100 * c, 30 + 30 * r) for r, row in enumerate(rows) for c, text in enumerate(row)]


def emf_record(kind, body):
    body += bytes(-len(body) % 4)
    return struct.pack("<II", kind, 8 + len(body)) + body


def emf(texts, before=b"", angle=0, options=0):
    records = [
        emf_record(1, bytes(32) + b" EMF" + bytes(44)),
        emf_record(70, struct.pack("<I", 4) + b"EMF+"),
        before,
        emf_record(82, struct.pack("<Iiii", 1, -SIZE, 0, angle) + bytes(80)),
        emf_record(37, struct.pack("<I", 1)),
        emf_record(22, struct.pack("<I", RIGHT_AND_BASELINE)),
    ]
    for text, x, y in texts:
        letters = text.encode("utf-16-le") + bytes(2 * (len(text) % 2))
        widths = struct.pack(f"<{len(text)}i", *(SIZE // 2 if each.isascii() else SIZE for each in text))
        layout = struct.pack("<iiIII16xI", x, y, len(text), 76, options, 76 + len(letters))
        records.append(emf_record(84, bytes(28) + layout + letters + widths))
    return b"".join([*records, emf_record(14, bytes(12))])


def wmf(texts):
    def record(kind, body):
        return struct.pack("<IH", 3 + len(body) // 2, kind) + body

    records = [
        b"\x01\x00\x09\x00" + bytes(14),
        record(0x20C, struct.pack("<hh", 300, 900)),
        record(0x2FA, bytes(10)),  # a pen takes the first number
        record(0x2FB, struct.pack("<h11xB", -SIZE, 128) + bytes(36)),
        record(0x12D, struct.pack("<h", 1)),
        record(0x12E, struct.pack("<h", RIGHT_AND_BASELINE)),
    ]
    for text, x, y in texts:
        raw = text.encode("cp932")
        widths = struct.pack("<h", SIZE // 2) * len(raw)
        records.append(record(0xA32, struct.pack("<hhHH", y, x, len(raw), 0) + raw + bytes(len(raw) % 2) + widths))
    return b"".join([*records, record(0, b"")])


def word_file(*blocks):
    document = docx.Document()
    for number, block in enumerate(blocks):
        if isinstance(block, str):
            document.add_paragraph(block)
            continue
        part = Part(PackURI(f"/word/media/p{number}.emf"), "image/x-emf", block, document.part.package)
        relation = document.part.relate_to(part, docx.opc.constants.RELATIONSHIP_TYPE.IMAGE)
        names = docx.oxml.ns.nsdecls("w", "r") + ' xmlns:v="urn:schemas-microsoft-com:vml"'
        picture = f'<w:pict {names}><v:shape><v:imagedata r:id="{relation}"/></v:shape></w:pict>'
        document.add_paragraph().add_run().element.append(parse_xml(picture))
    document.save(content := io.BytesIO())
    return content.getvalue()


UPSIDE_DOWN = emf_record(17, struct.pack("<I", 8)) + emf_record(11, struct.pack("<ii", 3, -3))
QUARTER_TURN = emf_record(35, struct.pack("<6f", 0, 0.5, -0.5, 0, 700, 40))
PICTURES = {
    "emf": emf(cells()),
    "wmf in Shift-JIS": wmf(cells()),
    "turned by a transform": emf(cells(), QUARTER_TURN),
    "turned by its font": emf([(text, y, -x) for text, x, y in cells()], angle=900),
    "heights that count upwards": emf([(text, x, -y) for text, x, y in cells()], UPSIDE_DOWN),
}


@pytest.mark.parametrize("kind", PICTURES)
def test_a_pasted_table_is_read_cell_by_cell(kind):
    content = word_file("補足資料3 結果の詳細", PICTURES[kind])
    report = read_report(content, Path("a.docx"))
    catch = report.found["catch_at_age"].values
    assert catch.index.tolist() == [2021, 2022, 2023, 2024]
    assert catch.T.to_numpy().tolist() == [[1204, 87, 950, 6], [310, 422, 35, 518], [44, 9, 127, 61]]
    assert not report.pictures


def test_an_age_without_values_does_not_head_the_total():
    rows = [*ROWS, ["3歳以上"], ["計", "1,558", "518", "1,112", "585"]]
    report = read_report(word_file(emf(cells(rows))), Path("a.docx"))
    assert report.found["catch_numbers"].values["value"].tolist() == [1558, 518, 1112, 585]


def test_the_marks_on_the_axes_of_a_chart_are_no_table():
    left = [(str(500 - 100 * step), 60, 30 + 40 * step) for step in range(6)]
    right = [(str(50 - 10 * step), 700, 30 + 40 * step) for step in range(6)]
    years = [(str(2019 + step), 140 + 100 * step, 260) for step in range(6)]
    assert not holds_table(emf(left + right + years))


def test_what_cannot_be_read_gives_no_numbers():
    assert not table_texts(emf(cells())[:-200])
    assert not table_texts(emf(cells(), options=0x10))  # numbers of glyphs, and not characters
    assert not table_texts(b"\x89PNG")


@pytest.mark.parametrize(
    ("above", "below", "is_named"),
    [
        ("表2. 年齢別漁獲尾数", "", True),
        ("補足資料3 結果の詳細", "", True),
        ("結果の詳細（続き）", "", True),
        ("補足資料1 資源評価の流れ", "", False),
        ("補足資料4 調査", "補足図4-1. 調査点", False),
    ],
)
def test_a_picture_without_text_is_named_where_a_table_is_expected(above, below, is_named):
    page = word_page(word_file(above, emf([]), below), Path("a.docx"))
    assert [caption for caption, _ in page.pictures] == ([above] if is_named else [])
