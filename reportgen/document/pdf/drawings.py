"""The SVG of figures and formulas, turned straight into PDF operators.

WeasyPrint's general SVG reader spends a third of a second on each figure, which would more than double the time to
print a report. Matplotlib and ziamath write only absolute paths, rectangles, `use`, groups and rectangular clips, and
each of these has its like in PDF. Any other SVG is left to WeasyPrint.

A PDF operator follows its numbers: `10 20 m` moves the pen, and `1 0 0 rg` chooses red for filling.
A `Drawing` stands in for one of WeasyPrint's own images, so it is used only with the release in `runtime/releases.py`.
"""

import re
from dataclasses import dataclass, field
from functools import cache
from math import cos, radians, sin
from typing import Any
from xml.etree.ElementTree import Element, fromstring

PX_PER_PT = 96 / 72
_SAVE_STATE = "q"
_RESTORE_STATE = "Q"
_PATH_OPERATORS = {"M": "m", "L": "l", "C": "c", "z": "h", "Z": "h"}  # by the command of an SVG path
_LINE_CAPS = {"butt": 0, "round": 1, "square": 2}
_LINE_JOINS = {"miter": 0, "round": 1, "bevel": 2}
_DEFAULT_STYLE = {"fill": "#000000", "stroke": "none", "stroke-linejoin": "round", "stroke-linecap": "butt"}
_XLINK_HREF = "{http://www.w3.org/1999/xlink}href"
_PATH_SEGMENT = re.compile(r"([A-Za-z])([^A-Za-z]*)")
_TRANSFORMATION = re.compile(r"(\w+)\(([^)]*)\)")
# A formula from ziamath is nothing but black paths and rectangles.
_FORMULA = re.compile(
    rb'<svg(?: xmlns[^ ]*)+ width="([\d.]+)" height="([\d.]+)" viewBox="\S+ \S+ \1 \2">'
    rb'(?:<(?:path d="[^"]*"|rect x="\S+" y="\S+" width="\S+" height="\S+") fill="black" />)*+</svg>'
)

Style = dict[str, str]


class Unsupported(Exception):
    """The SVG has something that this reader does not know."""


@dataclass(frozen=True)
class Translucent:
    """A shape that lets the page show through. PDF keeps opacities outside the operators, so WeasyPrint sets them."""

    operators: str
    fill_opacity: float
    stroke_opacity: float


@dataclass
class Drawing:
    """A figure or a formula as the steps that paint it, with the two methods that WeasyPrint calls on an image."""

    width: float
    height: float
    px_per_unit: float
    steps: list[str | Translucent] = field(default_factory=list)

    def get_intrinsic_size(self, *_: Any) -> tuple[float, float, float]:
        """Return the width and the height in CSS pixels, and their ratio."""
        return self.width * self.px_per_unit, self.height * self.px_per_unit, self.width / self.height

    def draw(self, page: Any, width: float, height: float, _: Any) -> None:
        """Paint the drawing at this size. `page` is WeasyPrint's stream of the page's operators."""
        page.transform(a=width / self.width, d=height / self.height)
        for step in self.steps:
            if isinstance(step, Translucent):
                with page.stacked():
                    page.set_alpha(step.fill_opacity)
                    page.set_alpha(step.stroke_opacity, stroke=True, fill=False)
                    page.stream.append(step.operators)
            else:
                page.stream.append(step)


def read_drawing(svg: bytes) -> Drawing | None:
    """Return the drawing of one of our own figures or formulas, and None for any other SVG."""
    is_figure = b'id="figure_1"' in svg[:2000]  # as matplotlib names it
    if not (is_figure or _FORMULA.fullmatch(svg)) or b"<!ENTITY" in svg:
        return None
    try:
        root = fromstring(svg)
        left, top, width, height = map(float, root.attrib["viewBox"].split())
        painter = _Painter(root)
        painter.steps.append(f"1 0 0 1 {-left:.3f} {-top:.3f} cm")
        for child in root:
            painter.paint(child, _DEFAULT_STYLE)
    except (Unsupported, KeyError, ValueError, SyntaxError):
        return None
    px_per_unit = PX_PER_PT if is_figure else 1
    return Drawing(width, height, px_per_unit, painter.steps)


