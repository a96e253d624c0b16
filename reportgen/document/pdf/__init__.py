"""An HTML page in, a tagged PDF out. It imports no NumPy, so that a worker which only prints stays small."""

import contextlib
import gc
import io
import logging
import os
import re
from base64 import b64decode
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from reportgen.document.pdf.browser import find_browser, print_with
from reportgen.document.pdf.drawings import read_drawing
from reportgen.document.pdf.justification import between_characters
from reportgen.errors import Problem, UserError

_UNDATED = datetime(2000, 1, 1)  # the same results give the same file


class NoPrinter(UserError):
    """Neither Pango nor a browser is there."""


def _weasyprint() -> Any:
    """None without Pango."""
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        return None
    logging.getLogger("weasyprint").propagate = False  # it remarks on each rule that is meant for screens
    return weasyprint


def lay_out_pages(html: str) -> Any:
    """WeasyPrint's laid-out document. The page carries all it needs, so nothing else may be fetched."""
    weasyprint = _weasyprint()
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher

    page = weasyprint.HTML(string=html, url_fetcher=URLFetcher(allowed_protocols=["data"]))
    sources = re.findall(r'<img alt="[^"]*" src="(data:image/svg\+xml;base64,([^"]*))"', html)
    images = {url: drawing for url, data in sources if (drawing := read_drawing(b64decode(data)))}
    with between_characters():
        return page.render(font_config=FontConfiguration(), pdf_tags=True, cache=images)


def to_pdf(html: str, attachments: Mapping[str, bytes]) -> bytes:
    if os.environ.get("REPORTGEN_BROWSER") or not _weasyprint():
        if browser := find_browser():
            return print_with(browser, html, attachments)
        cure = (
            "Install Microsoft Edge or Google Chrome, or name one in REPORTGEN_BROWSER. "
            "Or install Pango: apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0, or brew install pango."
        )
        raise NoPrinter(Problem("No PDF was made, since neither Pango nor a browser was found.", cure))
    # Layout makes millions of boxes that all stay alive, and looking among them for garbage takes a third of the time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return _print(html, attachments)
    finally:
        if collecting:
            gc.enable()
            gc.collect()


def _print(html: str, attachments: Mapping[str, bytes]) -> bytes:
    attached = [
        _weasyprint().Attachment(file_obj=io.BytesIO(content), name=name, created=_UNDATED, modified=_UNDATED)
        for name, content in attachments.items()
    ]
    return bytes(lay_out_pages(html).write_pdf(pdf_tags=True, attachments=attached))
