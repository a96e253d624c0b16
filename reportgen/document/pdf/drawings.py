"""The SVG of figures and formulas straight to PDF operators.

WeasyPrint's general SVG reader spends a third of a second on each figure. Matplotlib and ziamath write only absolute
paths, rectangles, `use`, groups and rectangular clips, and these map to PDF one to one.
 Anything else is left to WeasyPrint.
"""

import re
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from math import cos, radians, sin
from typing import Any
from xml.etree.ElementTree import Element, fromstring

PX_PER_PT = 96 / 72
_SEGMENT = re.compile(r"([A-Za-z])([^A-Za-z]*)")
_FORMULA = re.compile(
    rb'<svg(?: xmlns[^ ]*)+ width="([\d.]+)" height="([\d.]+)" viewBox="\S+ \S+ \1 \2">'
    rb'(?:<(?:path d="[^"]*"|rect x="\S+" y="\S+" width="\S+" height="\S+") fill="black" />)*+</svg>'
)
_OPERATORS = {"M": "m", "L": "l", "C": "c", "z": "h", "Z": "h"}
_CAPS, _JOINS = {"butt": 0, "round": 1, "square": 2}, {"miter": 0, "round": 1, "bevel": 2}
_DEFAULTS = {"fill": "#000000", "stroke": "none", "stroke-linejoin": "round", "stroke-linecap": "butt"}


class Unsupported(Exception):
    pass


@dataclass
class Drawing:
    """What WeasyPrint expects of an image. `steps` are operators, or (fill, stroke) opacities to set."""

    width: float
    height: float
    px_per_unit: float
    steps: list[str | tuple[float, float]] = field(default_factory=list)

    def get_intrinsic_size(self, *_: Any) -> tuple[float, float, float]:
        return self.width * self.px_per_unit, self.height * self.px_per_unit, self.width / self.height

    def draw(self, stream: Any, width: float, height: float, _: Any) -> None:
        stream.transform(a=width / self.width, d=height / self.height)
        for are_operators, steps in groupby(self.steps, lambda step: isinstance(step, str)):
            if are_operators:
                stream.stream.append("\n".join(map(str, steps)))
            else:
                *_, (fill, stroke) = steps  # type: ignore[str-unpack]
                stream.set_alpha(fill)
                stream.set_alpha(stroke, stroke=True, fill=False)
                stream._current_alpha = stream._current_alpha_stroke = None  # our own Q undoes them


def read_drawing(svg: bytes) -> Drawing | None:
    is_figure = b'id="figure_1"' in svg[:2000]
    if not (is_figure or _FORMULA.fullmatch(svg)) or b"<!ENTITY" in svg:
        return None
    try:
        root = fromstring(svg)
        left, top, width, height = map(float, root.attrib["viewBox"].split())
        drawing = Drawing(width, height, PX_PER_PT if is_figure else 1, [f"1 0 0 1 {-left:.3f} {-top:.3f} cm"])
        named = {element.attrib["id"]: element for element in root.iter() if "id" in element.attrib}
        for child in root:
            _paint(child, _DEFAULTS, named, drawing.steps)
    except (Unsupported, KeyError, ValueError, SyntaxError):
        return None
    return drawing


def _paint(element: Element, inherited: dict[str, str], named: dict[str, Element], steps: list[Any]) -> None:
    tag, attributes = element.tag.rpartition("}")[2], element.attrib
    if tag in ("metadata", "defs", "desc"):
        return
    style = inherited | _declarations(attributes["style"]) if "style" in attributes else inherited
    steps.append("q")
    if "transform" in attributes:
        steps.append(_transform(attributes["transform"]))
    if "clip-path" in attributes:
        box = named[attributes["clip-path"][len("url(#") : -1]][0].attrib
        steps.append(f"{box['x']} {box['y']} {box['width']} {box['height']} re W n")
    if tag == "g":
        for child in element:
            _paint(child, style, named, steps)
    elif tag == "use":
        steps.append(f"1 0 0 1 {attributes.get('x', 0)} {attributes.get('y', 0)} cm")
        _paint(named[attributes["{http://www.w3.org/1999/xlink}href"][1:]], style, named, steps)
    elif tag == "path":
        steps += _shape(attributes.get("d", ""), style)
    elif tag == "rect" and attributes.get("fill") == "black":
        steps.append("0 g {x} {y} {width} {height} re f".format_map(attributes))
    else:
        raise Unsupported(tag)
    steps.append("Q")


def _shape(outline: str, style: dict[str, str]) -> list[Any]:
    filled, stroked = style["fill"] != "none", style["stroke"] != "none" and float(style.get("stroke-width", 1)) > 0
    if not outline.strip() or not (filled or stroked):
        return []
    alphas = tuple(
        float(style.get("opacity", 1)) * float(style.get(f"{part}-opacity", 1)) for part in ("fill", "stroke")
    )
    steps: list[Any] = [] if alphas == (1, 1) else [alphas]
    if filled:
        steps.append(f"{_colour(style['fill'])} rg")
    if stroked:
        dashes = f"[{style.get('stroke-dasharray', '').replace(',', ' ')}] {style.get('stroke-dashoffset', 0)} d"
        ends = f"{_CAPS[style['stroke-linecap']]} J {_JOINS[style['stroke-linejoin']]} j"
        steps.append(f"{_colour(style['stroke'])} RG {style.get('stroke-width', 1)} w {dashes} {ends}")
    return [*steps, _path(outline), "B" if filled and stroked else "f" if filled else "S"]


@cache
def _path(outline: str) -> str:
    operators, here = [], ["0", "0"]
    for command, text in _SEGMENT.findall(outline):
        numbers = text.split()
        if command == "Q":  # PDF has only cubic curves
            (x0, y0), (x1, y1, x2, y2) = map(float, here), map(float, numbers)
            thirds = (x0 + 2 * x1, y0 + 2 * y1, x2 + 2 * x1, y2 + 2 * y1)
            command, numbers = "C", [*(f"{value / 3:.3f}" for value in thirds), *numbers[2:]]
        operators.append(" ".join([*numbers, _OPERATORS[command]]))
        here = numbers[-2:] or here
    return " ".join(operators)


@cache
def _declarations(style: str) -> dict[str, str]:
    return {name.strip(): value.strip() for name, _, value in (part.partition(":") for part in style.split(";"))}


@cache
def _colour(code: str) -> str:
    return " ".join(f"{channel / 255:.3f}" for channel in bytes.fromhex(code.removeprefix("#")))


def _transform(text: str) -> str:
    matrices = []
    for name, arguments in re.findall(r"(\w+)\(([^)]*)\)", text):
        first, *rest = map(float, arguments.split())
        matrix = {
            "translate": (1, 0, 0, 1, first, *(rest or [0])),
            "scale": (first, 0, 0, *(rest or [first]), 0, 0),
            "rotate": (cos(radians(first)), sin(radians(first)), -sin(radians(first)), cos(radians(first)), 0, 0),
            "matrix": (first, *rest),
        }[name]
        matrices.append(" ".join(f"{value:.6f}".rstrip("0").rstrip(".") for value in matrix) + " cm")
    return " ".join(matrices)
