"""The ratio of two nets on simulated truth, and the area of an eddy on its closed forms."""

import netCDF4
import numpy as np
import pandas as pd
import pytest
from scipy.optimize import approx_fprime

import reportgen
from reportgen import UserError
from reportgen.indices.eddies import KM_PER_DEGREE, Grid
from reportgen.indices.nets import Pairs, _misfit, fit_ratio, ratio, resample
from tests.support import append, reads_in_both_languages, write_small_stock

TRUTH, WIDTHS = np.array([np.log(0.6), 0, 70, np.log(4), np.log(0.3)]), np.arange(30.0, 120, 6)
GRID = Grid(np.arange(130, 138, 1 / 24), np.arange(35, 41, 1 / 24))


def paired(rng, stations=30):
    density, offset = 12 * rng.gamma(3, 1 / 3, (stations, 1)) * np.ones(len(WIDTHS)), rng.normal(0, 0.3, stations)
    new = rng.poisson(density * ratio(TRUTH, WIDTHS) * np.exp(offset + rng.normal(0, 0.3, stations))[:, None])
    return Pairs(WIDTHS, new, new + rng.poisson(density), offset)


def test_the_gradient_is_that_of_the_likelihood():
    pairs, theta = paired(np.random.default_rng(1)), TRUTH + 0.1
    np.testing.assert_allclose(
        _misfit(theta, pairs)[1], approx_fprime(theta, lambda t: _misfit(t, pairs)[0]), atol=0.02
    )


def test_many_stations_give_the_true_curve():
    theta = fit_ratio(paired(np.random.default_rng(2), 1500), False)
    np.testing.assert_allclose(ratio(theta, WIDTHS), ratio(TRUTH, WIDTHS), rtol=0.06)
    assert np.exp(theta[4]) == pytest.approx(0.3, rel=0.15)


def test_the_intervals_cover_the_truth_about_nine_times_in_ten():
    covered, at = [], np.array([45.0, 100])
    for rng in map(np.random.default_rng, range(50)):
        pairs = paired(rng)
        draws = [ratio(theta, at) for theta in resample(pairs, False, fit_ratio(pairs, False), 40, rng)]
        lower, upper = np.quantile(draws, [0.05, 0.95], axis=0, method="weibull")
        covered.append((lower < ratio(TRUTH, at)) & (ratio(TRUTH, at) < upper))
    assert np.mean(covered) > 0.72  # four standard errors under 0.9


def gaussian(longitude, latitude, height, radius):
    east, north = KM_PER_DEGREE * (longitude - 134) * np.cos(np.radians(latitude)), KM_PER_DEGREE * (latitude - 38)
    return 3 + height * np.exp(-(east**2 + north**2) / (2 * radius**2))


@pytest.mark.parametrize("height", [0.01, 8, -3])
def test_a_warm_eddy_has_the_area_of_its_radius_and_a_cold_one_none(height):
    field = gaussian(*np.meshgrid(GRID.longitudes, GRID.latitudes), height, 60)
    assert GRID.area(GRID.warm_cells(field, 0) == 1) == pytest.approx(np.pi * 60**2 * (height > 0), rel=0.02)


def test_interpolation_widens_it_and_leaves_far_cells_empty():
    longitude, latitude = (axis.ravel() for axis in np.meshgrid(np.arange(131, 137, 0.1), np.arange(35.6, 40.4, 0.1)))
    field = GRID.interpolate(longitude, latitude, gaussian(longitude, latitude, 5, 50), 20)
    near = GRID.inside(np.array([[132, 36.5], [136, 36.5], [136, 39.5], [132, 39.5]]))
    assert GRID.area((GRID.warm_cells(field, 0) == 1) & near) == pytest.approx(np.pi * (50**2 + 20**2), rel=0.02)
    assert np.isnan(field[0, 0])


@pytest.mark.parametrize("ending", ["csv", "nc"])
def test_a_grid_becomes_an_environmental_series(tmp_path, ending):
    write_small_stock(tmp_path)
    years, (x, y) = range(2015, 2022), (np.arange(131.5, 136.5, 1 / 12), np.arange(36, 40, 1 / 12))
    fields = np.array([gaussian(*np.meshgrid(x, y), 4, 50 + 5 * n) for n in range(len(years))])
    if ending == "csv":
        places = pd.MultiIndex.from_product([years, [3], y, x], names=["year", "month", "latitude", "longitude"])
        pd.DataFrame({"temperature": fields.ravel()}, places).to_csv(tmp_path / "t.csv")
    else:
        with netCDF4.Dataset(tmp_path / "t.nc", "w") as data:
            for name, values in {"time": 70 + 365.25 * np.arange(len(years)), "lat": y[::-1], "lon": x}.items():
                data.createDimension(name, len(values))
                data.createVariable(name, "f8", name)[:] = values
            data["time"].units = "days since 2015-01-01"
            data.createVariable("temperature", "f4", ("time", "lat", "lon"))[:] = fields[:, ::-1]
    series = f'[[data.environment]]\nid = "eddy"\nname = "eddy"\nfile = "t.{ending}"\nlag = 1\n'
    append(
        tmp_path / "stock.toml",
        series + "eddy = { k = 0, polygon = [[132.6, 37], [135.4, 37], [135.4, 39], [132.6, 39]] }\n",
    )
    results = reportgen.assess(tmp_path)
    np.testing.assert_allclose(results.series["made.eddy.area"], np.pi * (50 + 5 * np.arange(7)) ** 2, rtol=0.05)
    reads_in_both_languages(tmp_path, results)


def test_a_station_with_one_net_is_refused_by_its_row(tmp_path):
    write_small_stock(tmp_path)
    (tmp_path / "p.csv").write_text("station,net,swept,width,count\n1,old,1,40,3\n1,new,1,40,2\n2,old,1,50,1\n")
    append(tmp_path / "stock.toml", '[data.net_efficiency]\nfile = "p.csv"\nclasses.small = [30, 60]\n')
    with pytest.raises(UserError, match=r"p\.csv.*row 4.*one net only"):
        reportgen.assess(tmp_path)
