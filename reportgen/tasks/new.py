"""A stock folder to start from."""

from collections.abc import Callable
from pathlib import Path

from reportgen.errors import mistake, suggest
from reportgen.runtime.shipped import EXAMPLES, TEMPLATES, example_names
from reportgen.stock.files import read_bytes
from reportgen.stock.frasyr import is_sectioned
from reportgen.stock.reading import r_objects
from reportgen.stock.schema import DEFINITIONS
from reportgen.tasks.folders import DEFINITION, authored_files, require_free, with_settings, write_folder
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.frasyr_tables import files_as_stock
from reportgen.tasks.importing.report import report_stock

STARTERS = TEMPLATES / "new"


def new(
    folder: str | Path,
    *,
    model: str | None = None,
    source: str | Path | None = None,
    on_note: Callable[[str], None] = lambda note: None,
) -> Path:
    """A stock of that kind of `model` on simulated data, or one from `source`.

    That is an example, a report in Word or PDF, a workbook of results, or frasyr's files or saved fit. `on_note` hears
    what was read from where, and what to check.
    """
    folder, notes = Path(folder), list[str]()
    if (model is None) == (source is None):
        raise mistake("Give either --model or --from.", f"Models are: {', '.join(DEFINITIONS)}.")
    require_free(folder)
    write_folder(folder, _starter(model, _id_for(folder)) if model else _copy(str(source), _id_for(folder), notes))
    for note in notes:
        on_note(note)
    return folder


def _starter(model: str, stock_id: str) -> dict[str, bytes]:
    if model not in DEFINITIONS:
        raise mistake(f'"{model}" is not a kind of model.', suggest(model, DEFINITIONS))
    files = authored_files(STARTERS / "common") | authored_files(STARTERS / model)
    files[DEFINITION] = with_settings(STARTERS / model / DEFINITION, id=stock_id) + files.pop("report.toml")
    return files


def _copy(source: str, stock_id: str, notes: list[str]) -> dict[str, bytes]:
    if (Path(source) / DEFINITION).is_file():
        return authored_files(Path(source))
    if source not in example_names() and Path(source).exists():
        common = {
            name: content for name, content in authored_files(STARTERS / "common").items() if name != "report.toml"
        }
        draft = _imported(Path(source), stock_id)
        notes += draft.notes
        return common | draft.finished()
    if source not in example_names():
        raise mistake(f'"{source}" is neither an example, a file nor a folder.', suggest(source, example_names()))
    return authored_files(EXAMPLES / source)


def _imported(source: Path, stock_id: str) -> Draft:
    content = b"" if source.is_dir() else read_bytes(source)
    if source.suffix.lower() in r_objects.SUFFIXES and content:
        from reportgen.tasks.importing.frasyr_fit import fit_as_stock

        return fit_as_stock(content, source, stock_id)
    if source.is_dir() or is_sectioned(content):
        return files_as_stock(source, stock_id)
    return report_stock(content, source, stock_id)


def _id_for(folder: Path) -> str:
    name = "".join(char if char.isalnum() or char in "-_" else "-" for char in folder.resolve().name)
    return name.strip("-_")[:80] or "stock"
