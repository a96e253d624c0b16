"""Building many stocks at once, with an index page of them all."""

from collections.abc import Iterator, Sequence
from concurrent.futures import as_completed
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from reportgen import pipeline
from reportgen.destination import default_folder, own_folder
from reportgen.errors import Problem, UserError
from reportgen.language.locale import LANGUAGES
from reportgen.pipeline.index_page import index_left_alone, refresh_index, way_to, write_index
from reportgen.pipeline.index_rows import Row
from reportgen.runtime.messages import Message
from reportgen.runtime.notices import OnWarning, warn
from reportgen.runtime.progress import Progress, silent
from reportgen.runtime.workers import core_count, pool
from reportgen.stock.folder import Stock


@dataclass(frozen=True)
class Outcome:
    """`built` is None where the stock failed. Where only its PDF failed, `without_pdf` has what was written."""

    stock: str
    built: pipeline.Build | None = None
    errors: tuple[Problem, ...] = ()
    without_pdf: pipeline.Build | None = None


def build_many(
    stocks: Sequence[str | Path],
    out: str | Path = "build",
    *,
    allow_outside: bool = False,
    progress: Progress = silent,
    on_warning: OnWarning = warn,
    **options: Any,
) -> list[Outcome]:
    """Build each stock into <out>/<id>-<year>, going on past any that fails. `options` are those of `build`.

    `on_warning` hears of folders and of the index page. Each stock's own warnings are in its outcome.
    """
    if options.get("changes"):
        message = Message("This can be done only with the assessment itself, and not with a what-if.")
        raise UserError(Problem(message, Message("Build each what-if by itself.")))
    outcomes = [Outcome(str(stock)) for stock in stocks]
    waiting = dict[int, tuple[Stock, Path]]()
    for position, name in enumerate(stocks):
        try:
            stock = pipeline.load(name, allow_outside=allow_outside)
            stock.refuse_what_if()
            taken = [default_folder(other).casefold() for other, _ in waiting.values()]
            if default_folder(stock).casefold() in taken:
                raise UserError(
                    Problem(
                        Message("Another of the stocks has the same id and year."),
                        Message("Give each its own id."),
                        stock.path,
                    )
                )
            folder, diverted = own_folder(stock, Path(out))
            for warning in diverted:
                on_warning(warning)
            waiting[position] = (stock, folder)
        except UserError as error:
            outcomes[position] = replace(outcomes[position], errors=error.problems)
    progress(Message("Stocks"), 0, len(waiting))
    try:
        for done, (position, outcome) in enumerate(_in_parallel(waiting, options, progress), 1):
            outcomes[position] = replace(outcome, stock=outcomes[position].stock)
            progress(Message("Stocks"), done, len(waiting))
    except BaseException:
        refresh_index(Path(out))  # the stocks that were finished have new results
        raise
    written = {language for stock, _ in waiting.values() for language in stock.definition.report.languages}
    of_any_stock = [language for language in LANGUAGES if language in written]
    languages = pipeline.chosen_languages(options.get("languages", pipeline.OWN_LANGUAGES), of_any_stock or LANGUAGES)
    rows = [_row(outcome, Path(out), languages) for outcome in outcomes]
    for warning in write_index(Path(out), rows, languages):
        on_warning(warning)
    return outcomes


def _attempt(stock: Stock, folder: Path, **options: Any) -> Outcome:
    """Build one stock, and return any failure as its outcome instead of raising it."""
    try:
        with index_left_alone():
            return Outcome("", pipeline.build(stock, folder, **options))
    except pipeline.BuiltWithoutPdf as error:
        return Outcome("", errors=error.problems, without_pdf=error.built)
    except UserError as error:
        return Outcome("", errors=error.problems)
    except Exception as error:  # a fault of reportgen's own must not cost the other stocks their reports
        cure = Message("Build this stock alone to see the details, and report it.")
        return Outcome(
            "", errors=(Problem(Message("The build failed unexpectedly ({error!r}).", error=error), cure, stock.path),)
        )


def _in_parallel(
    waiting: dict[int, tuple[Stock, Path]], options: dict[str, Any], progress: Progress
) -> Iterator[tuple[int, Outcome]]:
    """Build a stock on each core. An MSE keeps every core busy by itself, and so do the last few stocks."""

    def has_mse(stock: Stock) -> bool:
        return stock.definition.advice_kind == "production" and stock.definition.report.documents != ("assessment",)

    light = [position for position, (stock, _) in waiting.items() if not has_mse(stock)]
    shared = []
    if core_count() > 1:
        left_over = len(light) % core_count()
        shared = light[: len(light) - left_over]
    futures = {pool().submit(partial(_attempt, *waiting[position], **options)): position for position in shared}
    try:
        yield from ((futures[future], future.result()) for future in as_completed(futures))
    except BaseException:
        pool().shutdown(kill_workers=True)
        raise
    for position in waiting:
        if position not in shared:
            yield position, _attempt(*waiting[position], progress=progress, **options)


def _row(outcome: Outcome, out: Path, languages: list[str]) -> Row:
    """Return the stock's row of the index page."""
    if outcome.built:
        return Row(outcome.built.folder.name)
    errors = {}
    for language in languages:
        errors[language] = [problem.worded(language) for problem in outcome.errors[:3]]
    return Row(typed=outcome.stock, source=way_to(outcome.stock, out), errors=errors)
