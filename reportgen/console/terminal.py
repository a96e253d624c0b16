"""What the commands print: results on stdout, and progress, warnings and errors on stderr."""

import codecs
import io
import os
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TextIO

from reportgen.errors import Problem
from reportgen.runtime.messages import Message, joined, translate, user_language

if TYPE_CHECKING:
    from reportgen.compare.changes import Comparison
    from reportgen.results import Results
    from reportgen.tasks.check import ReadInput
    from reportgen.tasks.many import Outcome

MAX_PROBLEMS = 50
LOG_EVERY_SECONDS = 15
INPUT_HEADINGS = (Message("input"), Message("found at"), Message("years"), Message("unit"), Message("last value"))
UNITS = {"thousand": Message("thousand"), "year": Message("year")}  # the others are symbols
# The one warning that the checklist repeats, which is known by its id.
STALE = Message('The replacement of "{name}" is stale, so the generated wording is printed.', name="")
NEAREST = dict.fromkeys("–—−", "-") | {"→": "->", "β": "beta", "σ": "sigma", "ρ": "rho", "λ": "lambda"}


def tolerate_narrow_encodings() -> None:
    """A CP932 console lacks some characters, such as the dash that stands for no value."""

    def nearest(error: Any) -> tuple[str, int]:
        return "".join(NEAREST.get(char, "?") for char in error.object[error.start : error.end]), error.end

    codecs.register_error("nearest", nearest)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="nearest")


def worded(text: str) -> str:
    return translate(text, user_language())


def say(text: str, file: TextIO | None = None) -> None:
    print(worded(text), file=file, flush=True)


def report(problems: Iterable[Problem], level: str) -> None:
    listed = list(problems)
    for problem in listed[:MAX_PROBLEMS]:
        print(f"{worded(level)}: {problem.worded(user_language())}", file=sys.stderr)
    if len(listed) > MAX_PROBLEMS:
        say(Message("There are {count} more.", count=len(listed) - MAX_PROBLEMS), sys.stderr)


def print_table(rows: Sequence[Sequence[str]]) -> None:
    from rich.cells import cell_len

    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print(
            "  "
            + "  ".join(text + " " * (width - cell_len(text)) for text, width in zip(row, widths, strict=True)).rstrip()
        )


def print_inputs(inputs: Sequence["ReadInput"]) -> None:
    def where(read: "ReadInput") -> str:
        return worded(joined(", ", [read.file, read.place]))

    def unit(read: "ReadInput") -> str:
        return worded(UNITS.get(read.unit, read.unit)) or "-"

    rows = [(read.name, where(read), read.years, unit(read), read.last) for read in inputs]
    if rows:
        print_table([[*map(worded, INPUT_HEADINGS)], *rows])
        sys.stdout.flush()


def print_headline(results: "Results") -> None:
    from reportgen.language.edition import Edition
    from reportgen.language.headline import headline

    print(results.stock_id, results.year, *[worded(Message("(quick draft)"))] * results.provenance["quick"])
    print_table(headline(Edition.of(results, user_language())))


def print_checklist(results: "Results", warnings: Sequence[Problem]) -> None:
    from reportgen.language.cautions import checklist
    from reportgen.language.edition import Edition

    edition = Edition.of(results, user_language())
    above = [edition.t("Settle the {count} problem(s) listed above.", count=len(warnings))] * bool(warnings)
    stale = dict.fromkeys(each.message for each in warnings if getattr(each.message, "id", "") == STALE.id)
    above += map(worded, stale)
    if items := [*above, *checklist(edition)]:
        print(edition.t("Before you submit:"), *(f"  - {edition.locale.spaced(item)}" for item in items), sep="\n")


def print_outcomes(outcomes: Sequence["Outcome"]) -> None:
    from reportgen.language.edition import Edition
    from reportgen.language.headline import OVERVIEW, overview
    from reportgen.language.locale import Locale

    t = Locale(user_language()).t
    rows = [["", *map(t, OVERVIEW)]]
    for outcome in outcomes:
        cells = (
            overview(Edition.of(outcome.built.results, user_language()))[2:]
            if outcome.built
            else [t("The build failed."), "", "", ""]
        )
        rows.append([outcome.stock, *cells])
    print_table(rows)


def print_comparison(comparison: "Comparison") -> None:
    from reportgen.compare.tables import ComparisonTables
    from reportgen.language.edition import Edition

    tables = ComparisonTables(comparison, Edition.of(comparison.new, user_language()), with_keys=True)
    for _, title, grid in tables.all():
        print(title)
        print_table([grid.header, *([cell.text for cell in row] for row in grid.rows)])
        print()
    print("\n".join(tables.remarks()))


@contextmanager
def progress_display() -> Iterator["_Bars | _Log"]:
    """Gives the `Progress` of a command: bars on a terminal, and a line now and then in a log."""
    display = _Bars() if _is_a_screen(sys.stderr) else _Log()
    try:
        yield display
    finally:
        display.clear()


def _is_a_screen(stream: TextIO) -> bool:
    """Windows calls NUL a terminal too, but only a real one has a size."""
    try:
        os.get_terminal_size(stream.fileno())
    except (OSError, ValueError):
        return False
    return stream.isatty()


class _Bars:
    """A bar for each task, on standard error. Standard output is left alone, since it may be going to a file."""

    def __init__(self) -> None:
        self._display: Any = None
        self._tasks: dict[str, Any] = {}

    def __call__(self, task: str, done: int, total: int) -> None:
        if self._display is None:
            self._start()
        if task not in self._tasks:
            self._tasks[task] = self._display.add_task(worded(task), completed=done)
        self._display.update(self._tasks[task], completed=done, total=total)

    def _start(self) -> None:
        from rich import progress as bars
        from rich.console import Console

        self._display = bars.Progress(
            bars.TextColumn("{task.description}", markup=False),
            bars.BarColumn(),
            bars.MofNCompleteColumn(),
            bars.TimeRemainingColumn(),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
        )
        self._display.start()

    def clear(self) -> None:
        """Takes the bars off the screen until the next step, so that they do not draw over what is printed."""
        if self._display is not None:
            self._display.stop()
        self._display = None
        self._tasks = {}


class _Log:
    """The time left goes by the pace since the first job ended, since that one also waits for the workers to start."""

    def __init__(self) -> None:
        self._task, self._first, self._printed = "", 0, 0.0
        self._paced_from: tuple[int, float] | None = None

    def clear(self) -> None:
        """Forgets the last task, so that the next step is announced even if it has the same name."""
        self._task = ""

    def __call__(self, task: str, done: int, total: int) -> None:
        now = time.monotonic()
        if task != self._task:
            self._task, self._first, self._printed, self._paced_from = task, done, now, None
            print(f"{worded(task)}...", file=sys.stderr, flush=True)
        elif not self._paced_from:
            self._paced_from = (done, now) if done > self._first else None
        elif now - max(self._printed, self._paced_from[1]) > LOG_EVERY_SECONDS and self._paced_from[0] < done < total:
            before, since = self._paced_from
            self._printed, left = now, (now - since) / (done - before) * (total - done)
            minutes, seconds = divmod(round(left), 60)
            say(
                Message(
                    "{done} of {total} are done, and about {minutes} min {seconds} s are left.",
                    done=done,
                    total=total,
                    minutes=minutes,
                    seconds=seconds,
                ),
                sys.stderr,
            )
