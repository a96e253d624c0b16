"""An HTML page in, a tagged PDF out. It imports no NumPy, so that a worker which only prints stays small."""

import contextlib
import gc
import io
import logging
import os
from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

from reportgen.document.pdf.browser import NotPrinted, find_browsers, print_with_any
from reportgen.document.pdf.flow import Flow, NotInStretches
from reportgen.document.pdf.typesetter import lay_out_pages, may_reach_in
from reportgen.errors import Problem
from reportgen.runtime.cache import Cache
from reportgen.runtime.messages import Message

_UNDATED = datetime(2000, 1, 1)  # the same results give the same file
_proven_browsers: set[str] = set()  # those that have printed for this process


class NoPrinter(NotPrinted):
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


def _in_a_browser(html: str, attachments: Mapping[str, bytes]) -> bytes:
    """One that has printed before goes first, so that one which hangs is not waited for with every document."""
    browsers = sorted(find_browsers(), key=lambda browser: browser not in _proven_browsers)
    if not browsers:
        raise NoPrinter(_why_there_is_no_browser())
    content, browser = print_with_any(browsers, html, attachments)
    _proven_browsers.add(browser)
    return content


def _why_there_is_no_browser() -> Problem:
    chosen = os.environ.get("REPORTGEN_BROWSER")
    if chosen:
        message = Message(
            'No PDF was made, since REPORTGEN_BROWSER names "{chosen}", and there is no such program.', chosen=chosen
        )
        return Problem(message, Message("Correct that environment variable, or remove it."))
    cure = Message(
        "Install Microsoft Edge or Google Chrome, or name one in REPORTGEN_BROWSER. "
        "Or install Pango: apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0, or brew install pango. "
        "Or build with --format html,docx."
    )
    return Problem(Message("No PDF was made, since neither Pango nor a browser was found."), cure)


def to_pdf(html: str, attachments: Mapping[str, bytes], kept: tuple[Cache, str] | None = None) -> bytes:
    """`kept` is the cache and the slot for pages that an edit leaves as they are. It suits the shipped HTML and CSS."""
    if os.environ.get("REPORTGEN_BROWSER") or not _weasyprint():
        return _in_a_browser(html, attachments)
    with _without_collecting_garbage():
        if kept and may_reach_in() and (flow := Flow.of(html)):
            with contextlib.suppress(NotInStretches):
                return _in_stretches(flow, attachments, *kept)
        content = bytes(lay_out_pages(html).write_pdf(pdf_tags=True, attachments=_attached(attachments)))
    gc.collect()  # which removes the temporary files of the page's fonts
    return content


def _in_stretches(flow: Flow, attachments: Mapping[str, bytes], cache: Cache, slot: str) -> bytes:
    from reportgen.document.pdf.joining import joined
    from reportgen.document.pdf.stretches import margins, typeset

    stretches = typeset(flow, cache, slot)
    frame = margins(flow, sum(len(stretch.pages) for stretch in stretches), cache, f"{slot}.margins")
    return joined(stretches, frame, _attached(attachments))


def _attached(attachments: Mapping[str, bytes]) -> list[Any]:
    return [
        _weasyprint().Attachment(file_obj=io.BytesIO(content), name=name, created=_UNDATED, modified=_UNDATED)
        for name, content in attachments.items()
    ]


@contextlib.contextmanager
def _without_collecting_garbage() -> Iterator[None]:
    """Layout makes millions of boxes that all stay alive, and looking among them takes a third of the time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()
