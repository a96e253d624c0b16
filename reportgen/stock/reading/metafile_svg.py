"""The drawing commands that metafile-render reads from an EMF or WMF in, an SVG out.

The library's own painters need the picture's fonts on the machine, turn upright labels the wrong way, paint a pattern
as a flat colour and fail on the many-sided shapes of a map. So the painting is done here.
"""

import base64
import io
import struct
from typing import Any

from metafile_render.commands import ClearCommand, DrawPathCommand, DrawTextCommand, EncodedImage
from PIL import Image, ImageStat

from reportgen.stock.reading.lettering import lettered
from reportgen.stock.reading.not_drawn import huge_picture, unknown_effect

MAX_BITMAP_PIXELS = 40_000_000  # of all the bitmaps in one picture
MAX_SVG_CHARACTERS = 60_000_000

# How a pen or a bitmap is mixed with what lies under it, by the numbers of Windows' raster operations.
_PEN_INVERTS = 7
_PEN_MASKS = 9
_PEN_LEAVES_ALL = 11
_PEN_MIXES = {13: "normal", 9: "multiply", 15: "screen"}
_BITMAP_MIXES = {0: "normal", 0xCC0020: "normal", 0x8800C6: "multiply", 0xEE0086: "screen"}
# The six hatchings of Windows, on a tile of 8 by 8.
_HATCHES = ["M0 4H8", "M4 0V8", "M0 0L8 8", "M0 8L8 0", "M0 4H8M4 0V8", "M0 0L8 8M0 8L8 0"]


def svg_of(metafile: Any, width: int, height: int) -> str:
    """Return the SVG of a metafile that has been read, stretched to a size in pixels as Word stretches it."""
    bounds = metafile.bounds.normalized()
    painter = _Painter(bounds, pixel=bounds.width / width, is_wmf=metafile.source_format == "wmf")
    elements = []
    length = 0
    for command in metafile.commands:
        elements.append(painter.paint(command))
        length += len(elements[-1])
        if length > MAX_SVG_CHARACTERS:
            raise huge_picture()
    if painter.inversion is not None:
        raise unknown_effect(f"ROP2 {_PEN_INVERTS}")
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" preserveAspectRatio="none" '
        f'viewBox="{bounds.left} {bounds.top} {bounds.width} {bounds.height}">'
        f"<defs>{''.join(painter.definitions)}</defs>{_in_clips(elements, painter.clips)}</svg>"
    )


def _in_clips(elements: list[str], clips: list[tuple[str, ...]]) -> str:
    """Return the elements inside their clips. Neighbours share a group, since each clipped group is slow to paint."""
    parts: list[str] = []
    open_clips: tuple[str, ...] = ()
    for element, names in zip([*elements, ""], [*clips, ()], strict=True):
        if names != open_clips:
            parts += ["</g>" for _ in open_clips]
            parts += [f'<g clip-path="url(#{name})">' for name in names]
            open_clips = names
        parts.append(element)
    return "".join(parts)


