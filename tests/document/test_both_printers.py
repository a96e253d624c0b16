"""The official page, as WeasyPrint and a browser each print it."""

import pypdfium2
import pytest

import reportgen
from reportgen.document.html.embedding import without_downloads
from reportgen.document.pdf import to_pdf
from tests.layout import MM, by_browser, needs_browser, needs_pango
from tests.support import write_small_stock

pytestmark = pytest.mark.slow


def by_weasyprint(path):
    return to_pdf(without_downloads(path.read_text(encoding="utf-8")), {})


@pytest.fixture(scope="module")
def digest(tmp_path_factory):
    home = tmp_path_factory.mktemp("printers")
    stock = write_small_stock(home / "stock")
    built = reportgen.build(stock, home / "out", languages="ja", formats="html", documents="digest", quick=True)
    return built.folder / "digest.ja.html"


def inked(page, top_mm, bottom_mm, left_mm=0, right_mm=210):
    """Return the text in a part of the page, which is measured from its top left, and where it starts and ends."""
    letters = page.get_textpage()
    height = page.get_height()
    text, edges = "", []
    for index in range(letters.count_chars()):
        letter = letters.get_text_range(index, 1)
        left, bottom, right, _ = letters.get_charbox(index)
        if letter.strip() and top_mm < (height - bottom) / MM < bottom_mm and left_mm < left / MM < right_mm:
            text += letter
            edges += [left / MM, right / MM]
    return text, min(edges, default=None), max(edges, default=None)


@pytest.mark.parametrize(
    "printer", [pytest.param(by_weasyprint, marks=needs_pango), pytest.param(by_browser, marks=needs_browser)]
)
def test_every_page_has_the_running_head_the_number_and_the_draft_mark_and_no_foot(digest, printer):
    for number, page in enumerate(pypdfium2.PdfDocument(printer(digest)), 1):
        head, left, right = inked(page, 15, 19)
        assert head.startswith("模擬魚") and head.endswith(f"-{number}-")
        assert (left + right) / 2 == pytest.approx(105, abs=1)
        document_number, _, right = inked(page, 19.5, 24, left_mm=105)
        assert document_number and right == pytest.approx(180, abs=1)
        draft_mark, left, _ = inked(page, 19.5, 24, right_mm=105)
        assert draft_mark and left == pytest.approx(30, abs=1)
        _, left, right = inked(page, 30, 268)
        assert left > 29.5 and right < 180.5
        assert not inked(page, 24, 30)[0] and not inked(page, 268, 297)[0]
