"""Figures for slides: at a size and a resolution that the user chooses, and as SVG whose text can be edited.

A figure is laid out smaller than the slide, in the report's style, and is then magnified whole. So its type, lines
and markers all grow together, and no figure needs a style of its own for slides.
"""

from __future__ import annotations

import io
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from reportgen.errors import mistake
from reportgen.figures.kit import style
from reportgen.runtime.messages import Message, listing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Size = tuple[float, float]  # the width and the height in mm
NAMED_SIZES: dict[str, Size] = {"slide": (240, 135), "slide-4:3": (180, 135), "half-slide": (120, 135)}
SHORTEST_SIDE = 40  # mm
LONGEST_SIDE = 1200  # mm, which is a poster's
USUAL_DPI = 200
LOWEST_DPI = 50
HIGHEST_DPI = 1200
MOST_PIXELS = 100_000_000
MM_PER_INCH = 25.4
LAID_OUT_AT: Size = (150, 84.375)  # magnified to a `slide`, the report's type of 8.5 pt is 13.6 pt
LOWEST_PANEL = 24  # mm before it is magnified; the label of a lower panel's y axis would be longer than the axis
SMALLER_BY = 0.88  # at each try for a magnification that leaves the panels room
# Ours first, and then those of Windows and macOS, which all have Japanese.
EDITABLE_FONTS = "'Noto Sans JP', 'Yu Gothic', 'Meiryo', 'Hiragino Sans', sans-serif"
_OUR_FONTS = "'Noto Sans JP', 'DejaVu Sans'"
_WIDTH_BY_HEIGHT = re.compile(r"(\d+(?:\.\d+)?)\s*(?:mm)?\s*[x×]\s*(\d+(?:\.\d+)?)\s*(?:mm)?")


@dataclass(frozen=True)
class Slide:
    """How figures are wanted for slides. Without a `size`, each has the size that it has in the report."""

    size: Size | None = None
    dpi: int = USUAL_DPI
    editable_text: bool = False


def slide_asked_for(size: str | None, dpi: int | None, editable_text: bool, formats: Sequence[str]) -> Slide | None:
    """Check the options for slides and return them, or None if none was given and the report's figures are meant."""
    if size is None and dpi is None and not editable_text:
        return None
    size_mm = None if size is None else _read_size(size)
    if dpi is not None and not LOWEST_DPI <= dpi <= HIGHEST_DPI:
        cure = Message("Give one from {lowest} to {highest}, such as 300.", lowest=LOWEST_DPI, highest=HIGHEST_DPI)
        raise mistake(Message("A resolution of {dpi} dpi cannot be used.", dpi=dpi), cure, place="--dpi")
    if dpi is not None and "png" not in formats:
        raise mistake(Message("Only PNG has a resolution."), Message("Add --format png."), place="--dpi")
    if editable_text and "svg" not in formats:
        message = Message("Only SVG has text that can be edited.")
        raise mistake(message, Message("Add svg to --format."), place="--editable-text")
    slide = Slide(size_mm, dpi or USUAL_DPI, editable_text)
    if size_mm and "png" in formats:
        pixels = size_mm[0] * size_mm[1] * (slide.dpi / MM_PER_INCH) ** 2
        if pixels > MOST_PIXELS:
            message = Message("Each PNG would have {millions:.0f} million pixels.", millions=pixels / 1e6)
            raise mistake(message, Message("Lower --dpi or --size, or use SVG."), place="--dpi")
    return slide


def _read_size(typed: str) -> Size:
    """Return the size that a name such as "slide" or a text such as "240x135" stands for."""
    text = unicodedata.normalize("NFKC", typed).strip().lower()  # A Japanese keyboard may give full-width digits.
    if text in NAMED_SIZES:
        return NAMED_SIZES[text]
    cure = Message(
        "Give the width and the height in mm, as in 240x135, or one of: {names}.", names=listing(list(NAMED_SIZES))
    )
    match = _WIDTH_BY_HEIGHT.fullmatch(text)
    if not match:
        raise mistake(Message('"{size}" is not a size.', size=typed), cure, place="--size")
    width, height = float(match[1]), float(match[2])
    if min(width, height) < SHORTEST_SIDE or max(width, height) > LONGEST_SIDE:
        message = Message(
            'Each side must be from {shortest} to {longest} mm, and the size is "{size}".',
            shortest=SHORTEST_SIDE,
            longest=LONGEST_SIDE,
            size=typed,
        )
        raise mistake(message, cure, place="--size")
    return width, height