class _Painter:
    """Writes the commands one by one, and gathers the clips and patterns that they refer to."""

    def __init__(self, bounds: Any, pixel: float, is_wmf: bool) -> None:
        self.definitions: list[str] = []
        self.clips: list[tuple[str, ...]] = []  # the names of those of each command
        self._names: dict[Any, str] = {}
        self._bounds = bounds
        self._pixel = pixel
        self._is_wmf = is_wmf
        self._bitmap_pixels = 0
        self.inversion: Any = None  # a shape that has inverted the picture, until its twin undoes that

    def paint(self, command: Any) -> str:
        """Return the SVG of a command."""
        self.clips.append(self._clip_names(command.clip))
        if isinstance(command, DrawPathCommand):
            return self._shape(command)
        if isinstance(command, ClearCommand):
            return _filled_box(command.bounds, command.color)
        if not isinstance(command, DrawTextCommand):
            return self._bitmap(command)
        letters = lettered(command, self._is_wmf, self._bounds)
        if command.opaque and command.bounds is not None:
            return _filled_box(command.bounds, command.background_color) + letters
        return letters

    def _shape(self, shape: Any) -> str:
        if shape.rop2 == _PEN_LEAVES_ALL:
            return ""
        if shape.rop2 == _PEN_INVERTS or self.inversion is not None:
            return self._see_through(shape)
        if shape.rop2 not in _PEN_MIXES:
            raise unknown_effect(f"ROP2 {shape.rop2}")
        fill = self._fill(shape.brush) if shape.fill else 'fill="none"'
        stroke = self._stroke(shape.pen) if shape.stroke and not shape.pen.null else ""
        mix = _mix(_PEN_MIXES[shape.rop2])
        return f'<path d="{_outline(shape.path)}" fill-rule="{shape.fill_rule}" {fill} {stroke} {mix}/>'

    def _see_through(self, shape: Any) -> str:
        """Take one of the three steps in which Office paints a translucent shape.

        It inverts a box with the colour, masks the shape with a pattern of dots, and inverts the box again. That leaves
        the colour where the dots are black.
        """
        first = self.inversion
        if first is None and shape.brush.kind == "solid":
            self.inversion = shape
            return ""
        if first and shape.rop2 == _PEN_INVERTS and (shape.path, shape.brush) == (first.path, first.brush):
            self.inversion = None
            return ""
        if first is None or shape.rop2 != _PEN_MASKS or not shape.brush.pattern:
            raise unknown_effect(f"ROP2 {_PEN_INVERTS}")
        dots = self._opened(shape.brush.pattern, "DIB").convert("L")
        opacity = 1 - ImageStat.Stat(dots).mean[0] / 255
        fill = f'fill="{first.brush.color.svg()}" fill-opacity="{opacity}"'
        return f'<path d="{_outline(shape.path)}" fill-rule="{shape.fill_rule}" {fill}/>'

    def _stroke(self, pen: Any) -> str:
        # A hairline is as thin as the device can draw, which on paper is about two of our pixels.
        width = 2 * self._pixel if pen.cosmetic else max(pen.width, 1.5 * self._pixel)
        cap = "butt" if pen.cap == "flat" else pen.cap
        stroke = f'stroke="{pen.color.svg()}" stroke-opacity="{pen.color.alpha / 255}" stroke-width="{width}"'
        stroke += f' stroke-linecap="{cap}" stroke-linejoin="{pen.join}"'
        if pen.dashes:
            unit = 2 * width if pen.cosmetic else 1
            lengths = " ".join(str(max(length * unit, self._pixel)) for length in pen.dashes)
            stroke += f' stroke-dasharray="{lengths}"'
        return stroke

    def _fill(self, brush: Any) -> str:
        if brush.kind == "null":
            return 'fill="none"'
        if brush.kind == "solid":
            return f'fill="{brush.color.svg()}" fill-opacity="{brush.color.alpha / 255}"'
        if brush not in self._names:
            self._names[brush] = f"pattern{len(self._names)}"
            self.definitions.append(self._pattern(brush))
        return f'fill="url(#{self._names[brush]})"'

    def _pattern(self, brush: Any) -> str:
        """Return the definition of a hatching or of a repeated bitmap, whose dots are the size of a screen's."""
        if brush.kind == "hatch" and brush.hatch < len(_HATCHES):
            width, height = 8, 8
            tile = f'<path d="{_HATCHES[brush.hatch]}" stroke="{brush.color.svg()}"/>'
        elif brush.pattern:
            image = self._opened(brush.pattern, "DIB").convert("RGB")
            width, height = image.size
            tile = _image_element(image, 'image-rendering="optimizeSpeed"')
        else:
            raise unknown_effect("brush")
        return (
            f'<pattern id="{self._names[brush]}" patternUnits="userSpaceOnUse" width="{width}" height="{height}" '
            f'patternTransform="scale({2 * self._pixel})">{tile}</pattern>'
        )

    def _opened(self, content: bytes, kind: str) -> Image.Image:
        """Open a bitmap without yet decoding it, and count it against the memory that a picture may take."""
        image = Image.open(io.BytesIO(content), formats=[kind])
        self._bitmap_pixels += image.width * image.height
        if self._bitmap_pixels > MAX_BITMAP_PIXELS:
            raise huge_picture()
        return image

    def _decoded(self, stored: Any) -> Image.Image:
        if isinstance(stored, EncodedImage):
            return self._opened(stored.png, "PNG").convert("RGBA")
        image = self._opened(stored.header + stored.bits, "DIB")
        if not stored.use_source_alpha:
            return image.convert("RGBA")
        (stated_height,) = struct.unpack_from("<i", stored.header, 8)
        row_order = -1 if stated_height > 0 else 1
        return Image.frombytes("RGBa", image.size, stored.bits, "raw", "BGRa", 0, row_order).convert("RGBA")

    def _bitmap(self, bitmap: Any) -> str:
        if bitmap.rop not in _BITMAP_MIXES:
            raise unknown_effect(f"ROP3 {bitmap.rop:#x}")
        image = self._decoded(bitmap.image)
        if bitmap.source is not None:
            part = bitmap.source.normalized()
            right, bottom = min(part.right, image.width), min(part.bottom, image.height)
            image = image.crop((max(part.left, 0), max(part.top, 0), right, bottom))
        (x, y), (right_x, right_y), _, (bottom_x, bottom_y) = bitmap.destination
        across = f"{(right_x - x) / image.width} {(right_y - y) / image.width}"
        down = f"{(bottom_x - x) / image.height} {(bottom_y - y) / image.height}"
        placing = f'transform="matrix({across} {down} {x} {y})" opacity="{bitmap.constant_alpha / 255}"'
        return _image_element(image, f"{placing} {_mix(_BITMAP_MIXES[bitmap.rop])}")

    def _clip_names(self, operations: Any) -> tuple[str, ...]:
        """Return the names of the clips that together leave the area in which a command paints."""
        names: list[str] = []
        for operation in operations:
            if operation.mode not in ("copy", "and", "diff"):
                raise unknown_effect(f"clip {operation.mode}")
            if operation.mode == "copy":
                names = []
            if operation.mode != "diff" and self._is_whole_picture(operation.path):
                continue
            if operation not in self._names:
                self._names[operation] = f"clip{len(self._names)}"
                self.definitions.append(self._clip(operation))
            names.append(self._names[operation])
        return tuple(names)

    def _is_whole_picture(self, path: Any) -> bool:
        """Say whether a path is a box that reaches all four edges of the picture, to within a dot or two."""
        corners = {point for segment in path.segments for point in segment.points}
        across, down = {x for x, _ in corners}, {y for _, y in corners}
        if (len(corners), len(across), len(down)) != (4, 2, 2):
            return False
        bounds = self._bounds
        margins = (
            min(across) - bounds.left,
            min(down) - bounds.top,
            bounds.right - max(across),
            bounds.bottom - max(down),
        )
        return bool(max(margins) <= bounds.width / 200)

    def _clip(self, operation: Any) -> str:
        outline, rule = _outline(operation.path), operation.fill_rule
        if operation.mode == "diff":  # the whole picture, with this shape as a hole
            outline, rule = _box_outline(self._bounds) + outline, "evenodd"
        return f'<clipPath id="{self._names[operation]}"><path d="{outline}" clip-rule="{rule}"/></clipPath>'


def _outline(path: Any) -> str:
    steps = []
    for segment in path.segments:
        points = () if segment.verb == "Z" else segment.points
        steps.append(segment.verb + " ".join(f"{x:.7g} {y:.7g}" for x, y in points))
    return "".join(steps)


def _box_outline(box: Any) -> str:
    return f"M{box.left} {box.top}H{box.right}V{box.bottom}H{box.left}Z"


def _filled_box(box: Any, colour: Any) -> str:
    return f'<path d="{_box_outline(box)}" fill="{colour.svg()}" fill-opacity="{colour.alpha / 255}"/>'


def _mix(mode: str) -> str:
    return "" if mode == "normal" else f'style="mix-blend-mode:{mode}"'


def _image_element(image: Image.Image, attributes: str) -> str:
    png = io.BytesIO()
    image.save(png, "PNG", compress_level=1)
    address = "data:image/png;base64," + base64.b64encode(png.getvalue()).decode()
    return f'<image width="{image.width}" height="{image.height}" {attributes} href="{address}"/>'
