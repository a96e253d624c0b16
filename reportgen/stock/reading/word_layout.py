"""A Word document in, where its pictures and lines of text lie out, in points.

A Word file does not say which caption goes with which picture: a reader sees it from where they lie. The places are
estimated by running down the paragraphs. They are good among neighbours, which is all that is asked of them.
"""

import math
import re
from dataclasses import dataclass, field, replace
from typing import Any
from unicodedata import east_asian_width

from reportgen.stock.reading.seen import seen
from reportgen.stock.reading.word_formatting import Styles
from reportgen.stock.reading.word_runs import read_pieces
from reportgen.stock.reading.word_xml import M, W, children, contents, is_on, value_of

TYPE_SIZE = 10.5
_EMU = 12700  # to a point
_TWIPS = 20  # to a point
_POINTS_IN = {"pt": 1, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "px": 0.75, "": 0.75}
_BOX_MARGIN_ACROSS = 7.2  # between a text box's edge and its text, unless it says otherwise
_BOX_MARGIN_DOWN = 3.6


@dataclass(frozen=True)
class Area:
    """A rectangle. `left` is counted from the left margin, and `top` from the start of the document."""

    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def middle(self) -> float:
        return self.top + self.height / 2

    def shared_width(self, other: "Area") -> float:
        """Return the width over which the one lies above the other, which is negative if they are apart."""
        return min(self.right, other.right) - max(self.left, other.left)

    def touches(self, other: "Area") -> bool:
        return self.shared_width(other) >= 0 and self.top <= other.bottom and other.top <= self.bottom


@dataclass(eq=False)
class Drawing:
    """Something drawn: a "picture", a native "chart", a "canvas" of shapes, or a single "shape" such as an arrow."""

    kind: str
    area: Area
    element: Any
    paragraph: Any
    block: int
    layer: float = 0  # a higher one covers a lower one


@dataclass(eq=False)
class Line:
    """A paragraph. Its `text` keeps the runs of spaces by which authors set two captions side by side."""

    text: str
    area: Area
    paragraph: Any
    block: int
    is_boxed: bool
    has_drawing: bool = False  # in the line itself
    starts_page: bool = False


@dataclass
class Layout:
    drawings: list[Drawing] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)


def layout_of(document: Any) -> Layout:
    """Return the places of the drawings and paragraphs of a python-docx document. Equations are no drawings."""
    body = document.element.body
    section = next(body.iter(f"{W}sectPr"), None)
    margin = _twips(section, "pgMar", "left", 85)
    width = _twips(section, "pgSz", "w", 595) - margin - _twips(section, "pgMar", "right", 85)
    pitch = _twips(section, "docGrid", "linePitch", 18)
    page = _Page(Styles(document), max(width, 100), max(pitch, 10), margin, _twips(section, "pgMar", "top", 85))
    top = 0.0
    for page.block, block in enumerate(body):
        top = page.add_blocks([block], Area(0, top, page.width, 0), is_boxed=False)
    return page.layout


def typed_width(text: str) -> float:
    """Return about how wide a text is in the body's type."""
    return sum(TYPE_SIZE if east_asian_width(character) in "WFA" else TYPE_SIZE / 2 for character in text)


def is_equation_object(element: Any) -> bool:
    """Say whether a w:object is an equation of Equation Editor or MathType."""
    return any(ole.get("ProgID", "").startswith(("Equation.", "MathType")) for ole in element.iter("{*}OLEObject"))


