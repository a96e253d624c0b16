"""The flow from a stock folder to the output folder. The only module that knows every stage."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, Any

from reportgen.destination import claim, own_folder
from reportgen.engines import assessment
from reportgen.engines.around.from_records import with_made_inputs
from reportgen.engines.shared.run import Run
from reportgen.errors import Problem, UserError, mistake, suggest
from reportgen.language.edition import Edition
from reportgen.language.locale import LANGUAGES
from reportgen.results import FILE_NAME, Results
from reportgen.runtime.cache import Cache, digest
from reportgen.runtime.messages import Message
from reportgen.runtime.output import publish
from reportgen.runtime.progress import Progress, silent
from reportgen.runtime.workers import Workers
from reportgen.stock.folder import Stock, read_stock

if TYPE_CHECKING:
    from reportgen.document.pdf.batch import Printed
    from reportgen.rendering import Renderer

StockLike = Stock | str | Path
Names = str | Sequence[str]


@dataclass(frozen=True)
class Build:
    """What a command wrote. Paths are relative to `folder`."""

    folder: Path
    results: Results
    files: tuple[str, ...]
    changed: tuple[str, ...]
    removed: tuple[str, ...]
    warnings: tuple[Problem, ...]


class BuiltWithoutPdf(UserError):
    """A PDF could not be printed. `built` has the other files, which were written, and the build's warnings."""

    built: Build


def load(stock: StockLike, *, allow_outside: bool = False) -> Stock:
    """Read and validate a stock folder, its stock.toml, or the shipped example of that name.

    `allow_outside` lets it name data files outside its folder.
    """
    loaded = stock if isinstance(stock, Stock) else read_stock(stock, allow_outside)
    if not loaded.unmade:  # or else once they are made
        assessment.validate(loaded)
    return loaded


def assess(
    stock: StockLike,
    *,
    documents: Names | None = None,
    quick: bool = False,
    cache: bool = True,
    progress: Progress = silent,
) -> Results:
    """Fit the model and work out the advice that the documents need. Writes no output."""
    return _Assessed(stock, documents, quick, cache, progress).results


def run(
    stock: StockLike,
    out: str | Path | None = None,
    *,
    documents: Names | None = None,
    quick: bool = False,
    cache: bool = True,
    progress: Progress = silent,
) -> Build:
    """Write results.json alone."""
    assessed = _Assessed(stock, documents, quick, cache, progress)
    return assessed.publish(out, {FILE_NAME: assessed.json})


def draw_figures(
    stock: StockLike,
    out: str | Path | None = None,
    *,
    only: Names | None = None,
    languages: Names = LANGUAGES,
    formats: Names = "svg",
    documents: Names | None = None,
    quick: bool = False,
    cache: bool = True,
    progress: Progress = silent,
) -> Build:
    """Write the figures alone, from the current data."""
    from reportgen.figures import FORMATS

    languages, formats = (
        chosen(languages, LANGUAGES, Message("language")),
        chosen(formats, FORMATS, Message("figure format")),
    )
    assessed = _Assessed(stock, documents, quick, cache, progress, to_draw=True)
    renderer = assessed.renderer()
    names = chosen(only or renderer.figure_names, renderer.figure_names, Message("figure of this stock"))
    current = {"figures": renderer.figure_names}
    with renderer.drawing(names, languages, formats) as drawn:
        return assessed.publish(out, drawn(), obsolete=assessed.obsolete(current))


def build(
    stock: StockLike,
    out: str | Path | None = None,
    *,
    languages: Names = LANGUAGES,
    formats: Names = ("html", "pdf"),
    documents: Names | None = None,
    quick: bool = False,
    cache: bool = True,
    progress: Progress = silent,
) -> Build:
    """Write the documents, results.json, the figures and the tables: into `out`, or else build/<id>-<year>.

    Where a PDF cannot be printed, all the rest is written, and then `BuiltWithoutPdf` is raised.
    """
    from reportgen.rendering import DOCUMENT_FORMATS

    languages, formats = (
        chosen(languages, LANGUAGES, Message("language")),
        chosen(formats, DOCUMENT_FORMATS, Message("format")),
    )
    assessed = _Assessed(stock, documents, quick, cache, progress, to_draw=True)
    files, warnings, printed = assessed.render(languages, formats)
    current = {
        folder: [PurePosixPath(path).stem for path in files if path.startswith(f"{folder}/")]
        for folder in ("figures", "tables")
    }
    built = assessed.publish(out, files, warnings, assessed.obsolete(current))
    if printed.failure:
        error = BuiltWithoutPdf(*printed.problems(built.folder))
        error.built = built
        raise error from printed.failure
    return built


def preview(
    stock: StockLike, *, languages: Sequence[str], documents: Names | None, quick: bool, progress: Progress
) -> tuple[dict[str, bytes], list[Problem]]:
    """The files of an HTML build and its warnings. Writes no output."""
    assessed = _Assessed(stock, documents, quick, True, progress, to_draw=True)
    files, warnings, _ = assessed.render(languages, ["html"])
    return files, [*dict.fromkeys([*assessed.warnings, *warnings])]


