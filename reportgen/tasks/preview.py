"""The server of the live preview. It shows the last good build to this machine alone, and says when that is stale."""

import json
import secrets
import sys
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from jinja2 import Template

from reportgen.document.html.embedding import POLICY
from reportgen.errors import Problem, UserError
from reportgen.language.locale import Locale
from reportgen.runtime.messages import Message, user_language
from reportgen.runtime.shipped import TEMPLATES

HOST = "127.0.0.1"
MEDIA_TYPES = {".html": "text/html", ".svg": "image/svg+xml", ".csv": "text/csv", ".json": "application/json"}
EMPTY_PAGE = b'<!DOCTYPE html><meta name="viewport" content="width=device-width"><title>reportgen</title><body>'


@dataclass(frozen=True)
class Snapshot:
    """What the preview shows. During a build, and after one that failed, `files` are those of the last good one."""

    version: int = 0  # the number of builds that have ended
    files: dict[str, bytes] = field(default_factory=dict)
    errors: tuple[Problem, ...] = ()
    warnings: tuple[Problem, ...] = ()
    is_building: bool = False

    @property
    def pages(self) -> list[str]:
        return [name for name in self.files if name.endswith(".html")]

    def page_most_like(self, name: str) -> str:
        """Return the same document in another language, or else another in the same language, or else the first."""
        document, _, ending = name.partition(".")
        same_document = [page for page in self.pages if page.startswith(f"{document}.")]
        same_language = [page for page in self.pages if page.endswith(f".{ending}")]
        return (same_document or same_language or self.pages)[0]


class Preview(ThreadingHTTPServer):
    """A server on this machine's own address. `rebuild` gives it the files to serve."""

    allow_reuse_address = sys.platform != "win32"  # there it would let a second server take the same port

    def __init__(self, port: int) -> None:
        super().__init__((HOST, port), _Handler)
        self.snapshot = Snapshot(is_building=True)
        # Every server counts its builds from 1, so a tab needs this to tell a restarted server's from the last one's.
        self._identity = secrets.token_hex(8)

    def state_of(self, snapshot: Snapshot) -> dict[str, Any]:
        """Return what an open tab asks for: which build this is, and whether a newer one is on its way."""
        return {"build": f"{self._identity}-{snapshot.version}", "isBuilding": snapshot.is_building}

    def rebuild(self, make: Callable[[], tuple[dict[str, bytes], list[Problem]]]) -> None:
        """Serve the files and warnings that `make` returns. If it fails, serve its errors over the last good files."""
        last = self.snapshot
        self.snapshot = replace(last, is_building=True)
        try:
            files, warnings = make()
            self.snapshot = Snapshot(last.version + 1, files, (), tuple(warnings))
        except UserError as error:
            self.snapshot = Snapshot(last.version + 1, last.files, error.problems)
        except Exception as error:  # the next save may well mend it
            traceback.print_exc()
            problem = Problem(
                Message("The build failed unexpectedly ({kind}: {error}).", kind=type(error).__name__, error=error),
                Message("Undo the last change."),
            )
            self.snapshot = Snapshot(last.version + 1, last.files, (problem,))

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A tab that is closed or reloaded in the middle of an answer is no error."""
        if not isinstance(sys.exc_info()[1], ConnectionError):
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: Preview

    def do_GET(self) -> None:
        snapshot = self.server.snapshot
        name = unquote(urlsplit(self.path).path).removeprefix("/")
        # Another site's page can reach this port under its own host name.
        if self.headers.get("Host", "").partition(":")[0] not in (HOST, "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN)
        elif name == "version":  # a tab that an earlier release opened asks for this, and reloads when it changes
            self._send(str(snapshot.version).encode(), "text/plain")
        elif name == "state":
            self._send(json.dumps(self.server.state_of(snapshot)).encode(), "application/json")
        elif not name or (name.endswith(".html") and "/" not in name):
            self._answer_for_page(snapshot, name)
        elif name in snapshot.files:
            self._send(snapshot.files[name], MEDIA_TYPES[PurePosixPath(name).suffix])
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def _answer_for_page(self, snapshot: Snapshot, name: str) -> None:
        """Send the page, or what best stands for it. A tab cannot leave an error page by itself, so none is sent."""
        if not snapshot.pages:
            self._send_with_bar(snapshot, EMPTY_PAGE)
        elif not name:
            self._send_with_bar(snapshot, snapshot.files[snapshot.pages[0]])
        elif name in snapshot.pages:
            self._send_with_bar(snapshot, snapshot.files[name])
        else:
            self.send_response(HTTPStatus.TEMPORARY_REDIRECT)
            self.send_header("Location", "/" + quote(snapshot.page_most_like(name)))
            self.send_header("Content-Length", "0")
            self.end_headers()

    def _send_with_bar(self, snapshot: Snapshot, page: bytes) -> None:
        """Send a page with the preview's bar at its top, and let the bar's script, and no other, run."""
        template = Template((TEMPLATES / "html/preview.html").read_text(encoding="utf-8"), autoescape=True)
        language = user_language()
        nonce = secrets.token_hex()
        state = self.server.state_of(snapshot)
        bar = template.render(build=snapshot, state=state, language=language, t=Locale(language).t, nonce=nonce)
        policy = f"{POLICY}; connect-src 'self'; script-src 'nonce-{nonce}'"
        page = page.replace(POLICY.encode(), policy.encode(), 1)
        self._send(page.replace(b"<body>", b"<body>" + bar.encode(), 1), "text/html")

    def _send(self, content: bytes, media_type: str) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", f"{media_type}; charset=utf-8")
        self.send_header("Content-Length", str(len(content)))
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, format: str, *args: Any) -> None:
        """Log nothing, since the page asks for the state twice a second."""