@dataclass
class _Page:
    styles: Styles
    width: float
    pitch: float
    left_margin: float
    top_margin: float
    layout: Layout = field(default_factory=Layout)
    block: int = 0
    page_top: float = 0
    lowest: float = 0  # the bottom of the lowest floating thing so far

    def add_blocks(self, blocks: Any, room: Area, is_boxed: bool) -> float:
        """Lay paragraphs and tables out from the top of `room`, and return where they end."""
        top = room.top
        for block in blocks:
            rest = replace(room, top=top)
            if block.tag == f"{W}p":
                top = self._add_paragraph(block, rest, is_boxed)
            elif block.tag == f"{W}tbl":
                top = self._add_table(block, rest, is_boxed)
            elif block.tag in (f"{W}sdt", f"{W}customXml"):
                top = self.add_blocks(children(block, "p", "tbl"), rest, is_boxed)
        return top

    def _add_table(self, table: Any, room: Area, is_boxed: bool) -> float:
        top = room.top
        if next(table.iter(f"{W}drawing", f"{W}pict", f"{W}object"), None) is None and _count(table, "tc") > 8:
            # A table of numbers matters only as something that parts a picture from a caption.
            area = replace(room, height=self.pitch * _count(table, "tr"))
            self.layout.lines.append(Line("…", area, table, self.block, is_boxed))
            return area.bottom
        for row in children(table, "tr"):
            cells = list(children(row, "tc"))
            widths = [_twips(cell.find(f"{W}tcPr"), "tcW", "w", 0) for cell in cells]
            if not all(width > 0 for width in widths):
                widths = [1 for _ in cells]
            left, bottom = room.left, top
            for cell, width in zip(cells, widths, strict=True):
                inside = Area(left, top, room.width * width / sum(widths), 0)
                bottom = max(bottom, self.add_blocks(children(cell, "p", "tbl"), inside, is_boxed))
                left = inside.right
            top = bottom
        return top

    def _add_paragraph(self, paragraph: Any, room: Area, is_boxed: bool) -> float:
        parts = list(_parts_of(paragraph))
        breaks = [part for part in parts if part.tag == f"{W}lastRenderedPageBreak" or part.get(f"{W}type") == "page"]
        has_turned = any(part.tag != f"{W}br" for part in breaks) or is_on(paragraph, "pPr/pageBreakBefore")
        if has_turned:
            room = replace(room, top=self._turn_page(room.top))
        pieces = read_pieces(paragraph, self.styles)
        text = "".join(piece.text for piece in pieces if piece.text.isspace() or seen([piece])).rstrip("\n")
        holders = [part for part in parts if part.tag in (f"{W}drawing", f"{W}pict", f"{W}object")]
        if any(is_equation_object(holder) for holder in holders) or paragraph.find(f".//{M}oMath") is not None:
            text = text if text.strip() else "…"
        shapes = [shape for holder in holders if not is_equation_object(holder) for shape in _shapes_in(holder)]

        in_line = [shape for shape in shapes if not _floats(shape)]
        top = self._add_in_line(in_line, paragraph, room)
        height = 0.0
        if text.strip() or not in_line:
            line_count = sum(max(1, math.ceil(typed_width(line.rstrip()) / room.width)) for line in text.split("\n"))
            height = line_count * self._line_height(paragraph)
        area = Area(room.left, top, room.width, height)
        self.layout.lines.append(Line(text, area, paragraph, self.block, is_boxed, bool(in_line), bool(breaks)))

        bottom = area.bottom
        for shape in filter(_floats, shapes):
            place = self._floating_area(shape, room)
            self._add_shape(shape, place, paragraph, _number(shape.get("relativeHeight", "1")))
            self.lowest = max(self.lowest, place.bottom)
            if shape.find("{*}wrapTopAndBottom") is not None and place.top <= bottom + self.pitch:
                bottom = max(bottom, place.bottom)
        if any(part.tag == f"{W}br" for part in breaks):
            return self._turn_page(bottom)
        return bottom

    def _turn_page(self, top: float) -> float:
        self.page_top = max(top, self.lowest)
        return self.page_top

    def _line_height(self, paragraph: Any) -> float:
        spacing = paragraph.find(f"{W}pPr/{W}spacing")
        if spacing is not None and spacing.get(f"{W}lineRule") == "exact":
            return _number(spacing.get(f"{W}line", "")) / _TWIPS
        return self.pitch

    def _add_in_line(self, shapes: list[Any], paragraph: Any, room: Area) -> float:
        """Set pictures side by side as words are set, in as many rows as they need. Return where they end."""
        rows: list[list[Any]] = []
        for shape in shapes:
            fits = rows and sum(_size(each)[0] for each in [*rows[-1], shape]) <= room.width * 1.03
            if not fits:
                rows.append([])
            rows[-1].append(shape)
        top = room.top
        for row in rows:
            spare = room.width - sum(_size(shape)[0] for shape in row)
            left = room.left + spare * {"center": 0.5, "right": 1, "end": 1}.get(value_of(paragraph, "pPr/jc"), 0)
            top += max(_size(shape)[1] for shape in row)
            for shape in row:
                width, height = _size(shape)
                self._add_shape(shape, Area(left, top - height, width, height), paragraph, 0)
                left += width
        return top

    def _floating_area(self, shape: Any, room: Area) -> Area:
        width, height = _size(shape)
        across, across_from, alignment = _position(shape, "H", "left", "horizontal")
        down, down_from, _ = _position(shape, "V", "top", "vertical")
        if alignment:
            share = {"center": 0.5, "right": 1, "outside": 1}.get(alignment, 0)
            left = room.left + share * (room.width - width)
        elif across_from in ("page", "leftMargin"):
            left = across - self.left_margin
        else:
            left = room.left + across
        starts = {"page": self.page_top - self.top_margin, "margin": self.page_top}
        return Area(left, starts.get(down_from, room.top) + down, width, height)

    def _add_shape(self, shape: Any, area: Area, paragraph: Any, layer: float) -> None:
        """Add what a drawing holds: a picture, a chart, a text box, or the members of a group."""
        inside = shape.find("{*}graphic/{*}graphicData/{*}*")
        element = shape if inside is None else inside
        name = _name(element)
        if name in ("wgp", "grpSp"):
            for member, place in _members(element, area):
                self._add_shape(member, place, paragraph, layer)
            return
        boxes = list(element.iter(f"{W}txbxContent"))
        kind = _kind(element, has_text=any("".join(box.itertext()).strip() or _count(box, "drawing") for box in boxes))
        if kind:
            self.layout.drawings.append(Drawing(kind, area, element, paragraph, self.block, layer))
        if boxes and kind != "canvas":
            width = max(area.width - 2 * _BOX_MARGIN_ACROSS, TYPE_SIZE)
            room = Area(area.left + _BOX_MARGIN_ACROSS, area.top + _BOX_MARGIN_DOWN, width, 0)
            self.add_blocks(children(boxes[0], "p", "tbl"), room, is_boxed=True)


