"""The paths of returned Word files in, manuscripts out, each with the file as it was sent for its base.

A file's own record says how it was sent. Where that has been removed, the record is taken from the sent file: one that
the user names, one among the files to merge, one in the output folder, or the copy that the build kept.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from zipfile import BadZipFile

from reportgen.document.office.kept_records import kept_records, kept_results
from reportgen.document.office.manuscript import Manuscript, WordFile, no_record, read_word_file
from reportgen.document.office.reading_design import PAGE
from reportgen.document.office.record import Record, read_record, record_part
from reportgen.errors import Problem, UserError, mistake
from reportgen.runtime.messages import Message
from reportgen.stock.files import read_bytes
from reportgen.stock.folder import Stock

OUTPUT = "build"  # holds the output folders, unless a build is told otherwise
# The share of a sent file's items that a returned one must still have, if it has lost the export's id too.
ALIKE_IF_NAMED = 0.3
ALIKE_IF_FOUND = 0.7


@dataclass(frozen=True)
class _Base:
    """A record, and the file that it is in."""

    path: Path
    record: Record


def read_manuscripts(
    paths: Sequence[Path], stock: Stock, sent: str | Path | Sequence[str | Path] | None = None
) -> tuple[list[Manuscript], list[Problem]]:
    """Return a manuscript for each path, and a line for each that says which file stood in for its lost record."""
    sent_paths = [sent] if isinstance(sent, str | Path) else sent or []
    named = [_named_base(Path(path)) for path in sent_paths]
    files = [read_word_file(path) for path in paths]
    among_files = [_Base(file.path, file.record) for file in files if file.record]
    number = stock.definition.report.number or ""
    manuscripts = []
    notices = []
    for file in files:
        if file.record:
            manuscript = file.against(file.record, number)
        else:
            base = _base_of(file, named, among_files, stock)
            manuscript = file.against(base.record, number)
            manuscript.base = base.path
            notices.append(_notice(file, base))
        if manuscript.results_json is None:
            manuscript.results_json = kept_results(stock.definition.id, manuscript.results_digest)
        manuscripts.append(manuscript)
    return manuscripts, notices


def _named_base(path: Path) -> _Base:
    record = read_word_file(path).record
    if record is None:
        message = Message("This file was given as the one that was sent, but has no record of an export by reportgen.")
        raise mistake(message, Message("Give the file as reportgen build --format docx wrote it."), path)
    return _Base(path, record)


def _base_of(file: WordFile, named: list[_Base], among_files: list[_Base], stock: Stock) -> _Base:
    """A wrong base would undo all that was changed in the stock between the two builds, so none is guessed."""
    base = _clearly_the_base(file, named, ALIKE_IF_NAMED)
    if base is None:
        base = _clearly_the_base(file, _possible(file, among_files), ALIKE_IF_NAMED)
    if base is None and named:
        message = Message("This file was not made from {sent}, but from another manuscript.", sent=named[0].path)
        raise mistake(message, Message("Give the very file that was sent to its author with --sent."), file.path)
    if base is None:
        base = _clearly_the_base(file, _possible(file, _found_bases(file, stock)), ALIKE_IF_FOUND)
    if base is None:
        raise no_record(file.path)
    return base


def _possible(file: WordFile, candidates: Iterable[_Base]) -> list[_Base]:
    """A manuscript of version 1 bears no id and has other margins, by which it is told from a later build's."""
    if file.marked_ids:
        return list(candidates)
    return [base for base in candidates if base.record.design.get(PAGE) in (None, file.design.get(PAGE))]


def _clearly_the_base(file: WordFile, candidates: list[_Base], least_share: float) -> _Base | None:
    """Return the candidate whose id the file bears. If it bears none, return the one that it is most like by itself."""
    by_id: dict[str, _Base] = {}
    for candidate in candidates:
        by_id.setdefault(candidate.record.id, candidate)
    if file.marked_ids:
        by_id = {key: base for key, base in by_id.items() if key in file.marked_ids}
        least_share = 0
    shares = {key: _share_in_common(file, base.record) for key, base in by_id.items()}
    best = max(shares.values(), default=0)
    nearest = [key for key, share in shares.items() if share == best]
    return by_id[nearest[0]] if len(nearest) == 1 and best >= least_share else None


def _share_in_common(file: WordFile, record: Record) -> float:
    """Return the share of the record's paragraphs and tables that the file has word for word."""
    sent, returned = (
        Counter(repr(item.holds) if item.kind == "table" else item.text for item in items if item.kind != "picture")
        for items in (record.items, file.items)
    )
    return (sent & returned).total() / max(sent.total(), 1)


def _found_bases(file: WordFile, stock: Stock) -> Iterator[_Base]:
    """Give the records of this stock and year that are in its output folders, and then those that builds have kept."""
    definition = stock.definition
    paths = []
    for parent in (Path(), stock.folder, stock.folder.parent):  # where a build is usually run
        paths += sorted((parent / OUTPUT).glob(f"{definition.id}-{definition.year}*/*.docx"))
    paths += [path for path in kept_records(definition.id) if path.stem in file.marked_ids or not file.marked_ids]
    for path in paths:
        with suppress(UserError, OSError, ValueError, BadZipFile):  # such as the lock file of an open document
            content = read_bytes(path)
            part = record_part(content) if path.suffix == ".docx" else content
            record = read_record(part, path) if part else None
            if record and (record.export.stock, record.export.year) == (definition.id, definition.year):
                yield _Base(path, record)


def _notice(file: WordFile, base: _Base) -> Problem:
    if base.path.suffix == ".xml":
        message = Message("This file has lost its record, so it was compared with the copy kept when it was built.")
    else:
        message = Message("This file has lost its record, so it was compared with {sent} as sent.", sent=base.path)
    return Problem(message, file=file.path)
