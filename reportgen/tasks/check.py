"""Every problem of a stock at once, without fitting."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from reportgen import pipeline
from reportgen.document.composing.compose import compose
from reportgen.document.html.page import to_html
from reportgen.document.proofreading.footnotes import check_footnotes
from reportgen.document.proofreading.text import proofread
from reportgen.engines import engine_for
from reportgen.engines.around.from_records import with_stand_ins
from reportgen.engines.assessment import problems_of
from reportgen.errors import Problem, Problems
from reportgen.figures.adjusting.checking import check_figure_settings
from reportgen.language.edition import Edition
from reportgen.language.locale import LANGUAGES
from reportgen.results import Results
from reportgen.runtime.cache import Cache
from reportgen.stock.definition import parse_definition, salvage_definition
from reportgen.stock.files import DataFolder, read_text
from reportgen.stock.folder import Stock, find_definition, read_inputs
from reportgen.stock.geojson import with_geojson
from reportgen.stock.tables import Input

AGES_SHOWN = 8


@dataclass(frozen=True)
class ReadInput:
    """`last` is its last year's value, or its values by age, in `unit`. Raw records have none yet."""

    name: str
    file: str
    place: str
    years: str
    unit: str
    last: str


@dataclass(frozen=True)
class Checked:
    errors: tuple[Problem, ...]
    warnings: tuple[Problem, ...]
    inputs: tuple[ReadInput, ...] = ()


def check(stock: str | Path, *, allow_outside: bool = False) -> Checked:
    """Everything that would stop a build, as far as that shows without a fit, and what is doubtful.

    When the cache holds the results of the current data, the documents are composed with them, as a build would.
    """
    path, errors, definition, results = find_definition(stock), Problems(), None, None
    with errors.collect():
        definition = parse_definition(read_text(path), path)
    if definition is None:
        with errors.collect():
            definition = salvage_definition(read_text(path), path)
    warnings, inputs = list[Problem](), list[ReadInput]()
    if definition:
        with errors.collect():
            definition = with_geojson(definition, DataFolder(path.parent, allow_outside))
        unread = Problems()
        loaded = Stock(
            path,
            definition,
            read_inputs(DataFolder(path.parent, allow_outside), definition, unread),
            allow_outside=allow_outside,
        )
        errors += unread
        with errors.collect():
            loaded = with_stand_ins(loaded)
        warnings += loaded.warnings
        inputs = [_described(name, loaded.inputs[name]) for name, _ in definition.sources() if name in loaded.inputs]
        if not unread and not loaded.unmade:
            errors += problems_of(loaded)
        if not errors:
            warnings += engine_for(loaded).doubts(loaded)
            results = pipeline.cached_results(loaded)
        with errors.collect():
            warnings += check_figure_settings(definition, path, results, definition.report.languages, errors)
    check_footnotes(path.parent, errors, definition.report.languages if definition else LANGUAGES)
    warnings += proofread(path.parent, definition, results, errors)
    if results and not errors:
        _compose_documents(loaded, results, errors)
    return Checked(tuple(dict.fromkeys(errors)), tuple(dict.fromkeys(warnings)), tuple(inputs))


def _compose_documents(stock: Stock, results: Results, errors: Problems) -> None:
    """Writes the text of each document in each language, and adds to `errors` whatever stops that."""
    cache = Cache.of(stock.path)
    for name in stock.definition.report.documents:
        for language in stock.definition.report.languages:
            with errors.collect():
                document = compose(Edition(results, stock.definition, language), stock.folder, name, cache)
                to_html(document, stock.folder, cache)


def _described(name: str, table: Input) -> ReadInput:
    frame = table.frame.dropna(how="all")
    years = f"{frame.index[0]}–{frame.index[-1]}" if table.by_year and len(frame) else ""
    values = frame.iloc[-1].dropna() if len(frame) and table.sha256 else pd.Series()
    texts = [f"{value:,.0f}" if abs(value) >= 1e5 else f"{value:,.6g}" for value in values]
    last = " / ".join(texts if len(texts) <= AGES_SHOWN else [*texts[: AGES_SHOWN - 2], "…", texts[-1]])
    return ReadInput(name, table.file, table.place, years, table.unit, last)
