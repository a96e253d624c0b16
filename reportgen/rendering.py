"""Results in, the bytes of figures, tables and documents out, each through the cache."""

import json
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from functools import cached_property, lru_cache, partial
from itertools import product
from pathlib import Path
from typing import Any

from reportgen.document.office.csv_file import to_csv
from reportgen.document.pdf import to_pdf
from reportgen.document.pdf.batch import Printed, print_all
from reportgen.document.tables import TABLES
from reportgen.errors import Problem
from reportgen.figures import FIGURES, render
from reportgen.language.edition import DataEdition, Edition
from reportgen.results import FILE_NAME, Results
from reportgen.runtime.cache import Cache, digest
from reportgen.runtime.messages import Message, from_stored, to_stored
from reportgen.runtime.shipped import TEMPLATES
from reportgen.runtime.workers import Job, Workers
from reportgen.stock.files import reading_log, unchanged

DOCUMENT_FORMATS = ("html", "pdf", "docx", "xlsx")


@dataclass(frozen=True)
class Page:
    """One document in one language, before its figures are put in. `read` has the hash of each file behind it."""

    language: str
    html: str
    own_tables: dict[str, str]
    warnings: list[list[Any]]  # the parts of each problem, as `to_stored` gives them
    read: dict[str, str] = field(default_factory=dict)

    @property
    def problems(self) -> list[Problem]:
        return [Problem(*map(from_stored, warning)) for warning in self.warnings]


@lru_cache(maxsize=2)
def _edition(results_json: bytes) -> Edition:
    return Edition.of(Results.from_json(results_json), "en")


@lru_cache(maxsize=2)
def _figures(results_json: bytes, language: str) -> dict[str, Callable[[], Any]]:
    return FIGURES.available(_edition(results_json).in_language(language))


def _draw(results_json: bytes, language: str, name: str, file_format: str) -> bytes:
    return render(_figures(results_json, language)[name], file_format)


def _office_file(
    results_json: bytes, folder: Path, name: str, language: str, pictures: dict[str, bytes] | None
) -> bytes:
    """Word, or without `pictures` Excel."""
    from reportgen.document.composing.compose import compose
    from reportgen.document.office.manuscript import Export
    from reportgen.document.office.word import to_docx
    from reportgen.document.office.workbook import to_xlsx

    edition = _edition(results_json).in_language(language)
    document, results = compose(edition, folder, name, Cache(), traced=True), edition.results
    if pictures is None:
        return to_xlsx(document)
    made_of = results.provenance["documents"], results.provenance["quick"]
    return to_docx(document, pictures, Export(results.stock_id, results.year, language, name, *made_of))


