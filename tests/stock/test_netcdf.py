"""However a NetCDF file stores 12.5 °C in January and February 2000, it is read so, or refused with the reason."""

import netCDF4
import numpy as np
import pytest

from reportgen import UserError
from reportgen.stock.files import DataFolder
from reportgen.stock.netcdf import values
from reportgen.stock.schema.base import Source
from reportgen.stock.schema.surveys import Eddy
from reportgen.stock.temperatures import grid_axes, read_temperatures

DAYS = "days since 2000-01-01"
LATITUDES, LONGITUDES = [40.0, 39, 38, 37], [130.0, 131, 132, 133, 134]
FIELD = np.full((2, 4, 5), 12.5)
GRID = ("time", "lat", "lon")


def variable(dimensions, stored, **attributes):
    return dimensions.split() if isinstance(dimensions, str) else dimensions, np.asarray(stored), attributes


def time(stored, units=DAYS, **attributes):
    return {"time": variable("time", stored, units=units, **attributes)}


def temperature(stored=FIELD, dimensions=GRID, **attributes):
    return {"temperature": variable(dimensions, stored, **attributes)}


def with_first(value, others=FIELD):
    stored = others.copy()
    stored[0, 0, 0] = value
    return stored


def read(folder, changes, form="NETCDF4", **settings):
    """Writes the usual file with those variables changed, or left out for None, and reads it."""
    usual = time([14.0, 45]) | {"lat": variable("lat", LATITUDES), "lon": variable("lon", LONGITUDES)} | temperature()
    with netCDF4.Dataset(folder / "t.nc", "w", format=form) as file:
        for name, own in (usual | changes).items():
            if own is None:
                continue
            dimensions, stored, attributes = own
            for dimension, size in zip(dimensions, stored.shape, strict=True):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, size)
            written = file.createVariable(name, stored.dtype, dimensions, fill_value=attributes.get("_FillValue"))
            written[...] = stored
            written.setncatts({key: value for key, value in attributes.items() if key != "_FillValue"})
    eddy = Eddy(polygon=((130, 37), (134, 37), (134, 40)), calendar_month=1, **settings)
    return read_temperatures(DataFolder(folder), Source(file="t.nc"), eddy)


def assert_is_the_usual(rows, missing=0):
    assert len(rows) == FIELD.size - missing
    assert set(zip(rows.year, rows.month, strict=True)) == {(2000, 1), (2000, 2)}
    assert set(rows.latitude) == set(LATITUDES) and set(rows.longitude) == set(LONGITUDES)
    np.testing.assert_allclose(rows.temperature, 12.5, atol=1e-4)
    assert not rows.attrs["warnings"]


@pytest.mark.parametrize(
    ("reading", "spellings"),
    [
        (12.5, ["degC", "degree_Celsius", "degrees C", "Deg. C", "Celsius", "°C", "℃", "C", "degrees_centigrade", ""]),
        (285.65, ["K", "degK", "Kelvin", "kelvins", "degree_K", "degrees_Kelvin", "deg_K", "°K"]),
        (54.5, ["degF", "degree_Fahrenheit"]),
    ],
)
def test_each_scale_is_known_by_its_spellings(tmp_path, reading, spellings):
    for units in spellings:
        assert_is_the_usual(read(tmp_path, temperature(np.full(FIELD.shape, reading, "f4"), units=units)))


