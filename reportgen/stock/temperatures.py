"""Water temperatures by month, from stations or a grid, in a table or in NetCDF."""

from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.errors import mistake, suggest
from reportgen.stock.files import DataFolder
from reportgen.stock.records import Kind, read_records, record_bytes
from reportgen.stock.schema.base import Source
from reportgen.stock.schema.surveys import Eddy

COLUMNS = ["year", "month", "longitude", "latitude", "temperature"]
MOST_VALUES, MOST_CELLS = 30_000_000, 2_000_000
SEA = (-3, 40)  # °C. Outside it lie the codes for a missing value, such as -999.


def read_temperatures(folder: DataFolder, source: Source, settings: Eddy) -> pd.DataFrame:
    """With the columns of `COLUMNS`. Longitudes run from 0 to 360."""
    path = folder.locate(source.file)
    if path.suffix.lower() in (".nc", ".nc4", ".netcdf"):
        rows = _from_netcdf(path, settings.temperature)
    else:
        named = [settings.year, settings.month, *settings.position, settings.temperature]
        kinds: dict[str, Kind] = {name: "number" if number else "year" for number, name in enumerate(named)}
        rows = read_records(path, source.sheet, kinds).rename(columns=dict(zip(named, COLUMNS, strict=True)))
        for name, (low, high) in {"month": (1, 12), "latitude": (-89, 89), "temperature": SEA}.items():
            if (odd := ~rows[name].between(low, high) | ((name == "month") & (rows[name] % 1 > 0))).any():
                message = f'"{rows[name][odd].iloc[0]:g}" is not valid under "{name}".'
                raise mistake(message, "Correct it, or remove the row.", path, f"row {rows.index[odd][0] + 1}")
    rows["longitude"] %= 360
    if settings.scale_km:
        spans = (np.ptp(rows[name]) * settings.cells_per_degree + 1 for name in COLUMNS[2:4])
        if np.prod([*spans]) > MOST_CELLS:
            raise mistake(
                "The stations are too far apart for one grid.", "Check them, or lower cells_per_degree.", path
            )
    elif (
        not all(_is_even(np.unique(rows[name])) for name in COLUMNS[2:4])
        or np.prod(rows[COLUMNS[2:4]].nunique()) > MOST_CELLS
    ):
        raise mistake("These places are not an even grid.", "Give scale_km, to interpolate between them.", path)
    if not (rows.month == settings.calendar_month).any():
        raise mistake(f"No temperature is of month {settings.calendar_month}.", "Check calendar_month.", path)
    return rows


def _is_even(axis: np.ndarray) -> bool:
    """Within what the rounding of a twelfth of a degree leaves."""
    return len(axis) > 2 and bool(np.allclose(np.diff(axis), np.diff(axis).mean(), rtol=0.15))


def _from_netcdf(path: Path, name: str) -> pd.DataFrame:
    import netCDF4

    form = "Give it one depth, by time, latitude and longitude."
    try:
        with netCDF4.Dataset("memory", memory=record_bytes(path)) as data:
            if name not in data.variables:
                raise mistake(f'There is no variable "{name}".', suggest(name, data.variables), path)
            variable = data[name]
            axes = [
                next((d for d in variable.dimensions if d.lower().startswith(own)), "")
                for own in (("time", "t"), ("lat", "y"), ("lon", "x"))
            ]
            if not all(axes) or variable.size != np.prod([len(data.dimensions[axis]) for axis in axes]):
                raise mistake(f'"{name}" has the dimensions {", ".join(variable.dimensions)}.', form, path)
            if variable.size > MOST_VALUES:
                raise mistake(f"The table has over {MOST_VALUES:,} cells.", "Keep only what the report needs.", path)
            time, latitudes, longitudes = (data[axis] for axis in axes)
            dates = np.array(netCDF4.num2date(time[:], time.units, getattr(time, "calendar", "standard")), ndmin=1)
            values = np.moveaxis(
                np.ma.filled(variable[:].astype("f4"), np.nan), [*map(variable.dimensions.index, axes)], range(3)
            )
            values = values.reshape(values.shape[:3]) - 273.15 * (
                getattr(variable, "units", "").lower() in ("k", "kelvin")
            )
            at = np.nonzero((values > SEA[0]) & (values < SEA[1]))
            years, months = (np.array([getattr(date, part) for date in dates], "i2")[at[0]] for part in COLUMNS[:2])
            places = [np.asarray(longitudes[:], "f4")[at[2]], np.asarray(latitudes[:], "f4")[at[1]]]
    except (OSError, ValueError, AttributeError, IndexError, RuntimeError) as error:
        raise mistake(f"This is not a readable NetCDF grid ({error}).", form, path) from error
    rows = pd.DataFrame(dict(zip(COLUMNS, [years, months, *places, values[at]], strict=True)), copy=False)
    rows.attrs["warnings"] = []
    return rows