@dataclass(frozen=True)
class Renderer:
    """Its methods return files by their path in the output folder."""

    edition: Edition
    results_json: bytes
    folder: Path
    workers: Workers

    @cached_property
    def figure_names(self) -> list[str]:
        return list(FIGURES.available(self.edition))

    @cached_property
    def _key(self) -> str:
        return digest(self.results_json)

    @contextmanager
    def drawing(
        self, names: Iterable[str], languages: Sequence[str], formats: Sequence[str]
    ) -> Iterator[Callable[[], dict[str, bytes]]]:
        """Starts on the figures, and gives the function that waits for them."""
        wanted = [(language, name, ending) for name in names for language in languages for ending in formats]
        paths = ["figures/{}/{}.{}".format(*figure) for figure in wanted]
        jobs = {".".join(figure): Job(self._key, partial(_draw, self.results_json, *figure)) for figure in wanted}
        with self.workers.started(Message("Figures"), jobs) as finish:
            yield lambda: dict(zip(paths, finish().values(), strict=True))

    def tables(self, pages: Iterable[Page]) -> dict[str, bytes]:
        def computed() -> bytes:
            tables = TABLES.available(DataEdition(self.edition.results, self.edition.definition, "en"))
            return json.dumps({name: to_csv(make()).decode() for name, make in tables.items()}).encode()

        tables: dict[str, str] = {}
        for page in sorted(pages, key=lambda page: page.language == "en"):  # like the others, in English if it exists
            tables |= page.own_tables
        tables |= json.loads(self.workers.cache.through("tables", self._key, computed))
        return {f"tables/{name}.csv": content.encode() for name, content in tables.items()}

    def page(self, name: str, language: str) -> Page:
        cache, slot = self.workers.cache, f"{name}.{language}.page"
        roots = (self.folder / "text" / language, self.folder / "templates", TEMPLATES)
        listed = [*self.folder.glob("*.toml"), *(path for root in roots for path in root.rglob("*"))]
        key = digest(self._key, str(self.folder), *sorted(map(str, listed)))
        if (stored := cache.get(slot, key)) and unchanged((page := Page(**json.loads(stored))).read):
            return page
        with reading_log() as read:
            page = Page(language, **self._write_page(name, language), read=read)
        cache.put(slot, key, json.dumps(asdict(page)).encode())
        return page

    def _write_page(self, name: str, language: str) -> dict[str, Any]:
        from reportgen.document.composing.compose import compose
        from reportgen.document.html.page import to_html

        document = compose(self.edition.in_language(language), self.folder, name, self.workers.cache)
        html = to_html(document, self.folder, self.workers.cache)
        own = {e.name: to_csv(e.parts[e.name][1]).decode() for e in document.exhibits if e.kind == "table" and e.own}
        warnings = [
            [to_stored(part) for part in (problem.message, problem.cure, str(problem.file), problem.place)]
            for problem in document.warnings
        ]
        return {"html": html, "own_tables": own, "warnings": warnings}

    def documents(
        self, pages: dict[str, Page], figures: dict[str, bytes], formats: Sequence[str]
    ) -> tuple[dict[str, bytes], Printed]:
        """Returns the files, and how the printing went. `pages` are by their files' stem, such as assessment.ja."""
        from reportgen.document.html.embedding import with_figures

        whole_pages = {}
        for stem, page in pages.items():
            drawn = {Path(path).stem: svg for path, svg in figures.items() if Path(path).parent.name == page.language}
            whole_pages[stem] = with_figures(page.html, drawn.__getitem__)
        printed = self._print(whole_pages) if "pdf" in formats else Printed()
        as_html = pages if "html" in formats else printed.pages_to_print_by_hand()
        files = {f"{stem}.html": whole_pages[stem].encode() for stem in as_html}
        return files | printed.files | self._office_files(pages, formats), printed

    def _print(self, whole_pages: dict[str, str]) -> Printed:
        from reportgen.document.html.embedding import without_downloads

        attached = {FILE_NAME: self.results_json} if self.edition.definition.report.attach_results else {}
        printer = os.environ.get("REPORTGEN_BROWSER", "")
        # A stock's own HTML or CSS may make a page depend on any other.
        has_own_layout = (self.folder / "templates/html").exists()
        jobs = {}
        for stem, whole_page in whole_pages.items():
            html = without_downloads(whole_page)
            kept = None if has_own_layout else (self.workers.cache.lent(), f"{stem}.typeset")
            key = digest(html, printer, str(has_own_layout), *attached.values())
            jobs[f"{stem}.pdf"] = Job(key, partial(to_pdf, html, attached, kept))
        return print_all(jobs, self.workers, afresh=True)

    def _office_files(self, pages: dict[str, Page], formats: Sequence[str]) -> dict[str, bytes]:
        pictures, jobs = {}, {}
        if "docx" in formats:
            with self.drawing(self.figure_names, sorted({page.language for page in pages.values()}), ["png"]) as drawn:
                pictures = drawn()
        for (stem, page), ending in product(pages.items(), (name for name in formats if name in ("docx", "xlsx"))):
            own = {Path(path).stem: png for path, png in pictures.items() if Path(path).parent.name == page.language}
            source = (self.results_json, self.folder, stem.partition(".")[0], page.language)
            jobs[f"{stem}.{ending}"] = Job(
                digest(self._key, page.html, *page.read.values()),
                partial(_office_file, *source, own if ending == "docx" else None),
            )
        return self.workers.run(Message("Word and Excel"), jobs)
