"""Typesetting a page with WeasyPrint, in the project's own fonts, and writing it as PDF/UA-1."""

import gc
import io
import os
import re
from base64 import b64decode
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

from reportgen.document.pdf.drawings import Drawing, read_drawing
from reportgen.document.pdf.footnotes import tag_notes, with_notes_at_their_marks
from reportgen.document.pdf.justification import between_characters
from reportgen.runtime.releases import are_tested

PDF_VARIANT = "pdf/ua-1"  # the standard for files that a screen reader can follow
_UNDATED = datetime(2000, 1, 1)  # so that the same results give the same file
_SVG_SOURCE = re.compile(r'(?<= src=")data:image/svg\+xml;base64,([^"]*)(?=">)')
# WeasyPrint itself justifies by spaces alone, which tears holes in Japanese. A ragged edge is the lesser fault.
_RAGGED = """<style>
html[lang="ja"] main > p, html[lang="ja"] .together > p, html[lang="ja"] .references p { text-align: left; }
</style>"""


def may_reach_in() -> bool:
    """Say whether WeasyPrint is the release whose private names `drawings.py` and `justification.py` rely on."""
    return are_tested("weasyprint")


def typeset(html: str, attachments: Mapping[str, bytes]) -> bytes:
    """Return the page as a PDF with tags, bookmarks and links, which carries the attachments under their names."""
    from weasyprint import Attachment

    attached = []
    for name, content in attachments.items():
        attached.append(Attachment(file_obj=io.BytesIO(content), name=name, created=_UNDATED, modified=_UNDATED))
    with _without_collecting_garbage():
        pdf: bytes = lay_out_pages(html).write_pdf(pdf_variant=PDF_VARIANT, attachments=attached, finisher=tag_notes)
        gc.collect()  # which removes the temporary files of the page's fonts
    return pdf


def lay_out_pages(html: str) -> Any:
    """Return WeasyPrint's document, broken into lines and pages but not yet written."""
    html = with_notes_at_their_marks(html)
    if not may_reach_in():
        ragged = html.replace("</head>", f"{_RAGGED}</head>", 1)
        return _render(ragged, drawings={})
    html, drawings = _set_drawings_aside(html)
    with between_characters():
        return _render(html, drawings)


def _render(html: str, drawings: dict[str, Drawing]) -> Any:
    """Lay the page out. WeasyPrint finds `drawings` in its cache of images, and so does not read their SVG."""
    from weasyprint import HTML

    from reportgen.document.pdf.fetching import PageFetcher

    fetcher = PageFetcher()
    page = HTML(string=fetcher.take_fonts(html), url_fetcher=fetcher)
    return page.render(font_config=_own_fonts_only(), pdf_variant=PDF_VARIANT, cache=drawings)


def _set_drawings_aside(html: str) -> tuple[str, dict[str, Drawing]]:
    """Return the page with a short address for each SVG that the fast reader understands, and the drawings by it."""
    drawings: dict[str, Drawing] = {}

    def address_of(source: re.Match[str]) -> str:
        drawing = read_drawing(b64decode(source[1]))
        if drawing is None:
            return source[0]
        address = f"drawing:{len(drawings)}"
        drawings[address] = drawing
        return address

    return _SVG_SOURCE.sub(address_of, html), drawings


def _own_fonts_only() -> Any:
    """Return a set of fonts without this machine's own, so that every machine prints the same."""
    from weasyprint.text.fonts import FontConfiguration

    usual = os.environ.get("FONTCONFIG_FILE")
    os.environ["FONTCONFIG_FILE"] = str(Path(__file__).with_name("fonts.conf"))
    try:
        return FontConfiguration()
    finally:
        if usual is None:
            del os.environ["FONTCONFIG_FILE"]
        else:
            os.environ["FONTCONFIG_FILE"] = usual


@contextmanager
def _without_collecting_garbage() -> Iterator[None]:
    """Layout makes millions of boxes that all stay alive, and looking among them takes a third of the time."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()
