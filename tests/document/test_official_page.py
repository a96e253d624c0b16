"""The official page, measured in what both printers make of a document that is written here."""

import ctypes
import re
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import pypdfium2
import pytest

from reportgen.document.html.embedding import without_downloads
from reportgen.document.html.page import to_html
from reportgen.document.model import BylineEntry, Document, Exhibit, Heading, Passage, Prose
from reportgen.document.pdf import lay_out_pages
from reportgen.document.pdf.browser import find_browser, print_with
from reportgen.document.tables.grid import Grid, Span, words
from reportgen.document.tables.layout import BODY_TYPE, TEXT_WIDTH, WIDEST_TABLE, lay_out
from reportgen.runtime.cache import Cache
from tests.layout import MM, needs_browser, needs_pango, page_faults, printed_faults
from tests.support import append, document

NUMBER = 'FRA "A" \\ </style>&1'  # with all that could end a string or a style sheet
LEFT, RIGHT = 30 * MM, 180 * MM
printers = pytest.mark.parametrize(
    "printer", [pytest.param("weasyprint", marks=needs_pango), pytest.param("browser", marks=needs_browser)]
)


@dataclass
class Character:
    text: str
    left: float
    right: float
    baseline: float  # from the top of the page
    font: str


def table(name, grid, **more):
    return Exhibit("table", name, "漁獲量", parts={name: ("", grid)}, number=f"表 {name}", anchor=name, **more)


def by_area(columns, rows, value="12,345"):
    header = ["年", *(f"海区{column}" for column in range(columns))]
    cells = [words(str(1900 + row), *[value] * columns) for row in range(rows)]
    return Grid(header, cells, spans=(Span("漁獲量（トン）", 1, columns),))


@cache
def page():
    comment = Prose("<p>外挿である。</p>", passage=Passage("summary.comment", "", "generated", ""))
    status = Grid(["項目", "値"], [words("親魚量", "13.8 千トン")], prose=True, boxed=True)
    digits = Grid(["年", "比"], [words("甲", "1,207"), words("乙", "17.25"), words("丙", "7.5*")])
    blocks = [
        Heading(1, "要　約", "summary", "plain", anchor="summary"),
        Prose("<p>水温 15～20℃、<i>Pagrus</i> と <b>Vol</b>。</p>"),
        Heading(1, "方法", style="appendix", number="補足資料 1", anchor="methods"),
        Prose(f"<p>{'親魚量 SBmsy は 2024 年に増加した。' * 220}</p>"),
        table("1", status, comments=[comment]),
        table("2", digits),
        table("3", by_area(columns=6, rows=80)),
        table("4", by_area(columns=26, rows=3)),
    ]
    byline = [
        BylineEntry("institute", "", "機構"),
        BylineEntry("authors", "研究所", "（著者）"),
        BylineEntry("participants", "参画機関：", "試験場、" * 12),
    ]
    composed = Document("ja", "資源評価", NUMBER, byline, [], [], "草稿", blocks, running_head="鯛太平洋系群")
    with TemporaryDirectory() as folder:
        return without_downloads(to_html(composed, Path(folder), Cache()))


@cache
def printed(printer):
    if printer == "browser":
        return print_with(find_browser(), page(), {})
    return lay_out_pages(page()).write_pdf()


@cache
def lines_of(printer):
    """Return each page as its lines from the top, and each line as its characters from the left, without spaces."""
    pages = []
    name = ctypes.create_string_buffer(256)
    x, y = ctypes.c_double(), ctypes.c_double()
    for sheet in pypdfium2.PdfDocument(printed(printer)):
        text = sheet.get_textpage()
        lines = {}
        for index in range(text.count_chars()):
            character = chr(pypdfium2.raw.FPDFText_GetUnicode(text, index))
            if character.isspace():
                continue
            pypdfium2.raw.FPDFText_GetFontInfo(text, index, name, len(name), None)
            pypdfium2.raw.FPDFText_GetCharOrigin(text, index, x, y)
            baseline = sheet.get_height() - y.value
            right = text.get_charbox(index, loose=True)[2]
            found = Character(character, x.value, right, baseline, name.value.decode())
            lines.setdefault(round(baseline, 1), []).append(found)
        pages.append([sorted(lines[baseline], key=lambda each: each.left) for baseline in sorted(lines)])
    return pages


def find(lines, wanted):
    """Return the characters of the first place where these lines have the text."""
    for line in lines:
        start = "".join(character.text for character in line).find(wanted)
        if start >= 0:
            return line[start : start + len(wanted)]
    raise AssertionError(f"{wanted} is not printed")


@pytest.mark.slow
@printers
def test_a_full_page_has_forty_lines_between_margins_of_30_mm(printer):
    body = [line for line in lines_of(printer)[2] if line[0].baseline > 30 * MM]
    baselines = [line[0].baseline for line in body]
    assert len(body) == 40
    assert baselines[0] == pytest.approx(97.3, abs=1)  # as measured in a published report
    assert (baselines[-1] - baselines[0]) / 39 == pytest.approx(16.8, abs=0.02)
    assert all(below - above == pytest.approx(16.8, abs=0.75) for above, below in pairwise(baselines))
    assert all(line[0].left == pytest.approx(LEFT, abs=1) for line in body)
    assert all(line[-1].right == pytest.approx(RIGHT, abs=1.5) for line in body)


