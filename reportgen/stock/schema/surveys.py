"""Settings of two studies beside a survey: a new net against the old, and the area of a warm eddy."""

from pydantic import Field, model_validator

from reportgen.runtime.messages import Message
from reportgen.stock.schema.base import Identifier, NonNegative, Positive, Section, Source


class NetEfficiency(Source):
    """`file` holds paired hauls: a row for each station, net and width. Strings here name its columns."""

    classes: dict[Identifier, tuple[NonNegative, Positive]] = Field(
        min_length=1, description="By survey group, from the youngest: its widths, from the first to under the last."
    )
    station: str = Field("station", description="Towed once with each net.")
    net: str = Field("net", description="The net.")
    old: str = Field("old", description="The old net, as that column and the survey's hauls call it.")
    new: str = Field("new", description="The new net.")
    width: str = Field("width", description="The width.")
    count: str = Field("count", description="Individuals measured. A haul that caught none needs a row of 0.")
    swept: str = Field("swept", description="The area swept.")
    measured: str | None = Field(None, description="The fraction of the haul that was measured; by default all.")
    equal_when_large: bool = Field(False, description="Fixes the ratio at 1 for the largest widths.")
    bootstrap: int = Field(200, ge=20, le=10_000, description="Resamplings of the stations.")
    adopted: dict[Identifier, Positive] = Field(default_factory=dict, description="By class, in place of the estimate.")
    feeds_survey: bool = Field(
        False, description="Each group's efficiency of the new net becomes its ratio times that of the old net."
    )

    @model_validator(mode="after")
    def _consistent(self) -> "NetEfficiency":
        if any(low >= high for low, high in self.classes.values()):
            raise ValueError(Message("Write the smaller number first."))
        if unknown := sorted(set(self.adopted) - set(self.classes)):
            raise ValueError(Message('"{unknown}" is not among the classes. Add it there.', unknown=unknown[0]))
        return self


class Eddy(Section):
    """`file` then holds temperatures at one depth: rows by month and place, or a NetCDF grid. Strings name columns."""

    polygon: tuple[tuple[float, float], ...] = Field(min_length=3, description="[longitude, latitude] of its corners.")
    calendar_month: int = Field(3, ge=1, le=12, description="The month whose area is the yearly series.")
    scale_km: Positive | None = Field(None, description="L of the weights between stations. Leave it out for a grid.")
    cells_per_degree: int = Field(12, ge=1, le=120, description="Of the grid that stations are interpolated to.")
    k: NonNegative = Field(0.2, description="A cell is eddy where W < −k·sd(W).")
    year: str = Field("year", description="The year.")
    month: str = Field("month", description="The month.")
    position: tuple[str, str] = Field(("longitude", "latitude"), description="Longitude and latitude.")
    temperature: str = Field("temperature", description="The column, or the NetCDF variable.")