class _Painter:
    """A painter walks through the elements of one SVG, and gathers the steps that paint them."""

    def __init__(self, root: Element) -> None:
        self.steps: list[str | Translucent] = []
        self._by_id = {element.attrib["id"]: element for element in root.iter() if "id" in element.attrib}

    def paint(self, element: Element, inherited: Style) -> None:
        """Add the steps for an element and all that is in it. `inherited` is the style of the group round it."""
        tag = element.tag.rpartition("}")[2]  # without its namespace
        if tag in ("metadata", "defs", "desc"):
            return
        attributes = element.attrib
        style = inherited
        if "style" in attributes:
            style = inherited | _declarations(attributes["style"])

        self.steps.append(_SAVE_STATE)
        if "transform" in attributes:
            self.steps.append(_transformations(attributes["transform"]))
        if "clip-path" in attributes:
            self._clip(attributes["clip-path"])
        if tag == "g":
            for child in element:
                self.paint(child, style)
        elif tag == "use":
            self.steps.append(f"1 0 0 1 {attributes.get('x', 0)} {attributes.get('y', 0)} cm")
            self.paint(self._by_id[attributes[_XLINK_HREF].removeprefix("#")], style)
        elif tag == "path":
            self._paint_path(attributes.get("d", ""), style)
        elif tag == "rect" and attributes.get("fill") == "black":
            self.steps.append(f"0 g {_rectangle(element)} f")
        else:
            raise Unsupported(tag)
        self.steps.append(_RESTORE_STATE)

    def _clip(self, reference: str) -> None:
        """Keep what follows inside the rectangle that a reference such as url(#p1) names."""
        clip_path = self._by_id[reference.removeprefix("url(#").removesuffix(")")]
        self.steps.append(f"{_rectangle(clip_path[0])} W n")

    def _paint_path(self, outline: str, style: Style) -> None:
        """Fill the outline, stroke it or both, as its style says."""
        is_filled = style["fill"] != "none"
        is_stroked = style["stroke"] != "none" and float(style.get("stroke-width", 1)) > 0
        if not outline.strip():
            return
        if is_filled and is_stroked:
            operators = f"{_colour(style['fill'])} rg {_pen(style)} {_path(outline)} B"
        elif is_filled:
            operators = f"{_colour(style['fill'])} rg {_path(outline)} f"
        elif is_stroked:
            operators = f"{_pen(style)} {_path(outline)} S"
        else:
            return

        opacity = float(style.get("opacity", 1))
        fill_opacity = opacity * float(style.get("fill-opacity", 1))
        stroke_opacity = opacity * float(style.get("stroke-opacity", 1))
        if fill_opacity == stroke_opacity == 1:
            self.steps.append(operators)
        else:
            self.steps.append(Translucent(operators, fill_opacity, stroke_opacity))


def _rectangle(rect: Element) -> str:
    return "{x} {y} {width} {height} re".format_map(rect.attrib)


def _pen(style: Style) -> str:
    """Return the operators that set a line's colour, width, dashes, ends and corners."""
    colour = _colour(style["stroke"])
    width = style.get("stroke-width", 1)
    dashes = style.get("stroke-dasharray", "").replace(",", " ")
    dash_offset = style.get("stroke-dashoffset", 0)
    cap = _LINE_CAPS[style["stroke-linecap"]]
    join = _LINE_JOINS[style["stroke-linejoin"]]
    return f"{colour} RG {width} w [{dashes}] {dash_offset} d {cap} J {join} j"


@cache
def _path(outline: str) -> str:
    """Return the operators that trace an SVG outline. They are remembered, since every letter is such an outline."""
    operators = []
    pen_position = ["0", "0"]
    for command, text in _PATH_SEGMENT.findall(outline):
        numbers = text.split()
        if command == "Q":
            command = "C"
            numbers = _as_cubic(pen_position, numbers)
        operators.append(" ".join([*numbers, _PATH_OPERATORS[command]]))
        if numbers:
            pen_position = numbers[-2:]
    return " ".join(operators)


def _as_cubic(start: list[str], quadratic: list[str]) -> list[str]:
    """Return the same curve with two control points instead of one, since PDF has only cubic curves."""
    start_x, start_y = map(float, start)
    control_x, control_y, end_x, end_y = map(float, quadratic)
    # Each new control point lies two thirds of the way from its end of the curve to the old one.
    controls = (
        (start_x + 2 * control_x) / 3,
        (start_y + 2 * control_y) / 3,
        (end_x + 2 * control_x) / 3,
        (end_y + 2 * control_y) / 3,
    )
    return [f"{value:.3f}" for value in controls] + quadratic[2:]


@cache
def _declarations(text: str) -> Style:
    """Return the values of a style such as "fill: none; stroke: #000000" by their names."""
    style = {}
    for declaration in text.split(";"):
        name, _, value = declaration.partition(":")
        style[name.strip()] = value.strip()
    return style


@cache
def _colour(code: str) -> str:
    """Return a colour such as #ff8000 as its shares of red, green and blue."""
    channels = bytes.fromhex(code.removeprefix("#"))
    return " ".join(f"{channel / 255:.3f}" for channel in channels)


@cache
def _transformations(text: str) -> str:
    """Return the operators for a list such as "translate(10 20) scale(0.1)"."""
    operators = []
    for name, arguments in _TRANSFORMATION.findall(text):
        matrix = _matrix(name, [float(argument) for argument in arguments.split()])
        numbers = [f"{value:.6f}".rstrip("0").rstrip(".") for value in matrix]
        operators.append(" ".join([*numbers, "cm"]))
    return " ".join(operators)


def _matrix(name: str, arguments: list[float]) -> list[float]:
    """Return the six numbers by which both SVG and PDF write this transformation."""
    match name, arguments:
        case "translate", [x]:
            return [1, 0, 0, 1, x, 0]
        case "translate", [x, y]:
            return [1, 0, 0, 1, x, y]
        case "scale", [both]:
            return [both, 0, 0, both, 0, 0]
        case "scale", [x, y]:
            return [x, 0, 0, y, 0, 0]
        case "rotate", [degrees]:
            angle = radians(degrees)
            return [cos(angle), sin(angle), -sin(angle), cos(angle), 0, 0]
        case "matrix", [_, _, _, _, _, _]:
            return arguments
    raise Unsupported(name)
