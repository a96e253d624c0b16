"""Composing a stock's documents for a merge: with a manuscript's own results, with today's, and with trial texts."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from reportgen import pipeline
from reportgen.document.composing.compose import PROPOSAL_TEXTS, compose
from reportgen.document.composing.paragraphs import document_of
from reportgen.document.composing.press import Press
from reportgen.document.merging.printing import paragraphs_of
from reportgen.document.merging.revision import Today
from reportgen.document.merging.sheet import Paragraph
from reportgen.document.model import Block, Document, Passage, Prose
from reportgen.document.office.manuscript import Export
from reportgen.errors import UserError
from reportgen.language.edition import Edition
from reportgen.language.locale import LANGUAGES
from reportgen.results import Results
from reportgen.runtime.cache import Cache
from reportgen.runtime.disk import temporary_folder
from reportgen.runtime.progress import Progress
from reportgen.stock.folder import Stock
from reportgen.tasks.folders import authored_files, write_folder
from reportgen.tasks.text import BOUND


class Trials:
    """The document that some manuscripts are of. Nothing is assessed or composed until it is asked for."""

    def __init__(self, stock: Stock, export: Export, progress: Progress) -> None:
        self._stock = stock
        self._export = export
        self._progress = progress
        self._cache = Cache.of(stock.path)
        (self.language,) = pipeline.chosen(export.language, LANGUAGES, "language")
        self._names = BOUND.get(export.document, [export.document])
        self._presses: dict[tuple[str, bytes | None], Press] = {}

    @cached_property
    def results(self) -> Results:
        """Today's results."""
        export = self._export
        listed = [name for name in export.documents if name in (*self._stock.definition.report.documents, "digest")]
        documents = listed if export.document in listed else [export.document]
        return pipeline.assess(self._stock, documents=documents, quick=export.quick, progress=self._progress)

    @cached_property
    def _results_json(self) -> bytes:
        return self.results.to_json()

    @cached_property
    def _documents(self) -> list[Document]:
        return self._composed(self._stock.folder)

    @cached_property
    def today(self) -> Today:
        passages = {file: passage for each in self._documents for file, passage in each.passages.items()}
        top_levels = {file: level for each in self._documents for file, level in each.top_levels.items()}
        return Today(passages, top_levels, self.press)

    def press(self, passage: Passage, results_json: bytes | None = None) -> Press:
        """Return what runs a passage with a manuscript's own results, or with today's if it has none that can serve."""
        name = self._names[0]
        if len(self._names) > 1:
            name = "reference-points" if passage.name in PROPOSAL_TEXTS else document_of(passage.name)
        key = (name, None if results_json == self._results_json else results_json)
        if key not in self._presses and key[1]:
            with suppress(UserError, LookupError):  # the stock's settings may ask for what those results lack
                self._presses[key] = self._new_press(name, Results.from_json(key[1]))
        if key not in self._presses:
            self._presses[key] = self._new_press(name, self.results)
        return self._presses[key]

    def printed(self, files: Mapping[str, bytes] | None = None) -> list[Paragraph]:
        """Return the document's paragraphs, as they are or with these files on a copy of the stock.

        The reference lists are left out, since they follow the citations.
        """
        documents = self._documents
        if files:
            with temporary_folder() as temporary:
                write_folder(temporary / "stock", authored_files(self._stock.folder) | dict(files))
                try:
                    documents = self._composed(temporary / "stock")
                except UserError:
                    return []
        blocks: list[Block] = []
        for block in (block for document in documents for block in document.blocks):
            if isinstance(block, Prose) and block.style == "references":
                blocks.pop()  # its heading
            else:
                blocks.append(block)
        return paragraphs_of(blocks, self.language)

    def _new_press(self, name: str, results: Results) -> Press:
        return Press(Edition(results, self._stock.definition, self.language), self._stock.folder, name, self._cache)

    def _composed(self, folder: Path) -> list[Document]:
        edition = Edition(self.results, self._stock.definition, self.language)
        return [compose(edition, folder, name, self._cache, traced=True) for name in self._names]
