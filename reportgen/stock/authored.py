"""What an author adds to a stock: text, template overrides, references, images and tables."""

from dataclasses import dataclass
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from reportgen.errors import Problem, UserError, mistake
from reportgen.stock.files import inside, parse_toml, read_bytes, read_text
from reportgen.stock.schema.base import Section, Text
from reportgen.stock.sheets import read_rows

IMAGE_TYPES = {".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".svg": "image/svg+xml"}
REFERENCES = "references.toml"


class Reference(Section):
    """`author` is the short form for the text, such as "Pope"; `authors` the full one for the list."""

    author: Text
    authors: Text | None = None
    year: int
    title: Text
    source: Text
    url: str = ""


@dataclass(frozen=True)
class Image:
    media_type: str
    content: bytes


def read_references(folder: Path) -> dict[str, Reference]:
    path = inside(folder, REFERENCES)
    if not path.exists():
        return {}
    try:
        return TypeAdapter(dict[str, Reference]).validate_python(parse_toml(read_text(path), path))
    except ValidationError as error:
        cure = "An entry has author, year, title and source, and may have authors and url."
        problems = (Problem(f"{e['msg']}.", cure, path, ".".join(map(str, e["loc"]))) for e in error.errors())
        raise UserError(*problems) from None


def text_files(folder: Path, language: str) -> dict[str, Path]:
    """The author's sections, by name."""
    return {path.stem: path for path in sorted((folder / "text" / language).glob("*.md"))}


def read_template(folder: Path, name: str) -> str | None:
    path = inside(folder, name)
    return read_text(path) if path.is_file() else None


def read_image(folder: Path, name: str) -> Image:
    path = inside(folder, name)
    if path.suffix.lower() not in IMAGE_TYPES:
        raise mistake("This kind of image cannot be shown.", "Save it as PNG, JPEG or SVG.", path)
    image = Image(IMAGE_TYPES[path.suffix.lower()], read_bytes(path))
    if not (image.content.startswith((b"\x89PNG", b"\xff\xd8")) or b"<svg" in image.content):
        raise mistake("This file is not an image.", "Save it again as PNG, JPEG or SVG.", path)
    return image


def read_text_table(folder: Path, name: str, sheet: str | None) -> list[list[str]]:
    """The cells of an author's own table, as typed."""
    path = inside(folder, name)
    rows, _ = read_rows(read_bytes(path), path, sheet)
    if len(rows) < 2:
        raise mistake("The table has no rows.", "Give it a header row and at least one more.", path)
    return [[cell.text for cell in row] for row in rows]
