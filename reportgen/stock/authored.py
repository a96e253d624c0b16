"""What an author adds to a stock: text, template overrides, references, images and tables."""

import io
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from pydantic import TypeAdapter, ValidationError, field_validator

from reportgen.errors import Problem, UserError, mistake
from reportgen.runtime.messages import Message
from reportgen.stock.files import inside, listed, parse_toml, read_bytes, read_text
from reportgen.stock.own_tables import read_own_table
from reportgen.stock.reading.plain import rectangle
from reportgen.stock.reading.sources import read_pages
from reportgen.stock.reading.workbooks import only_page
from reportgen.stock.schema.base import Section, Text
from reportgen.stock.schema.faults import fault_of
from reportgen.stock.units import require_one_unit

IMAGE_TYPES = {".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".svg": "image/svg+xml"}
JPEG_SCAN, JPEG_END = b"\xff\xda", b"\xff\xd9"
MAX_PLOTTED = 16
BUILT_IN = "-built-in"  # after a name, means our figure or table where the author has one of the same name
REFERENCES = "references.toml"
IN_PRESS = "in press"


class Reference(Section):
    """`author` is the short form for the text, such as "Pope"; `authors` the full one for the list.

    `italic` lists the words of the title and the source that are set in italics, such as the name of a species.
    `year` is "in press", or 印刷中, for a work that is not out yet.
    """

    author: Text
    authors: Text | None = None
    year: int | str
    title: Text
    source: Text
    url: str = ""
    italic: tuple[str, ...] = ()

    @field_validator("year", mode="before")
    @classmethod
    def _year_or_in_press(cls, value: object) -> int | str:
        if value in (IN_PRESS, "印刷中"):
            return IN_PRESS
        return TypeAdapter(int).validate_python(value)


@dataclass(frozen=True)
class Image:
    media_type: str
    content: bytes
    size_mm: tuple[float, float] | None = None  # the width and height that it is fitted into, where the author set them


def read_references(folder: Path) -> dict[str, Reference]:
    path = inside(folder, REFERENCES)
    if not path.exists():
        return {}
    try:
        return TypeAdapter(dict[str, Reference]).validate_python(parse_toml(read_text(path), path))
    except ValidationError as error:
        cure = Message("An entry has author, year, title and source, and may have authors and url.")
        problems = (Problem(fault_of(e), cure, path, ".".join(map(str, e["loc"]))) for e in error.errors())
        raise UserError(*problems) from None


def text_files(folder: Path, language: str) -> dict[str, Path]:
    """The author's sections, by name."""
    return {path.stem: path for path in listed(folder / "text" / language, "*.md")}


def read_template(folder: Path, name: str) -> str | None:
    path = inside(folder, name)
    return read_text(path) if path.is_file() else None


def read_image(folder: Path, name: str) -> Image:
    """An author's picture. One that is damaged is refused here, since a page would show a gap in its place."""
    path = inside(folder, name)
    if path.suffix.lower() not in IMAGE_TYPES:
        raise mistake(Message("This kind of image cannot be shown."), Message("Save it as PNG, JPEG or SVG."), path)
    content = read_bytes(path)
    if content.startswith((b"\x89PNG", b"\xff\xd8")):
        return Image(_type_of_bitmap(content, path), content)
    if b"<svg" not in content:
        raise mistake(Message("This file is not an image."), Message("Save it again as PNG, JPEG or SVG."), path)
    _require_whole_svg(content, path)
    return Image(IMAGE_TYPES[".svg"], content)


def _type_of_bitmap(content: bytes, path: Path) -> str:
    """The media type of a PNG or a JPEG, by its content. It is decoded in full, which alone shows that it is whole."""
    from PIL import Image as Pillow

    try:
        with Pillow.open(io.BytesIO(content)) as bitmap:
            bitmap.verify()  # the checksums and the end of a PNG, which decoding does not look at
        with Pillow.open(io.BytesIO(content)) as bitmap:
            bitmap.load()
    except Pillow.DecompressionBombError as error:
        raise mistake(
            Message("This image has too many pixels."), Message("Save it at a lower resolution."), path
        ) from error
    except Exception as error:  # a damaged image fails in many ways
        raise _damaged(path) from error
    is_png = content.startswith(b"\x89PNG")
    # WeasyPrint tells Pillow to accept an image that is cut short, so the end of a JPEG's last scan is looked for here.
    if not is_png and content.rfind(JPEG_END) < content.find(JPEG_SCAN, _end_of_headers(content)):
        raise _damaged(path)
    return IMAGE_TYPES[".png" if is_png else ".jpg"]


def _end_of_headers(jpeg: bytes) -> int:
    """Where a JPEG's own first scan starts, past any thumbnail. Each header states its length after its marker."""
    position = 2
    while jpeg[position : position + 1] == b"\xff" and not jpeg.startswith(JPEG_SCAN, position):
        position += 2 + int.from_bytes(jpeg[position + 2 : position + 4])
    return position


def _require_whole_svg(content: bytes, path: Path) -> None:
    from lxml import etree

    try:
        root = etree.fromstring(
            content.lstrip(), etree.XMLParser(resolve_entities=False, no_network=True, huge_tree=True)
        )
    except etree.XMLSyntaxError as error:
        raise _damaged(path) from error
    view_box = (root.get("viewBox") or "0 0 1 1").replace(",", " ").split()
    try:
        _left, _top, _width, _height = map(float, view_box)  # without these four, a PDF cannot be laid out
    except ValueError as error:
        raise _damaged(path) from error


def _damaged(path: Path) -> UserError:
    return mistake(Message("This image is damaged or cut short."), Message("Save it again as PNG, JPEG or SVG."), path)


def read_text_table(folder: Path, name: str, sheet: str | None) -> list[list[str]]:
    """The cells of an author's own table, as they show."""
    path = inside(folder, name)
    rows = rectangle(only_page(read_pages(read_bytes(path), path, sheet, rounded=True), path), path)
    if len(rows) < 2:
        raise mistake(Message("The table has no rows."), Message("Give it a header row and at least one more."), path)
    return [[cell.text for cell in row] for row in rows]


def read_plotted_table(folder: Path, name: str, sheet: str | None) -> pd.DataFrame:
    """By the first column: as years or numbers where all are, and else as typed."""
    path = inside(folder, name)
    table = read_own_table(folder, name, sheet)
    header = [" ".join(stack) for stack in table.headings]
    rows = table.rows
    if not 2 <= len(header) <= MAX_PLOTTED + 1 or len(set(header)) < len(header):
        cure = Message(
            "Give it a first column for the x axis, and 1 to {max_plotted} of numbers, each with its own heading.",
            max_plotted=MAX_PLOTTED,
        )
        raise mistake(Message("The table cannot be plotted."), cure, path)
    for cell in (cell for row in rows for cell in row[1:] if cell.bare.digits() is None):
        raise mistake(
            Message('"{text}" is not a number.', text=cell.text), Message("Type the number alone."), path, cell.address
        )
    for column in zip(*(row[1:] for row in rows), strict=True):
        require_one_unit(column, path)
    numbers = [float(row[0].year or row[0].digits() or "nan") for row in rows]
    keys = pd.Index([row[0].text for row in rows] if pd.isna(numbers).any() else numbers, name=header[0])
    values = [[float(str(cell.bare.digits())) for cell in row[1:]] for row in rows]
    return pd.DataFrame(values, keys, header[1:])
