"""Listing a report's generated paragraphs, and handing one to the author."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from reportgen import pipeline
from reportgen.document.composing.compose import compose
from reportgen.document.composing.paragraphs import document_of, unknown_paragraph
from reportgen.document.composing.replacements import Replacement
from reportgen.document.model import Passage
from reportgen.errors import UserError, mistake
from reportgen.language.edition import Edition
from reportgen.results import Results
from reportgen.runtime.cache import Cache
from reportgen.runtime.messages import Message
from reportgen.runtime.progress import Progress, silent
from reportgen.stock.folder import Stock
from reportgen.tasks.rewriting import rewrite

BOUND = {"bound": ["assessment", "reference-points"]}  # the documents that a bound one is made of


@dataclass(frozen=True)
class Paragraph:
    """`state` is "generated", "replaced", "unguarded" or "stale". Wordings are without their numbers.

    `replaced` is the wording that the author's file records, and `own` the author's text.
    """

    name: str
    language: str
    file: Path
    state: str
    wording: str
    replaced: str | None = None
    own: str | None = None
    written: bool = False


def passages_of(
    stock: Stock, results: Results, language: str, document: str, folder: Path | None = None
) -> dict[str, Passage]:
    """Compose one document, and return its paragraphs by name."""
    edition = Edition(results, stock.definition, language)
    return compose(edition, folder or stock.folder, document, Cache.of(stock.path)).passages


def text(
    stock: pipeline.StockLike,
    name: str | None = None,
    *,
    languages: pipeline.Names = pipeline.OWN_LANGUAGES,
    keep: bool = False,
    quick: bool = False,
    progress: Progress = silent,
) -> list[Paragraph]:
    """Describe every generated paragraph, or hand the one named to the author.

    A named paragraph gets a file where it has none. `keep` confirms an existing file against today's wording instead.
    """
    loaded = pipeline.load(stock)
    languages = pipeline.chosen_languages(languages, loaded.definition.report.languages)
    if keep and not name:
        raise mistake(Message("--keep needs the name of a paragraph."), Message("List them with reportgen text STOCK."))
    listed = loaded.definition.report.documents
    results = pipeline.assess(loaded, quick=quick, progress=progress)
    results.provenance["documents"] = [*listed, "digest"]
    documents = _documents_to_search(listed, name)
    found = []
    for language in languages:
        for document in documents:
            for passage in passages_of(loaded, results, language, document).values():
                if passage.state != "own":
                    found.append((language, passage))
    chosen = [(language, passage) for language, passage in found if name in (None, passage.name)]
    if name and not chosen:
        raise UserError(unknown_paragraph(name, [passage.name for _, passage in found]))
    files = {}
    if name:
        for _, passage in chosen:
            content = _file(loaded, passage, keep)
            if content:
                files[passage.file] = content
    rewrite(loaded.folder, files)
    return [_described(loaded, language, passage, passage.file in files) for language, passage in chosen]


def _documents_to_search(listed: Sequence[str], name: str | None) -> list[str]:
    """Return the listed documents with a bound one taken apart, and the digest if the paragraph belongs to it."""
    documents = []
    for document in listed:
        documents += BOUND.get(document, [document])
    if document_of(name or "") == "digest":
        documents.append("digest")
    return list(dict.fromkeys(documents))


def _file(stock: Stock, passage: Passage, keep: bool) -> str | None:
    """Return what to write into the paragraph's file, or None if it is to be left as it is."""
    existing = Replacement.read(stock.folder, passage.file)
    if existing is None:
        return None if keep else Replacement(passage.generated, passage.wording).text
    needs_confirming = passage.state != "replaced" or existing.predates(passage.wording)
    return Replacement(existing.body, passage.wording).text if keep and needs_confirming else None


def _described(stock: Stock, language: str, passage: Passage, written: bool) -> Paragraph:
    own = Replacement.read(stock.folder, passage.file)
    state = "replaced" if written else passage.state
    guard, body = (own.guard, own.body) if own else (None, None)
    return Paragraph(passage.name, language, stock.folder / passage.file, state, passage.wording, guard, body, written)
