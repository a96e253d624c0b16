"""Printing through an installed Edge or Chrome, where WeasyPrint lacks Pango."""

import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from contextlib import suppress
from html import unescape
from pathlib import Path

from reportgen.document.html.embedding import sealed
from reportgen.errors import mistake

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
TIMEOUT_SECONDS = 600
RELAUNCH_SECONDS = 120
FLAGS = (
    "--headless", "--disable-gpu", "--no-first-run", "--disable-extensions", "--disable-sync", "--disable-quic",
    "--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-pdf-header-footer", "--generate-pdf-document-outline",
    "--do-not-de-elevate", "--edge-skip-compat-layer-relaunch",  # or it starts itself again, and exits at once
)  # fmt: skip


def find_browser() -> str | None:
    if chosen := os.environ.get("REPORTGEN_BROWSER"):
        return shutil.which(chosen)
    roots = filter(None, map(os.environ.get, ("PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA")))
    installed = [f"{root}/{program}" for root in roots for program in ON_WINDOWS]
    installed += [f"/Applications/{name}.app/Contents/MacOS/{name}" for name in ON_MAC]
    return next(filter(None, map(shutil.which, (*installed, *COMMANDS))), None)


def print_with(browser: str, html: str, attachments: Mapping[str, bytes]) -> bytes:
    from reportgen.document.pdf.truetype import with_truetype_fonts

    with tempfile.TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True) as folder:
        page, printed = Path(folder) / "page.html", Path(folder) / "page.pdf"
        page.write_text(_with_running_head(sealed(with_truetype_fonts(html))), encoding="utf-8")
        as_root = ["--no-sandbox"] * (sys.platform == "linux" and os.geteuid() == 0)  # Chrome will not start otherwise
        command = [
            browser,
            *FLAGS,
            *as_root,
            f"--user-data-dir={folder}/profile",
            f"--print-to-pdf={printed}",
            page.as_uri(),
        ]
        try:
            subprocess.run(command, capture_output=True, check=True, timeout=TIMEOUT_SECONDS)
            content = _when_written(printed)
        except (OSError, subprocess.SubprocessError) as error:
            cure = "Name another Edge or Chrome in REPORTGEN_BROWSER, or build with --format html."
            raise mistake("The browser did not print the PDF.", cure, browser) from error
    return _packed(content, attachments)


def _when_written(pdf: Path) -> bytes:
    """A browser that has handed the work to another process exits before the file is whole."""
    deadline = time.monotonic() + RELAUNCH_SECONDS
    while time.monotonic() < deadline:
        with suppress(OSError):
            if (content := pdf.read_bytes()).rstrip().endswith(b"%%EOF"):
                return content
        time.sleep(0.1)
    raise TimeoutError


def _with_running_head(html: str) -> str:
    """Browsers lack the CSS string() function."""
    for name in ("draft", "number"):
        text = re.search(rf'<span class="{name}">(.*?)</span>', html)
        escaped = "".join(f"\\{ord(char):06x}" for char in unescape(text[1] if text else ""))
        html = html.replace(f"content: string({name})", f'content: "{escaped}"')
    return html


def _packed(pdf: bytes, attachments: Mapping[str, bytes]) -> bytes:
    """With the attachments. A browser leaves its thousands of tags uncompressed, which doubles the file."""
    import pikepdf

    with pikepdf.open(io.BytesIO(pdf)) as printed:
        for name, content in attachments.items():
            printed.attachments[name] = content
        printed.save(buffer := io.BytesIO(), object_stream_mode=pikepdf.ObjectStreamMode.generate)
    return buffer.getvalue()