def _kind(element: Any, has_text: bool) -> str:
    """Return the kind of a drawing, or nothing for a text box and for a shape that shows nothing."""
    name = _name(element)
    if name == "pic" or element.find("{*}imagedata") is not None:
        return "picture"
    if name in ("chart", "graphicFrame"):
        return "chart"
    if name in ("wpc", "group", "relIds", "lockedCanvas"):
        return "canvas"
    has_no_fill = element.find("{*}spPr/{*}noFill") is not None or element.get("filled") == "f"
    has_no_edge = element.find("{*}spPr/{*}ln/{*}noFill") is not None or element.get("stroked") == "f"
    return "" if has_text or (has_no_fill and has_no_edge) else "shape"


def _members(group: Any, area: Area) -> list[tuple[Any, Area]]:
    """Return the members of a group with their places, which the group gives in a measure of its own."""
    frame = group.find("{*}grpSpPr/{*}xfrm")
    start_x, start_y = _pair(frame, "chOff", "x", "y")
    whole_width, whole_height = _pair(frame, "chExt", "cx", "cy")
    across = area.width / (whole_width or 1)
    down = area.height / (whole_height or 1)
    members = []
    for member in contents(group):
        if _name(member) in ("pic", "wsp", "grpSp", "graphicFrame"):
            own_frame = next(member.iter("{*}xfrm"), None)
            x, y = _pair(own_frame, "off", "x", "y")
            width, height = _pair(own_frame, "ext", "cx", "cy")
            left, top = area.left + (x - start_x) * across, area.top + (y - start_y) * down
            members.append((member, Area(left, top, width * across, height * down)))
    return members


def _parts_of(parent: Any) -> Any:
    """Yield the drawings and page breaks of a paragraph, without those that are deleted or in its text boxes."""
    for child in contents(parent):
        if _name(child) in ("drawing", "pict", "object", "br", "lastRenderedPageBreak"):
            yield child
        elif _name(child) not in ("del", "moveFrom", "pPr", "rPr") and not is_on(child, "rPr/vanish"):
            yield from _parts_of(child)


def _shapes_in(holder: Any) -> list[Any]:
    """Return the shapes of a drawing, in Word's present form or in its older one, VML."""
    names = ("inline", "anchor", "shape", "rect", "roundrect", "oval", "line", "group")
    return [child for child in contents(holder) if _name(child) in names]


def _floats(shape: Any) -> bool:
    return _name(shape) == "anchor" or _style(shape).get("position") == "absolute"


def _size(shape: Any) -> tuple[float, float]:
    if shape.find("{*}extent") is not None:
        width, height = _pair(shape, "extent", "cx", "cy")
        return width / _EMU, height / _EMU
    style = _style(shape)
    return _points(style.get("width", "")), _points(style.get("height", ""))


def _position(shape: Any, axis: str, edge: str, direction: str) -> tuple[float, str, str]:
    """Return a floating shape's offset along one axis, what that is counted from, and its alignment if it has one."""
    position = shape.find("{*}position" + axis)
    if position is not None:
        offset = _number(position.findtext("{*}posOffset", "")) / _EMU
        return offset, position.get("relativeFrom", ""), position.findtext("{*}align", "")
    style = _style(shape)
    alignment = style.get(f"mso-position-{direction}", "").replace("absolute", "")
    return _points(style.get(f"margin-{edge}", "")), style.get(f"mso-position-{direction}-relative", ""), alignment


def _style(shape: Any) -> dict[str, str]:
    return dict(re.findall(r"([\w-]+)\s*:\s*([^;]*)", shape.get("style", "")))


def _points(length: str) -> float:
    match = re.fullmatch(r"(-?[\d.]+)(pt|in|cm|mm|px|)", length.strip())
    return _number(match[1]) * _POINTS_IN[match[2]] if match else 0


def _pair(parent: Any, name: str, first: str, second: str) -> tuple[float, float]:
    element = None if parent is None else parent.find("{*}" + name)
    if element is None:
        return 0, 0
    return _number(element.get(first, "")), _number(element.get(second, ""))


def _twips(parent: Any, name: str, attribute: str, usual: float) -> float:
    element = None if parent is None else parent.find(W + name)
    if element is None or element.get(W + attribute) is None:
        return usual
    return _number(element.get(W + attribute)) / _TWIPS


def _number(text: str) -> float:
    return float(text) if re.fullmatch(r"-?\d{0,12}\.?\d{1,12}", text.strip()) else 0


def _count(parent: Any, name: str) -> int:
    return sum(1 for _ in parent.iter(W + name))


def _name(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]
