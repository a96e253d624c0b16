"""Settings of what the report shows and no model reads: the map, and growth and maturity."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, model_validator

from reportgen.runtime.messages import Message
from reportgen.stock.schema.base import NonNegative, Positive, Section, Text

LONGITUDES, LATITUDES = (100, 220), (0, 70)  # of the shipped coastline
MAX_POINTS = 20_000


def _position(point: tuple[float, float]) -> tuple[float, float]:
    longitude, latitude = point[0] % 360, point[1]
    if not (LONGITUDES[0] <= longitude <= LONGITUDES[1] and LATITUDES[0] <= latitude <= LATITUDES[1]):
        raise ValueError(
            Message("The map covers 100°E to 140°W, and 0 to 70°N. Write [longitude, latitude], in degrees.")
        )
    return longitude, latitude


Position = Annotated[tuple[float, float], AfterValidator(_position)]


class Area(Section):
    kind: Literal["range", "spawning", "fishing"] = Field("range", description="Sets its look and its usual name.")
    name: Text | None = Field(None, description="In the legend.")
    outline: tuple[Position, ...] = Field((), max_length=MAX_POINTS, description="Corners, as [longitude, latitude].")
    holes: tuple[tuple[Position, ...], ...] = Field((), description="Outlines of what is cut out of it.")
    points: tuple[Position, ...] = Field((), max_length=1000, description="Sites that are too small for an outline.")

    @model_validator(mode="after")
    def _has_a_shape(self) -> "Area":
        if not (self.outline or self.points) or any(len(ring) < 3 for ring in (self.outline, *self.holes) if ring):
            raise ValueError(Message("Give an outline of three or more corners, or points."))
        return self


class Place(Section):
    name: Text = Field(description="Written on the map.")
    at: Position = Field(description="[longitude, latitude]")
    dot: bool = Field(False, description="Marks the spot, with the name to its right.")


class Map(Section):
    """The figure `distribution`."""

    geojson: str | None = Field(None, description="More areas and places; see [Writing text](writing.md#maps).")
    corners: tuple[Position, Position] | None = Field(
        None, description="South-west and north-east; by default around all that is drawn."
    )
    schematic: bool = Field(True, description="Says so in the caption.")
    area: tuple[Area, ...] = Field((), max_length=500)
    place: tuple[Place, ...] = Field((), max_length=100)

    @model_validator(mode="after")
    def _shows_something(self) -> "Map":
        if self.corners and not all(low < high for low, high in zip(*self.corners, strict=True)):
            raise ValueError(Message("Give the south-west corner first."))
        if not (self.geojson or self.area or self.place):
            raise ValueError(Message("Give the map an area, a place or a geojson file."))
        return self


class Biology(Section):
    """Growth and maturity of one sex or group, for a stock without weights and maturity at age."""

    name: Text | None = Field(None, description="In the legend.")
    ages: tuple[NonNegative, ...] = Field(min_length=2, max_length=150, description="In years.")
    length_cm: tuple[Positive, ...] = Field((), description="At those ages.")
    weight_g: tuple[Positive, ...] = Field((), description="At those ages.")
    maturity: tuple[Annotated[float, Field(ge=0, le=1)], ...] = Field((), description="At those ages.")

    @model_validator(mode="after")
    def _one_for_each_age(self) -> "Biology":
        if {len(self.length_cm), len(self.weight_g), len(self.maturity)} - {0} != {len(self.ages)}:
            raise ValueError(Message("Give length_cm, weight_g or maturity, with a value for each age."))
        return self
