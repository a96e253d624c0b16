"""What the commands print: results on stdout, and progress, warnings and errors on stderr."""

import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from reportgen.errors import Problem
from reportgen.progress import Progress

if TYPE_CHECKING:
    from reportgen.compare.changes import Comparison
    from reportgen.results import Results

MAX_PROBLEMS = 50
LOG_EVERY_SECONDS = 15


def report(problems: Iterable[Problem], level: str) -> None:
    listed = list(problems)
    for problem in listed[:MAX_PROBLEMS]:
        print(f"{level}: {problem}", file=sys.stderr)
    if len(listed) > MAX_PROBLEMS:
        print(f"and {len(listed) - MAX_PROBLEMS} more", file=sys.stderr)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    from rich.cells import cell_len

    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print(
            "  "
            + "  ".join(text + " " * (width - cell_len(text)) for text, width in zip(row, widths, strict=True)).rstrip()
        )


def print_headline(results: "Results") -> None:
    from reportgen.language.edition import Edition
    from reportgen.language.headline import headline

    print(f"{results.stock_id} {results.year}{' (quick draft)' if results.provenance['quick'] else ''}")
    print_table(headline(Edition.of(results, "en")))


def print_comparison(comparison: "Comparison") -> None:
    from reportgen.compare.tables import ComparisonTables
    from reportgen.language.edition import Edition

    tables = ComparisonTables(comparison, Edition.of(comparison.new, "en"))
    for _, title, grid in tables.all():
        print(title)
        print_table([grid.header, *([cell.text for cell in row] for row in grid.rows)])
        print()
    print("\n".join(tables.remarks()))


@contextmanager
def progress_display() -> Iterator[Progress]:
    """Bars on a terminal, and a line now and then in a log."""
    if not sys.stderr.isatty():
        yield _Log()
        return
    from rich import progress as bars
    from rich.console import Console

    columns = (bars.TextColumn("{task.description}", markup=False), bars.BarColumn(), bars.MofNCompleteColumn())
    with bars.Progress(*columns, bars.TimeRemainingColumn(), console=Console(stderr=True), transient=True) as display:
        tasks: dict[str, bars.TaskID] = {}

        def show(task: str, done: int, total: int) -> None:
            if task not in tasks:
                tasks[task] = display.add_task(task, completed=done)
            display.update(tasks[task], completed=done, total=total)

        yield show


class _Log:
    def __init__(self) -> None:
        self._task, self._first, self._started, self._printed = "", 0, 0.0, 0.0

    def __call__(self, task: str, done: int, total: int) -> None:
        now = time.monotonic()
        if task != self._task:
            self._task, self._first, self._started, self._printed = task, done, now, now
            print(f"{task}...", file=sys.stderr, flush=True)
        elif now - self._printed > LOG_EVERY_SECONDS and self._first < done < total:
            self._printed, left = now, (now - self._started) / (done - self._first) * (total - done)
            print(
                f"{task}: {done} of {total}, about {left // 60:.0f} min {left % 60:.0f} s left",
                file=sys.stderr,
                flush=True,
            )
