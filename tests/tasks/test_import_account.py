"""The account of an import names every table, and says of each whether it matters."""

import pytest

from reportgen.stock.printed.ledger import Ledger
from reportgen.stock.reading.finding import find_all_tables
from reportgen.stock.reading.pages import Page
from reportgen.tasks.importing.account.bearings import judged_tables
from reportgen.tasks.importing.account.lines import UNREAD, sections
from reportgen.tasks.importing.account.page import page
from reportgen.tasks.importing.account.subjects import Weight
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.text.entries import Kind, TextEntry, TextFate

NUMBERS = [["あ", "1.5", "2"], ["い", "2.5", "3"]]
WORDS = [["海域", "禁漁期"], ["北部", "夏"]]


def judged(draft, *parts, pictures=()):
    """Judge a Word report whose parts are paragraphs and tables."""
    word = Page("", pictures=[(caption, "") for caption in pictures])
    for number, part in enumerate(parts):
        for texts in [[part]] if isinstance(part, str) else part:
            row = len(word.rows) + 5 * number
            word.rows[row] = dict(enumerate(texts))
            word.places[row] = f"part {number}"
            if not isinstance(part, str):
                word.table_rows[row] = (number, row)
    return judged_tables(Ledger([word], find_all_tables([word])), draft)


@pytest.fixture
def draft():
    return Draft.of("last.docx", "stock", 2025)


@pytest.mark.parametrize(
    ("caption", "weight", "words"),
    [
        ("表 1. 年齢別成熟割合", Weight.MATTERS, "data.maturity_at_age"),
        ("表 1. コホート解析結果の詳細", Weight.MATTERS, "data/catch_at_age.csv"),
        ("表 1. 管理基準値", Weight.MATTERS, "[reference_points.adopted]"),
        ("表 1. 将来予測のパラメータ", Weight.MATTERS, "[projection]"),
        ("表 1. 将来の漁獲量", Weight.DOES_NOT_MATTER, "forecast"),
        ("表 1. 親魚量の推移", Weight.DOES_NOT_MATTER, '"estimates"'),
        ("表 1. 漁期の規制", Weight.AUTHORS_OWN, "add_table"),
        ("表 1. 水温", Weight.CANNOT_TELL, "[data]"),
    ],
)
def test_an_unread_table_is_judged_by_its_subject(draft, caption, weight, words):
    (table,) = judged(draft, caption, NUMBERS)
    assert table.weight == weight and words in table.bearings[0].advice


def test_no_table_is_left_out_and_those_that_matter_come_first(draft):
    parts = [WORDS, "表 1. 水温", NUMBERS, "表 1.（続き）", NUMBERS, "表 2 に示す。", "表 2. 塩分", "表 3. 漁獲尾数"]
    tables = judged(draft, *parts, pictures=["表 3. 漁獲尾数"])
    forms = [(each.table.title, len(each.table.rows), each.table.pictures) for each in tables]
    assert forms == [("表 3. 漁獲尾数", 0, 1), ("表 1. 水温", 4, 0), ("表 2. 塩分", 0, 0), ("", 2, 0)]
    (line,) = sections(draft, {"last.docx": tables})[UNREAD]
    assert line.startswith("表 3.") and "data/catch_at_age.csv" in line


def test_a_copied_table_says_where_it_went(draft):
    draft.text_account.append(TextEntry(Kind.TABLE, "", "海域 | 禁漁期\n北部 | 夏", TextFate.COPIED, "tables/a.csv"))
    assert judged(draft, WORDS)[0].bearings[0].advice == "It is copied to tables/a.csv."


def test_the_page_has_the_whole_words_of_what_was_not_taken(draft):
    draft.text_account += [
        TextEntry(Kind.PARAGRAPH, "生態", "あ" * 300, TextFate.COPIED, "text/ja/ecology.md"),
        TextEntry(Kind.FIGURE, "漁業", "図 1", TextFate.REPLACED, 'figure("catch")'),
        TextEntry(Kind.PARAGRAPH, "その他", "<b>" + "い" * 300, TextFate.LISTED, why="It has no place."),
    ]
    html = page({}, draft, {}, {}).decode()
    places = [html.index(words) for words in ("It has no place.", "&lt;b&gt;" + "い" * 300, "catch", "ecology.md")]
    assert places == sorted(places)
