"""The second net, and what `check` says and refuses before any fit."""

import json

import numpy as np
import pandas as pd
import pytest

import reportgen
from reportgen.runtime.shipped import example_names
from reportgen.stock.files import DataFolder, read_bytes, reading_log, unchanged
from reportgen.stock.schema.ages import CountAtAge, MaturityAtAge
from reportgen.stock.schema.base import MassSeries
from reportgen.stock.tables import read_input
from tests.support import append, command, edit

STEADY = [1736, 1827, 1826, 1506, 1803, 1836, 1200, 1463, 1848, 1653]


def read(folder, text, kind=MassSeries, **source):
    (folder / "t.csv").write_text(text, encoding="utf-8")
    return read_input(DataFolder(folder), kind(file="t.csv", **source))


def series(values):
    return "year,catch\n" + "".join(f"{year},{value}\n" for year, value in enumerate(values, 2010))


@pytest.mark.parametrize("at", [0, 1, 5, 8, 9])
@pytest.mark.parametrize("times", [0.1, 10, 1000])
def test_a_value_far_off_a_steady_series_is_named(tmp_path, at, times):
    values = [value * (times if n == at else 1) for n, value in enumerate(STEADY)]
    assert [warning.place for warning in read(tmp_path, series(values)).warnings] == [f"cell B{at + 2}"]


@pytest.mark.parametrize("values", [STEADY, [100, 900, 50, 700, 60, 20, 800, 90], [900, 950, 870, 880, 90, 85, 95, 80]])
def test_a_wild_series_or_a_lasting_step_is_no_slip(tmp_path, values):
    assert not read(tmp_path, series(values)).warnings


def test_a_total_that_its_parts_do_not_make_is_named(tmp_path):
    text = "年,0歳,1歳,2歳,合計\n2019,10,20,30,61\n2020,11,21,31,{}\n2021,12,22,32,66\n"
    assert not read(tmp_path, text.format(63), CountAtAge).warnings
    (warning,) = read(tmp_path, text.format(73), CountAtAge).warnings
    assert (warning.place, warning.message) == ("cell E3", "The total is 73, but its parts add up to 63.")
    assert read(tmp_path, "年,2019,2020,2021,計\n漁獲量,10,20,30,70\n").warnings[0].place == "cell E2"


@pytest.mark.parametrize("name", example_names())
def test_the_examples_raise_no_false_alarm(name):
    assert not reportgen.load(name).warnings


def test_ages_need_not_come_first(tmp_path):
    table = read(tmp_path, "maturity,age,m\n0,1,0.4\n0,2,0.4\n1,3,0.4\n", MaturityAtAge, column="maturity")
    assert table.frame.iloc[0].to_dict() == {1: 0, 2: 0, 3: 1}


@pytest.fixture
def stock(tmp_path):
    return reportgen.new(tmp_path / "stock", model="index")


def test_check_describes_each_input_and_a_run_repeats_its_warnings(stock):
    (stock / "c.csv").write_text(
        series([*STEADY, 1700, 1650, 1600, 15500, 1500]).replace("catch", "漁獲量（千トン）"), "utf-8"
    )
    text = (stock / "stock.toml").read_text(encoding="utf-8")
    edit(
        stock / "stock.toml", next(line for line in text.splitlines() if line.startswith("catch =")), 'catch = "c.csv"'
    )
    done = command("check", stock)
    assert "catch c.csv, cell A2 2010–2024 t 1,500,000" in " ".join(done.stdout.split())
    assert "c.csv, cell B15: 15500 is far off" in done.stderr
    assert reportgen.assess(stock).warnings[0].startswith("c.csv, cell B15: 15500 is far off")


def with_logbook(stock, vessel_of, settings="", idle=None):
    rng, rows = np.random.default_rng(0), pd.DataFrame({"year": np.repeat(range(2010, 2025), 40)})
    rows = rows.assign(month=rng.integers(1, 5, 600), vessel=vessel_of(rows.year, rng.integers(0, 4, 600)))
    rows["catch"] = rng.lognormal(0, 0.5, 600) * (rng.random(600) < 0.7) * (rows.vessel != idle)
    rows.to_csv(stock / "log.csv", index=False)
    logbook = f'logbook = {{ factors = ["month", "vessel"]{settings} }}'
    append(stock / "stock.toml", f'\n[[data.index]]\nid = "log"\nfile = "log.csv"\n{logbook}\n')
    return rows


@pytest.mark.parametrize("settings", ["", ", select = false", ', method = "tweedie"'])
def test_a_fleet_that_is_replaced_at_once_is_refused(stock, settings):
    with_logbook(stock, lambda year, vessel: vessel + 4 * (year > 2015), settings)
    assert 'year cannot be told from "vessel"' in reportgen.check(stock).errors[0].message
    with pytest.raises(reportgen.UserError, match='year cannot be told from "vessel"'):
        reportgen.assess(stock)


def test_a_fleet_that_is_replaced_in_turn_is_fitted_without_its_idle_vessel(stock):
    rows = with_logbook(stock, lambda year, vessel: vessel + (year - 2010) // 3, idle=3)
    assert any('of "vessel" never have a catch' in warning.message for warning in reportgen.check(stock).warnings)
    with_idle = reportgen.assess(stock).series["made.log.index"]
    rows[rows.vessel != 3].to_csv(stock / "log.csv", index=False)
    np.testing.assert_allclose(with_idle, reportgen.assess(stock).series["made.log.index"])


def test_check_refuses_too_many_models(stock):
    names = [f"f{n}" for n in range(8)]
    rows = pd.DataFrame(np.random.default_rng(0).integers(0, 2, (300, 8)), columns=names)
    rows.assign(year=np.arange(300) % 15 + 2010, catch=1).to_csv(stock / "log.csv")
    logbook = f'{{ factors = {json.dumps(names)}, interactions = [["year", "f0"], ["year", "f1"]] }}'
    append(stock / "stock.toml", f'\n[[data.index]]\nid = "log"\nfile = "log.csv"\nlogbook = {logbook}\n')
    assert "models to compare" in reportgen.check(stock).errors[0].message


def test_geojson_may_have_collections_and_nulls(stock):
    polygon = {"type": "Polygon", "coordinates": [[[140, 42], [142, 42], [142, 44], [140, 42]]]}
    geometries = [None, {"type": "GeometryCollection", "geometries": [polygon]}, {**polygon, "coordinates": []}]
    append(
        stock / "m.geojson", json.dumps({"features": [{"geometry": each, "properties": None} for each in geometries]})
    )
    append(stock / "stock.toml", '\n[report.map]\ngeojson = "m.geojson"\n')
    assert len(reportgen.load(stock).definition.report.map.area) == 1


def test_a_link_that_is_pointed_elsewhere_counts_as_changed(tmp_path):
    for name in "ab":
        (tmp_path / name).write_text(name)
    try:
        (link := tmp_path / "link").symlink_to("a")
        link.stat()  # Wine only pretends to make one
    except OSError:
        pytest.skip("this account cannot make links")
    with reading_log() as log:
        read_bytes(link)
    assert unchanged(log)
    link.unlink()
    link.symlink_to("b")
    assert not unchanged(log)
