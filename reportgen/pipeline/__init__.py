"""The flow from a stock folder to the output folder. This is the only package that knows every stage.

Each command here gets the results from `assessing.py`, has `reportgen.rendering` make its files, and hands those to
`publishing.py`. Rendering is imported only where it is used, since it loads the plotting library.
"""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.destination import check_kept_apart
from reportgen.errors import Problem
from reportgen.language.edition import Edition
from reportgen.pipeline.assessing import AssessedStock, StockLike, assess_stock, cached_results, load, with_base_case
from reportgen.pipeline.choices import OWN_LANGUAGES, Names, chosen, chosen_languages
from reportgen.pipeline.index_page import with_index_updated
from reportgen.pipeline.publishing import (
    Build,
    BuiltWithoutPdf,
    is_obsolete_after_build,
    is_obsolete_figure,
    write_output,
)
from reportgen.results import FILE_NAME, Results
from reportgen.runtime.disk import full_disk_explained
from reportgen.runtime.messages import Message
from reportgen.runtime.progress import Progress, silent
from reportgen.stock.folder import Stock
from reportgen.stock.typed_changes import TypedChanges

if TYPE_CHECKING:
    from reportgen.rendering import Renderer

__all__ = [
    "OWN_LANGUAGES",
    "Build",
    "BuiltWithoutPdf",
    "Names",
    "StockLike",
    "assess",
    "build",
    "cached_results",
    "chosen",
    "chosen_languages",
    "draw_figures",
    "load",
    "preview",
    "run",
]


@full_disk_explained()
def assess(
    stock: StockLike,
    *,
    documents: Names | None = None,
    quick: bool = False,
    cache: bool = True,
    progress: Progress = silent,
    changes: TypedChanges = (),
) -> Results:
    """Fit the model and work out the advice that the documents need. Writes no output."""
    return assess_stock(load(stock, changes=changes), documents, quick, cache, progress).results


@full_disk_explained()
def run(
    stock: StockLike,
    out: str | Path | None = None,
    *,
    documents: Names | None = None,
    quick: bool = False,
    cache: bool = True,
    progress: Progress = silent,
    changes: TypedChanges = (),
) -> Build:
    """Write results.json alone. With `changes`, which are as in `load`, the base case's results are returned too."""
    stock = _load_for(out, stock, changes)
    assessed = with_base_case(assess_stock(stock, documents, quick, cache, progress), cache)
    built = write_output(assessed, out, {FILE_NAME: assessed.results_json})
    return with_index_updated(assessed.stock, built)


@full_disk_explained()
def draw_figures(
    stock: StockLike,
    out: str | Path | None = None,
    *,
    only: Names | None = None,
    languages: Names = OWN_LANGUAGES,
    formats: Names = "svg",
    documents: Names | None = None,
    quick: bool = False,
    cache: bool = True,
    progress: Progress = silent,
    changes: TypedChanges = (),
    size: str | None = None,
    dpi: int | None = None,
    editable_text: bool = False,
) -> Build:
    """Write the figures alone, from the current data.

    With a `size` such as "slide" or "240x135" (mm), a `dpi` or `editable_text`, they go into slides/ and not figures/.
    """
    from reportgen.figures import FORMATS
    from reportgen.figures.slides import slide_asked_for

    stock = _load_for(out, stock, changes)
    languages = chosen_languages(languages, stock.definition.report.languages)
    formats = chosen(formats, FORMATS, Message("figure format"))
    slide = slide_asked_for(size, dpi, editable_text, formats)
    assessed = assess_stock(stock, documents, quick, cache, progress, will_draw=True)
    renderer = _renderer(assessed)
    names = chosen(only or renderer.figure_names, renderer.figure_names, Message("figure of this stock"))
    is_obsolete = partial(is_obsolete_figure, assessed, renderer.figure_names)
    warnings = renderer.check_figures(languages)
    with renderer.drawing(names, languages, formats, slide) as wait_for_figures:
        return write_output(assessed, out, wait_for_figures(), warnings, is_obsolete)


@full_disk_explained()
def build(
    stock: StockLike,
    out: str | Path | None = None,
    *,
    languages: Names = OWN_LANGUAGES,
    formats: Names = ("html", "pdf"),
    documents: Names | None = None,
    quick: bool = False,
    cache: bool = True,
    progress: Progress = silent,
    changes: TypedChanges = (),
) -> Build:
    """Write the documents, results.json, the figures and the tables: into `out`, or else build/<id>-<year>.

    Where a PDF cannot be printed, all the rest is written, and then `BuiltWithoutPdf` is raised.
    """
    from reportgen.rendering import DOCUMENT_FORMATS

    stock = _load_for(out, stock, changes)
    languages = chosen_languages(languages, stock.definition.report.languages)
    formats = chosen(formats, DOCUMENT_FORMATS, Message("format"))
    assessed = assess_stock(stock, documents, quick, cache, progress, will_draw=True)
    rendered = _renderer(assessed).all_files(assessed.documents, languages, formats)
    is_obsolete = partial(is_obsolete_after_build, assessed, rendered.files)
    text_warnings = [*rendered.warnings, *_typed_numbers(assessed, languages)]
    built = write_output(assessed, out, rendered.files, text_warnings, is_obsolete)
    built = with_index_updated(assessed.stock, built)
    printed = rendered.printed
    if printed.failure:
        error = BuiltWithoutPdf(*printed.problems(built.folder))
        error.built = built
        raise error from printed.failure
    return built


@full_disk_explained()
def preview(
    stock: StockLike, *, languages: Names, documents: Names | None, quick: bool, progress: Progress
) -> tuple[dict[str, bytes], list[Problem]]:
    """Return the files of an HTML build and its warnings, without writing any output."""
    assessed = assess_stock(stock, documents, quick, cache=True, progress=progress, will_draw=True)
    languages = chosen_languages(languages, assessed.stock.definition.report.languages)
    rendered = _renderer(assessed).all_files(assessed.documents, languages, ["html"])
    warnings = [*assessed.warnings, *rendered.warnings, *_typed_numbers(assessed, languages)]
    return rendered.files, list(dict.fromkeys(warnings))


def _load_for(out: str | Path | None, stock: StockLike, changes: TypedChanges) -> Stock:
    """Load the stock with its changes, and refuse a wrong output folder before any time is spent on a fit."""
    loaded = load(stock, changes=changes)
    if out:
        check_kept_apart(loaded, Path(out))
    return loaded


def _typed_numbers(assessed: AssessedStock, languages: Sequence[str]) -> list[Problem]:
    """Warn of typed numbers that look like results. The text is read afresh, so a cached page hides none."""
    from reportgen.document.proofreading.typed_results import typed_number_warnings

    return typed_number_warnings(assessed.stock.folder, languages, assessed.results)


def _renderer(assessed: AssessedStock) -> "Renderer":
    from reportgen.rendering import Renderer

    edition = Edition(assessed.results, assessed.stock.definition, "en")
    return Renderer(edition, assessed.results_json, assessed.stock.folder, assessed.workers)
