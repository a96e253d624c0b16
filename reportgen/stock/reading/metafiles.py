"""A picture as Word stores it in, an image that every writer takes out.

Word keeps pasted charts and old equations as Windows metafiles, EMF and WMF, which only Windows can show.
"""

import gzip
import io
import struct
import zlib
from importlib.util import find_spec
from typing import TYPE_CHECKING

from reportgen.runtime.messages import Message
from reportgen.stock.reading.metafile_records import mended
from reportgen.stock.reading.not_drawn import NotDrawn, damaged_picture, huge_picture, unknown_effect

if TYPE_CHECKING:
    from PIL.Image import Image

__all__ = ["DOTS_PER_INCH", "NotDrawn", "as_png", "drawn", "picture_of"]

DOTS_PER_INCH = 300
LONGEST_SIDE = 3000  # pixels, which is the height of a page's text
MAX_METAFILE_BYTES = 30_000_000
MAX_PIXELS = 50_000_000

_METAFILES = ("emf", "wmf", "emz", "wmz")
_BITMAPS = ("png", "jpg", "jpeg", "jpe", "jfif", "gif", "tif", "tiff", "bmp", "dib", "webp")
# What metafile-render reports without anything being lost. Patterns and fonts are painted by us.
_HARMLESS = {
    "ignored_state_record",
    "ignored_wmf_state_record",
    "pattern_brush_approximation",
    "canvas_downscaled",
    "emfplus_rendering_approximation",
}


def drawn(ending: str, content: bytes) -> tuple[str, bytes]:
    """Return a picture's new ending, "png" or "jpeg", and its content. `ending` may have its dot or not.

    A picture that would come out blank, or with a part missing, raises `NotDrawn`.
    """
    image = picture_of(ending, content)
    if content.startswith(b"\x89PNG"):
        return "png", content
    if content.startswith(b"\xff\xd8"):
        return "jpeg", content
    return "png", as_png(image)


def picture_of(ending: str, content: bytes, size: tuple[int, int] | None = None) -> "Image":
    """Return a picture with its transparency. A metafile is drawn at `size`, in pixels, or else at its own size."""
    from PIL.Image import DecompressionBombError

    ending = ending.lower().lstrip(".")
    if ending not in _METAFILES + _BITMAPS:
        raise NotDrawn(Message("A picture of the kind {kind} cannot be drawn.", kind=ending.upper()))
    if ending in _METAFILES and find_spec("metafile_render") is None:  # it has no build for some computers
        raise NotDrawn(Message("A picture of the kind {kind} cannot be drawn on this computer.", kind=ending.upper()))
    try:
        if ending in _METAFILES:
            return _metafile(content, size)
        return _bitmap(content)
    except (DecompressionBombError, MemoryError) as error:
        raise huge_picture() from error
    except (OSError, ValueError, SyntaxError, EOFError, ArithmeticError, struct.error, zlib.error) as error:
        raise damaged_picture() from error


def as_png(image: "Image") -> bytes:
    """Return an image on white as a PNG. One without colour is stored in greys, which makes its file far smaller."""
    from PIL import ImageChops

    paper = _on_white(image)
    greys = paper.convert("L")
    has_colour = ImageChops.difference(paper, greys.convert("RGB")).getbbox() is not None
    png = io.BytesIO()
    (paper if has_colour else greys).save(png, "PNG", dpi=(DOTS_PER_INCH, DOTS_PER_INCH))
    return png.getvalue()


def _on_white(image: "Image") -> "Image":
    from PIL import Image as Images

    if image.mode == "RGB":
        return image
    paper = Images.new("RGB", image.size, "white")
    paper.paste(image, mask=image)
    return paper


def _bitmap(content: bytes) -> "Image":
    from PIL import Image as Images

    image = Images.open(io.BytesIO(content), formats=["PNG", "JPEG", "GIF", "TIFF", "BMP", "DIB", "WEBP"])
    if image.width * image.height > MAX_PIXELS:
        raise huge_picture()
    return image.convert("RGBA")


def _metafile(content: bytes, size: tuple[int, int] | None) -> "Image":
    import resvg_py
    from metafile_render import MetafileResourceLimitError
    from metafile_render.parser import parse_metafile
    from PIL import Image as Images

    from reportgen.stock.reading.metafile_svg import svg_of

    if content.startswith(b"\x1f\x8b"):
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_METAFILE_BYTES + 1)
    if len(content) > MAX_METAFILE_BYTES:
        raise huge_picture()
    try:
        metafile = parse_metafile(mended(content), dpi=DOTS_PER_INCH)
    except MetafileResourceLimitError as error:
        raise huge_picture() from error
    for remark in metafile.diagnostics:
        if remark.code not in _HARMLESS:
            raise unknown_effect(remark.code)

    width, height = size or (metafile.width, metafile.height)
    if size is None and any(remark.code == "canvas_downscaled" for remark in metafile.diagnostics):
        # The library has shrunk an intricate picture to spare its own painter, which we do not use.
        width, height = LONGEST_SIDE * width, LONGEST_SIDE * height
    shrinking = min(1, LONGEST_SIDE / max(width, height))
    svg = svg_of(metafile, max(1, round(width * shrinking)), max(1, round(height * shrinking)))
    image = Images.open(io.BytesIO(bytes(resvg_py.svg_to_bytes(svg, skip_system_fonts=True)))).convert("RGBA")
    if _on_white(image).getcolors(1):  # it has but one colour
        raise NotDrawn(Message("The picture comes out blank."))
    return image
