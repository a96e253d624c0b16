"""An import reads a value with words beside it and says so, or names it as unread. It never drops one in silence."""

import pytest

from tests import official
from tests.tasks.test_importing import imported, write

TITLE = "表 1. 漁獲量"


def catches():
    return [["年", "漁獲量（トン）"], *([str(year), str(700 + n * n)] for n, year in enumerate(official.YEARS))]


def account(tmp_path, kind, rows, across=False):
    rows = [list(column) for column in zip(*rows, strict=True)] if across else rows
    folder, notes = imported(write(tmp_path, kind, {TITLE: rows}))
    return (folder / "data/catch.csv").read_text(encoding="utf-8"), notes


@pytest.mark.parametrize("text", ["820（速報）", "820 見込み", "約820", "820（1～6月）", "集計中"])
@pytest.mark.parametrize(("row", "across"), [(1, False), (6, True), (-1, False), (-1, True)])
def test_a_value_with_a_word_is_named(tmp_path, text, row, across):
    rows = catches()
    rows[row][1] = text
    catch, notes = account(tmp_path, "xlsx", rows, across)
    assert f'"{text}"' in notes
    assert f"{rows[row][0]},820" in catch or "0 were read" in notes


@pytest.mark.parametrize("kind", ["docx", "pdf"])
def test_a_last_value_with_a_word_is_no_projection(tmp_path, kind):
    rows = catches()
    rows[-1][1] = "約820"
    assert '"約820"' in account(tmp_path, kind, rows)[1]


@pytest.mark.parametrize("across", [False, True])
def test_a_word_in_the_next_cell_is_named(tmp_path, across):
    rows = [[*row, ""] for row in catches()]
    rows[-1][1:] = ["820", "上半期"]
    catch, notes = account(tmp_path, "xlsx", rows, across)
    assert "2024,820" in catch and 'of 2024 are read as they stand, but have a note: "上半期"' in notes


def test_a_note_on_a_year_is_named_and_a_plain_table_has_none(tmp_path):
    rows = catches()
    rows[-2][0], rows[-1][0] = "令和5年度", "2024（1～6月）"
    notes = account(tmp_path, "xlsx", rows)[1]
    assert notes.count("have a note") == 1 and '"2024（1～6月）"' in notes


def test_a_last_year_after_the_continuation_of_a_table_is_named(tmp_path):
    rows = catches()
    parts = {TITLE: rows[:-1], "表 1.（続き）": [rows[0], ["2024年", "速報 820"]]}
    assert '"速報 820"' in imported(write(tmp_path, "docx", parts))[1]


def test_what_goes_with_an_unread_catch_is_named(tmp_path):
    rows = [[*row, "資源量（トン）" if n == 0 else str(5000 + n)] for n, row in enumerate(catches())]
    rows[4][1] = rows[-1][1] = "不明"
    notes = account(tmp_path, "xlsx", rows)[1]
    assert "The values of 2024 are not read, since catch ends in 2023" in notes
    assert "The catch before 2017 is left out" in notes


def test_a_pasted_run_is_named(tmp_path):
    rows = catches()
    for year, value in enumerate(["1,736", "1,227", "1,506"] * 2):
        rows[1 + year + 6 * (year > 2)][1] = value
    assert '2022-2024 repeat those at "漁獲量（トン）" 2013-2015' in account(tmp_path, "docx", rows)[1]
