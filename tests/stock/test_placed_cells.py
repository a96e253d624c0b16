"""Each cell of a PDF, or of any positioned text, comes under the heading that it stands under."""

import pytest

from reportgen.stock.printed.ledger import Ledger
from reportgen.stock.reading.finding import find_tables
from reportgen.stock.reading.pdf import _without_furniture
from reportgen.stock.reading.pdf_words import SeenLine, SeenWord
from reportgen.stock.reading.placed import Drawing, PlacedText, Rule, placed_page

SIZE, LEADING, PITCH = 10, 16, 70


def at(column, line, text):
    """A text that is centred on a column and stands on a line. Either may be a fraction."""
    half_width = sum(SIZE / 2 if character.isascii() else SIZE for character in text) / 2
    centre = 50 + PITCH * column
    return PlacedText(text, centre - half_width, centre + half_width, LEADING * line, SIZE)


def rows(first_line, *texts):
    """Rows whose cells are parted by bars."""
    return [
        at(column, line, text)
        for line, row in enumerate(texts, first_line)
        for column, text in enumerate(row.split("|"))
        if text
    ]


def page_of(*pages, rules=()):
    return placed_page([Drawing("picture", texts, rules) for texts in pages])


def table_of(*pages, rules=()):
    (table,) = find_tables(page_of(*pages, rules=rules))
    return table


def cells(table):
    return {year: [cell.text for cell in row] for year, row in zip(table.keys, table.cells, strict=True)}


def listed(*pages):
    page = page_of(*pages)
    return Ledger([page], find_tables(page)).printed_tables


def test_a_heading_spans_the_columns_that_it_is_centred_on():
    upper = [at(3, 1, "漁獲量"), at(6.5, 1, "努力量")]
    table = table_of(upper + rows(2, "年|甲|乙|丙|丁|計|甲|乙", "2020|9|7|5|3|24|8|6", "2021|9|7|5|4|25|8|6"))
    assert [heading[0] for heading in table.headings] == 5 * ["漁獲量"] + 2 * ["努力量"]


def test_a_wrapped_heading_is_joined_and_spans_nothing():
    headings = [at(0, 2, "年"), at(1, 2, "親魚量"), at(2, 1, "再生産"), at(2, 2, "成功率"), at(3, 2, "資源量")]
    table = table_of(headings + rows(3, "2020|10|1.5|30", "2021|11|1.6|31"))
    assert table.headings == [("親魚量",), ("再生産成功率",), ("資源量",)]


def test_a_rule_under_a_heading_shows_what_it_spans():
    texts = [at(2, 1, "漁獲量"), *rows(2, "年|努力量|南区|隻数", "2020|10|15|30", "2021|11|16|31")]
    rule = Rule(50 + 1.5 * PITCH, LEADING + 3, 50 + 2.5 * PITCH, LEADING + 3)
    assert table_of(texts, rules=[rule]).headings == [("努力量",), ("漁獲量", "南区"), ("隻数",)]


def test_a_column_that_is_empty_on_one_page_keeps_its_place():
    first = [at(1, 0, "表1. 指数"), *rows(1, "年|甲県|乙県|丙県", "2018|1.1||3.1", "2019|1.2||3.2")]
    second = [at(1, 0, "表1. （続き）"), *rows(1, "年|甲県|乙県|丙県", "2020||2.3|3.3", "2021||2.4|3.4")]
    table = table_of(first, second)
    assert table.headings == [("甲県",), ("乙県",), ("丙県",)]
    assert (cells(table)[2019], cells(table)[2020]) == (["1.2", "", "3.2"], ["", "2.3", "3.3"])


def test_series_that_all_start_late_stay_in_their_columns():
    table = table_of(rows(1, "年|甲|乙|丙|丁", "2018", "2019||||4.1", "2020|1.2|2.2|3.2|4.2"))
    assert cells(table) == {2018: [""] * 4, 2019: ["", "", "", "4.1"], 2020: ["1.2", "2.2", "3.2", "4.2"]}


def test_a_table_goes_on_under_the_same_headings_on_a_page_with_another_margin():
    moved = [at(0.6, 1, "2020"), at(2.6, 1, "2.3")]
    assert cells(table_of(rows(1, "年|甲|乙", "2018|1.1|2.1", "2019|1.2|2.2"), moved))[2020] == ["", "2.3"]


