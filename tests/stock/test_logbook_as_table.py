"""A logbook that is given as a table by year is refused at once, by its repeated year."""

import numpy as np
import pandas as pd
import pytest

from reportgen import UserError
from reportgen.stock.files import DataFolder
from reportgen.stock.reading import choosing, finding
from reportgen.stock.schema.ages import CountAtAge
from reportgen.stock.schema.base import MassSeries
from reportgen.stock.tables import read_input
from tests.stock.test_slips import read


def logbook(count):
    """Simulated trips."""
    rng = np.random.default_rng(0)
    columns = {"vessel": (1, 50), "year": (2005, 2015), "tonnage": (3, 20), "catch": (1, 3000)}
    trips = pd.DataFrame({name: rng.integers(*ends, count) for name, ends in columns.items()})
    return trips.sort_values("year", kind="stable")


@pytest.fixture
def tables_tried(monkeypatch):
    tried, table_down = [], finding.table_down
    monkeypatch.setattr(finding, "table_down", lambda *arguments: tried.append(1) or table_down(*arguments))
    return tried


@pytest.mark.parametrize("count", [120, 8000, 200_000])
@pytest.mark.parametrize("form", ["{}", "{}年度", "{}/4/1"])
def test_the_repeated_year_and_the_cure_are_named(tmp_path, tables_tried, count, form):
    trips = logbook(count)
    with pytest.raises(UserError, match=r"cell B3: 2005 is repeated. It is also in cell B2.*sum them by year"):
        read(tmp_path, trips.assign(year=trips.year.map(form.format)).to_csv(index=False), column="catch")
    assert len(tables_tried) < 50


def test_its_rows_may_be_in_any_order(tmp_path, tables_tried):
    with pytest.raises(UserError, match=r"20\d\d is repeated"):
        read(tmp_path, logbook(3000).sample(frac=1, random_state=0).to_csv(index=False), column="catch")
    assert not tables_tried


def test_only_the_top_of_a_large_workbook_is_read(tmp_path, monkeypatch):
    logbook(12_000).to_excel(tmp_path / "log.xlsx", index=False)
    monkeypatch.delattr(choosing, "read_pages")
    with pytest.raises(UserError, match="2005 is repeated"):
        read_input(DataFolder(tmp_path), MassSeries(file="log.xlsx", column="catch"))


def test_sums_beside_a_logbook_are_read_by_their_title(tmp_path, tables_tried):
    with pd.ExcelWriter(tmp_path / "log.xlsx") as book:
        logbook(2000).to_excel(book, index=False)
        sums = pd.DataFrame([["Landings", None], ["year", "catch"], [2005, 71], [2006, 83], [2007, 64]])
        sums.to_excel(book, index=False, header=False, startcol=6)
    table = read_input(DataFolder(tmp_path), MassSeries(file="log.xlsx", title="Landings"))
    assert table.series.to_dict() == {2005: 71, 2006: 83, 2007: 64}
    assert len(tables_tried) < 50


def test_a_row_for_each_year_and_age_is_no_logbook(tmp_path):
    rows = "".join(f"{year},{age},{year + age / 100}\n" for year in range(1960, 2020) for age in range(15))
    assert read(tmp_path, "year,age,catch\n" + rows, CountAtAge).frame.shape == (60, 15)
