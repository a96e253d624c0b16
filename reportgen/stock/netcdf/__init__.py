"""A NetCDF file that follows the CF conventions in, its water temperatures by month and place out.

`axes.py` finds the coordinates, `months.py` dates the time steps, and `values.py` unpacks and averages the values.
"""

import warnings
from pathlib import Path

import netCDF4
import numpy as np
import pandas as pd
import xarray as xr

from reportgen.errors import Problem, mistake, suggest
from reportgen.runtime.messages import Message
from reportgen.stock.netcdf.axes import FORM, find_axes
from reportgen.stock.netcdf.months import months_of
from reportgen.stock.netcdf.values import monthly_means
from reportgen.stock.records import record_bytes

MOST_MEANS = 30_000_000  # months times places, which are all held at once
MOST_VALUES = 1_000_000_000  # in the file, which are read a part at a time


def read_netcdf(path: Path, name: str) -> pd.DataFrame:
    """The mean of the variable in °C, with a row for each month and place that has one.

    What was remarked in reading is in `attrs["warnings"]`. A grid's longitudes and latitudes are in `attrs["axes"]`,
    since a line of it that is all land has no rows.
    """
    try:
        # The file is opened from its bytes, so that the record of inputs has its hash, whatever its name.
        with netCDF4.Dataset("memory", memory=record_bytes(path)) as file, warnings.catch_warnings():
            warnings.simplefilter("ignore", xr.SerializationWarning)  # such as that there are two missing values
            if name not in file.variables:
                raise mistake(Message('There is no variable "{name}".', name=name), suggest(name, file.variables), path)
            _limit(max(map(len, file.dimensions.values()), default=0), MOST_MEANS, path)
            _limit(file[name].size, MOST_VALUES, path)
            stored = xr.open_dataset(xr.backends.NetCDF4DataStore(file), decode_cf=False, cache=False)
            return _rows(stored, name, path)
    except (OSError, ValueError, TypeError, LookupError, AttributeError, RuntimeError) as error:
        raise mistake(Message("This is not a readable NetCDF grid ({error}).", error=error), FORM, path) from error


def _rows(stored: xr.Dataset, name: str, path: Path) -> pd.DataFrame:
    if not stored[name].size:
        raise mistake(
            Message('"{name}" holds no values.', name=name),
            Message("Check the variable, and the area and depth that were saved."),
            path,
        )
    decoded = xr.decode_cf(stored, decode_times=False, decode_timedelta=False)
    axes = find_axes(decoded, name, path)
    remarks: list[Problem] = []
    months, month_of_step = np.unique(months_of(decoded, axes.time, path, remarks), return_inverse=True)
    _limit(len(months) * (stored[name].size // len(month_of_step)), MOST_MEANS, path)
    longitude, latitude = axes.places()
    means = monthly_means(stored[name], axes, month_of_step, path, remarks)

    is_known = np.isfinite(means) & np.isfinite(longitude) & np.isfinite(latitude)
    months = months.astype("i2")[:, None]
    columns = {"year": months // 12, "month": months % 12 + 1, "longitude": longitude, "latitude": latitude}
    known = {heading: np.broadcast_to(values, means.shape)[is_known] for heading, values in columns.items()}
    rows = pd.DataFrame({**known, "temperature": means[is_known]}, copy=False)
    rows.attrs["warnings"] = remarks
    rows.attrs["axes"] = {"longitude": np.unique(longitude), "latitude": np.unique(latitude)}
    return rows


def _limit(count: int, most: int, path: Path) -> None:
    if count > most:
        raise mistake(
            Message("The table has over {most:,} cells.", most=most), Message("Keep only what the report needs."), path
        )
