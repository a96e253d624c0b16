"""The first half of the flow: a stock folder goes in, and its results come out, from the cache or from a new fit."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from reportgen.engines import assessment
from reportgen.engines.around.from_records import with_made_inputs
from reportgen.engines.shared.run import Run
from reportgen.errors import Problem, UserError
from reportgen.pipeline.choices import Names, chosen
from reportgen.pipeline.what_if import WhatIfCache, what_stays
from reportgen.results import WHAT_IF, Results
from reportgen.runtime.cache import Cache, digest
from reportgen.runtime.messages import Message
from reportgen.runtime.progress import Progress
from reportgen.runtime.workers import Workers
from reportgen.stock.folder import Stock, read_stock
from reportgen.stock.typed_changes import TypedChanges, read_changes
from reportgen.stock.what_if import blamed_on, with_what_if

StockLike = Stock | str | Path


@dataclass(frozen=True)
class AssessedStock:
    """A stock with its results, which every command starts from."""

    stock: Stock
    documents: list[str]  # those that this command was asked for
    results: Results
    results_json: bytes
    basis: str  # identifies the data and settings behind the results
    workers: Workers
    base: Results | None = None  # of a what-if: the results of the base case, where they are known

    @property
    def listed_documents(self) -> list[str]:
        """These are all the documents that stock.toml lists, whether or not they were asked for."""
        return list(self.stock.definition.report.documents)

    @property
    def warnings(self) -> list[Problem]:
        """These are the assessment's warnings, each pointing to stock.toml, and then the remarks on a what-if."""
        warnings = [Problem(message, file=self.stock.path) for message in self.results.warnings]
        if self.stock.what_if:
            warnings += self.stock.what_if.remarks
            warnings += what_stays(self.stock, self.results, self.base)
        return warnings


def load(stock: StockLike, *, allow_outside: bool = False, changes: TypedChanges = ()) -> Stock:
    """Read and validate a stock folder, its stock.toml, or the shipped example of that name.

    `allow_outside` lets it name data files outside its folder. `changes` make it a what-if, as --set does:
    give a list such as ["projection.beta=0.7", "data.natural_mortality*=1.2"], or the values by their keys.
    """
    loaded = stock if isinstance(stock, Stock) else read_stock(stock, allow_outside)
    # A stock with inputs that are still to be made from records is validated once they are made.
    if not loaded.unmade:
        assessment.validate(loaded)
    asked_for = read_changes(changes)
    if not asked_for:
        return loaded
    changed = with_what_if(loaded, asked_for)
    try:
        return load(changed)
    except UserError as error:
        raise blamed_on(asked_for, loaded, error) from None


def assess_stock(
    stock: StockLike, documents: Names | None, quick: bool, cache: bool, progress: Progress, will_draw: bool = False
) -> AssessedStock:
    """Load the stock and get the results that the documents need. The model is fitted only if the cache lacks them.

    With `will_draw`, the workers load the plotting library while the model is being fitted.
    """
    loaded = load(stock)
    wanted_documents = _choose_documents(loaded, documents)
    cache_kind = WhatIfCache if loaded.what_if else Cache
    workers = Workers(cache_kind.of(loaded.path) if cache else Cache(), progress)
    if loaded.unmade:
        loaded = load(with_made_inputs(loaded, workers))
    provenance = assessment.provenance(loaded, quick, wanted_documents)
    basis = _basis(provenance)

    def compute() -> bytes:
        if will_draw:
            from reportgen.figures.kit.style import prepare

            workers.warm_up(prepare)
        computed = Results(loaded.definition.id, loaded.definition.year)
        assessment.compute(Run(loaded, computed, tuple(wanted_documents), workers, quick))
        return computed.to_json()

    # New results pass through JSON too, so that they are exactly what a later run finds in the cache.
    stored = workers.cache.through(_cache_slot(provenance), basis, compute)
    results = Results.from_json(stored)
    results.provenance = provenance
    base = None
    if loaded.what_if:
        results.provenance = provenance | {WHAT_IF: loaded.what_if.recorded()}
        base = _stored_results(loaded.what_if.base, quick, wanted_documents) if cache else None
    return AssessedStock(loaded, wanted_documents, results, results.to_json(), basis, workers, base)


def with_base_case(assessed: AssessedStock, cache: bool) -> AssessedStock:
    """Add the base case's results to a what-if's. The base case is fitted only if the cache lacks it."""
    what_if = assessed.stock.what_if
    if not what_if or assessed.base:
        return assessed
    quick = assessed.results.provenance["quick"]
    base = assess_stock(what_if.base, assessed.documents, quick, cache, assessed.workers.progress)
    return replace(assessed, base=base.results)


def cached_results(stock: Stock) -> Results | None:
    """Return the results of the stock as it is now, if a full run has left them in the cache."""
    return _stored_results(stock, False, stock.definition.report.documents)


def _stored_results(stock: Stock, quick: bool, documents: Sequence[str]) -> Results | None:
    provenance = assessment.provenance(stock, quick, documents)
    stored = Cache.of(stock.path).get(_cache_slot(provenance), _basis(provenance))
    if not stored:
        return None
    return replace(Results.from_json(stored), provenance=provenance)


def _choose_documents(stock: Stock, asked_for: Names | None) -> list[str]:
    """Return the documents asked for, or else all that the stock lists. Any stock can have a digest."""
    listed = stock.definition.report.documents
    possible = list(listed)
    if "digest" not in possible:
        possible.append("digest")
    return chosen(asked_for or listed, possible, Message("document that this stock lists"))


def _cache_slot(provenance: dict[str, Any]) -> str:
    """Name the place of these results in the cache, such as results.assessment.quick."""
    parts = ["results", *provenance["documents"]]
    if provenance["quick"]:
        parts.append("quick")
    return ".".join(parts)


def _basis(provenance: dict[str, Any]) -> str:
    """Return a digest of the data and settings that numbers depend on, so that restyling a report refits nothing."""
    settings = {**provenance["settings"], "report": None}
    behind_the_numbers = {**provenance, "documents": None, "settings": settings}
    return digest(json.dumps(behind_the_numbers))
