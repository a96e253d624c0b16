"""What an import works out from the print, and how the new stock is held against it."""

import tomllib

import numpy as np
import pandas as pd
import pytest

import reportgen
from reportgen.results import Results
from reportgen.stock.printed.projections import find_projections
from reportgen.stock.printed.report import read_report
from reportgen.tasks.importing.gaps import largest_gap, pairs_of, told
from reportgen.tasks.importing.maturity_fit import Evidence, Printed, find_periods
from reportgen.tasks.importing.sources import import_sources
from tests import official

BIOMASS = np.random.default_rng(1).uniform(2000, 20000, (30, 4))


def rounded(values):
    values = values.round(-1)
    return Printed(values, values - 5, values + 5)


def periods_of(maturity, biomass=BIOMASS, misprint=1.0):
    ssb = (biomass * maturity).sum(axis=1)
    ssb[12] *= misprint
    found = find_periods(Evidence(rounded(biomass), rounded(ssb), rounded(biomass * np.nan)))
    return [(period.rows, period.maturity.tolist(), period.undetermined) for period in found]


def test_maturity_is_round_only_where_the_print_allows():
    assert periods_of([0, 0.5, 1, 1]) == [(range(30), [0, 0.5, 1, 1], [])]
    assert periods_of([0, 0.37, 0.92, 1]) == [(range(30), [0, 0.37, 0.92, 1], [])]


def test_a_change_of_maturity_is_found_and_a_misprint_is_none():
    changing = np.array([[0, 0.1, 1, 1]] * 18 + [[0, 0.5, 1, 1]] * 12)
    assert periods_of(changing) == [(range(18), [0, 0.1, 1, 1], []), (range(18, 30), [0, 0.5, 1, 1], [])]
    assert periods_of([0, 0.5, 1, 1], misprint=1.2) == [(range(30), [0, 0.5, 1, 1], [])]


def test_a_series_that_no_maturity_explains_is_not_fitted_year_by_year():
    assert periods_of(np.random.default_rng(2).uniform(0.3, 0.9, (30, 1))) == []


def test_an_age_with_too_few_fish_to_tell_is_named():
    assert periods_of([0, 0.5, 1, 1], BIOMASS * [1, 0.0001, 1, 1])[0][2] == [1]


def imported(tmp_path, printed):
    official.write_xlsx(path := tmp_path / "last.xlsx", printed)
    return import_sources([path], "stock")[0]


def test_a_stock_gets_its_maturity_from_the_print_and_goes_on_to_next_year(tmp_path):
    printed = official.tables()
    del printed["表 7. 年齢別成熟割合"]
    official.write_xlsx(path := tmp_path / "last.xlsx", printed)
    notes = []
    folder = reportgen.new(tmp_path / "stock", source=path, on_note=notes.append)
    maturity = pd.read_csv(folder / "data/maturity_at_age.csv", index_col=0)
    np.testing.assert_allclose(maturity, np.broadcast_to(official.TRUTH.maturity, maturity.shape), atol=0.02)
    said = "\n".join(notes)
    assert "as they are printed: catch, biomass, ssb" in said and "failed" not in said
    assert "has [model.given]: delete it" in said
    assert any("Delete that section" in line for line in reportgen.next_year(folder, tmp_path / "next").review)


def test_the_largest_gap_comes_first(tmp_path):
    printed = official.tables()
    printed["表 7. 年齢別成熟割合"] = official.by_age(official.TRUTH.maturity / 2, 2)
    row = printed["表 1. 資源解析結果"][3]
    row[2] = f"{1.1 * float(row[2]):.1f}"
    first, second = imported(tmp_path, printed).failed[:2]
    assert first.startswith("ssb in ") and "12 values differ" in first and "data.maturity_at_age" in first
    assert second.startswith("biomass in 2015 comes out as") and f"printed as {1000 * float(row[2]):,.0f} t" in second


def test_a_last_year_of_zeros_is_a_closed_year(tmp_path):
    printed = official.tables()
    printed["表 1. 資源解析結果"][-1][1] = "0.0"
    for title in ("表 2. 年齢別漁獲尾数（百万尾）", "表 4. 年齢別漁獲係数"):
        for row in printed[title][1:]:
            row[-1] = "0.0"
    draft = imported(tmp_path, printed)
    assert tomllib.loads(draft.finished()["stock.toml"].decode())["data"]["closed_years"] == [2024]
    assert draft.frame("data", "catch_at_age").index[-1] == 2024 and not draft.failed


@pytest.mark.parametrize(("own_mean", "differs"), [(10_300, False), (12_000, True)])
def test_a_projection_may_differ_by_the_noise_of_simulation(tmp_path, own_mean, differs):
    future = [["β", "2025", "2026", "2027"], ["1.0", "9.0", "9.0", "9.0"], ["0.8", "9.0", "9.5", "10.0"]]
    official.write_xlsx(path := tmp_path / "a.xlsx", official.tables() | {"表 10. 将来の平均親魚量（千トン）": future})
    projections = find_projections(read_report(path.read_bytes(), path).tables)
    own = Results("stock", 2025)
    own.add_value("simulations", "count", 500)
    for name, value in {"": own_mean, ".lower": 6000, ".upper": 16000}.items():
        own.add_table(f"projection.ssb{name}", "t", ["0.8"], [2027], [value])
    (pair,) = pairs_of(Results("", 2025), own, projections)
    gap = largest_gap(pair)
    assert bool(gap) == differs
    if gap:
        assert told(gap) == "projection.ssb in 2027 (β = 0.8) comes out as 12,000 t, but is printed as 10,000 t."


def test_natural_mortality_is_right_where_the_plus_group_changes_its_age(tmp_path):
    printed = official.tables()
    for title in ("表 2. 年齢別漁獲尾数（百万尾）", "表 3. 年齢別資源尾数（百万尾）", "表 6. 年齢別資源量（千トン）"):
        *_, younger, oldest = printed[title]
        for column in range(1, 10):
            younger[column] = f"{float(younger[column]) + float(oldest[column]):.1f}"
            oldest[column] = ""
    assert imported(tmp_path, printed).get("data", "natural_mortality") == 0.4


@pytest.mark.parametrize(("unit", "tonnes"), [("（千トン）", 9000), ("", None)])
def test_the_forecast_is_that_of_the_first_table_and_never_of_a_later_scenario(tmp_path, unit, tonnes):
    futures = {
        f"表 10. 将来の平均漁獲量{unit}（種苗放流を続ける場合）": [
            ["β", "2025", "2026", "2027"],
            ["1.0", "9.0", "9.0", "9.0"],
        ],
        "表 11. 将来の平均漁獲量（千トン）": [["β", "2025", "2026", "2027"], ["1.0", "7.0", "7.0", "7.0"]],
    }
    official.write_xlsx(path := tmp_path / "a.xlsx", official.tables() | futures)
    forecast = find_projections(read_report(path.read_bytes(), path).tables).get("projection.catch")
    assert (forecast and forecast.values["1.0"][2026]) == tonnes