ENDS = variable("time nv", [[0.0, 31], [31, 60]])
TIMES = {
    "middles of months": time([480.5, 481.5], "months since 1960-01-01"),
    "starts of months": time([480, 481], "months since 1960-01-01 00:00:00", calendar="360"),
    "months from the 15th": time([1.0, 2], "month since 1999-12-15"),
    "months with bounds": time([1.0, 2], "months since 2000-1-1", bounds="b")
    | {"b": variable("time nv", [[0, 1], [1, 2]])},
    "stamped at the end": time([31.0, 60], bounds="tb") | {"tb": ENDS},
    "bounds not declared": time([31.0, 60]) | {"time_bnds": ENDS},
    "360 days": time([50 * 360 + 29.0, 50 * 360 + 30], "days since 1950-01-01", calendar="360_day"),
    "no leap years": time([150 * 365.0, 150 * 365 + 31], "days since 1850-01-01", calendar="noleap"),
    "Japan's time": time([0.0, 31 * 24], "hours since 2000-01-01 00:00:00 +09:00", calendar="Gregorian"),
    "last seconds": time([31 * 86400 - 1, 60 * 86400 - 1], "seconds since 2000-01-01T00:00:00Z"),
    "out of order": time([45.0, 14]),
    "a forecast": time([-9.0, 22], standard_name="forecast_reference_time")
    | {"valid": variable("time", [14, 45], units=DAYS)},
}


@pytest.mark.parametrize("name", TIMES)
def test_each_step_falls_in_its_month(tmp_path, name):
    assert_is_the_usual(read(tmp_path, TIMES[name]))


NONE = {"time": None, "lat": None, "lon": None}
EAST, NORTH = np.meshgrid(LONGITUDES, LATITUDES)
AXES = {
    "by attributes": NONE
    | {
        "valid_time": variable("valid_time", [14, 45], units=DAYS),
        "x": variable("x", LATITUDES, units="degrees_north"),
        "row": variable("row", LONGITUDES, standard_name="longitude"),
    }
    | temperature(FIELD, "valid_time x row"),
    "X and Y": {"lat": None, "lon": None, "Y": variable("Y", LATITUDES), "X": variable("X", LONGITUDES)}
    | temperature(FIELD, "time Y X"),
    "not dimensions": {"lat": variable("j", LATITUDES), "lon": variable("i", LONGITUDES)}
    | temperature(FIELD, "time j i"),
    "on both dimensions": {"lat": variable("y x", NORTH), "lon": variable("y x", EAST)}
    | temperature(FIELD, "time y x", coordinates="lon lat"),
    "one depth": {"depth": variable("depth", [200.0])} | temperature(FIELD[:, None], "time depth lat lon"),
    "west of Greenwich": {"lon": variable("lon", np.subtract(LONGITUDES, 360))},
}


@pytest.mark.parametrize("name", AXES)
def test_the_axes_are_found(tmp_path, name):
    assert_is_the_usual(read(tmp_path, AXES[name]))


@pytest.mark.parametrize("form", ["NETCDF4", "NETCDF3_CLASSIC"])
def test_each_value_keeps_its_place_in_any_order_of_dimensions(tmp_path, form):
    stored = np.array([month + EAST - 130 + (NORTH - 37) / 10 for month in (1, 2)])
    rows = read(tmp_path, temperature(stored.transpose(2, 0, 1), "lon time lat"), form)
    np.testing.assert_allclose(rows.temperature, rows.month + rows.longitude - 130 + (rows.latitude - 37) / 10, 1e-5)


def test_a_single_time_needs_no_dimension(tmp_path):
    rows = read(tmp_path, {"time": variable("", 14.0, units=DAYS)} | temperature(FIELD[0], "lat lon"))
    assert len(rows) == 20 and set(rows.month) == {1}


def test_a_grid_across_the_date_line_is_even(tmp_path):
    rows = read(tmp_path, {"lon": variable("lon", [178.0, 179, -180, -179, -178])})
    assert grid_axes(rows)[0].tolist() == [178, 179, 180, 181, 182]


def test_a_line_that_is_all_land_stays_in_the_grid(tmp_path):
    rows = read(tmp_path, temperature(np.where(EAST == 132, np.nan, FIELD)))
    assert len(rows) == 32 and grid_axes(rows)[0].tolist() == LONGITUDES


def test_days_are_averaged_by_month_across_the_parts_that_are_read(tmp_path, monkeypatch):
    monkeypatch.setattr(values, "READ_AT_ONCE", 7 * 20)
    days = np.arange(60.0)
    rows = read(tmp_path, time(days) | temperature(days[:, None, None] / 2 + np.zeros((4, 5))))
    assert rows.groupby("month").temperature.unique().map(list).to_dict() == {1: [7.5], 2: [22.5]}