def render_for_slide(draw: Callable[[], Figure], file_format: str, slide: Slide) -> bytes:
    """Return a figure's file as `slide` asks for it. The same figure gives the same bytes."""
    import matplotlib

    font_type = "none" if slide.editable_text else "path"
    with style.house_style(), matplotlib.rc_context({"svg.fonttype": font_type}):
        if slide.size:
            figure, magnification = _fitted(draw, slide.size)
        else:
            figure, magnification = _as_in_the_report(draw), 1.0
        content = _saved(figure, file_format, slide, magnification)
    if file_format == "svg":
        return _magnified_svg(content, magnification).replace(_OUR_FONTS.encode(), EDITABLE_FONTS.encode())
    if file_format == "pdf":
        return _magnified_pdf(content, magnification)
    return content


def _as_in_the_report(draw: Callable[[], Figure]) -> Figure:
    figure = draw()
    style.complete(figure)
    return figure


def _fitted(draw: Callable[[], Figure], size: Size) -> tuple[Figure, float]:
    """Return the figure in the shape of `size`, and how much it must be magnified to have that size.

    A figure of many panels is magnified less, to leave them room. A diagram keeps its shape, and so does a figure
    for which this shape gains nothing.
    """
    width, height = size
    usual = _as_in_the_report(draw)
    usual_width, usual_height = usual.get_size_inches() * MM_PER_INCH
    just_fitting = float(min(width / usual_width, height / usual_height))
    is_diagram = not style.panel_heights(usual)
    if is_diagram:
        return usual, just_fitting

    magnification = max(1, width / LAID_OUT_AT[0], height / LAID_OUT_AT[1])
    magnification = min(magnification, width / style.HALF_WIDTH)
    least = min(magnification, just_fitting) * SMALLER_BY
    # A figure that is wide in the report needs that width for its titles and keys.
    if len(usual.axes) > 1:
        magnification = min(magnification, width / usual_width)
    while magnification >= least:
        laid_out_at = (width / magnification, height / magnification)
        with style.canvas_size(laid_out_at, may_turn=True):
            figure = draw()
        style.fix_size(figure, *laid_out_at)
        if style.has_room(figure, LOWEST_PANEL):
            style.complete(figure)
            return figure, magnification
        magnification *= SMALLER_BY
    return usual, just_fitting


def _saved(figure: Figure, file_format: str, slide: Slide, magnification: float) -> bytes:
    """Return the figure's file, with margins if its shape is not the slide's. Only a PNG is magnified already."""
    from matplotlib.transforms import Bbox

    options: dict[str, Any] = {"dpi": slide.dpi * magnification, "metadata": style.UNDATED[file_format]}
    if slide.size:
        size = slide.size
        if file_format == "png":
            # A part of a pixel is cut off, so the size is set just over a whole number of them.
            mm_per_pixel = MM_PER_INCH / slide.dpi
            size_in_pixels = [round(side / mm_per_pixel) + 0.01 for side in size]
            size = (size_in_pixels[0] * mm_per_pixel, size_in_pixels[1] * mm_per_pixel)
        width, height = (side / magnification / MM_PER_INCH for side in size)
        left = (figure.get_figwidth() - width) / 2
        bottom = (figure.get_figheight() - height) / 2
        options["bbox_inches"] = Bbox.from_bounds(left, bottom, width, height)
    if file_format == "png":
        options["pil_kwargs"] = {"dpi": (slide.dpi, slide.dpi)}  # PowerPoint takes the picture's size from this.
    buffer = io.BytesIO()
    figure.savefig(buffer, format=file_format, **options)
    return buffer.getvalue()


def _magnified_svg(svg: bytes, magnification: float) -> bytes:
    """Enlarge the width and the height that the file states. Its viewBox then takes the drawing along."""

    def enlarged(match: re.Match[bytes]) -> bytes:
        return b' %s="%.2fpt"' % (match[1], float(match[2]) * magnification)

    return re.sub(rb' (width|height)="([\d.]+)pt"', enlarged, svg, count=2)


def _magnified_pdf(content: bytes, magnification: float) -> bytes:
    """Enlarge the one page of a PDF, and all that is drawn on it."""
    import pikepdf

    buffer = io.BytesIO()
    with pikepdf.open(io.BytesIO(content)) as pdf:
        page = pdf.pages[0]
        page.contents_add(b"q %f 0 0 %f 0 0 cm\n" % (magnification, magnification), prepend=True)
        page.contents_add(b"\nQ")
        page.mediabox = pikepdf.Array([float(edge) * magnification for edge in page.mediabox])
        pdf.save(buffer, deterministic_id=True)
    return buffer.getvalue()
