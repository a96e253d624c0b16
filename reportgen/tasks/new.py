"""A stock folder to start from."""

from pathlib import Path

from reportgen.errors import mistake, suggest
from reportgen.shipped import EXAMPLES, TEMPLATES, example_names
from reportgen.stock.schema import DEFINITIONS
from reportgen.tasks.folders import DEFINITION, authored_files, with_settings, write_folder

STARTERS = TEMPLATES / "new"


def new(folder: str | Path, *, model: str | None = None, source: str | Path | None = None) -> Path:
    """A commented stock of that kind of `model`, on simulated data, or else a copy of `source`."""
    folder = Path(folder)
    if (model is None) == (source is None):
        raise mistake("Give either --model or --from.", f"Models are: {', '.join(DEFINITIONS)}.")
    write_folder(folder, _starter(model, _id_for(folder)) if model else _copy(str(source)))
    return folder


def _starter(model: str, stock_id: str) -> dict[str, bytes]:
    if model not in DEFINITIONS:
        raise mistake(f'"{model}" is not a kind of model.', suggest(model, DEFINITIONS))
    files = authored_files(STARTERS / "common") | authored_files(STARTERS / model)
    files[DEFINITION] = with_settings(STARTERS / model / DEFINITION, id=stock_id) + files.pop("report.toml")
    return files


def _copy(source: str) -> dict[str, bytes]:
    if (Path(source) / DEFINITION).is_file():
        return authored_files(Path(source))
    if source not in example_names():
        raise mistake(f'"{source}" is not an example.', suggest(source, example_names()))
    return authored_files(EXAMPLES / source)


def _id_for(folder: Path) -> str:
    name = "".join(char if char.isalnum() or char in "-_" else "-" for char in folder.resolve().name)
    return name.strip("-_")[:80] or "stock"
