"""The commands. Each parses its arguments, calls what `import reportgen` offers, and prints."""

import gc
import json
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TextIO

import typer

import reportgen
from reportgen.console import terminal, wording
from reportgen.console.help import translate_help
from reportgen.console.show import print_shown
from reportgen.errors import Problem, UserError, mistake
from reportgen.runtime.disk import full_disk_explained
from reportgen.runtime.messages import Message, user_language
from reportgen.runtime.workers import collect_garbage_seldom

if TYPE_CHECKING:
    from reportgen.tasks.serve import Snapshot

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)


def _languages_asked_for(context: typer.Context, typed: str) -> Any:
    """Return what was typed after --lang, or else the mark that stands for the stock's own languages."""
    from reportgen.pipeline import OWN_LANGUAGES

    source = context.get_parameter_source("lang")
    return OWN_LANGUAGES if source and source.name == "DEFAULT" else typed


_STOCK = Message("A stock folder, its stock.toml, or the name of a shipped example.")
StockArgument = Annotated[str, typer.Argument(help=_STOCK, metavar="STOCK")]
Out = Annotated[Path | None, typer.Option(help="Output folder.  [default: build/<id>-<year>]", metavar="DIR")]
NewFolder = Annotated[Path, typer.Argument(help="The folder to make.", metavar="DIR")]
_LANGUAGES = "Languages, with commas between.  [default: those of report.languages]"
Languages = Annotated[str, typer.Option("--lang", help=_LANGUAGES, show_default=False, callback=_languages_asked_for)]
Documents = Annotated[list[str] | None, typer.Option("--document", help="Only this document.", metavar="NAME")]
Quick = Annotated[bool, typer.Option("--quick", help="Fewer simulations; every page is marked as a draft.")]
AllowOutside = Annotated[bool, typer.Option("--allow-outside", help="Read data files outside the stock folder.")]
NoCache = Annotated[bool, typer.Option("--no-cache", help="Compute everything afresh.")]
_CHANGES = "A what-if, such as projection.beta=0.7 or data.natural_mortality*=1.2; may be repeated."
Changes = Annotated[list[str] | None, typer.Option("--set", help=_CHANGES, metavar="KEY=VALUE")]


def _version(asked: bool) -> None:
    if asked:
        print(f"reportgen {reportgen.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")] = False,
) -> None:
    """Stock assessment reports in Japanese and English, computed from data."""


@app.command()
def build(
    stocks: Annotated[list[str], typer.Argument(help=_STOCK, metavar="STOCK...")],
    lang: Languages = "ja,en",
    formats: Annotated[
        str, typer.Option("--format", help="Of html, pdf, docx and xlsx, with commas between.")
    ] = "html,pdf",
    document: Documents = None,
    out: Out = None,
    quick: Quick = False,
    no_cache: NoCache = False,
    allow_outside: AllowOutside = False,
    changes: Changes = None,
) -> None:
    """Build the documents, figures, tables and results.json."""
    options: dict[str, Any] = {
        "languages": lang,
        "formats": formats,
        "documents": document,
        "quick": quick,
        "cache": not no_cache,
    }
    if len(stocks) == 1:
        _build_one(reportgen.load(stocks[0], allow_outside=allow_outside, changes=changes or ()), out, options)
    elif changes:
        from reportgen.destination import own_folder

        # What-ifs are built one by one, since the index page lists only the assessments themselves.
        for stock in [reportgen.load(name, allow_outside=allow_outside, changes=changes) for name in stocks]:
            folder, _ = own_folder(stock, out or Path("build"))
            _build_one(stock, folder, options)
    else:
        _build_many(stocks, out or Path("build"), allow_outside, options)


def _build_one(stock: "reportgen.Stock", out: Path | None, options: dict[str, Any]) -> None:
    failure = None
    with terminal.progress_display() as progress:
        try:
            built = reportgen.build(stock, out, progress=progress, **options)
        except reportgen.BuiltWithoutPdf as error:
            built = error.built
            failure = error
    terminal.report(built.warnings, Message("warning"))
    terminal.print_headline(built.results)
    _wrote(built.folder / file for file in built.files if "/" not in file)
    terminal.print_checklist(built.results, built.warnings)
    if failure:
        sys.stdout.flush()  # so that the error is the last thing in a log
        raise failure