@pytest.mark.slow
@printers
def test_every_page_has_the_running_head_and_no_foot(printer):
    for count, lines in enumerate(lines_of(printer), 1):
        head = find(lines, f"鯛太平洋系群-{count}-")
        assert (head[0].left + head[-1].right) / 2 == pytest.approx(105 * MM, abs=1)
        assert head[0].baseline == pytest.approx(50.6, abs=1)
        assert head[0].right - head[0].left == pytest.approx(8, abs=0.1) and "Gothic" in head[0].font
        number = find(lines, NUMBER.replace(" ", ""))
        assert number[-1].right == pytest.approx(RIGHT, abs=1.5)
        assert number[0].baseline == pytest.approx(62.8, abs=1)
        assert find(lines, "草稿")[0].baseline < 30 * MM
        assert lines[-1][0].baseline < 268 * MM


@pytest.mark.slow
@printers
def test_the_first_page_has_its_indents_and_faces(printer):
    lines = lines_of(printer)[0]
    title = find(lines, "資源評価")
    assert title[0].left == pytest.approx(105 * MM - 2 * 14, abs=1) and "Gothic" in title[0].font
    for start, indent in (("機構", 0), ("研究所（著者）", 5), ("参画機関：", 0), ("水温", 1)):
        assert find(lines, start)[0].left == pytest.approx(LEFT + indent * BODY_TYPE, abs=1)
    hanging = [line for line in lines if "場" in {character.text for character in line}][1]
    assert hanging[0].left == pytest.approx(LEFT + 5 * BODY_TYPE, abs=1)
    fonts = {character.text: character.font for character in find(lines, "水温15～20℃、PagrusとVol。")}
    assert all("Mincho" in fonts[character] for character in "水～℃、。")
    assert all("Latin" in fonts[character] for character in "1PV")
    assert "italic" in fonts["P"].lower() and "bold" in fonts["V"].lower()


@pytest.mark.slow
@printers
def test_tables_align_their_digits_continue_and_stay_on_the_page(printer):
    pages = lines_of(printer)
    lines = [line for sheet in pages for line in sheet]
    units = [find(lines, "甲1,207")[-1], find(lines, "乙17.25")[2], find(lines, "丙7.5*")[1]]
    assert [digit.left for digit in units] == pytest.approx([units[0].left] * 3, abs=0.5)
    texts = ["".join(character.text for line in sheet for character in line) for sheet in pages]
    assert sum("表3.（続き）" in text for text in texts) == 2
    assert "".join(texts).count("12,345") == 6 * 80 + 26 * 3
    assert min(line[0].left for line in lines) < LEFT - 5 * MM  # the wide table uses the margin
    assert not [*printed_faults(printed(printer))]
    if printer == "weasyprint":
        assert not [*page_faults(lay_out_pages(page()).pages)]


def test_comments_are_a_last_row_and_keep_their_names():
    row = re.search(r'<tr class="comments"><td colspan="2">(.*?)</td></tr>\s*</tbody>', page(), re.S)[1]
    assert "コメント" in row and '<p data-paragraph="summary.comment">外挿である。</p>' in row


def test_a_spanning_heading_stands_over_its_columns_in_every_block():
    grid = by_area(columns=30, rows=3)
    grid = Grid(grid.header, grid.rows, spans=(Span("北", 1, 12), Span("南", 13, 17)))
    blocks = lay_out(grid)
    over = {}
    for block in blocks:
        assert block.width <= WIDEST_TABLE
        for span in block.grid.spans:
            over |= dict.fromkeys(block.grid.header[span.first : span.first + span.count], span.text)
    assert len(blocks) > 1
    assert [over.get(heading) for heading in grid.header] == [None, *"北" * 12, *"南" * 17, None]


def test_a_spanning_heading_names_its_rows_in_a_folded_table_and_repeats_over_runs():
    grid = by_area(columns=2, rows=70)
    (in_runs,) = lay_out(grid)
    assert [(span.first, span.count) for span in in_runs.grid.spans] == [(1, 2), (4, 2), (7, 2)]
    assert in_runs.width <= TEXT_WIDTH
    for block in lay_out(Grid(grid.header, grid.rows, fold=10, spans=grid.spans)):
        assert [row[0].text for row in block.grid.rows] == ["漁獲量（トン） 海区0", "漁獲量（トン） 海区1"]
        assert not block.grid.spans


def test_the_byline_puts_the_authors_after_their_centre(small):
    settings = '[report]\ninstitute = "FRA"\ncentre = "Centre"\nauthors = ["A", "B"]\nparticipants = ["C", "D"]\n'
    append(small / "stock.toml", settings)
    expected = {
        "ja": ["FRA", "Centre（A・B）", "参画機関：C、D"],
        "en": ["FRA", "Centre (A, B)", "Participating organisations: C; D"],
    }
    for language, lines in expected.items():
        assert [entry.printed for entry in document(small, language).byline] == lines
