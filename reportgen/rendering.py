"""Results go in, and the bytes of figures, tables and documents come out. Each is made only if the cache lacks it."""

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
from reportgen.document.pdf import printing_warnings, to_pdf
from reportgen.document.pdf.batch import Printed, print_all
from reportgen.document.tables import TABLES
from reportgen.errors import Problem, Problems
from reportgen.figures import FIGURES, render
from reportgen.figures.adjusting.applying import AdjustedFigure
from reportgen.figures.adjusting.checking import check_figure_settings, settings_of_ours
from reportgen.figures.keeping.reads import Read, in_full, watched
from reportgen.figures.keeping.versions import KeptFigures
from reportgen.figures.slides import Slide, render_for_slide
from reportgen.language.edition import DataEdition, Edition
from reportgen.results import FILE_NAME, Results
from reportgen.runtime.cache import Cache, digest
from reportgen.runtime.messages import Message, from_stored, to_stored
from reportgen.runtime.shipped import TEMPLATES
from reportgen.runtime.workers import Job, Workers
from reportgen.stock.authored import BUILT_IN
from reportgen.stock.files import reading_log, unchanged
from reportgen.stock.schema.figures import FigureSettings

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
        """These are the page's warnings, restored from the form in which the cache keeps them."""
        problems = []
        for stored_parts in self.warnings:
            parts = [from_stored(part) for part in stored_parts]
            problems.append(Problem(*parts))
        return problems


@dataclass(frozen=True)
class Rendered:
    """All the files of a build by their path, with the warnings about the text and how the printing went."""

    files: dict[str, bytes]
    warnings: list[Problem]
    printed: Printed


@dataclass(frozen=True)
class FigureFile:
    """One figure in one language and format. `settings` are the author's for it, under [report.figures]."""

    name: str
    language: str
    file_format: str
    settings: FigureSettings | None
    slide: Slide | None = None

    @property
    def path(self) -> str:
        """Figures for slides have a folder of their own, so that they are never taken for the report's."""
        folder = "slides" if self.slide else "figures"
        return f"{folder}/{self.language}/{self.name}.{self.file_format}"


# The next functions run in worker processes. They take the results as JSON, which a worker parses only once.


@lru_cache(maxsize=2)
def _edition(results_json: bytes) -> Edition:
    return Edition.of(Results.from_json(results_json), "en")


@lru_cache(maxsize=4)
def _figures(results_json: bytes, language: str) -> dict[str, Any]:
    """Return the function that draws each figure of these results, with its arguments, by the figure's name."""
    return FIGURES.available(_edition(results_json).in_language(language))


def _recipe(results_json: bytes, figure: FigureFile) -> str:
    """Return all that decides a figure's file, besides the results and settings that are read as it is drawn."""
    draw = _figures(results_json, figure.language)[figure.name]
    edition, *ids = draw.args
    function = f"{draw.func.__module__}.{draw.func.__qualname__}"
    return repr([function, ids, draw.keywords, edition.prefix, figure.path, in_full(figure.settings), figure.slide])


def _draw(results_json: bytes, figure: FigureFile) -> bytes:
    """Return a line of JSON that lists what a figure read, followed by the figure's file."""
    reads: set[Read] = set()

    def draw_in(language: str) -> Any:
        unwatched = _figures(results_json, language)[figure.name]
        edition, *ids = unwatched.args
        return unwatched.func(watched(edition, reads), *ids, **unwatched.keywords)

    draw: Callable[[], Any] = partial(draw_in, figure.language)
    if figure.settings:
        edition = watched(_edition(results_json).in_language(figure.language), reads)
        in_other_language = partial(draw_in, "en" if figure.language == "ja" else "ja")
        draw = AdjustedFigure(figure.name, figure.settings, edition, draw, in_other_language)
    if figure.slide:
        content = render_for_slide(draw, figure.file_format, figure.slide)
    else:
        content = render(draw, figure.file_format)
    return json.dumps(sorted(reads)).encode() + b"\n" + content


def _word_file(results_json: bytes, folder: Path, name: str, language: str, pictures: dict[str, bytes]) -> bytes:
    """Return one document as a Word manuscript, which records what it was made from so that it can be merged."""
    from reportgen.document.composing.compose import compose
    from reportgen.document.office.record import Export
    from reportgen.document.office.word import to_docx

    edition = _edition(results_json).in_language(language)
    document = compose(edition, folder, name, Cache(), traced=True)
    results = edition.results
    provenance = results.provenance
    export = Export(results.stock_id, results.year, language, name, provenance["documents"], provenance["quick"])
    return to_docx(document, pictures, export, results_json, edition.definition.report.attach_results)


def _excel_file(results_json: bytes, folder: Path, name: str, language: str) -> bytes:
    """Return the tables of one document as an Excel workbook."""
    from reportgen.document.composing.compose import compose
    from reportgen.document.office.workbook import to_xlsx

    edition = _edition(results_json).in_language(language)
    return to_xlsx(compose(edition, folder, name, Cache(), traced=True))


