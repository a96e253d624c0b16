"""An HTML page in, a tagged PDF out. It imports no NumPy, so that a worker which only prints stays small."""

import contextlib
import io
import logging
import os
from collections.abc import Iterable, Mapping
from typing import Any

from reportgen.document.pdf.browser import NotPrinted, find_browsers, print_with_any
from reportgen.document.pdf.typesetter import lay_out_pages, may_reach_in, typeset
from reportgen.errors import Problem
from reportgen.runtime.messages import Message
from reportgen.runtime.releases import TESTED, installed_release

__all__ = ["NoPrinter", "NotPrinted", "lay_out_pages", "printing_warnings", "to_pdf"]

_proven_browsers: set[str] = set()  # those that have printed for this process


class NoPrinter(NotPrinted):
    """Neither Pango nor a browser is there."""


def to_pdf(html: str, attachments: Mapping[str, bytes]) -> bytes:
    """Return the page as a PDF that carries the attachments. WeasyPrint prints it if it can, or else a browser."""
    if _weasyprint_prints():
        return typeset(html, attachments)
    return _in_a_browser(html, attachments)


def printing_warnings(names: Iterable[str]) -> list[Problem]:
    """Return the warning, if one is due, that Japanese lines are ragged in PDFs such as assessment.ja.pdf."""
    has_japanese = any(name.endswith(".ja.pdf") for name in names)
    if not has_japanese or may_reach_in() or not _weasyprint_prints():
        return []
    tested = TESTED["weasyprint"][-1]
    message = Message(
        "The Japanese lines of the PDF are ragged on the right, since WeasyPrint {installed} is installed "
        "and they can be justified only with {tested}.",
        installed=installed_release("weasyprint"),
        tested=tested,
    )
    cure = Message("Run python -m pip install weasyprint=={tested}, and build again.", tested=tested)
    return [Problem(message, cure)]


def _weasyprint_prints() -> bool:
    """Say whether WeasyPrint is the printer. It is, unless the user names a browser or Pango is missing."""
    return not os.environ.get("REPORTGEN_BROWSER") and _weasyprint() is not None


def _weasyprint() -> Any:
    """Return the WeasyPrint module, or None where it cannot be loaded because Pango is missing."""
    try:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        return None
    logging.getLogger("weasyprint").propagate = False  # it remarks on each rule that is meant for screens
    return weasyprint


def _in_a_browser(html: str, attachments: Mapping[str, bytes]) -> bytes:
    """Have a browser print the page. One that has printed before goes first, so a hung one is waited for only once."""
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
