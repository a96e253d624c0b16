"""What is wrong with a laid-out page or a drawn figure."""

import io
import re
from itertools import combinations

import pikepdf
import pypdfium2
import pytest

from reportgen.document import pdf
from reportgen.document.html.embedding import without_downloads
from reportgen.document.pdf.browser import find_browser, print_with
from reportgen.figures import render
from reportgen.figures.kit.style import LOWEST_PANEL, panel_heights
from tests.support import NO_PRINTER

HAS_PANGO = bool(pdf._weasyprint())
needs_pango = pytest.mark.skipif(not HAS_PANGO, reason="WeasyPrint needs Pango")
needs_browser = pytest.mark.skipif(not find_browser(), reason="needs Edge or Chrome")
needs_printer = pytest.mark.skipif(not (HAS_PANGO or find_browser()), reason=NO_PRINTER)
MM = 72 / 25.4
CAPTION = r"(?:補足|Supplementary )?(?:{}) ?[A-Z]?\d[\d-]*\.\s"


def by_browser(page, attachments=None):
    return print_with(find_browser(), without_downloads(page.read_text(encoding="utf-8")), attachments or {})


def opened(content):
    """Open the bytes of a PDF, and fail on damage instead of repairing it."""
    return pikepdf.open(io.BytesIO(content), attempt_recovery=False)


def page_texts(content):
    return [page.get_textpage().get_text_bounded() for page in pypdfium2.PdfDocument(content)]


def printed_faults(content):
    """What shows in a finished PDF, whoever printed it."""
    structure = opened(content)
    for number, page in enumerate(structure.pages, 1):
        fonts = [font for _, font in page.Resources.get("/Font", {}).items()]
        yield from ((number, "drawn font") for font in fonts if font["/Subtype"] == "/Type3")
    for number, page in enumerate(pypdfium2.PdfDocument(content), 1):
        (width, height), text = page.get_size(), page.get_textpage()
        boxes = [text.get_rect(n) for n in range(text.count_rects())]
        if any(left < 14.5 * MM or right > width - 14.5 * MM for left, _, right, _ in boxes):
            yield number, "outside the page"
        under_the_head = [box for box in boxes if box[3] < height - 27 * MM]
        if not under_the_head:
            yield number, "no text"
            continue
        top = max(box[3] for box in under_the_head)
        bottom = min(box[1] for box in under_the_head)
        first_line = text.get_text_bounded(0, top - 8, width, top).strip()
        last_line = text.get_text_bounded(0, bottom, width, bottom + 8).strip()
        if re.match(CAPTION.format("表|Table"), last_line):
            yield number, "stranded caption", last_line
        elif re.match(r"\d{4}\*? [\d,. –]+$", first_line):
            yield number, "continued without saying so", first_line
        elif re.match(CAPTION.format("図|Figure"), first_line) and top > height - 40 * MM:
            yield number, "stranded caption", first_line


def page_faults(pages):
    begun = {}
    for number, page in enumerate(pages, 1):
        (root, *_) = page._page_box.children
        for box in root.descendants():
            edge, kind = root.position_x + root.width, type(box).__name__
            if kind == "TableCellBox":
                edge = box.position_x + box.border_width()
                if any(line.position_x + line.width > edge + 1 for line in box.children):
                    yield number, "text outside its cell", "".join(box.element.itertext())
            right = box.content_box_x() + box.width if kind in ("BlockBox", "TableBox") else box.position_x + box.width
            if right > edge + 1:
                yield number, "outside the page", box
            if kind == "BlockBox" and box.element_tag in ("figure", "section"):
                if begun.setdefault(box.element, number) != number:
                    yield number, "continued without saying so", box.element.get("id")
                tags = {inner.element_tag for inner in box.descendants()}
                if not ({"img", "figcaption"} <= tags or "td" in tags):
                    yield number, "stranded caption", box.element.get("id")


def drawn_with_faults(draw):
    """The SVG, and the texts that cover each other or that leave the figure."""
    from matplotlib.text import Text

    drawn, faults = [], []

    def watched():
        figure = draw()
        figure.canvas.mpl_connect("draw_event", lambda event: measure(figure, event.renderer))
        return figure

    def measure(figure, renderer):
        texts = [*figure.texts, *(text for legend in figure.legends for text in legend.texts)]
        for axes in (axes for axes in figure.axes if axes.get_visible()):
            texts += [*axes.texts, axes._left_title]
            for axis in (axis for axis in (axes.xaxis, axes.yaxis) if axes.axison and axis.get_visible()):
                texts += [axis.label, *axis.get_ticklabels()]
        inked = (text for text in texts if text.get_text().strip())
        drawn[:] = [(text.get_text(), Text.get_window_extent(text, renderer).padded(-1)) for text in inked]
        inside = figure.bbox.padded(1).contains
        faults[:] = [text for text, box in drawn if not (inside(*box.min) and inside(*box.max))]
        faults.extend(("low panel", height) for height in panel_heights(figure) if height < LOWEST_PANEL)
        axes = (axis for each in figure.axes if each.axison for axis in (each.xaxis, each.yaxis) if axis.get_visible())
        faults.extend(("few ticks", axis.label.get_text()) for axis in axes if len(axis.get_majorticklocs()) < 3)

    svg = render(watched, "svg")
    assert drawn
    return svg, faults + [(one, other) for (one, a), (other, b) in combinations(drawn, 2) if a.overlaps(b)]
