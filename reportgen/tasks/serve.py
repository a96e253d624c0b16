"""A live preview: watches a stock's files, and builds it in memory on each save. `preview.py` serves that build."""

import threading
from collections.abc import Callable, Iterable
from pathlib import Path

from reportgen import pipeline
from reportgen.errors import Problem, mistake
from reportgen.language.locale import LANGUAGES
from reportgen.runtime.messages import Message
from reportgen.runtime.progress import Progress, silent
from reportgen.stock.files import reading_log
from reportgen.stock.folder import find_definition
from reportgen.tasks.preview import HOST, Preview, Snapshot

__all__ = ["Snapshot", "serve"]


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
        server = Preview(port)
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
