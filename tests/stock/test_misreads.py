"""What a spreadsheet shows is what is read, or else the reading stops."""

import openpyxl
import pytest

import reportgen
from reportgen.stock.files import DataFolder
from reportgen.stock.schema.ages import CountAtAge, MaturityAtAge
from reportgen.stock.schema.base import CountSeries, MassSeries, ShareSeries, Source
from reportgen.stock.tables import read_input
from tests.support import append, edit


def workbook(folder, values, number_format="General", merge=None):
    book = openpyxl.Workbook()
    book.active.append(["year", "value"])
    for year, value in enumerate(values, 2020):
        book.active.append([year, value])
        book.active.cell(year - 2018, 2).number_format = number_format
    if merge:
        book.active.merge_cells(merge)
    book.save(folder / "t.xlsx")
    return DataFolder(folder)


@pytest.mark.parametrize("unit", ["percent", "fraction"])
def test_a_percent_cell_reads_as_it_shows(tmp_path, unit):
    table = read_input(workbook(tmp_path, [0.011, 0.25], "0.0%"), ShareSeries(file="t.xlsx", unit=unit))
    assert table.series.tolist() == pytest.approx([1.1, 25])


def test_a_percent_sign_that_is_only_a_label_does_not_scale(tmp_path):
    assert read_input(workbook(tmp_path, [1.1, 25], '0.0"%"'), ShareSeries(file="t.xlsx")).series.tolist() == [1.1, 25]


def test_maturity_may_be_in_percent_and_a_catch_may_not(tmp_path):
    append(tmp_path / "m.csv", "age,maturity\n1,50%\n2,100%\n")
    assert read_input(DataFolder(tmp_path), MaturityAtAge(file="m.csv")).frame.iloc[0].tolist() == [0.5, 1]
    with pytest.raises(reportgen.UserError, match="cell B2: 50% is a percentage"):
        read_input(workbook(tmp_path, [0.5, 2], "0%"), MassSeries(file="t.xlsx"))


def test_a_formula_without_a_value_and_a_merged_value_are_not_gaps(tmp_path):
    with pytest.raises(reportgen.UserError, match=r"cell B3: The formula has no saved value.*in Excel, and save it"):
        read_input(workbook(tmp_path, [1, "=B2*2", 3]), Source(file="t.xlsx"))
    with pytest.raises(reportgen.UserError, match="cell B4: This is merged with cell B3"):
        read_input(workbook(tmp_path, [1, 2, None, 4], merge="B3:B4"), Source(file="t.xlsx"))


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        (CountAtAge, "漁獲尾数（万尾）\n年齢,2020,2021\n0歳,5,6\n1歳,7,8\n"),
        (CountAtAge, "漁獲尾数,,単位：万尾\n年,0歳,1歳\n2020,5,7\n2021,6,8\n"),
        (CountSeries, "年,放流尾数（万尾）\n2020,5\n2021,6\n"),
        (CountSeries, "年,放流尾数\n,万尾\n2020,5\n2021,6\n"),
    ],
)
def test_a_stated_unit_is_taken_and_must_agree_with_the_setting(tmp_path, kind, text):
    append(tmp_path / "t.csv", text)
    for source in (kind(file="t.csv"), kind(file="t.csv", unit="ten_thousand")):
        assert read_input(DataFolder(tmp_path), source).series.tolist() == [50, 60]
    with pytest.raises(reportgen.UserError, match=r'in 万尾, but stock.toml has unit = "million"'):
        read_input(DataFolder(tmp_path), kind(file="t.csv", unit="million"))


def test_grams_declared_as_kilograms_are_questioned(small, madai_folder):
    edit(small / "stock.toml", 'unit = "g"', 'unit = "kg"')
    assert any("kg, which is unlikely" in warning.message for warning in reportgen.check(small).warnings)
    edit(madai_folder / "stock.toml", 'unit = "g"', 'unit = "kg"')
    assert "The table is in g, but" in reportgen.check(madai_folder).errors[0].message
    edit(madai_folder / "stock.toml", "weight_g", "weight")
    edit(madai_folder / "data/biology.csv", "weight_g", "weight")
    assert any("but the growth curve gives" in warning.message for warning in reportgen.check(madai_folder).warnings)


def test_a_blank_row_under_the_headings_loses_no_table(tmp_path):
    book = openpyxl.Workbook()
    for row in (["表3-1"], ["年", "資源量（トン）"], [], [2021, 300], [2022, 310], [2023, 320]):
        book.active.append(row)
    book.save(tmp_path / "report.xlsx")
    assert reportgen.read_results(tmp_path / "report.xlsx").series["biomass"].tolist() == [300, 310, 320]
