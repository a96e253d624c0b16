"""A stock folder to start from."""

from pathlib import Path

from reportgen.errors import mistake, suggest
from reportgen.shipped import EXAMPLES, TEMPLATES, example_names
from reportgen.stock.schema import DEFINITIONS
from reportgen.tasks.folders import DEFINITION, authored_files, with_settings, write_folder
from reportgen.tasks.from_frasyr import frasyr_stock

STARTERS = TEMPLATES / "new"


def new(folder: str | Path, *, model: str | None = None, source: str | Path | None = None) -> Path:
    """A stock of that kind of `model` on simulated data, or one from `source`: an example or frasyr's files."""
    folder = Path(folder)
    if (model is None) == (source is None):
        raise mistake("Give either --model or --from.", f"Models are: {', '.join(DEFINITIONS)}.")
    write_folder(folder, _starter(model, _id_for(folder)) if model else _copy(str(source), _id_for(folder)))
    return folder


def _starter(model: str, stock_id: str) -> dict[str, bytes]:
    if model not in DEFINITIONS:
        raise mistake(f'"{model}" is not a kind of model.', suggest(model, DEFINITIONS))
    files = authored_files(STARTERS / "common") | authored_files(STARTERS / model)
    files[DEFINITION] = with_settings(STARTERS / model / DEFINITION, id=stock_id) + files.pop("report.toml")
    return files


def _copy(source: str, stock_id: str) -> dict[str, bytes]:
    if (Path(source) / DEFINITION).is_file():
        return authored_files(Path(source))
    if source not in example_names() and Path(source).exists():
        common = {
            name: content for name, content in authored_files(STARTERS / "common").items() if name != "report.toml"
        }
        return common | frasyr_stock(Path(source), stock_id)
    if source not in example_names():
        raise mistake(f'"{source}" is neither an example, a file nor a folder.', suggest(source, example_names()))
    return authored_files(EXAMPLES / source)


def _id_for(folder: Path) -> str:
    name = "".join(char if char.isalnum() or char in "-_" else "-" for char in folder.resolve().name)
    return name.strip("-_")[:80] or "stock"
