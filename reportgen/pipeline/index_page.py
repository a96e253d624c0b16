"""The index page of many stocks: writing it, and keeping it true when one of them is built again alone."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import quote

from reportgen.destination import claim, own_folder
from reportgen.errors import Problem, UserError
from reportgen.language.edition import Edition
from reportgen.language.headline import overview
from reportgen.language.locale import Locale
from reportgen.language.notes import advice_notes, status_notes
from reportgen.pipeline.index_rows import Row, read_rows
from reportgen.pipeline.publishing import Build
from reportgen.results import FILE_NAME, Results
from reportgen.runtime.cache import digest
from reportgen.runtime.manifest import read_manifest
from reportgen.runtime.messages import Message
from reportgen.runtime.output import publish
from reportgen.runtime.shipped import EXAMPLES, TEMPLATES
from reportgen.stock.folder import Stock

INDEX = "index.html"
_is_left_alone = ContextVar("the index is left alone", default=False)


@contextmanager
def index_left_alone() -> Iterator[None]:
    """Keep builds from updating the page, for a caller that writes it once when all its stocks are built."""
    token = _is_left_alone.set(True)
    try:
        yield
    finally:
        _is_left_alone.reset(token)


def write_index(out: Path, rows: Sequence[Row], languages: Sequence[str]) -> tuple[Problem, ...]:
    """Write the page of these rows into `out`, and return the warnings about an edited page that was kept."""
    return publish(out, lambda: {INDEX: _page(out, rows, languages)}).warnings


def way_to(stock: str | Path, out: Path) -> str:
    """Return the path from the page's folder to a stock, which stays true when the two are moved together."""
    path = Path(stock).resolve()
    try:
        return Path(os.path.relpath(path, out.resolve())).as_posix()
    except ValueError:  # on Windows, no relative path leads to another drive
        return path.as_posix()


def with_index_updated(stock: Stock, built: Build) -> Build:
    """Bring up to date an index page in the folder that was just written to, or in the one above it.

    The build has succeeded whatever becomes of the page, so a failure here is only added to its warnings.
    A what-if is not the stock's assessment, and is never listed.
    """
    if _is_left_alone.get() or stock.what_if:
        return built
    folder = built.folder.resolve()
    warnings = list(built.warnings)
    for out in (folder.parent, folder):
        try:
            if (out / INDEX).is_file():
                _update(out, stock, folder)
        except (UserError, OSError):
            message = Message("This page was edited or cannot be written, so it may show an old status and ABC.")
            cure = Message("Build the stocks together again to renew it.")
            warnings.insert(0, Problem(message, cure, out / INDEX))
    return replace(built, warnings=tuple(warnings))


def refresh_index(out: Path) -> None:
    """Make the page, if there is one of ours, agree with its stocks' folders after a build that was cut short."""

    def renewed() -> dict[str, bytes]:
        rows, languages = _listed_in(out)
        return {INDEX: _page(out, rows, languages)}

    with suppress(UserError, OSError):
        if INDEX in read_manifest(out):
            publish(out, renewed)


def _update(out: Path, stock: Stock, folder: Path) -> None:
    """Rewrite the page in `out` now that the stock's output is in `folder`. A user's own page is left as it is."""
    if INDEX not in read_manifest(out):
        return

    def revised() -> dict[str, bytes]:
        rows, languages = _listed_in(out)
        return {INDEX: _page(out, _with_stock(rows, out, stock, folder), languages)}

    publish(out, revised)


def _listed_in(out: Path) -> tuple[list[Row], list[str]]:
    """Return the rows and the languages of the page. One that has been edited is refused, so that it is kept."""
    page = (out / INDEX).read_bytes()
    entry = read_manifest(out).get(INDEX)
    if entry is None or digest(page) != entry.digest:
        raise UserError
    return read_rows(page)


def _with_stock(rows: list[Row], out: Path, stock: Stock, folder: Path) -> list[Row]:
    """Return the rows with this stock's new one in the place of its old ones, or else at the end."""
    if folder == out:
        new_row = Row(own_folder(stock, out)[0].name, is_beside_page=True)
        # Another stock's results that lay here have just been replaced, so its row goes back to its own folder.
        rows = [replace(row, is_beside_page=False) for row in rows]
    else:
        new_row = Row(folder.name)
        is_listed = any(row.folder == folder.name for row in rows)
        is_named_after_stock = bool(claim(stock, folder))
        if not is_listed and not is_named_after_stock:
            return rows  # such as a trial in build/scratch, which does not stand for the stock

    revised = []
    for row in rows:
        is_replaced = row.folder == new_row.folder or _is_failure_of(stock, row, out)
        if not is_replaced:
            revised.append(row)
        elif new_row not in revised:
            revised.append(new_row)
    if new_row not in revised:
        revised.append(new_row)
    return revised


def _is_failure_of(stock: Stock, row: Row, out: Path) -> bool:
    """Say whether the row tells of a failed build of this stock, by whichever path the stock was named then."""
    if not row.errors:
        return False
    places = [EXAMPLES / row.typed]
    if row.source:
        places.append(out / row.source)
    else:  # an earlier release kept only what was typed, most likely here or in the folder above the page's
        places += [Path(row.typed), out.parent / row.typed]
    own_paths = (stock.folder.resolve(), stock.path.resolve())
    return any(place.resolve() in own_paths for place in places)


def _page(out: Path, rows: Sequence[Row], languages: Sequence[str]) -> bytes:
    """Return the page that lists each stock with its headline and its documents, or with its errors."""
    from jinja2 import Template

    shown = [_shown(out, row, languages) for row in rows]
    tables = {}
    for language in languages:
        lines = []
        for row, by_language in zip(rows, shown, strict=True):
            lines.append({"row": row} | by_language.get(language, {}))
        tables[language] = (Locale(language).t, lines)
    template = Template((TEMPLATES / "html/index.html").read_text(encoding="utf-8"), autoescape=True, trim_blocks=True)
    return template.render(tables=tables).encode()


def _shown(out: Path, row: Row, languages: Sequence[str]) -> dict[str, dict[str, Any]]:
    """Return, by language, the cells, cautions and links that the row's folder gives. Without results, it has none."""
    if row.errors or not row.folder:
        return {}
    subfolder = "" if row.is_beside_page else f"{row.folder}/"
    shown = {}
    try:
        results = Results.from_json((out / subfolder / FILE_NAME).read_bytes())
        if results.what_if:
            return {}
        documents = _documents_in(out / subfolder)
        for language in languages:
            edition = Edition.of(results, language)
            names = [name for name in documents if f".{language}." in name]
            if not names:  # a stock that has no document in this language links those that it has
                names = list(documents)
            links = [{"name": name, "address": quote(subfolder + name), "is_old": documents[name]} for name in names]
            notes = status_notes(edition) + advice_notes(edition)
            shown[language] = {"cells": overview(edition), "notes": notes, "links": links}
    except (OSError, UserError, LookupError):
        return {}
    return shown


def _documents_in(folder: Path) -> dict[str, bool]:
    """Return the documents that are in the folder, each with whether it came from other data than results.json."""
    manifest = read_manifest(folder)
    basis = manifest[FILE_NAME].basis if FILE_NAME in manifest else None
    documents = {}
    for name, entry in manifest.items():
        is_document = "/" not in name and name.count(".") == 2  # such as assessment.ja.pdf
        if is_document and entry.basis:  # a comparison has no basis
            documents[name] = entry.basis != basis
    return documents
