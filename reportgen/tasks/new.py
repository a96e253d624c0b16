"""A stock folder to start from."""

from collections.abc import Callable, Sequence
from pathlib import Path

from reportgen.errors import mistake, suggest
from reportgen.runtime.messages import Message
from reportgen.runtime.shipped import EXAMPLES, TEMPLATES, example_names
from reportgen.stock.schema import DEFINITIONS
from reportgen.tasks.folders import DEFINITION, authored_files, require_free, with_settings, write_folder

STARTERS = TEMPLATES / "new"


def new(
    folder: str | Path,
    *,
    model: str | None = None,
    source: str | Path | Sequence[str | Path] | None = None,
    on_note: Callable[[str], None] = lambda note: None,
) -> Path:
    """Make a stock of that kind of `model` on simulated data, or one from `source`.

    That is an example; a folder of Lowestoft files; or one or several of a report in Word or PDF, a workbook of
    results, and frasyr's files or saved results.
    `on_note` hears what the stock has, what failed a check, and what to confirm.
    """
    folder = Path(folder)
    notes = list[str]()
    sources = [str(each) for each in ([source] if isinstance(source, str | Path) else source or ())]
    if (model is None) != bool(sources):
        raise mistake(
            Message("Give either --model or --from."),
            Message("Models are: {definitions}.", definitions=", ".join(DEFINITIONS)),
        )
    require_free(folder)
    write_folder(folder, _starter(model, _id_for(folder)) if model else _copy(sources, _id_for(folder), notes))
    for note in notes:
        on_note(note)
    return folder


def _starter(model: str, stock_id: str) -> dict[str, bytes]:
    if model not in DEFINITIONS:
        raise mistake(Message('"{model}" is not a kind of model.', model=model), suggest(model, DEFINITIONS))
    files = authored_files(STARTERS / "common") | authored_files(STARTERS / model)
    files[DEFINITION] = with_settings(STARTERS / model / DEFINITION, id=stock_id) + files.pop("report.toml")
    return files


def _copy(sources: list[str], stock_id: str, notes: list[str]) -> dict[str, bytes]:
    for source in sources:
        is_stock = (Path(source) / DEFINITION).is_file()
        if (is_stock or source in example_names()) and len(sources) > 1:
            raise mistake(
                Message('"{source}" is a whole stock.', source=source), Message("Give it as the only --from.")
            )
        if is_stock or source in example_names():
            notes.append(
                Message("The copy has the same id as the original. If it is to be another stock, change the id.")
            )
            return authored_files(Path(source) if is_stock else EXAMPLES / source)
        if not Path(source).exists():
            raise mistake(
                Message('"{source}" is neither an example, a file nor a folder.', source=source),
                suggest(source, example_names()),
            )
    return _imported([*map(Path, sources)], stock_id, notes)


def _imported(paths: list[Path], stock_id: str, notes: list[str]) -> dict[str, bytes]:
    """Return the files of a stock that is made from those sources, and add to `notes` what to tell the user."""
    from reportgen.tasks.importing.account.bearings import judged_tables
    from reportgen.tasks.importing.account.lines import PAGE, sections, summary
    from reportgen.tasks.importing.account.page import page
    from reportgen.tasks.importing.sources import import_sources

    draft, reports = import_sources(paths, stock_id)
    tables = {name: judged_tables(report.ledger, draft) for name, report in reports.items()}
    told = sections(draft, tables)
    notes += summary(told)
    common = {name: content for name, content in authored_files(STARTERS / "common").items() if name != "report.toml"}
    return common | draft.finished() | {PAGE: page(told, draft, reports, tables)}


def _id_for(folder: Path) -> str:
    name = "".join(char if char.isalnum() or char in "-_" else "-" for char in folder.resolve().name)
    return name.strip("-_")[:80] or "stock"