def cached_results(stock: Stock) -> Results | None:
    """The results of the stock as it is now, if a full run has left them in the cache."""
    provenance = assessment.provenance(stock, False, stock.definition.report.documents)
    if content := Cache.of(stock.path).get(_slot(provenance), _basis(provenance)):
        return replace(Results.from_json(content), provenance=provenance)
    return None


def _slot(provenance: dict[str, Any]) -> str:
    return ".".join(["results", *provenance["documents"], *["quick"] * provenance["quick"]])


def _basis(provenance: dict[str, Any]) -> str:
    """Identifies the data and the settings that numbers depend on."""
    return digest(json.dumps({**provenance, "documents": None, "settings": {**provenance["settings"], "report": None}}))


def chosen(names: Names, known: Sequence[str], what: str) -> list[str]:
    """From a list, or from text with commas, as the command line gives it."""
    parts = [part.strip() for name in ([names] if isinstance(names, str) else names) for part in name.split(",")]
    for part in parts or [""]:
        if part not in known:
            raise mistake(Message('"{part}" is not a {kind}.', part=part, kind=what), suggest(part, known))
    return list(dict.fromkeys(parts))


class _Assessed:
    """A stock with its results, which every command starts from."""

    def __init__(
        self,
        stock: StockLike,
        documents: Names | None,
        quick: bool,
        cache: bool,
        progress: Progress,
        to_draw: bool = False,
    ) -> None:
        self.stock = load(stock)
        self.listed = self.stock.definition.report.documents
        self.documents = chosen(
            documents or self.listed,
            [*dict.fromkeys([*self.listed, "digest"])],
            Message("document that this stock lists"),
        )
        self.workers = Workers(Cache.of(self.stock.path) if cache else Cache(), progress)
        if self.stock.unmade:
            self.stock = load(with_made_inputs(self.stock, self.workers))
        provenance = assessment.provenance(self.stock, quick, self.documents)
        self.basis = _basis(provenance)

        def compute() -> bytes:
            if to_draw:
                from reportgen.figures.kit.style import prepare

                self.workers.warm_up(prepare)
            results = Results(self.stock.definition.id, self.stock.definition.year)
            assessment.compute(Run(self.stock, results, tuple(self.documents), self.workers, quick))
            return results.to_json()

        self.results = Results.from_json(self.workers.cache.through(_slot(provenance), self.basis, compute))
        self.results.provenance = provenance
        self.json = self.results.to_json()

    def renderer(self) -> "Renderer":
        from reportgen.rendering import Renderer

        return Renderer(Edition(self.results, self.stock.definition, "en"), self.json, self.stock.folder, self.workers)

    def render(
        self, languages: Sequence[str], formats: Sequence[str]
    ) -> tuple[dict[str, bytes], list[Problem], "Printed"]:
        """Returns the files by their path, the warnings about the text, and how the printing went."""
        renderer = self.renderer()
        with renderer.drawing(renderer.figure_names, languages, ["svg"]) as drawn:
            pages = {f"{name}.{lang}": renderer.page(name, lang) for name in self.documents for lang in languages}
            tables = renderer.tables(pages.values())
            figures = drawn()
        documents, printed = renderer.documents(pages, figures, formats)
        files = {**documents, FILE_NAME: self.json, **figures, **tables}
        return files, [warning for page in pages.values() for warning in page.problems], printed

    @property
    def warnings(self) -> list[Problem]:
        return [Problem(message, file=self.stock.path) for message in self.results.warnings]

    def obsolete(self, current: dict[str, list[str]]) -> Callable[[str], bool]:
        """`current` has the names that the stock now makes, by subfolder. Only a run of all documents knows them."""

        def is_obsolete(path: str) -> bool:
            top, name = PurePosixPath(path).parts[0], PurePosixPath(path).name.partition(".")[0]
            if "/" not in path:
                return (
                    "tables" in current and path.count(".") == 2 and name not in (*self.listed, "comparison", "digest")
                )
            return top in current and {*self.documents} >= {*self.listed} and name not in (*current[top], "digest")

        return is_obsolete

    def publish(
        self,
        out: str | Path | None,
        files: dict[str, bytes],
        warnings: Iterable[Problem] = (),
        obsolete: Callable[[str], bool] = lambda _: False,
    ) -> Build:
        if out:
            folder, diverted = Path(out), list[Problem]()
        else:
            folder, diverted = own_folder(self.stock, Path("build"))
        published = publish(folder, files, self.basis, obsolete, claim(self.stock, folder))
        # Where files went comes first, since a long list of warnings is cut short.
        problems = [*diverted, *published.warnings, *self.warnings, *warnings]
        if published.outdated:
            count, first = len(published.outdated), min(published.outdated)
            message = Message(
                "{count} file(s) here, such as {first}, came from other data or settings.", count=count, first=first
            )
            problems.append(Problem(message, Message("Make them again before you use them."), folder))
        return Build(
            folder, self.results, tuple(files), published.changed, published.removed, tuple(dict.fromkeys(problems))
        )