def _build_many(stocks: list[str], out: Path, allow_outside: bool, options: dict[str, Any]) -> None:
    with terminal.progress_display() as progress:
        outcomes = reportgen.build_many(
            stocks, out, allow_outside=allow_outside, progress=progress, on_warning=_warn, **options
        )
    for outcome in outcomes:
        written = outcome.built or outcome.without_pdf
        if written:
            terminal.report(written.warnings, Message("warning"))
        terminal.report(outcome.errors, Message("error"))
    terminal.print_outcomes(outcomes)
    _wrote([out / "index.html"])
    raise typer.Exit(0 if all(outcome.built for outcome in outcomes) else 2)


def _warn(problem: Problem) -> None:
    terminal.report([problem], Message("warning"))


def _wrote(paths: Iterable[Path], file: TextIO | None = None) -> None:
    for path in paths:
        terminal.say(Message("Wrote {path}", path=path), file)


@app.command()
def run(
    stock: StockArgument,
    document: Documents = None,
    out: Out = None,
    quick: Quick = False,
    no_cache: NoCache = False,
    allow_outside: AllowOutside = False,
    changes: Changes = None,
) -> None:
    """Compute the numbers only, and write results.json."""
    from reportgen.console import what_if

    with terminal.progress_display() as progress:
        built = reportgen.run(
            reportgen.load(stock, allow_outside=allow_outside, changes=changes or ()),
            out,
            documents=document,
            quick=quick,
            cache=not no_cache,
            progress=progress,
        )
    terminal.report(built.warnings, Message("warning"))
    if built.base:
        what_if.print_beside_base(built.results, built.base)
    else:
        terminal.print_headline(built.results)
    what_if.print_alternatives(built.results)
    _wrote([built.folder / "results.json"])


_SIZE = "Size for slides: slide, slide-4:3, half-slide, or mm as in 240x135. The files go into slides/."
_EDITABLE_TEXT = "Write SVG for slides whose text can be edited."


@app.command()
def figures(
    stock: StockArgument,
    only: Annotated[list[str] | None, typer.Option(help="Only this figure; may be repeated.", metavar="NAME")] = None,
    formats: Annotated[str, typer.Option("--format", help="Of svg, png and pdf, with commas between.")] = "svg",
    lang: Languages = "ja,en",
    document: Documents = None,
    out: Out = None,
    quick: Quick = False,
    no_cache: NoCache = False,
    allow_outside: AllowOutside = False,
    changes: Changes = None,
    size: Annotated[str | None, typer.Option("--size", help=_SIZE, metavar="SIZE")] = None,
    dpi: Annotated[int | None, typer.Option(help="Resolution of PNG for slides.  [default: 200]", metavar="N")] = None,
    editable_text: Annotated[bool, typer.Option("--editable-text", help=_EDITABLE_TEXT)] = False,
) -> None:
    """Redraw the figures from the current data, and say which changed."""
    with terminal.progress_display() as progress:
        built = reportgen.draw_figures(
            reportgen.load(stock, allow_outside=allow_outside, changes=changes or ()),
            out,
            only=only,
            size=size,
            dpi=dpi,
            editable_text=editable_text,
            languages=lang,
            formats=formats,
            documents=document,
            quick=quick,
            cache=not no_cache,
            progress=progress,
        )
    terminal.report(built.warnings, Message("warning"))
    for word, files in ((Message("changed"), built.changed), (Message("removed"), built.removed)):
        for file in files:
            print(f"{terminal.worded(word)}: {file}")
    terminal.say(
        Message(
            "{changed} of {total} figure files changed in {folder}.",
            changed=len(built.changed),
            total=len(built.files),
            folder=built.folder,
        )
    )


