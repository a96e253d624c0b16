"""What the commands print: results on stdout, and progress, warnings and errors on stderr."""

import codecs
import io
import os
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any, TextIO

from reportgen.document.proofreading.typed_warnings import TypedWarning, short_list, short_list_heading
from reportgen.errors import Problem
from reportgen.runtime.messages import Message, joined, translate, user_language

if TYPE_CHECKING:
    from reportgen.compare.changes import Comparison
    from reportgen.results import Results
    from reportgen.tasks.check import ReadInput
    from reportgen.tasks.many import Outcome

MAX_PROBLEMS = 50
MAX_TYPED_IN_FULL = 5  # more warnings of typed numbers than this are printed as one short list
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
    """Return a message in the user's language."""
    return translate(text, user_language())


def say(text: str, file: TextIO | None = None) -> None:
    print(worded(text), file=file, flush=True)


def report(problems: Iterable[Problem], level: str) -> None:
    """Print the problems. Many typed numbers come first as one list, so that they crowd out no other problem."""
    listed = list(problems)
    typed = [problem for problem in listed if isinstance(problem, TypedWarning)]
    if len(typed) > MAX_TYPED_IN_FULL:
        listed = [problem for problem in listed if not isinstance(problem, TypedWarning)]
        print(f"{worded(level)}: {worded(short_list_heading(typed))}", file=sys.stderr)
        for depth, line in short_list(typed):
            print("  " * depth + worded(line), file=sys.stderr)
    for problem in listed[:MAX_PROBLEMS]:
        print(f"{worded(level)}: {problem.worded(user_language())}", file=sys.stderr)
    if len(listed) > MAX_PROBLEMS:
        say(Message("There are {count} more.", count=len(listed) - MAX_PROBLEMS), sys.stderr)


def flush() -> None:
    """Write out what has been printed. A reader that has stopped reading, as `head` does, is no failure."""
    if sys.stdout:
        with suppress(BrokenPipeError):
            sys.stdout.flush()


def report_failure(problems: Iterable[Problem]) -> None:
    """Print the errors that end a command, as far as a full disk lets anything be printed."""
    with suppress(OSError):
        report(problems, Message("error"))
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            # Python would try once more on its way out, and change the exit code when that failed.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def print_table(rows: Sequence[Sequence[str]]) -> None:
    """Print rows in aligned columns. A Japanese character takes the room of two others."""
    from rich.cells import cell_len

    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        padded = [text + " " * (width - cell_len(text)) for text, width in zip(row, widths, strict=True)]
        line = "  ".join(padded).rstrip()
        print(f"  {line}")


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
    from reportgen.language.what_if import what_if_mark

    title = f"{results.stock_id} {results.year}"
    if results.provenance["quick"]:
        title += " " + worded(Message("(quick draft)"))
    print(title)
    edition = Edition.of(results, user_language())
    if results.what_if:
        print(what_if_mark(edition))
    print_table(headline(edition))


def print_checklist(results: "Results", warnings: Sequence[Problem]) -> None:
    from reportgen.language.cautions import checklist
    from reportgen.language.edition import Edition

    edition = Edition.of(results, user_language())
    items = []
    if warnings:
        items.append(edition.t("Settle the {count} problem(s) listed above.", count=len(warnings)))
    stale = [warning.message for warning in warnings if getattr(warning.message, "id", "") == STALE.id]
    items += [worded(message) for message in dict.fromkeys(stale)]
    items += checklist(edition)
    if items:
        print(edition.t("Before you submit:"))
        for item in items:
            print(f"  - {edition.locale.spaced(item)}")


def print_outcomes(outcomes: Sequence["Outcome"]) -> None:
    from reportgen.language.edition import Edition
    from reportgen.language.headline import OVERVIEW, overview
    from reportgen.language.locale import Locale

    t = Locale(user_language()).t
    rows = [["", *map(t, OVERVIEW)]]
    for outcome in outcomes:
        if outcome.built:
            cells = overview(Edition.of(outcome.built.results, user_language()))[2:]
        else:
            cells = [t("The build failed."), "", "", ""]
        rows.append([outcome.stock, *cells])
    print_table(rows)


def print_comparison(comparison: "Comparison") -> None:
    from reportgen.compare.tables import ComparisonTables
    from reportgen.language.edition import Edition

    tables = ComparisonTables(comparison, Edition.of(comparison.new, user_language()), with_keys=True)
    print(*tables.sides(), "", sep="\n")
    for name, title, grid in tables.all():
        print(title)
        print_table([grid.header, *([cell.text for cell in row] for row in grid.rows)])
        for note in tables.notes(name):
            print(f"  {note}")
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
    """A log gets a line for each task, and now and then the time left.

    That goes by the pace since the first job ended, since that one also waits for the workers to start.
    """

    def __init__(self) -> None:
        self._task = ""
        self._done_at_start = 0
        self._printed_at = 0.0
        self._paced_from: tuple[int, float] | None = None  # the jobs done, and the time, when the first one ended

    def clear(self) -> None:
        """Forget the last task, so that the next step is announced even if it has the same name."""
        self._task = ""

    def __call__(self, task: str, done: int, total: int) -> None:
        now = time.monotonic()
        if task != self._task:
            self._task = task
            self._done_at_start = done
            self._printed_at = now
            self._paced_from = None
            print(f"{worded(task)}...", file=sys.stderr, flush=True)
            return
        if not self._paced_from:
            if done > self._done_at_start:
                self._paced_from = (done, now)
            return
        done_before, since = self._paced_from
        line_is_due = now - max(self._printed_at, since) > LOG_EVERY_SECONDS
        if line_is_due and done_before < done < total:
            self._printed_at = now
            seconds_per_job = (now - since) / (done - done_before)
            minutes, seconds = divmod(round(seconds_per_job * (total - done)), 60)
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
