"""Printing through an installed Edge or Chrome, where WeasyPrint lacks Pango."""

import io
import os
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from html import unescape
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.document.html.embedding import sealed
from reportgen.errors import Problem, UserError
from reportgen.runtime.messages import Message

if TYPE_CHECKING:
    from reportgen.document.pdf.browser_process import BrowserProcess

COMMANDS = (
    "msedge",
    "microsoft-edge",
    "chrome",
    "google-chrome",
    "google-chrome-stable",
    "chromium",
    "chromium-browser",
)
ON_WINDOWS = ("Microsoft/Edge/Application/msedge.exe", "Google/Chrome/Application/chrome.exe")
ON_MAC = ("Microsoft Edge", "Google Chrome", "Chromium")
PATIENCE_SECONDS = 24.0  # without progress, shared among the browsers that are tried
WORKING_SECONDS = 0.5  # of processor time, which count as progress; an idle browser uses far less
LONGEST_SECONDS = 180.0  # for a browser that stays busy and never finishes
LOOK_EVERY_SECONDS = 0.1
FLAGS = (
    "--headless", "--disable-gpu", "--no-first-run", "--disable-extensions", "--disable-sync", "--disable-quic",
    "--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-pdf-header-footer", "--generate-pdf-document-outline",
    "--do-not-de-elevate", "--edge-skip-compat-layer-relaunch",  # or it starts itself again, and exits at once
)  # fmt: skip


class NotPrinted(UserError):
    """No PDF could be printed on this machine. The other formats are not affected."""


class _BrowserFailed(Exception):
    """One browser gave no PDF. The message says what it did instead."""


def find_browsers() -> list[str]:
    """Return the browser that REPORTGEN_BROWSER names, or else each that is installed, in the order to try them."""
    chosen = os.environ.get("REPORTGEN_BROWSER")
    if chosen:
        candidates = [chosen]
    else:
        candidates = []
        for variable in ("PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA"):
            root = os.environ.get(variable)
            if root:
                candidates += [f"{root}/{program}" for program in ON_WINDOWS]
        candidates += [f"/Applications/{name}.app/Contents/MacOS/{name}" for name in ON_MAC]
        candidates += COMMANDS
    # One program often has several names, and is worth one try.
    programs: dict[Path, str] = {}
    for candidate in candidates:
        found = shutil.which(candidate)
        if found:
            programs.setdefault(Path(found).resolve(), found)
    return list(programs.values())


def find_browser() -> str | None:
    """Return the browser that is tried first, if there is any."""
    return next(iter(find_browsers()), None)


def print_with(browser: str, html: str, attachments: Mapping[str, bytes]) -> bytes:
    """Return the PDF that this one browser prints."""
    return print_with_any([browser], html, attachments)[0]


def print_with_any(browsers: Sequence[str], html: str, attachments: Mapping[str, bytes]) -> tuple[bytes, str]:
    """Tries the browsers in turn, and returns the PDF and the browser that printed it."""
    from reportgen.document.pdf.truetype import with_truetype_fonts

    page = sealed(with_truetype_fonts(html))
    page = _with_running_head(page)
    page = _with_pictures_as_the_figures(page)
    problems = []
    patience_left = PATIENCE_SECONDS
    for tried, browser in enumerate(browsers):
        share = patience_left / (len(browsers) - tried)
        started = time.monotonic()
        try:
            return _packed(_print(browser, page, share), attachments), browser
        except _BrowserFailed as failure:
            problems.append(Problem(str(failure), file=browser))
        patience_left -= min(share, time.monotonic() - started)
    message = Message(
        "No PDF was made, since no browser printed it. "
        "A likely cause is a company policy that forbids the browser to print or to run without a window."
    )
    cure = Message(
        "Ask your administrator, or name another Edge or Chrome in REPORTGEN_BROWSER. "
        "Or open the HTML in a browser, and print it from there."
    )
    raise NotPrinted(Problem(message, cure), *problems)