def test_a_heading_need_not_overlap_its_numbers():
    table = table_of([at(0, 1, "年"), at(0.6, 1, "漁獲量"), *rows(2, "2020|17", "2021|19")])
    assert table.headings == [("漁獲量",)]


@pytest.mark.parametrize(
    ("upper", "lower", "expected"), [("1,04", "2", "1,042"), ("12.", "5", "12.5"), ("104", "2", "104\n2")]
)
def test_a_wrapped_number_is_joined_or_is_a_gap_and_shifts_nothing(upper, lower, expected):
    wrapped = [at(0, 4.5, "2022"), at(1, 4, upper), at(1, 5, lower), at(2, 4.5, "390")]
    table = table_of(rows(1, "年|漁獲量|資源量", "2020|600|300", "2021|620|305") + wrapped)
    assert cells(table)[2022] == [expected, "390"]
    assert table.cells[-1][0].is_number == ("\n" not in expected)


def test_a_wrapped_year_is_joined():
    table = table_of(rows(1, "年|漁獲量|資源量", "2020|600|300", "202|620|305", "1", "2022|640|310"))
    assert cells(table)[2021] == ["620", "305"]


def test_a_number_that_stands_in_two_columns_is_read_in_neither():
    texts = [*rows(1, "年|甲|乙", "2020|100,000.5|200,000.5", "2021"), at(1.5, 3, "150,000.5")]
    assert [cell.is_number for cell in table_of(texts).cells[1]] == [False, False]


def test_an_age_without_values_heads_no_other_row():
    table = table_of(rows(1, "年|2019|2020|2021", "0歳|15|25|35", "1歳|14|24|34", "2歳以上", "計|29|49|69"))
    assert table.headings == [("0歳",), ("1歳",), ("計",)]


def test_the_ticks_of_a_figure_are_no_table_but_the_table_above_it_is():
    table = rows(1, "β|甲|乙", "1.0|100|90", "0.9|100|80", "0.8|100|70")
    ticks = [at(0, 8 + 2 * step, str(40 - 20 * step)) for step in range(3)]
    years = rows(13, "|2019|2020|2021")
    caption = [at(1, 15, "図1. 漁獲量の推移")]
    for figure in (ticks + years, []):
        (only,) = listed(table + figure + caption)
        assert len(only.rows) == 3


def test_an_equation_is_no_table():
    assert not listed([at(1, 1, "1"), at(2, 1, "2"), at(0, 1.5, "F ="), at(5, 1.5, "(3)"), at(1, 2, "N")])


def test_running_heads_go_and_repeated_headings_stay():
    def line(page, depth, *texts):
        words = [SeenWord(text, "", 100 * n, 100 * n + 40, SIZE) for n, text in enumerate(texts)]
        return SeenLine(words, page, depth, 0.012)

    heads = [line(1, 0.05, "ミホンウオ太平洋系群", "-", "1", "-"), line(1, 0.07, "FRA-SA2025-AC99")]
    headings = [line(page, 0.08, "漁期", "漁獲量", "資源量") for page in (1, 2)]
    assert _without_furniture(heads + headings) == headings


def test_numbers_that_are_flush_right_belong_to_the_heading_on_their_left():
    numbers = [at(column + 0.4, line, text) for line in (2, 3) for column, text in ((1, "5"), (3, "7"))]
    table = table_of(rows(1, "年|甲|乙|丙", "2020", "2021") + numbers)
    assert cells(table)[2020] == ["5", "", "7"]


def test_a_table_goes_on_in_narrower_columns_on_its_next_page():
    first = rows(1, "年||甲|乙", "2018||1.1|2.1", "2019||1.2|2.2")
    assert cells(table_of(first, rows(1, "2020|1.3|2.3", "2021|1.4|2.4")))[2020] == ["1.3", "2.3"]


@pytest.mark.parametrize(("gap", "tables"), [(5, 0), (10, 1)])
def test_a_number_in_a_sentence_is_no_table_but_one_in_its_own_cell_is(gap, tables):
    texts = [
        PlacedText("限界管理基準値", 0, 70, 0, SIZE),
        PlacedText("560", 70 + gap, 85 + gap, 0, SIZE),
        PlacedText("これを下回ると漁獲圧を下げる。", 85 + 2 * gap, 235 + 2 * gap, 0, SIZE),
    ]
    assert len(listed(texts)) == tables
