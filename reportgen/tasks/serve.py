"""A live preview: builds in memory on each save, and serves that build to this machine alone."""

import secrets
import sys
import threading
import traceback
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import unquote, urlsplit

from jinja2 import Template

from reportgen import pipeline
from reportgen.document.html.embedding import POLICY
from reportgen.errors import Problem, UserError, mistake
from reportgen.language.locale import LANGUAGES
from reportgen.runtime.messages import Message, user_language
from reportgen.runtime.progress import Progress, silent
from reportgen.runtime.shipped import TEMPLATES
from reportgen.stock.files import reading_log
from reportgen.stock.folder import find_definition

HOST = "127.0.0.1"
MEDIA_TYPES = {".html": "text/html", ".svg": "image/svg+xml", ".csv": "text/csv", ".json": "application/json"}


@dataclass(frozen=True)
class Snapshot:
    """After a failed build, `files` are still those of the last good one."""

    version: int = 0
    files: dict[str, bytes] = field(default_factory=dict)
    errors: tuple[Problem, ...] = ()
    warnings: tuple[Problem, ...] = ()

    @property
    def pages(self) -> list[str]:
        return [name for name in self.files if name.endswith(".html")]


class Preview(ThreadingHTTPServer):
    snapshot = Snapshot()
    allow_reuse_address = sys.platform != "win32"  # there it would let a second server take the same port

    def rebuild(self, make: Callable[[], tuple[dict[str, bytes], list[Problem]]]) -> None:
        last = self.snapshot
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


class _Handler(BaseHTTPRequestHandler):
    server: Preview

    def do_GET(self) -> None:
        snapshot = self.server.snapshot
        name = unquote(urlsplit(self.path).path).removeprefix("/")
        # Another site's page can reach this port under its own host name.
        if self.headers.get("Host", "").partition(":")[0] not in (HOST, "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN)
        elif name == "version":
            self._send(str(snapshot.version).encode(), "text/plain")
        elif not name or name in snapshot.pages:
            page = snapshot.files.get(name or next(iter(snapshot.pages), ""), b"<!DOCTYPE html><body>")
            bar = Template((TEMPLATES / "html/preview.html").read_text(encoding="utf-8"), autoescape=True)
            nonce = secrets.token_hex()
            added = bar.render(build=snapshot, language=user_language(), nonce=nonce).encode()
            page = page.replace(
                POLICY.encode(), f"{POLICY}; connect-src 'self'; script-src 'nonce-{nonce}'".encode(), 1
            )
            self._send(page.replace(b"<body>", b"<body>" + added, 1), "text/html")
        elif name in snapshot.files:
            self._send(snapshot.files[name], MEDIA_TYPES[PurePosixPath(name).suffix])
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def _send(self, content: bytes, media_type: str) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", f"{media_type}; charset=utf-8")
        self.send_header("Content-Length", str(len(content)))
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, format: str, *args: Any) -> None:
        """The page asks for the version twice a second."""


def _stamps(paths: Iterable[str]) -> dict[str, tuple[int, ...]]:
    def stamp(path: Path) -> tuple[int, ...]:
        try:
            status = path.stat()
        except OSError:
            return ()
        return status.st_mtime_ns, status.st_size, status.st_ino

    return {path: stamp(Path(path)) for path in paths}


def serve(
    stock: str | Path,
    *,
    port: int = 8000,
    languages: pipeline.Names = pipeline.OWN_LANGUAGES,
    documents: pipeline.Names | None = None,
    quick: bool = False,
    allow_outside: bool = False,
    progress: Progress = silent,
    on_build: Callable[[str, Snapshot], None] = lambda url, snapshot: None,
) -> None:
    """Serve a preview that is rebuilt on each save, until it is interrupted. Port 0 takes any free one."""
    from watchfiles import watch

    path = find_definition(stock)
    pipeline.chosen_languages(languages, LANGUAGES)  # a wrong one is refused before the server starts

    def make() -> tuple[dict[str, bytes], list[Problem]]:
        loaded = pipeline.load(path, allow_outside=allow_outside)
        return pipeline.preview(loaded, languages=languages, documents=documents, quick=quick, progress=progress)

    try:
        server = Preview((HOST, port), _Handler)
    except (OSError, OverflowError) as error:
        raise mistake(
            Message("Port {port} cannot be used ({error}).", port=port, error=error),
            Message("Choose another with --port."),
        ) from error
    with server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        stamps: dict[str, tuple[int, ...]] = {}  # of the files read, since a folder's watch misses those outside it
        try:
            # The first timeout starts the first build, so that a save during it is already watched for.
            for changes in watch(path.parent, yield_on_timeout=True, rust_timeout=200):
                now = _stamps(stamps)
                if changes or now != stamps or not server.snapshot.version:
                    with reading_log() as read:
                        server.rebuild(make)
                    stamps = _stamps(read) | now
                    on_build(f"http://{HOST}:{server.server_port}/", server.snapshot)
        finally:
            server.shutdown()