@app.command()
def diff(
    old: Annotated[str, typer.Argument(help="A stock, build folder, results.json, report, workbook or typed table.")],
    new: Annotated[str, typer.Argument(help="A stock, build folder, results.json, report or workbook.")],
    out: Annotated[Path | None, typer.Option(help="Write the comparison as HTML and PDF here.", metavar="DIR")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON in place of tables.")] = False,
    threshold: Annotated[float, typer.Option(help="Hide changes up to this size.", metavar="PERCENT")] = 0.0,
    explain: Annotated[bool, typer.Option("--explain", help="Refit step by step to show why the ABC moved.")] = False,
    sheet: Annotated[str | None, typer.Option(help="The sheet of a typed Excel table.", metavar="NAME")] = None,
    lang: Languages = "ja,en",
    formats: Annotated[str, typer.Option("--format", help="Of html and pdf, with commas between.")] = "html,pdf",
    quick: Quick = False,
    no_cache: NoCache = False,
    allow_outside: AllowOutside = False,
) -> None:
    """Compare two assessments. Exits with 0 if the same, 1 if different, 2 on an error."""
    with terminal.progress_display() as progress:
        comparison = reportgen.diff(
            old,
            new,
            threshold=threshold,
            explain=explain,
            sheet=sheet,
            allow_outside=allow_outside,
            quick=quick,
            cache=not no_cache,
            progress=progress,
        )
        written = []
        if out:
            written = reportgen.write_comparison(
                comparison, out, languages=lang, formats=formats, progress=progress, on_warning=_warn
            )
    terminal.report(map(Problem, comparison.warnings), Message("warning"))
    if as_json:
        print(json.dumps(comparison.to_dict(), indent=1))
    else:
        terminal.print_comparison(comparison)
    _wrote(written, sys.stderr if as_json else None)
    raise typer.Exit(1 if comparison.different else 0)


@app.command()
def check(stock: StockArgument, allow_outside: AllowOutside = False) -> None:
    """Report every problem of the definition, the data and the text, without fitting."""
    checked = reportgen.check(stock, allow_outside=allow_outside)
    terminal.print_inputs(checked.inputs)
    terminal.report(checked.errors, Message("error"))
    terminal.report(checked.warnings, Message("warning"))
    terminal.say(
        Message(
            "Found {errors} error(s), {warnings} warning(s).",
            errors=len(checked.errors),
            warnings=len(checked.warnings),
        )
    )
    raise typer.Exit(2 if checked.errors else 0)


@app.command()
def new(
    folder: NewFolder,
    model: Annotated[
        str | None, typer.Option(help="vpa, state_space, production, stage, length or index.", metavar="KIND")
    ] = None,
    source: Annotated[
        list[str] | None,
        typer.Option(
            "--from",
            help="Last year's report or workbook, frasyr's results, or an example. May be repeated.",
            metavar="NAME",
        ),
    ] = None,
) -> None:
    """Make a commented stock folder that builds as it is."""
    reportgen.new(folder, model=model, source=source, on_note=terminal.say)
    terminal.say(
        Message("Wrote {folder}. Edit its stock.toml, data and text, then run reportgen build on it.", folder=folder)
    )


@app.command()
def next_year(
    stock: StockArgument, folder: NewFolder, no_cache: NoCache = False, allow_outside: AllowOutside = False
) -> None:
    """Make next year's folder, with this year's results filed as history."""
    with terminal.progress_display() as progress:
        made = reportgen.next_year(
            reportgen.load(stock, allow_outside=allow_outside), folder, cache=not no_cache, progress=progress
        )
    terminal.say(
        Message("Wrote {folder} for {year}. These are the rows to fill in.", folder=made.folder, year=made.year)
    )
    table = []
    for file, inputs in made.rows.items():
        for name, year in inputs.items():
            table.append((file, str(year), name))
    terminal.print_table(table)
    terminal.report(map(Problem, made.review), Message("review"))


@app.command()
def text(
    stock: StockArgument,
    name: Annotated[str | None, typer.Argument(help="The paragraph to take over.", metavar="[NAME]")] = None,
    lang: Languages = "ja,en",
    keep: Annotated[bool, typer.Option("--keep", help="Confirm your wording against today's.")] = False,
    quick: Quick = False,
    allow_outside: AllowOutside = False,
) -> None:
    """List the generated paragraphs, or hand one to the author."""
    loaded = reportgen.load(stock, allow_outside=allow_outside)
    with terminal.progress_display() as progress:
        found = reportgen.text(loaded, name, languages=lang, keep=keep, quick=quick, progress=progress)
    if name:
        wording.print_handed(found)
    else:
        wording.print_paragraphs(found)


# A negative number starts as an option does, so what is no option of this command is taken as an argument.
@app.command(context_settings={"ignore_unknown_options": True})
def show(
    stock: StockArgument,
    what: Annotated[
        list[str] | None, typer.Argument(help="A result's name, or a number as printed.", metavar="[NAME | NUMBER]")
    ] = None,
    year: Annotated[int | None, typer.Option(help="Only this year of a series or a table.", metavar="YEAR")] = None,
    everything: Annotated[bool, typer.Option("--all", help="Cut no list short.")] = False,
    quick: Quick = False,
    allow_outside: AllowOutside = False,
) -> None:
    """List the results, or say where one comes from. Exits with 1 if a number is found nowhere."""
    for word in (stock, *(what or ())):
        if word.startswith("--"):
            raise mistake(Message("There is no option {option}.", option=word), Message("See reportgen show --help."))
    asked = " ".join(what) if what else None  # so that 6,720 トン needs no quotes
    loaded = reportgen.load(stock, allow_outside=allow_outside)
    with terminal.progress_display() as progress:
        shown = reportgen.show(loaded, asked, year=year, quick=quick, progress=progress)
    terminal.report(shown.warnings, Message("warning"))
    print_shown(shown, asked, year, everything)
    raise typer.Exit(0 if shown.found else 1)


@app.command()
def merge(
    stock: StockArgument,
    files: Annotated[list[Path], typer.Argument(help="Edited Word manuscripts.", metavar="FILE.docx...")],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show the changes, and write nothing.")] = False,
    allow_outside: AllowOutside = False,
    sent: Annotated[
        list[Path] | None,
        typer.Option(help="The manuscript as it was sent, for a file that has lost its record.", metavar="FILE.docx"),
    ] = None,
) -> None:
    """Take edits made in Word back. Exits with 0 if all are taken, 1 if some are left, 2 on an error."""
    loaded = reportgen.load(stock, allow_outside=allow_outside)
    with terminal.progress_display() as progress:
        merged = reportgen.merge(loaded, files, dry_run=dry_run, sent=sent, progress=progress)
    wording.print_merged(merged, dry_run)
    raise typer.Exit(1 if merged.left else 0)


@app.command()
def serve(
    stock: StockArgument,
    port: Annotated[int, typer.Option(help="0 takes any free port.")] = 8000,
    lang: Languages = "ja,en",
    document: Documents = None,
    quick: Quick = False,
    allow_outside: AllowOutside = False,
) -> None:
    """Preview the HTML on 127.0.0.1, and reload it on each save."""

    def on_build(url: str, built: "Snapshot") -> None:
        progress.clear()
        terminal.report(built.errors, Message("error"))
        terminal.report(built.warnings, Message("warning"))
        terminal.say(Message("Serving {url} until you press Ctrl+C.", url=url))

    with suppress(KeyboardInterrupt), terminal.progress_display() as progress:
        reportgen.serve(
            stock,
            port=port,
            languages=lang,
            documents=document,
            quick=quick,
            progress=progress,
            on_build=on_build,
            allow_outside=allow_outside,
        )


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the arrays are small, and threads only cost start-up time
    collect_garbage_seldom()
    terminal.tolerate_narrow_encodings()
    try:
        commands = typer.main.get_command(app)
        if user_language() != "en":
            translate_help(commands, user_language())
        with full_disk_explained():
            try:
                commands(prog_name="reportgen")
            finally:
                terminal.flush()  # what is printed may be going to a file on the full disk
    except UserError as error:
        terminal.report_failure(error.problems)
        sys.exit(2)
    finally:
        gc.freeze()  # garbage is not worth a search on the way out
