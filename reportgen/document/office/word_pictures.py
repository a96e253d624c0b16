"""A figure's picture in Word, at the size that the page allows and with its alternative text."""

import io
import re
from collections.abc import Mapping
from typing import Any

from docx.image.image import Image as Bitmap
from docx.shared import Mm

from reportgen.document.html.page import plain_text
from reportgen.document.model import Exhibit
from reportgen.document.office.package import storable, xml_of
from reportgen.document.office.word_page import TEXT_WIDTH
from reportgen.errors import mistake
from reportgen.runtime.fonts import font_file
from reportgen.runtime.messages import Message
from reportgen.stock.authored import Image

TALLEST = Mm(205)
TALLEST_OF_AUTHORS = Mm(120)
# The summary's page is full in the PDF. A word processor sets its tables a little taller, and each in its own way.
SUMMARY_SCALE = 0.88
SVG_PIXELS = 1600  # across
_LINK_TO_A_FILE = re.compile(r"""href\s*=\s*(["'])(?!#|data:image/(?:png|jpeg))[^"']*\1""")


def is_half_width(exhibit: Exhibit, figures: Mapping[str, bytes]) -> bool:
    """Whether it is one of our figures that are drawn to stand beside another."""
    if exhibit.kind != "figure" or exhibit.image:
        return False
    return bool(Bitmap.from_blob(figures[exhibit.source]).width < TEXT_WIDTH / 2)


def add_picture(container: Any, exhibit: Exhibit, figures: Mapping[str, bytes], style: str) -> None:
    """Adds the figure's picture to a document or a cell, in a paragraph of its own."""
    content = _bitmap(exhibit.image) if exhibit.image else figures[exhibit.source]
    run = container.add_paragraph(style=style).add_run()
    try:
        picture = run.add_picture(io.BytesIO(content))
    except Exception as error:  # python-docx fails in many ways on a picture with odd metadata
        raise mistake(
            Message('The image "{name}" cannot be put into Word.', name=exhibit.name), Message("Save it as PNG.")
        ) from error
    tallest = TALLEST_OF_AUTHORS if exhibit.image else TALLEST
    shrink = min(1, TEXT_WIDTH / picture.width, tallest / picture.height)
    if style == "Figure Compact":
        shrink *= SUMMARY_SCALE
    if exhibit.image and exhibit.image.size_mm:
        width, height = exhibit.image.size_mm
        shrink = min(Mm(width) / picture.width, Mm(height) / picture.height)
    picture.width = int(picture.width * shrink)
    picture.height = int(picture.height * shrink)
    for side in ("distT", "distB", "distL", "distR"):  # or LibreOffice pushes it into the margin
        xml_of(picture).set(side, "0")
    xml_of(picture).docPr.set("descr", storable(plain_text(exhibit.text)))


def _bitmap(image: Image) -> bytes:
    """Returns an author's image in a form that python-docx takes, which SVG is not."""
    if image.media_type != "image/svg+xml":
        return image.content
    import resvg_py

    # The renderer would open any file that the image names.
    svg = _LINK_TO_A_FILE.sub('href=""', image.content.decode(errors="replace"))
    family = dict.fromkeys(("font_family", "serif_family", "sans_serif_family"), "Noto Sans JP")
    options: dict[str, Any] = {"skip_system_fonts": True, "font_files": [str(font_file("sans"))], **family}
    try:
        return bytes(resvg_py.svg_to_bytes(svg, width=SVG_PIXELS, dpi=96, **options))
    except ValueError as error:
        raise mistake(Message("An SVG image cannot be put into Word."), Message("Save it as PNG.")) from error
