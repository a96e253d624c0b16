"""Water temperatures by month, from stations or a grid, in a table or in NetCDF."""

import numpy as np
import pandas as pd

from reportgen.errors import mistake
from reportgen.runtime.messages import Message
from reportgen.stock.files import DataFolder
from reportgen.stock.records import Kind, read_records
from reportgen.stock.schema.base import Source
from reportgen.stock.schema.surveys import Eddy
from reportgen.stock.sea import SEA

COLUMNS = ["year", "month", "longitude", "latitude", "temperature"]
MOST_CELLS = 2_000_000


def read_temperatures(folder: DataFolder, source: Source, settings: Eddy) -> pd.DataFrame:
    """Read the temperatures into a table with the columns of `COLUMNS`. Longitudes run from 0 to 360."""
    path = folder.locate(source.file)
    if path.suffix.lower() in (".nc", ".nc4", ".netcdf"):
        from reportgen.stock.netcdf import read_netcdf

        rows = read_netcdf(path, settings.temperature)
    else:
        named = [settings.year, settings.month, *settings.position, settings.temperature]
        kinds: dict[str, Kind] = {name: "number" if number else "year" for number, name in enumerate(named)}
        rows = read_records(path, source.sheet, kinds).rename(columns=dict(zip(named, COLUMNS, strict=True)))
        for name, (low, high) in {"month": (1, 12), "latitude": (-89, 89), "temperature": SEA}.items():
            odd = ~rows[name].between(low, high)
            if name == "month":
                odd |= rows[name] % 1 > 0
            if odd.any():
                message = Message('"{row:g}" is not valid under "{name}".', row=rows[name][odd].iloc[0], name=name)
                raise mistake(
                    message,
                    Message("Correct it, or remove the row."),
                    path,
                    Message("row {row}", row=rows.index[odd][0] + 1),
                )
    rows["longitude"] %= 360
    if settings.scale_km:
        cells_across = [np.ptp(rows[name]) * settings.cells_per_degree + 1 for name in ("longitude", "latitude")]
        if np.prod(cells_across) > MOST_CELLS:
            raise mistake(
                Message("The stations are too far apart for one grid."),
                Message("Check them, or lower cells_per_degree."),
                path,
            )
    elif not _is_even_grid(*grid_axes(rows)):
        raise mistake(
            Message("These places are not an even grid."), Message("Give scale_km, to interpolate between them."), path
        )
    if not (rows.month == settings.calendar_month).any():
        raise mistake(
            Message("No temperature is of month {calendar_month}.", calendar_month=settings.calendar_month),
            Message("Check calendar_month."),
            path,
        )
    return rows


def grid_axes(rows: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Return the rising longitudes and latitudes of the grid that the rows lie on, as far as it has temperatures."""
    axes = []
    for name in ("longitude", "latitude"):
        if "axes" in rows.attrs:  # the file's own, with any line between that has no temperature
            axis = rows.attrs["axes"][name]
            axes.append(axis[(axis >= rows[name].min()) & (axis <= rows[name].max())])
        else:
            axes.append(np.unique(rows[name]))
    return axes[0].astype(float), axes[1].astype(float)


def _is_even_grid(longitudes: np.ndarray, latitudes: np.ndarray) -> bool:
    return _is_even(longitudes) and _is_even(latitudes) and len(longitudes) * len(latitudes) <= MOST_CELLS


def _is_even(axis: np.ndarray) -> bool:
    """Say whether the steps are equal, within what the rounding of a twelfth of a degree leaves."""
    return len(axis) > 2 and bool(np.allclose(np.diff(axis), np.diff(axis).mean(), rtol=0.15))
