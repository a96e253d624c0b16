"""The commands. Each parses its arguments, calls what `import reportgen` offers, and prints."""

import io
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

import reportgen
from reportgen import terminal
from reportgen.errors import UserError, mistake

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

_STOCK = "A stock folder, its stock.toml, or the name of a shipped example."
StockArgument = Annotated[str, typer.Argument(help=_STOCK, metavar="STOCK")]
Out = Annotated[Path | None, typer.Option(help="Output folder.  [default: build/<id>-<year>]", metavar="DIR")]
Languages = Annotated[str, typer.Option("--lang", help="Languages, with commas between.")]
Documents = Annotated[list[str] | None, typer.Option("--document", help="Only this document.", metavar="NAME")]
Quick = Annotated[bool, typer.Option("--quick", help="Fewer simulations; every page is marked as a draft.")]
NoCache = Annotated[bool, typer.Option("--no-cache", help="Compute everything afresh.")]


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
    formats: Annotated[str, typer.Option("--format", help="Of html and pdf, with commas between.")] = "html,pdf",
    document: Documents = None,
    out: Out = None,
    quick: Quick = False,
    no_cache: NoCache = False,
) -> None:
    """Build the documents, figures, tables and results.json."""
    from reportgen.pipeline import default_folder

    failed, folders = False, set()
    for name in stocks:
        try:
            stock = reportgen.load(name)
            folder = out if out and len(stocks) == 1 else (out or Path("build")) / default_folder(stock)
            if folder in folders:
                raise mistake("Another of the stocks has the same id and year.", "Give each its own id.", stock.path)
            folders.add(folder)
            with terminal.progress_display() as progress:
                built = reportgen.build(
                    stock,
                    folder,
                    languages=lang,
                    formats=formats,
                    documents=document,
                    quick=quick,
                    cache=not no_cache,
                    progress=progress,
                )
        except UserError as error:
            terminal.report(error.problems, "error")
            failed = True
            continue
        terminal.report(built.warnings, "warning")
        terminal.print_headline(built.results)
        print("\n".join(f"Wrote {built.folder / file}" for file in built.files if "/" not in file))
    if failed:
        raise typer.Exit(2)


@app.command()
def run(
    stock: StockArgument, document: Documents = None, out: Out = None, quick: Quick = False, no_cache: NoCache = False
) -> None:
    """Compute the numbers only, and write results.json."""
    with terminal.progress_display() as progress:
        built = reportgen.run(stock, out, documents=document, quick=quick, cache=not no_cache, progress=progress)
    terminal.report(built.warnings, "warning")
    terminal.print_headline(built.results)
    print(f"Wrote {built.folder / 'results.json'}")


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
) -> None:
    """Redraw the figures from the current data, and say which changed."""
    with terminal.progress_display() as progress:
        built = reportgen.draw_figures(
            stock,
            out,
            only=only,
            languages=lang,
            formats=formats,
            documents=document,
            quick=quick,
            cache=not no_cache,
            progress=progress,
        )
    terminal.report(built.warnings, "warning")
    for word, files in (("changed", built.changed), ("removed", built.removed)):
        for file in files:
            print(f"{word}: {file}")
    print(f"{len(built.changed)} of {len(built.files)} figure files changed in {built.folder}")


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the arrays are small, and threads only cost start-up time
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a CP932 console lacks some characters
    try:
        app(prog_name="reportgen")
    except UserError as error:
        terminal.report(error.problems, "error")
        sys.exit(2)
