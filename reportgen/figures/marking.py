"""A finished figure's file goes in, and comes out with a line of red text in a strip of its own below the drawing.

The drawing itself is untouched, so a what-if can use every figure that it shares with the base case.
"""

import io
import re
from html import escape

SIZE = 7.0  # of the text, in points
LINE = 1.4 * SIZE
MARGIN = 4.0  # points
RED = "#c01800"
POINTS_PER_INCH = 72
_SVG_SIZE = re.compile(rb'height="[\d.]+pt" viewBox="0 0 ([\d.]+) ([\d.]+)"')


def marked(content: bytes, file_format: str, mark: str) -> bytes:
    """Return the SVG, PNG or PDF with the mark below it."""
    markers = {"svg": _marked_svg, "png": _marked_png, "pdf": _marked_pdf}
    return markers[file_format](content, mark)


def _lines(mark: str, width: float) -> list[str]:
    """Break the mark to fit a width in points. A Japanese character is taken as wide as two others."""
    from rich.cells import cell_len

    room = (width - 2 * MARGIN) / (0.56 * SIZE)
    lines = [""]
    for word in re.findall(r"[!-~]+ ?|.", mark):
        if lines[-1] and cell_len(lines[-1] + word) > room:
            lines.append("")
        lines[-1] += word
    return lines


def _strip_height(lines: list[str]) -> float:
    return len(lines) * LINE + MARGIN


def _marked_svg(content: bytes, mark: str) -> bytes:
    size = _SVG_SIZE.search(content)
    assert size, "matplotlib gives every SVG its size in points"
    width, height = float(size[1]), float(size[2])
    lines = _lines(mark, width)
    new_height = height + _strip_height(lines)
    new_size = f'height="{new_height:g}pt" viewBox="0 0 {width:g} {new_height:g}"'
    strip = f'<g id="what-if" font-family="sans-serif" font-size="{SIZE:g}" fill="{RED}">'
    strip += f'<rect y="{height:g}" width="{width:g}" height="{_strip_height(lines):g}" fill="#ffffff"/>'
    for number, line in enumerate(lines, 1):
        strip += f'<text x="{MARGIN:g}" y="{height + number * LINE:g}">{escape(line)}</text>'
    drawing, end, rest = content.replace(size[0], new_size.encode(), 1).rpartition(b"</svg>")
    return drawing + f"{strip}</g>".encode() + end + rest


def _strip(mark: str, width: float, file_format: str, dpi: float = POINTS_PER_INCH) -> io.BytesIO:
    """Draw the mark alone, in the figures' own type, on a strip of this width in points."""
    from matplotlib.figure import Figure

    from reportgen.figures.kit.style import house_style

    lines = _lines(mark, width)
    height = _strip_height(lines)
    buffer = io.BytesIO()
    with house_style():
        figure = Figure(figsize=(width / POINTS_PER_INCH, height / POINTS_PER_INCH))
        for number, line in enumerate(lines, 1):
            figure.text(MARGIN / width, 1 - number * LINE / height, line, size=SIZE, color=RED, parse_math=False)
        figure.savefig(buffer, format=file_format, dpi=dpi)
    buffer.seek(0)
    return buffer


def _marked_png(content: bytes, mark: str) -> bytes:
    from PIL import Image

    drawing = Image.open(io.BytesIO(content))
    dpi = drawing.info["dpi"][0]
    strip = Image.open(_strip(mark, drawing.width / dpi * POINTS_PER_INCH, "png", dpi))
    whole = Image.new(drawing.mode, (drawing.width, drawing.height + strip.height), "white")
    whole.paste(drawing)
    whole.paste(strip, (0, drawing.height))
    buffer = io.BytesIO()
    whole.save(buffer, "png", dpi=(dpi, dpi))
    return buffer.getvalue()


def _marked_pdf(content: bytes, mark: str) -> bytes:
    import pikepdf

    buffer = io.BytesIO()
    with pikepdf.open(io.BytesIO(content)) as drawing:
        page = drawing.pages[0]
        box = pikepdf.Rectangle(page.mediabox)
        bottom = box.lly - _strip_height(_lines(mark, box.width))
        page.mediabox = pikepdf.Array([box.llx, bottom, box.urx, box.ury])
        with pikepdf.open(_strip(mark, box.width, "pdf")) as strip:
            # A name of our own keeps the file the same from run to run, where pikepdf would choose one at random.
            form = drawing.copy_foreign(strip.pages[0].as_form_xobject())
            page.add_resource(form, pikepdf.Name.XObject, pikepdf.Name("/WhatIf"))
            page.contents_add(b"q\n", prepend=True)
            page.contents_add(f"\nQ q 1 0 0 1 {box.llx:f} {bottom:f} cm /WhatIf Do Q".encode())
            drawing.save(buffer, deterministic_id=True)
    return buffer.getvalue()
