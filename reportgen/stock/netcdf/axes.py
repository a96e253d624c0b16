"""Which coordinates of a NetCDF variable are its time, its latitude and its longitude."""

import re
from dataclasses import dataclass
from pathlib import Path

import cf_xarray  # noqa: F401 (it gives xarray's objects their `cf`)
import numpy as np
import xarray as xr

from reportgen.errors import mistake
from reportgen.runtime.messages import Message

FORM = Message("Give it one depth, by time, latitude and longitude.")
# A rotated or projected grid has an X and a Y too, which are no longitude and latitude.
_NOT_GEOGRAPHIC = re.compile("grid_|projection_")
_DEGREES = {
    "latitude": re.compile(r"((decimal)?(deg|degrees?|°)(n|north)?)?"),
    "longitude": re.compile(r"((decimal)?(deg|degrees?|°)(e|east)?)?"),
}
_NAMES = {"latitude": Message("latitude"), "longitude": Message("longitude")}
_FURTHEST = {"latitude": 90, "longitude": 720}  # a model's longitudes may run on past 360


@dataclass(frozen=True)
class Axes:
    """The coordinates of one variable. Latitude and longitude may each run along one dimension or along both."""

    time: xr.DataArray
    latitude: xr.DataArray
    longitude: xr.DataArray

    @property
    def of_places(self) -> list[str]:
        """The names of the dimensions along which the place changes."""
        return [str(name) for name in dict.fromkeys([*self.latitude.dims, *self.longitude.dims])]

    def places(self) -> tuple[np.ndarray, np.ndarray]:
        """The longitude, from 0 to 360, and the latitude of every place, in the order of `of_places`."""
        sizes = {**self.latitude.sizes, **self.longitude.sizes}
        longitude = self.longitude.variable.set_dims(sizes).to_numpy().ravel()
        latitude = self.latitude.variable.set_dims(sizes).to_numpy().ravel()
        return (longitude.astype("f8") % 360).astype("f4"), latitude.astype("f4")


def find_axes(data: xr.Dataset, name: str, path: Path) -> Axes:
    """Finds them by their CF attributes, or else by their names. Any other dimension must have a single step."""
    # Files often fail to declare their coordinates, so any variable on these dimensions may be one.
    variable = data.set_coords([other for other in data.data_vars if other != name])[name]
    axes = Axes(
        _time(variable, path), _degrees(variable, "latitude", "Y", path), _degrees(variable, "longitude", "X", path)
    )
    if axes.time.ndim > 1 or set(axes.time.dims) & set(axes.of_places):
        raise mistake(
            Message('"{name}" has the dimensions {dims}.', name=name, dims=", ".join(map(str, variable.dims))),
            FORM,
            path,
        )
    for dimension, size in variable.sizes.items():
        if size > 1 and dimension not in (*axes.time.dims, *axes.of_places):
            raise mistake(
                Message('"{name}" has {count} levels of "{dimension}".', name=name, count=size, dimension=dimension),
                FORM,
                path,
            )
    return axes


def _time(variable: xr.DataArray, path: Path) -> xr.DataArray:
    """CF tells a time by its units. A forecast has a second one, at which it was made."""
    times = [
        str(name)
        for name, coordinate in variable.coords.items()
        if "since" in str(coordinate.attrs.get("units")).lower().split()
        and coordinate.attrs.get("standard_name") != "forecast_reference_time"
    ]
    declared = [name for name in variable.cf.axes.get("T", []) if name in times]
    time = _only_one(variable, declared or times)
    if time is None:
        message = Message(
            '"{name}" has no single time coordinate with units such as "days since 2000-01-01".', name=variable.name
        )
        raise mistake(message, FORM, path)
    return time


def _degrees(variable: xr.DataArray, kind: str, axis: str, path: Path) -> xr.DataArray:
    """The coordinate of that `kind`, which is "latitude" or "longitude"."""
    names = variable.cf.coordinates.get(kind)
    if not names:
        guessed = variable.cf.guess_coord_axis()
        names = guessed.cf.coordinates.get(kind) or guessed.cf.axes.get(axis, [])
    coordinate = _only_one(variable, names)
    if coordinate is None or not _is_in_degrees(coordinate, kind):
        message = Message('"{name}" has no single {kind} in degrees.', name=variable.name, kind=_NAMES[kind])
        raise mistake(message, Message("Give it coordinates with the units degrees_north and degrees_east."), path)
    return coordinate


def _only_one(variable: xr.DataArray, names: list[str]) -> xr.DataArray | None:
    """The one coordinate that is named, or the one among several that is a dimension."""
    if len(names) > 1:
        names = [name for name in names if name in variable.dims]
    return variable.coords[names[0]] if len(names) == 1 else None


def _is_in_degrees(coordinate: xr.DataArray, kind: str) -> bool:
    units = re.sub(r"[\s_.]", "", str(coordinate.attrs.get("units", "")).lower())
    if not _DEGREES[kind].fullmatch(units) or _NOT_GEOGRAPHIC.match(str(coordinate.attrs.get("standard_name"))):
        return False
    return bool(abs(coordinate).max() <= _FURTHEST[kind])
