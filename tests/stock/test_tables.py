import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from reportgen import UserError
from reportgen.stock.files import DataFolder
from reportgen.stock.records import read_records
from reportgen.stock.schema.ages import CountAtAge, MaturityAtAge
from reportgen.stock.schema.base import MassSeries
from reportgen.stock.tables import read_input

CLEAN = "year,1,2,3+\n2018,4818,20.5,3\n2019,40,50,0\n"
VALUES = [[4818, 20.5, 3], [40, 50, 0]]


def read(folder, content, kind=CountAtAge, **source):
    (folder / "t.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_input(DataFolder(folder), kind(file="t.csv", **source))


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace(",", ";").replace(".", ","),
        '年齢別漁獲尾数,,,単位：千尾\n\n年,1歳,2歳,3歳以上,合計,,\n平成30,"4,818",20.5,3,1,,\n'
        "令和元年,４０, 50 ,0,90,,\n"
        "合計,1,2,3,4\n\n注：暫定値を含む\n".encode("cp932"),
        '"","X2019","X2018"\n"3+",0,3\n"1",40,4818\n"2",50,20.5\n',
        "Year,2018年漁期,2019年漁期\n1,4818,40\n2,20.5,50\n3+歳,3,0\n合計,9,9\n出典：県\n",
        '"","year","1","2","3"\n"1",2018,4818,20.5,3\n"2",2019,40,50,0\n',
        "年,1歳,2歳,3+歳\n,（千尾）,（千尾）,（千尾）\n2018,4818,20.5,3\n2019,40,50,0\n",
        "1,2,3+,year\n4818,20.5,3,2018\n40,50,0,2019\n",
        "表 1,漁獲尾数\n,1,2,3\n2018,4818,20.5,3\n2019,40,50,0\n",
        "YEAR,age1,age2,age3\nH30,4818*,20.5,3\nR1,40,50,0\n",
    ],
)
def test_each_saved_form_gives_the_same_table(tmp_path, content):
    frame = read(tmp_path, content).frame
    assert (frame.index.tolist(), frame.columns.tolist(), frame.to_numpy().tolist()) == (
        [2018, 2019],
        [1, 2, 3],
        VALUES,
    )


def test_a_named_sheet_of_a_workbook(tmp_path):
    book, saved = Workbook(), io.BytesIO()
    book.active.append(["notes"])
    sheet = book.create_sheet("漁獲")
    for row in (["年", 1, 2, "3+"], [2018, *VALUES[0]], [2019, *VALUES[1]]):
        sheet.append(row)
    book.save(saved)
    assert read(tmp_path, saved.getvalue(), sheet="漁獲").frame.to_numpy().tolist() == VALUES
    with pytest.raises(UserError, match="several sheets"):
        read(tmp_path, saved.getvalue())


def test_missing_and_provisional_values(tmp_path):
    table = read(tmp_path, 'year,t\n2000,1\n2001,-\n2002,－\n2003,NA\n2004,未集計\n2005,"4,818*"\n', MassSeries)
    assert (table.series.dropna().to_dict(), table.provisional) == ({2000: 1, 2005: 4818}, (2005,))


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("2019", "2018", "cell A3: 2018 is repeated"),
        ("2019", "2020", "cell A3: Year 2019 is missing"),
        ("2019", "2O19", 'cell A3: "2O19" is not a year'),
        (",50", ",-50", "cell C3: -50 is negative"),
        (",50", ",#DIV/0!", 'cell C3: "#DIV/0!" is not a number'),
        (",50", ",", "cell C3: A value is missing"),
        (",50", ',"5,0"', 'cell C3: "5,0" is not a number'),
        (",50", ",5 0", 'cell C3: "5 0" is not a number'),
        ("4818", "4,818", "cell E2: 3 has no heading"),
        ("3+", "4+", "cell D1: Age 3 is missing"),
        ("year,1,2,3+\n", "", "no header row"),
        (CLEAN, "", "No years or ages"),
        (CLEAN, "year;1\n2018;4,818\n", "could be for thousands or decimals"),
        (CLEAN, "year;1\n2018;4.818\n", "could be for thousands or decimals"),
        ("2018", "2O18", 'cell A2: "2O18" is not a year'),
        ("2018", "", 'cell A2: "" is not a year'),
    ],
)
def test_a_fault_is_never_guessed_at(tmp_path, old, new, expected):
    with pytest.raises(UserError) as raised:
        read(tmp_path, CLEAN.replace(old, new))
    assert "t.csv" in str(raised.value) and expected in str(raised.value)


def test_maturity_above_one(tmp_path):
    with pytest.raises(UserError, match="cell B3: 50 is above 1"):
        read(tmp_path, "age,maturity\n1,0\n2,50\n", MaturityAtAge)


@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@given(
    values=st.lists(st.lists(st.integers(0, 3000) | st.floats(0, 1e7), min_size=3, max_size=3), min_size=2, max_size=6),
    across=st.booleans(),
    backwards=st.booleans(),
    delimiter=st.sampled_from(",;\t"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "cp932", "utf-16"]),
)
def test_any_table_comes_back_however_it_is_saved(tmp_path_factory, values, across, backwards, delimiter, encoding):
    body = [[f"{2000 + year}年", *row] for year, row in enumerate(values)]
    rows, text = [["", "0歳", "1歳", "2+"], *(body[::-1] if backwards else body)], io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(zip(*rows, strict=True) if across else rows)
    assert read(tmp_path_factory.getbasetemp(), text.getvalue().encode(encoding)).frame.to_numpy().tolist() == values


def test_records_are_read_without_their_title_units_and_total(tmp_path):
    text = '操業記録\n年,海区,漁獲量\n-,,（kg）\n令和5,Ａ,"1,200"\n2024,a,0\n合計,,1200\n'
    (tmp_path / "t.csv").write_text(text, "cp932")
    rows = read_records(tmp_path / "t.csv", None, {"年": "year", "海区": "label", "漁獲量": "amount"})
    assert rows.to_numpy().tolist() == [[2023, "a", 1200], [2024, "a", 0]]
    (tmp_path / "t.csv").write_text(text.replace(",a,0", ",a,-1"), "cp932")
    with pytest.raises(UserError, match="cell C5"):
        read_records(tmp_path / "t.csv", None, {"年": "year", "漁獲量": "amount"})