def _print(browser: str, html: str, patience: float) -> bytes:
    """Has one browser print the page, and ends it as soon as the PDF is whole or `patience` seconds pass idly."""
    from reportgen.document.pdf.browser_process import BrowserProcess

    with tempfile.TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True) as folder:
        page = Path(folder) / "page.html"
        pdf = Path(folder) / "page.pdf"
        profile = f"--user-data-dir={folder}/profile"
        command = [browser, *FLAGS, profile, f"--print-to-pdf={pdf}"]
        if sys.platform == "linux" and os.geteuid() == 0:
            command.append("--no-sandbox")  # Chrome will not start otherwise
        try:
            page.write_text(html, encoding="utf-8")
            process = BrowserProcess([*command, page.as_uri()], signature=profile)
        except OSError as error:
            raise _BrowserFailed(
                Message("The browser could not be started ({reason}).", reason=error.strerror)
            ) from error
        try:
            return _when_whole(pdf, process, patience)
        finally:
            process.end()


def _when_whole(pdf: Path, process: "BrowserProcess", patience: float) -> bytes:
    """Waits for the file, not for the browser, which may exit before it is written or never exit at all.

    A long report takes a while to lay out before any of it is written, so use of the processor is progress too.
    """
    started = time.monotonic()
    last_progress = started
    content = b""
    work_done = 0.0
    while True:
        has_failed = process.has_failed()  # asked first, since it may write the file and then fail
        now = time.monotonic()
        written = content
        with suppress(OSError):  # it is not there yet, or Windows keeps it for the writer
            written = pdf.read_bytes()
        if written != content:
            content = written
            last_progress = now
            if _is_whole(content):
                return content
        work = process.processor_seconds()
        if work - work_done >= WORKING_SECONDS:
            work_done = work
            last_progress = now

        if has_failed:
            raise _BrowserFailed(Message("The browser stopped with an error."))
        if now - started > LONGEST_SECONDS:
            raise _BrowserFailed(
                Message("The browser had not finished after {longest_seconds:.0f} s.", longest_seconds=LONGEST_SECONDS)
            )
        if now - last_progress > patience:
            if content:
                raise _BrowserFailed(Message("The browser wrote only part of the PDF."))
            raise _BrowserFailed(
                Message("The browser wrote nothing, and made no progress for {patience:.0f} s.", patience=patience)
            )
        time.sleep(LOOK_EVERY_SECONDS)


def _is_whole(content: bytes) -> bool:
    """Whether the bytes end as a PDF does, and open without repair."""
    if not content.rstrip().endswith(b"%%EOF"):
        return False
    import pikepdf

    try:
        with pikepdf.open(io.BytesIO(content), attempt_recovery=False) as pdf:
            return len(pdf.pages) > 0
    except pikepdf.PdfError:
        return False


def _with_running_head(html: str) -> str:
    """Return the page with the draft mark and the document's number written out where its CSS calls string().

    A stock's own style sheet may set the running head with that function, which browsers lack.
    """
    for name in ("draft", "number"):
        span = re.search(rf'<span class="{name}">(.*?)</span>', html)
        text = unescape(span[1]) if span else ""
        escaped = "".join(f"\\{ord(character):06x}" for character in text)
        html = html.replace(f"content: string({name})", f'content: "{escaped}"')
    return html


def _with_pictures_as_the_figures(html: str) -> str:
    """Return the page so that only its pictures are tagged as figures, each with its alternative text.

    A browser otherwise tags the picture and its caption together as one more figure, which has no such text. A screen
    reader takes that outer figure as a whole, and never reaches the text of the picture inside it.
    """
    return re.sub(r"<figure(?=[\s>])", '<figure role="group"', html)


def _packed(pdf: bytes, attachments: Mapping[str, bytes]) -> bytes:
    """Return the PDF with the attachments, and compressed. A browser's thousands of bare tags double the file."""
    import pikepdf

    packed = io.BytesIO()
    with pikepdf.open(io.BytesIO(pdf)) as printed:
        for name, content in attachments.items():
            printed.attachments[name] = content
        printed.save(packed, object_stream_mode=pikepdf.ObjectStreamMode.generate)
    return packed.getvalue()
