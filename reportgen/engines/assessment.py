"""A stock in, its results out."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from reportgen.engines import engine_for
from reportgen.engines.around.alternatives import alternative_problems, record_alternatives
from reportgen.engines.around.environment import record_environment
from reportgen.engines.around.history import record_history
from reportgen.engines.shared.closed_years import closed_year_problems
from reportgen.engines.shared.implications import record_implications
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.status import apply_overrules
from reportgen.errors import FitError, Problem, UserError, mistake
from reportgen.results import Results, table_to_dict
from reportgen.runtime.messages import about, sentences
from reportgen.runtime.program import program_id
from reportgen.runtime.stages import drop_longest_unused
from reportgen.stock.folder import Stock
from reportgen.version import __version__


def validate(stock: Stock) -> None:
    """Raises a UserError with all the stock's problems, if it has any."""
    problems = problems_of(stock)
    if problems:
        raise UserError(*problems)


def problems_of(stock: Stock) -> list[Problem]:
    """Checks the closed years, the model and the alternative runs, and stops at the first that has problems."""
    return closed_year_problems(stock) or engine_for(stock).validate(stock) or [*alternative_problems(stock)]


def compute(run: Run) -> None:
    """Assesses the stock, and fills in `run.results` with all that the wanted documents need."""
    stock = run.stock
    results = run.results
    documents = ("assessment", "reference-points") if "bound" in run.documents else run.documents
    documents = tuple("assessment" if name == "digest" else name for name in documents)
    drop_longest_unused(run.workers.cache)
    run.note(stock.warnings)
    for doubt in engine_for(stock).doubts(stock):
        run.warn(about(Path(doubt.file).name, sentences(doubt.message, doubt.cure)))
    if stock.made:
        results.include(stock.made)
    proposed = stock.definition.proposal() if "reference-points" in documents else None
    _assess(replace(run, documents=("assessment",) if proposed else documents))
    if proposed:
        own = Results(results.stock_id, results.year)
        _assess(replace(run, stock=replace(stock, definition=proposed), results=own, documents=("reference-points",)))
        results.add_proposal(own)
    record_environment(run)
    record_history(run)


def _assess(run: Run) -> None:
    """Runs the engine and the alternative runs, and then applies the author's own verdicts."""
    from threadpoolctl import threadpool_limits

    try:
        with threadpool_limits(1):  # BLAS rounds differently with more threads
            engine_for(run.stock).assess(run)
            if "assessment" in run.documents:
                record_implications(run.results)
                record_alternatives(run)
    except FitError as error:
        raise mistake(str(error), file=run.stock.path) from error
    apply_overrules(run)


def provenance(stock: Stock, quick: bool, documents: Iterable[str]) -> dict[str, Any]:
    """Gives the program, the seed, the settings and the inputs, which are enough to make the same results again."""
    return {
        "version": __version__,
        "program": program_id(),
        "seed": stock.definition.seed,
        "quick": quick,
        "documents": sorted(documents),
        "settings": stock.definition.model_dump(mode="json"),
        "inputs": {
            name: {
                "file": table.file,
                "sha256": table.sha256,
                "unit": table.unit,
                "provisional": list(table.provisional),
                **table_to_dict(table.frame),
            }
            for name, table in stock.inputs.items()
        },
    }
