"""A NetCDF variable as it is stored in, its monthly means in °C out."""

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

import netCDF4
import numpy as np
import xarray as xr

from reportgen.errors import Problem, mistake
from reportgen.runtime.messages import Message
from reportgen.stock.netcdf.axes import Axes
from reportgen.stock.sea import SEA

READ_AT_ONCE = 4_000_000  # values
# Each scale by its names, with its reading at 0 °C and the size of its degree in °C.
_SCALES = {
    "c|celsius|celcius|centigrade": (0.0, 1.0),
    "k|kelvins?": (273.15, 1.0),
    "f|fahrenheit": (32.0, 5 / 9),
}


def monthly_means(
    stored: xr.DataArray, axes: Axes, month_of_step: np.ndarray, path: Path, remarks: list[Problem]
) -> np.ndarray:
    """A row for each month and a column for each place, with NaN where there is no temperature.

    `month_of_step` is the row of each time step. Values that no sea has are left out, and added to `remarks`.
    """
    zero, degree = _scale(stored, path)
    shape = month_of_step.max() + 1, stored.size // len(month_of_step)
    totals, counts = np.zeros(shape, "f4"), np.zeros(shape, "f4")
    impossible_count, example = 0, 0.0
    for month, values in zip(month_of_step, _steps(stored, axes), strict=True):
        celsius = (values - zero) * degree
        is_sea = (celsius > SEA[0]) & (celsius < SEA[1])
        totals[month] += np.where(is_sea, celsius, 0)
        counts[month] += is_sea
        impossible = celsius[~is_sea & ~np.isnan(celsius)]
        if impossible.size:
            impossible_count += impossible.size
            example = impossible[0]

    if impossible_count:
        message = Message(
            '"{name}" has {impossible_count:,} value(s) that no sea has, such as {example:g} °C.',
            name=stored.name,
            impossible_count=impossible_count,
            example=example,
        )
        if not counts.any():
            raise mistake(message, Message("It has no others. Check its units and its scale_factor."), path)
        cure = Message("Those values are left out. Check its units, or declare the code as its missing_value.")
        remarks.append(Problem(message, cure, path))
    if not counts.any():
        cure = Message("Check the variable, and the area and depth that were saved.")
        raise mistake(Message('Every value of "{name}" is missing.', name=stored.name), cure, path)
    counts[counts == 0] = np.nan
    totals /= counts
    return totals


def _scale(variable: xr.DataArray, path: Path) -> tuple[float, float]:
    """The reading at 0 °C and the size of a degree. A variable without units is in °C, as a table is."""
    stated = str(variable.attrs.get("units", "")).strip() or "degC"
    units = re.sub(r"[\s_.-]", "", unicodedata.normalize("NFKC", stated).lower())
    for names, scale in _SCALES.items():
        if re.fullmatch(f"(degrees?|degs?|°)?({names})(degrees?)?", units):
            return scale
    message = Message(
        'The units "{stated}" of "{name}" are not understood as a temperature.', stated=stated, name=variable.name
    )
    raise mistake(message, Message("Check the variable, or give it the units degC or K."), path)


def _steps(stored: xr.DataArray, axes: Axes) -> Iterator[np.ndarray]:
    """The unpacked values of each time step, by place. A large file is read a part at a time."""
    if not axes.time.dims:
        yield _unpacked(stored.variable.transpose(*axes.of_places, ...)).ravel()
        return
    [time] = axes.time.dims
    places = stored.size // axes.time.size
    steps_at_once = max(1, READ_AT_ONCE // places)
    for start in range(0, axes.time.size, steps_at_once):
        part = stored.variable.isel({time: slice(start, start + steps_at_once)}).load()
        yield from _unpacked(part.transpose(time, *axes.of_places, ...)).reshape(-1, places)


def _unpacked(stored: xr.Variable) -> np.ndarray:
    """The values that the stored numbers stand for, with NaN for each that the file calls missing or invalid."""
    dataset = xr.decode_cf(xr.Dataset({"values": stored}), decode_times=False, decode_coords=False)
    values = dataset["values"].to_numpy().astype("f8")
    packed = stored.to_numpy()
    # xarray applies the scale, the offset and the declared missing values, but neither of the two rules below.
    if "_FillValue" not in stored.attrs and packed.itemsize > 1:
        values[packed == netCDF4.default_fillvals[packed.dtype.str[1:]]] = np.nan  # what was never written
    low, high = stored.attrs.get("valid_range", (stored.attrs.get("valid_min"), stored.attrs.get("valid_max")))
    for limit, is_beyond in ((low, np.less), (high, np.greater)):
        if isinstance(limit, np.floating) and packed.dtype.kind != "f":
            values[is_beyond(values, limit)] = np.nan  # a limit that is not of the packed type is an unpacked one
        elif isinstance(limit, np.number) and "_Unsigned" not in stored.attrs:
            values[is_beyond(packed, limit)] = np.nan
    return values
