"""[report.figures.<name>]: how the author wants one figure to look, or the image that stands in for it."""

import re
from difflib import get_close_matches
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from reportgen.errors import suggest
from reportgen.runtime.messages import Message, sentences
from reportgen.stock.schema.base import Section, Text

ALL_PANELS = "all"
SMALLEST_MM = 30


def _require_colour(colour: Any) -> None:
    from PIL.ImageColor import colormap

    if isinstance(colour, str) and (re.fullmatch(r"#([0-9a-fA-F]{3}){1,2}", colour) or colour.lower() in colormap):
        return
    fault = Message('"{colour}" is not a colour.', colour=colour)
    cure = Message('Write a name such as "navy", or a code such as "#0072b2".')
    nearest = get_close_matches(str(colour).lower(), list(colormap), n=1)
    if nearest:
        raise ValueError(sentences(fault, suggest(nearest[0], nearest), cure))
    raise ValueError(sentences(fault, cure))


def _colour(colour: str) -> str:
    _require_colour(colour)
    return colour


def _rising(ends: tuple[float, float]) -> tuple[float, float]:
    low, high = ends
    if low == high:
        raise ValueError(Message("The two ends of the range are the same. Write the lowest and the highest value."))
    if low > high:
        raise ValueError(
            Message(
                "The range is reversed. Write the smaller number first: [{low:.12g}, {high:.12g}].", low=high, high=low
            )
        )
    return ends


def _large_enough(size: tuple[float, float]) -> tuple[float, float]:
    if min(size) < SMALLEST_MM:
        raise ValueError(
            Message("Give the width and the height in millimetres, each at least {least}.", least=SMALLEST_MM)
        )
    return size


Colour = Annotated[str, AfterValidator(_colour)]
Range = Annotated[tuple[float, float], AfterValidator(_rising)]
Size = Annotated[tuple[float, float], AfterValidator(_large_enough)]


class AddedLine(Section):
    y: float | None = Field(None, description="A level line at this value, in the units of results.json.")
    x: float | None = Field(None, description="An upright line at this value, such as a year.")
    label: Text | None = Field(None, description="Its entry in the legend.")
    axis: Literal["left", "right"] = Field("left", description="The axis that `y` is read on.")
    colour: Colour | None = Field(None, description='A name such as "navy", or a code such as "#0072b2".')
    style: Literal["solid", "dashed", "dotted", "dashdot"] = Field("solid", description="Of the line.")

    @model_validator(mode="after")
    def _has_one_place(self) -> Self:
        if (self.x is None) == (self.y is None):
            raise ValueError(Message("Give a line either y or x."))
        return self


class PanelSettings(Section):
    y_range: Range | None = Field(None, description="The ends of the left axis, in the units of results.json.")
    right_range: Range | None = Field(None, description="The ends of the second axis, on the right.")
    x_range: Range | None = Field(None, description="The ends of the x axis.")
    lines: tuple[AddedLine, ...] = Field((), max_length=12, description="Lines to add.")

    @property
    def changes_axes(self) -> bool:
        return bool(self.y_range or self.right_range or self.x_range or self.lines)


class FigureSettings(PanelSettings):
    panels: dict[str, PanelSettings] = Field(
        default_factory=dict, description="Ranges and lines by the number of the panel, from 1, or for `all`."
    )
    size_mm: Size | None = Field(None, description="The width and the height as printed.")
    colours: tuple[str, ...] | dict[str, str] = Field(
        (), description="A list in the order of the legend, or a table by series."
    )
    image: Text | None = Field(None, description="A PNG, JPEG or SVG file that is printed in place of the figure.")

    @property
    def changes_drawing(self) -> bool:
        """Whether anything is set that only a figure with axes and series can follow."""
        return bool(self.changes_axes or self.panels or self.colours)

    @field_validator("colours", mode="before")
    @classmethod
    def _are_colours(cls, colours: Any) -> Any:
        if not isinstance(colours, list | tuple | dict):
            colours = [colours]
        for colour in colours.values() if isinstance(colours, dict) else colours:
            _require_colour(colour)
        return colours

    @field_validator("panels")
    @classmethod
    def _are_numbered(cls, panels: dict[str, PanelSettings]) -> dict[str, PanelSettings]:
        for name in panels:
            if name != ALL_PANELS and not re.fullmatch("[1-9][0-9]?", name):
                raise ValueError(Message('"{name}" names no panel. Write its number, from 1, or "all".', name=name))
        return panels

    @model_validator(mode="after")
    def _image_stands_alone(self) -> Self:
        if self.image and self.changes_drawing:
            raise ValueError(
                Message("An image is printed as it is, and takes only size_mm. Remove the image or the other settings.")
            )
        return self
