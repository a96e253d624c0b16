"""Results in, the bytes of figures, tables and documents out, each through the cache."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from pathlib import Path

from reportgen.cache import digest
from reportgen.document.compose import compose
from reportgen.document.equations import Formulas
from reportgen.document.html import to_html
from reportgen.document.model import Document
from reportgen.document.pdf import to_pdf
from reportgen.document.spreadsheets import to_csv
from reportgen.document.tables import TABLES
from reportgen.figures import FIGURES, render, style
from reportgen.language.edition import DataEdition, Edition
from reportgen.results import Results
from reportgen.workers import Job, Workers

DOCUMENT_FORMATS = ("html", "pdf")


@lru_cache(maxsize=2)
def _read(results_json: bytes) -> Edition:
    return Edition.of(Results.from_json(results_json), "en")


def edition_of(results_json: bytes, language: str) -> Edition:
    """From the stored form alone, so that a worker or a cached build sees exactly what a fresh one does."""
    edition = _read(results_json)
    return Edition(edition.results, edition.definition, language)


def prepare_worker() -> None:
    style.prepare()


def _draw(results_json: bytes, language: str, name: str, file_format: str) -> bytes:
    return render(FIGURES.available(edition_of(results_json, language))[name], file_format)


@dataclass(frozen=True)
class Renderer:
    """Its methods return files by their path in the output folder."""

    results_json: bytes
    folder: Path
    workers: Workers

    @cached_property
    def figure_names(self) -> list[str]:
        return list(FIGURES.available(edition_of(self.results_json, "en")))

    def figures(self, names: Iterable[str], languages: Sequence[str], formats: Sequence[str]) -> dict[str, bytes]:
        key = digest(self.results_json)
        wanted = [(language, name, ending) for name in names for language in languages for ending in formats]
        jobs = {".".join(figure): Job(key, partial(_draw, self.results_json, *figure)) for figure in wanted}
        drawn = self.workers.run("Figures", jobs).values()
        return {"figures/{}/{}.{}".format(*figure): content for figure, content in zip(wanted, drawn, strict=True)}

    def tables(self, documents: Iterable[Document]) -> dict[str, bytes]:
        edition = edition_of(self.results_json, "en")
        # An author's own tables come first, in English where the stock has both languages.
        exhibits = (e for document in sorted(documents, key=lambda d: d.language != "ja") for e in document.exhibits)
        grids = {name: grid for exhibit in exhibits for name, (_, grid) in exhibit.parts.items()}
        computed = TABLES.available(DataEdition(edition.results, edition.definition, "en"))
        grids |= {name: make() for name, make in computed.items()}
        return {f"tables/{name}.csv": to_csv(grid) for name, grid in grids.items()}

    def compose(self, names: Sequence[str], languages: Sequence[str]) -> dict[str, Document]:
        """By the stem of their files, such as assessment.ja."""
        editions = [edition_of(self.results_json, language) for language in languages]
        return {f"{name}.{e.language}": compose(e, self.folder, name) for name in names for e in editions}

    def documents(
        self, documents: dict[str, Document], figures: dict[str, bytes], formats: Sequence[str]
    ) -> dict[str, bytes]:
        cache = self.workers.cache
        formulas = Formulas(json.loads(cache.get("formulas", "") or "{}"))
        pages = {}
        for stem, document in documents.items():
            own = {
                Path(path).stem: svg
                for path, svg in figures.items()
                if path.startswith(f"figures/{document.language}/")
            }
            pages[stem] = to_html(document, own, self.folder, formulas)
        cache.put("formulas", "", json.dumps(formulas.known).encode())
        files = {f"{stem}.html": page.encode() for stem, page in pages.items() if "html" in formats}
        if "pdf" in formats:
            attach = edition_of(self.results_json, "en").definition.report.attach_results
            attached = self.results_json if attach else b""
            jobs = {
                f"{stem}.pdf": Job(digest(page, attached), partial(to_pdf, page, attached))
                for stem, page in pages.items()
            }
            files |= self.workers.run("PDF", jobs)
        return files
