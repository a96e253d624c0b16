"""The author's own Excel tables keep their merged headings in every format."""

import io

import docx
import openpyxl
import pytest

from reportgen.document.composing.own_grids import own_grid
from reportgen.document.html.cells import heading_rows
from reportgen.document.model import Document, Exhibit
from reportgen.document.office.csv_file import to_csv
from reportgen.document.office.word import to_docx
from reportgen.document.office.workbook import to_xlsx
from reportgen.document.tables.layout import lay_out
from reportgen.stock.own_tables import read_own_table


def table_of(folder, rows, merges=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for merge in merges:
        book.active.merge_cells(merge)
    book.save(folder / "t.xlsx")
    return read_own_table(folder, "t.xlsx")


@pytest.fixture
def landings(tmp_path):
    rows = [
        ["県別漁獲量"],
        ["区分", None, "漁獲量", None, None, "隻数"],
        [None, None, "まき網", None, "定置網"],
        [None, None, "大型", "中型"],
        ["東シナ海", "長崎", 1.25, 2, 3, 4],
        [None, "佐賀", 5, 6, 7, 8],
        ["合計", None, 6.25, 8, 10, 12],
    ]
    return table_of(tmp_path, rows, ["A1:F1", "A2:B4", "C2:E2", "F2:F4", "C3:D3", "E3:E4", "A5:A6", "A7:B7"])


def test_each_column_and_row_is_known_by_all_its_names(landings):
    assert landings.title == "県別漁獲量"
    assert landings.headings[2:4] == [["漁獲量", "まき網", "大型"], ["漁獲量", "まき網", "中型"]]
    assert landings.row_labels == [["東シナ海", "長崎"], ["東シナ海", "佐賀"], ["合計"]]


def test_three_rows_of_headings_reach_every_format(landings):
    grid = own_grid(landings)
    printed = [[(cell.text, cell.columns, cell.rows) for cell in row] for row in heading_rows(lay_out(grid)[0])]
    assert printed == [
        [("区分", 2, 3), ("漁獲量", 3, 1), ("隻数", 1, 3)],
        [("まき網", 2, 1), ("定置網", 1, 2)],
        [("大型", 1, 1), ("中型", 1, 1)],
    ]
    lines = to_csv(grid).decode("utf-8-sig").splitlines()
    assert lines[0] == "区分,区分,漁獲量 まき網 大型,漁獲量 まき網 中型,漁獲量 定置網,隻数"
    assert lines[2].startswith("東シナ海,佐賀,5")

    exhibit = Exhibit("table", "t", "漁獲量", parts={"t": (landings.title, grid)}, own=True, number="表 1", anchor="t")
    document = Document("ja", "題", "", [], [], [], "", [exhibit])
    sheet = openpyxl.load_workbook(io.BytesIO(to_xlsx(document))).worksheets[1]
    assert {str(merge) for merge in sheet.merged_cells.ranges} == {"A3:B5", "C3:E3", "F3:F5", "C4:D4", "E4:E5"}
    assert sheet["C6"].value == 1.25
    word = docx.Document(io.BytesIO(to_docx(document, {})))
    assert [cell.text for cell in word.tables[-1].rows[2].cells] == ["区分", "区分", "大型", "中型", "定置網", "隻数"]
    assert any("県別漁獲量" in paragraph.text for paragraph in word.paragraphs)


@pytest.mark.parametrize(
    ("rows", "merges", "title", "last_column"),
    [
        ([["年", "量"], [2023, 1], [2024, 2]], [], "", ["量"]),
        ([["年", "(トン)"], [2023, 1], [2024, 2]], [], "", ["(トン)"]),
        ([["年"], [2023, 1], [2024, 2]], [], "", []),
        ([["題"], [None, None, "単位：トン"], ["県", 2023, 2024], ["長崎", 1, 2]], [], "題 単位：トン", [2024]),
        ([[None, "年齢"], ["年", 0, 1], [2024, 1, 2]], ["B1:C1"], "", ["年齢", 1]),
        ([["年", "量"], [None, "北", "南"], [2024, 1, 2]], ["B1:C1"], "", ["量", "南"]),
        ([["年", "範囲"], [2023, 1, 2], [2024, 1, 2]], ["B1:C1"], "", ["範囲"]),
    ],
)
def test_titles_headings_and_values_are_told_apart(tmp_path, rows, merges, title, last_column):
    table = table_of(tmp_path, rows, merges)
    assert (table.title, table.headings[-1]) == (title, [str(text) for text in last_column])
    assert table.rows[-1][-1].text == "2"
