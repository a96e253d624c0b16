"""A NetCDF time coordinate in, the month of each of its steps out.

Times are counted here in months from the start of year 0, so that the middle of February 2000 is 12 × 2000 + 1.5.
"""

import re
from pathlib import Path
from typing import Any

import cftime
import numpy as np
import xarray as xr

from reportgen.errors import Problem, mistake
from reportgen.runtime.messages import Message

YEARS = (1800, 2200)
SHORT = 0.6  # of a month: the mean of a shorter period, such as a week, goes to the month of its middle
_IN_MONTHS = re.compile(r"months?\s+since\s+(.+)", re.IGNORECASE)
_TIME_ZONE = re.compile(r"(?<=:\d\d)(\.\d*)?\s*[+-]\d\d?(:?\d\d)?$")
_CURE_OF_UNITS = Message('Give it units such as "days since 2000-01-01", and a calendar of the CF conventions.')


def months_of(data: xr.Dataset, time: xr.DataArray, path: Path, remarks: list[Problem]) -> np.ndarray:
    """The whole month of each step. Bounds decide where there are any, as a mean is often stamped with its end."""
    if "climatology" in time.attrs:
        raise mistake(
            Message('"{name}" is that of a mean over several years.', name=time.name),
            Message("Give the months of each year."),
            path,
        )
    named = (time.attrs.get("bounds"), f"{time.name}_bnds", f"{time.name}_bounds")
    bounds = next((data[name] for name in named if name in data.variables), None)
    if bounds is not None:
        moments = _middles(bounds, time, path)
    else:
        moments = _in_months(time, time.attrs, path).ravel()
        if "bounds" in time.attrs and (moments % 1 == 0).any():
            message = Message(
                'The bounds of "{name}" are missing, so a time on the 1st is read as the start of its month.',
                name=time.name,
            )
            remarks.append(Problem(message, Message("Check that it is not the end of the month before."), path))
    months = np.floor(moments).astype(int)
    for year in (months.min() // 12, months.max() // 12):
        if not YEARS[0] <= year <= YEARS[1]:
            raise mistake(
                Message('"{name}" has a date in the year {year}.', name=time.name, year=year),
                Message("Check its units."),
                path,
            )
    return months


def _middles(bounds: xr.DataArray, time: xr.DataArray, path: Path) -> np.ndarray:
    """The middle of each step's period, which must lie mostly in one month."""
    by_step = bounds.transpose(*time.dims, ...)
    ends = _in_months(by_step, {**time.attrs, **bounds.attrs}, path).reshape(time.size, 2)
    middles, lengths = ends.mean(axis=1), np.ptp(ends, axis=1)
    spans_months = np.floor(middles - lengths / 4) != np.floor(middles + lengths / 4)
    if (spans_months & (lengths > SHORT)).any():
        message = Message('The steps of "{name}" are means over parts of several months.', name=time.name)
        raise mistake(message, Message("Give monthly or daily values."), path)
    return middles


def _in_months(times: xr.DataArray, attributes: dict[Any, Any], path: Path) -> np.ndarray:
    stated_units = str(attributes["units"]).strip()
    stated_calendar = str(attributes.get("calendar", "standard"))
    # The months are those of the file's own time zone. In UTC, the 1st in Japan would begin in the month before.
    units = _TIME_ZONE.sub("", stated_units)
    calendar = f"{stated_calendar}_day" if stated_calendar.isdecimal() else stated_calendar.lower()
    values = times.to_numpy().astype("f8")
    if not np.isfinite(values).all():
        raise mistake(
            Message('"{name}" has a missing value.', name=times.name), Message("Give every step its time."), path
        )
    try:
        if counted := _IN_MONTHS.fullmatch(units):
            # CF libraries refuse this unit, since months differ in length. Its writers mean those of the calendar.
            origin = cftime.num2date(0, f"days since {counted[1]}", calendar)
            return np.asarray(_moment(origin) + values.round(3))
        dates = cftime.num2date(values.ravel(), units, calendar)
    except (ValueError, TypeError, OverflowError) as error:
        message = Message(
            'The time in "{stated_units}", by the calendar "{stated_calendar}", is not understood.',
            stated_units=stated_units,
            stated_calendar=stated_calendar,
        )
        raise mistake(message, _CURE_OF_UNITS, path) from error
    return np.reshape([_moment(date) for date in dates], values.shape)


def _moment(date: Any) -> float:
    days_gone = date.day - 1 + (date.hour + date.minute / 60) / 24
    return float(12 * date.year + date.month - 1 + days_gone / date.daysinmonth)
