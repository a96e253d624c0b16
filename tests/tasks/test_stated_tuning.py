"""What a report says about its tuning and its advice, on a simulated report."""

import pandas as pd
import pytest

import reportgen
from reportgen.stock.printed.report import read_report
from reportgen.tasks.importing.report import report_stock
from reportgen.tasks.importing.report_tuning import leave_out_noted_years, stated_terminal_years
from tests import official

YEAR = official.YEARS[-2]


def written(tmp_path, note):
    printed = official.tables()
    printed["表 11. チューニングに用いた指標値"] = [
        ["年", "産卵量", "CPUE"],
        *([str(year), f"{ssb / 1000:.1f}", "5.5"] for year, ssb in zip(official.YEARS, official.SSB, strict=True)),
        [note],
    ]
    path = tmp_path / "last.xlsx"
    official.WRITERS["xlsx"](path, printed)
    return path


def empty_cells(table):
    return [(column, year) for column in table for year in table.index[table[column].isna()]]


@pytest.mark.parametrize(
    ("note", "columns"),
    [
        (f"* {YEAR}年は計算に用いなかった。", ["産卵量", "cpue"]),
        (f"注：{YEAR} 年の産卵量は、欠測が多く、チューニングから除外した。", ["産卵量"]),
        (f"* {YEAR}年は外国船を除いた。", []),
        (f"* {YEAR}年は計算に用いた。", []),
        (f"* {YEAR}年の一部の調査点は計算から除いた。", []),
    ],
    ids=range(5),
)
def test_only_a_value_that_a_note_leaves_out_of_the_tuning_is_emptied(tmp_path, note, columns):
    path = written(tmp_path, note)
    report = read_report(path.read_bytes(), path)
    draft = report_stock(report, path, "stock")
    leave_out_noted_years(draft, report)
    assert empty_cells(draft.frames["data/indices.csv"]) == [(column, YEAR) for column in columns]


def test_the_stock_is_written_without_the_value_and_the_user_is_told(tmp_path):
    notes = []
    source = written(tmp_path, f"* {YEAR}年の産卵量は計算に用いなかった。")
    folder = reportgen.new(tmp_path / "stock", source=source, on_note=notes.append)
    assert empty_cells(pd.read_csv(folder / "data/indices.csv", index_col=0)) == [("産卵量", YEAR)]
    assert f"leaves 産卵量 of {YEAR}" in "".join(notes) and "as it stands" not in "".join(notes)


def test_the_years_averaged_for_the_last_f_are_read(tmp_path):
    path = written(tmp_path, "体重は過去2年の平均である。最近年の選択率は過去 ４ 年間の平均とした。")
    assert stated_terminal_years(read_report(path.read_bytes(), path)) == [4]


def test_next_year_names_the_pictures_that_stay_as_they_were_and_the_missing_abc(tmp_path):
    source = tmp_path / "last.docx"
    official.WRITERS["docx"](source, official.tables())
    folder = reportgen.new(tmp_path / "stock", source=source)
    review = "\n".join(reportgen.next_year(folder, tmp_path / "next").review)
    assert "figure2-1.png" in review and "add [projection]" in review