def _figures_in(language: str, figures: dict[str, bytes]) -> dict[str, bytes]:
    """Pick one language's figures out of files such as figures/ja/kobe.svg, and return them by name."""
    return {Path(path).stem: content for path, content in figures.items() if Path(path).parent.name == language}


@dataclass(frozen=True)
class Renderer:
    """A renderer makes the files of one stock's results. Its methods return them by their path in the output folder."""

    edition: Edition
    results_json: bytes
    folder: Path
    workers: Workers

    @cached_property
    def figure_names(self) -> list[str]:
        return list(FIGURES.available(self.edition))

    @cached_property
    def _results_key(self) -> str:
        return digest(self.results_json)

    def all_files(self, documents: Sequence[str], languages: Sequence[str], formats: Sequence[str]) -> Rendered:
        """Make the documents in each language and format, with results.json, the figures and the tables."""
        figure_warnings = self.check_figures(languages)
        # The workers draw the figures while this process writes the text and the tables.
        with self.drawing(self.figure_names, languages, ["svg"]) as wait_for_figures:
            pages = {}
            for name, language in product(documents, languages):
                pages[f"{name}.{language}"] = self.page(name, language)
            tables = self.tables(pages.values())
            figures = wait_for_figures()
        document_files, printed = self.documents(pages, figures, formats)
        files = {**document_files, FILE_NAME: self.results_json, **figures, **tables}
        warnings = [*printing_warnings(printed.files), *figure_warnings]
        for page in pages.values():
            warnings.extend(page.problems)
        return Rendered(files, warnings, printed)

    def check_figures(self, languages: Sequence[str]) -> list[Problem]:
        """Return the warnings about [report.figures]. A setting that cannot be followed stops the build here."""
        errors = Problems()
        edition = self.edition
        path = self.folder / "stock.toml"
        warnings = check_figure_settings(edition.definition, path, edition.results, languages, errors)
        errors.raise_any()
        return warnings

    @contextmanager
    def drawing(
        self, names: Iterable[str], languages: Sequence[str], formats: Sequence[str], slide: Slide | None = None
    ) -> Iterator[Callable[[], dict[str, bytes]]]:
        """Start drawing the figures that the cache lacks, and give the function that waits for all of them."""
        wanted = self._figure_files(names, languages, formats, slide)
        # The workers read the results from JSON, so what they have read is compared in that form too.
        kept = KeptFigures(_edition(self.results_json), self.workers.cache)
        recipes = {slot: _recipe(self.results_json, figure) for slot, figure in wanted.items()}
        contents = {}
        jobs = {}
        for slot, figure in wanted.items():
            content = kept.find(slot, recipes[slot])
            if content is None:
                jobs[slot] = Job(recipes[slot], partial(_draw, self.results_json, figure))
            else:
                contents[slot] = content

        def keep(slot: str, drawn: bytes) -> None:
            listed_reads, _, contents[slot] = drawn.partition(b"\n")
            reads = [tuple(read) for read in json.loads(listed_reads)]
            kept.keep(slot, recipes[slot], reads, contents[slot])

        with self.workers.started(Message("Figures"), jobs, keep=keep) as finish:

            def wait_for_figures() -> dict[str, bytes]:
                finish()
                return {figure.path: contents[slot] for slot, figure in wanted.items()}

            yield wait_for_figures

    def _figure_files(
        self, names: Iterable[str], languages: Sequence[str], formats: Sequence[str], slide: Slide | None
    ) -> dict[str, FigureFile]:
        """Return each figure in each language and format, by its slot in the cache."""
        all_settings = settings_of_ours(self.edition.definition, self.folder)
        files = {}
        for name, language, ending in product(names, languages, formats):
            settings = self.edition.definition.report.figures.get(name + BUILT_IN) or all_settings.get(name)
            if settings and settings.image:
                settings = None  # Where an image stands in, the file is still our figure as the data give it.
            if settings and slide and slide.size:
                settings = settings.model_copy(update={"size_mm": None})  # That size is for the report's page.
            figure = FigureFile(name, language, ending, settings, slide)
            files[figure.path.replace("/", ".")] = figure
        return files

    def tables(self, pages: Iterable[Page]) -> dict[str, bytes]:
        """Return a CSV file for each table of the results, and for each of the author's own tables on the pages."""
        tables: dict[str, str] = {}
        # The English pages come last and so prevail, since the other CSV files are in English too.
        for page in sorted(pages, key=lambda page: page.language == "en"):
            tables |= page.own_tables
        stored = self.workers.cache.through("tables", self._results_key, self._tables_of_results)
        tables |= json.loads(stored)
        return {f"tables/{name}.csv": content.encode() for name, content in tables.items()}

    def _tables_of_results(self) -> bytes:
        """Return the CSV text of each table by its name, as JSON for the cache."""
        edition = DataEdition(self.edition.results, self.edition.definition, "en")
        texts = {name: to_csv(make()).decode() for name, make in TABLES.available(edition).items()}
        return json.dumps(texts).encode()

    def page(self, name: str, language: str) -> Page:
        """Return one document in one language. The cached one serves if no file behind it has changed."""
        cache = self.workers.cache
        slot = f"{name}.{language}.page"
        key = self._page_key(language)
        stored = cache.get(slot, key)
        if stored:
            page = Page(**json.loads(stored))
            if unchanged(page.read):
                return page
        with reading_log() as read:
            page = self._write_page(name, language, read)
        cache.put(slot, key, json.dumps(asdict(page)).encode())
        return page

    def _page_key(self, language: str) -> str:
        """Digest the results and the names of all files that a page could read, so that a new file is noticed."""
        paths = list(self.folder.glob("*.toml"))
        for root in (self.folder / "text" / language, self.folder / "templates", TEMPLATES):
            paths.extend(root.rglob("*"))
        names = sorted(str(path) for path in paths)
        return digest(self._results_key, str(self.folder), *names)

    def _write_page(self, name: str, language: str, read: dict[str, str]) -> Page:
        """Compose one document as HTML. `read` is the log that fills with the files read meanwhile."""
        from reportgen.document.composing.compose import compose
        from reportgen.document.html.page import to_html

        edition = self.edition.in_language(language)
        document = compose(edition, self.folder, name, self.workers.cache, with_results=True)
        html = to_html(document, self.folder, self.workers.cache, edition=edition)
        own_tables = {}
        for exhibit in document.exhibits:
            if exhibit.kind == "table" and exhibit.own:
                title, table = exhibit.parts[exhibit.name]
                own_tables[exhibit.name] = to_csv(table, title).decode()
        warnings = []
        for problem in document.warnings:
            parts = (problem.message, problem.cure, str(problem.file), problem.place)
            warnings.append([to_stored(part) for part in parts])
        return Page(language, html, own_tables, warnings, read)

    def documents(
        self, pages: dict[str, Page], figures: dict[str, bytes], formats: Sequence[str]
    ) -> tuple[dict[str, bytes], Printed]:
        """Return the files, and how the printing went. `pages` are by their files' stem, such as assessment.ja."""
        from reportgen.document.html.embedding import with_figures

        whole_pages = {}
        for stem, page in pages.items():
            drawn = _figures_in(page.language, figures)
            whole_pages[stem] = with_figures(page.html, drawn.__getitem__)
        printed = self._print(whole_pages) if "pdf" in formats else Printed()
        # A page that could not be printed is written as HTML in any case, for the user to print from a browser.
        as_html = pages if "html" in formats else printed.pages_to_print_by_hand()
        files = {f"{stem}.html": whole_pages[stem].encode() for stem in as_html}
        return files | printed.files | self._office_files(pages, formats), printed

    def _print(self, whole_pages: dict[str, str]) -> Printed:
        """Print each page, with its figures in it, as a PDF."""
        from reportgen.document.html.embedding import without_downloads
        from reportgen.document.html.tips import without_tips

        attached = {FILE_NAME: self.results_json} if self.edition.definition.report.attach_results else {}
        printer = os.environ.get("REPORTGEN_BROWSER", "")
        jobs = {}
        for stem, whole_page in whole_pages.items():
            html = without_tips(without_downloads(whole_page))
            key = digest(html, printer, *attached.values())
            jobs[f"{stem}.pdf"] = Job(key, partial(to_pdf, html, attached))
        return print_all(jobs, self.workers, afresh=True)

    def _office_files(self, pages: dict[str, Page], formats: Sequence[str]) -> dict[str, bytes]:
        """Return each page as Word and as Excel, as far as `formats` asks for them."""
        pictures = {}
        if "docx" in formats:
            languages = sorted({page.language for page in pages.values()})
            with self.drawing(self.figure_names, languages, ["png"]) as wait_for_pictures:
                pictures = wait_for_pictures()
        jobs = {}
        for stem, page in pages.items():
            name = stem.partition(".")[0]
            source = (self.results_json, self.folder, name, page.language)
            makers = {
                "docx": partial(_word_file, *source, _figures_in(page.language, pictures)),
                "xlsx": partial(_excel_file, *source),
            }
            for ending in formats:
                if ending in makers:
                    key = digest(self._results_key, page.html, *page.read.values())
                    jobs[f"{stem}.{ending}"] = Job(key, makers[ending])
        files = self.workers.run(Message("Word and Excel"), jobs)
        if "docx" in formats and self.workers.cache.folder:
            from reportgen.document.office.kept_records import keep_records

            manuscripts = [content for name, content in files.items() if name.endswith(".docx")]
            keep_records(self.edition.definition.id, manuscripts, self.results_json)
        return files