PACKED = np.full(FIELD.shape, -17500, "i2")
PACKING = {"scale_factor": 0.001, "add_offset": 30.0}  # so that each code below would unpack to a possible temperature
MISSING = {
    "NaN": temperature(with_first(np.nan)),
    "fill value": temperature(with_first(0), _FillValue=0.0),
    "two codes": temperature(with_first(0), _FillValue=-999.0, missing_value=0.0),
    "packed": temperature(with_first(0, PACKED), _FillValue=np.int16(0), **PACKING),
    "never written": temperature(with_first(-32767, PACKED), **PACKING),
    "packed range": temperature(with_first(0, PACKED), valid_range=np.array([-30000, -1], "i2"), **PACKING),
    "unpacked range": temperature(with_first(0, PACKED), valid_range=np.array([0, 25], "f4"), **PACKING),
    "least valid": temperature(with_first(0), valid_min=1.0),
    "packed kelvin": temperature(
        with_first(-9, PACKED), missing_value=np.int16(-9), units="K", scale_factor=0.001, add_offset=303.15
    ),
}


@pytest.mark.parametrize("name", MISSING)
def test_what_the_file_calls_missing_is_left_out(tmp_path, name):
    assert_is_the_usual(read(tmp_path, MISSING[name]), missing=1)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (temperature(with_first(-999)), "1 value(s) that no sea has, such as -999"),
        (time([0.0, 31], bounds="gone"), 'bounds of "time" are missing'),
    ],
)
def test_what_is_doubtful_is_warned_of(tmp_path, changes, words):
    [warning] = read(tmp_path, changes).attrs["warnings"]
    assert words in warning.message


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        (temperature(units="psu"), 'units "psu"'),
        (temperature(units="0.1 degC"), 'units "0.1 degC"'),
        (temperature(units="degC/day"), 'units "degC/day"'),
        (temperature(FIELD + 273.15), "such as 285.65 °C. It has no others"),
        (temperature(units="K"), "such as -260.65 °C. It has no others"),
        (temperature(_FillValue=12.5), "Every value .* is missing"),
        (time(np.zeros(0)) | temperature(FIELD[:0]), "holds no values"),
        (temperature(np.stack([FIELD, FIELD]), "depth time lat lon"), '2 levels of "depth"'),
        ({"temperature": None}, "no variable"),
        (time([200001, 200002], "yyyymm"), "no single time"),
        (time([0.0, 1], "years since 2000-01-01"), "years since .* not understood"),
        (time([14.0, 45], calendar="lunar"), '"lunar", is not understood'),
        (time([14.0, 1e36]), "not understood"),
        (time([14.0, np.nan]), "has a missing value"),
        (time([14.0, 45], "days since 0001-01-01", calendar="noleap"), "the year 1\\."),
        (time([14.0, 45], climatology="spans"), "several years"),
        (time([45.0, 136], bounds="b") | {"b": variable("time nv", [[0, 91], [91, 182]])}, "several months"),
        ({"lat": None}, "no single latitude"),
        ({"lat": variable("lat", LATITUDES, units="km")}, "no single latitude"),
        ({"lat": variable("lat", LATITUDES, units="degrees", standard_name="grid_latitude")}, "no single latitude"),
        ({"lon": variable("lon", LONGITUDES, units="degrees_west")}, "no single longitude"),
        ({"lon": variable("lon", [130.0, 131, 133, 137, 138])}, "not an even grid"),
    ],
)
def test_what_is_not_understood_is_refused_with_the_reason(tmp_path, changes, reason):
    with pytest.raises(UserError, match=rf"t\.nc.*{reason}"):
        read(tmp_path, changes)


def test_a_file_of_another_kind_is_refused(tmp_path):
    (tmp_path / "t.nc").write_text("<html>Not found</html>")
    with pytest.raises(UserError, match="not a readable NetCDF"):
        read_temperatures(DataFolder(tmp_path), Source(file="t.nc"), Eddy(polygon=((0, 0), (1, 0), (1, 1))))
