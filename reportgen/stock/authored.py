"""What an author adds to a stock: text, template overrides, references, images and tables."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from pydantic import TypeAdapter, ValidationError

from reportgen.errors import Problem, UserError, mistake
from reportgen.stock.files import inside, parse_toml, read_bytes, read_text
from reportgen.stock.reading.plain import rectangle
from reportgen.stock.reading.sources import read_pages
from reportgen.stock.reading.workbooks import only_page
from reportgen.stock.schema.base import Section, Text
from reportgen.stock.units import require_one_unit

IMAGE_TYPES = {".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".svg": "image/svg+xml"}
MAX_PLOTTED = 16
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
    """The cells of an author's own table, as they show."""
    path = inside(folder, name)
    rows = rectangle(only_page(read_pages(read_bytes(path), path, sheet, rounded=True), path), path)
    if len(rows) < 2:
        raise mistake("The table has no rows.", "Give it a header row and at least one more.", path)
    return [[cell.text for cell in row] for row in rows]


def read_plotted_table(folder: Path, name: str, sheet: str | None) -> pd.DataFrame:
    """By the first column: as years or numbers where all are, and else as typed."""
    path = inside(folder, name)
    header, *rows = rectangle(only_page(read_pages(read_bytes(path), path, sheet), path), path)
    if not rows or not 2 <= len(header) <= MAX_PLOTTED + 1 or len({cell.text for cell in header}) < len(header):
        cure = f"Give it a first column for the x axis, and 1 to {MAX_PLOTTED} of numbers, each with its own heading."
        raise mistake("The table cannot be plotted.", cure, path)
    for cell in (cell for row in rows for cell in row[1:] if cell.bare.digits() is None):
        raise mistake(f'"{cell.text}" is not a number.', "Type the number alone.", path, cell.address)
    for column in zip(*(row[1:] for row in rows), strict=True):
        require_one_unit(column, path)
    numbers = [float(row[0].year or row[0].digits() or "nan") for row in rows]
    keys = pd.Index([row[0].text for row in rows] if pd.isna(numbers).any() else numbers, name=header[0].text)
    values = [[float(str(cell.bare.digits())) for cell in row[1:]] for row in rows]
    return pd.DataFrame(values, keys, [cell.text for cell in header[1:]])
