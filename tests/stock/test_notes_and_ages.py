"""A note that is not known to be harmless is shown, and no column of numbers is dropped in silence."""

import openpyxl
import pytest
from openpyxl.comments import Comment

import reportgen
from reportgen import UserError
from reportgen.stock.cells import Cell
from reportgen.stock.files import DataFolder
from reportgen.stock.schema.ages import CountAtAge
from reportgen.stock.schema.base import MassSeries
from reportgen.stock.tables import read_input
from tests.stock.test_units import read
from tests.support import append

FIRST = "年,漁獲量\n2022,1610\n2023,1570\n"
BY_AGE = "year,1,2,{}\n2022,30,20,{}\n2023,35,25,{}\n"


@pytest.mark.parametrize(
    ("text", "quoted"),
    [
        (FIRST + "2024（1～6月）,820\n", "2024（1～6月）"),
        (FIRST + "2024（TAC）,820\n", "2024（TAC）"),
        (FIRST + "2024予測,820\n", "2024予測"),
        (FIRST + "2024[Jan-Jun],820\n", "Jan-Jun"),
        (FIRST + "2024,820（上半期）\n", "820（上半期）"),
        (FIRST + "2024,820,6月まで\n", "2024: 6月まで"),
        (FIRST.replace("量", "量,備考") + "2024,820,韓国を除く\n", "2024: 韓国を除く"),
        (FIRST + "2024*,820\n*1～6月の値\n", "1～6月の値"),
        (FIRST + "2024,820²\n1) 県の統計\n2) 上半期のみ\n", "上半期のみ"),
        (FIRST + "2024,820\n注：2024年は6月までの値\n", "6月まで"),
        ("漁獲量（2024年は6月まで）\n" + FIRST + "2024,820\n", "6月まで"),
        (FIRST + "2024,820（2023年の値）\n", "2023年の値"),
        (FIRST + "2024,820\n※最終年はTAC\n", "最終年"),
        (FIRST + "2024,820\nLast year is January-June only.\n", "January-June"),
        (FIRST + "2024,820\n出典：県統計（2024年は6月まで）\n", "6月まで"),
        (FIRST.replace("量", "量（1～6月）") + "2024,820\n", "1～6月"),
        ("年,2022,2023,2024\n漁獲量,1610,1570,820\n,,,上半期\n", "上半期"),
    ],
)
def test_a_note_that_may_change_the_value_is_quoted(tmp_path, text, quoted):
    table = read(tmp_path, text)
    assert table.series[2024] == 820
    assert len(table.warnings) == 1 and quoted in table.warnings[0].message and table.warnings[0].place


@pytest.mark.parametrize(
    "last",
    [
        "2024（暫定）,820\n",
        "2024（1～12月）,820\n",
        "2024（4月～翌3月）,820\n",
        "令和6（2024）年度,820（速報値）\n",
        "2024,820,概数\n",
        "2024*,820\n*2024年の値は暫定値である。\n",
        "2024,820\n2024年の値は暫定値であり、今後更新される。\n",
        "2024,820\n注：2024年は概数値（農林水産統計）\n",
        "2024,820\n漁業・養殖業生産統計年報（2024年）による\n",
        "2024,820*\n* Provisional data.\n",
        "2024,820\n出典：漁業・養殖業生産統計（2024年）\n",
    ],
)
def test_a_harmless_note_is_not(tmp_path, last):
    table = read(tmp_path, FIRST + last)
    assert (table.series[2024], table.warnings) == (820, ())


@pytest.mark.parametrize(
    ("text", "year"),
    [
        ("H.23", 2011), ("Ｓ．57年", 1982), ("R.元", 2019), ("H31/R1", 2019), ("平成31・令和元年度", 2019),
        ("2019(H31/R1)", 2019), ("H30/R1", 2018), ("H29/R1", None), ("2020(R1)", None), ("2020/2022", None),
    ],
)  # fmt: skip
def test_a_year_may_have_a_point_or_two_names_that_agree(text, year):
    assert Cell(text, 0, 0).year == year


@pytest.mark.parametrize("heading", ["≧3", ">=3", "3≦", "3歳～", "3 and older", "3plus", "+gp", "plus group", "3+gp"])
def test_a_plus_group_is_read_however_it_is_headed(tmp_path, heading):
    table = read(tmp_path, BY_AGE.format(heading, 5, 6), CountAtAge)
    assert (table.frame[3].tolist(), table.warnings) == ([5, 6], ())


@pytest.mark.parametrize("heading", [">2", "older", "高齢魚", "3-5", "不明", "III", "合計（3歳以上）"])
def test_a_heading_that_could_be_an_age_is_refused(tmp_path, heading):
    with pytest.raises(UserError, match=f'cell D1: "{heading}" is not an age'):
        read(tmp_path, BY_AGE.format(heading, 5, 6), CountAtAge)


def test_only_a_total_is_left_out_unremarked(tmp_path):
    for heading in ("合計", "資源尾数", "all ages"):
        assert read(tmp_path, BY_AGE.format(heading, 50, 60), CountAtAge).warnings == ()
    for heading in ("%SPR", "平均", "資源尾数"):
        table = read(tmp_path, BY_AGE.format(heading, 5, 6), CountAtAge)
        assert table.frame.columns.tolist() == [1, 2] and f'"{heading}" line up' in table.warnings[0].message


def test_a_note_in_typed_history_is_shown_too(small):
    append(small / "history/assessments.csv", "評価年度,年,漁獲量\n2024,2022,1610\n2024,2023（1～6月）,820\n")
    assert any("2023（1～6月）" in warning.message for warning in reportgen.check(small).warnings)


def test_in_any_column_of_words_the_odd_one_is_a_remark(tmp_path):
    text = "年,魚種,漁獲量,区分\n2022,マダイ,1610,水揚\n2023,マダイ,1570,水揚\n2024,マダイ,820,TAC\n"
    warnings = read(tmp_path, text, column="漁獲量").warnings
    assert [warning.place for warning in warnings] == ["cell D4"]


def test_a_comment_in_excel_is_a_note(tmp_path):
    book = openpyxl.Workbook()
    for row in (["年", "漁獲量"], [2023, 1570], [2024, 820]):
        book.active.append(row)
    book.active["B2"].comment = Comment("担当:\n確定値", "担当")
    book.active["B3"].comment = Comment("担当:\n6月まで", "担当")
    book.save(tmp_path / "t.xlsx")
    warnings = read_input(DataFolder(tmp_path), MassSeries(file="t.xlsx")).warnings
    assert [warning.place for warning in warnings] == ["cell B3"] and "820: 6月まで" in warnings[0].message


def test_a_record_without_its_age_is_refused(tmp_path):
    with pytest.raises(UserError, match='cell B4: "" is not an age'):
        read(tmp_path, "year,age,value\n2022,1,30\n2022,2,20\n2022,,5\n2023,1,35\n2023,2,25\n", CountAtAge)


def test_a_table_above_a_list_of_records_is_refused_without_a_traceback(tmp_path):
    text = ",2020,2021,2022\n1,5,6,7\nyear,age,value\n2022,1,30\n2022,2,20\n"
    with pytest.raises(UserError):
        read(tmp_path, text, CountAtAge)
