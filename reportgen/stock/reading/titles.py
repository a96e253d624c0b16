"""The lines around a table that say what it holds: its caption, its titles and a note of its unit."""

import re
from bisect import bisect_left, bisect_right

from reportgen.stock.cells import Cell, normalise
from reportgen.stock.reading.pages import Page
from reportgen.stock.unit_mentions import announces_unit

TITLE_LINES = 2  # above a table
NOTE_LINES = 3  # below a table
MOST_CELLS_IN_A_TITLE = 3

# These patterns are matched against normalised text, which is in lower case and has no spaces.
# The start of a caption, such as 補足表2, 資料3 or "Table S1".
_CAPTION = re.compile(r"(?:補足|付)?(?:表|資料)\d|(?:appendix|supplementary)?table[a-z]?\d")
# The whole number of a table, such as 補足表2-1.
_CAPTION_NUMBER = re.compile(r"(?:(?:補足|付)?表|(?:appendix|supplementary)?table[a-z]?)\d+(?:[-‐−]\d+)*")
# What follows the number when a sentence goes on, as in 表1に示す.
_PARTICLE = re.compile("[にはのをで、]")
# A sentence that only starts with such a number, as a wrapped line of prose may: 補足資料4に示した。
_MENTION = re.compile(r"(?:補足|付)?(?:表|資料)[\d-]+[にはのをで、)].*[、。]")
# The start of a note on units, such as (単位：トン) or "*1 Unit: t".
_UNIT_LINE = re.compile(r"[(\[*※注\d):.]*(?:単位|unit)")
# The mark of a continued table, such as (続き), 前頁からの続き or "cont'd".
_CONTINUED = re.compile(r"\(?(?:(?:前頁|前ページ)(?:から|より)?)?の?(?:続き|つづき|continued|cont\.|cont'd)\d?\)?")
# A span of years, such as (1990~2005年) or 2006-.
_YEARS = re.compile(r"\(?(?:19|20)\d\d(?:年度?|年?漁期)?[~〜\-–](?:(?:19|20)\d\d(?:年度?|年?漁期)?)?\)?")


def is_caption(text: str) -> bool:
    """Say whether a text starts with the number of a table or an appendix."""
    return bool(_CAPTION.match(normalise(text)))


def is_table_caption(text: str) -> bool:
    """Say whether a text is the caption of a table, and not a sentence that starts with a table's number."""
    number = caption_number(text)
    after_number = normalise(text).removeprefix(number)
    return bool(number) and not _PARTICLE.match(after_number)


def caption_number(text: str) -> str:
    """Return the number that a caption starts with, such as 表3-1, or "" if it has none."""
    match = _CAPTION_NUMBER.match(normalise(text))
    return match[0] if match else ""


def is_unit_line(text: str) -> bool:
    """Say whether a text starts as a note on units does."""
    return bool(_UNIT_LINE.match(normalise(text)))


def _tells_unit(text: str) -> bool:
    """Say whether a line starts as a note on units does, or gives the unit later in a sentence."""
    return is_unit_line(text) or announces_unit(text)


def says_continued(text: str) -> bool:
    """Say whether a text marks a table as continued."""
    return bool(_CONTINUED.search(normalise(text)))


def wording(texts: tuple[str, ...]) -> list[str]:
    """Return the texts without "continued" and spans of years, so that the parts of one table compare as equal."""
    kept = []
    for text in texts:
        words = _CONTINUED.sub("", normalise(text))
        words = _YEARS.sub("", words).strip(".")
        if words:
            kept.append(words)
    return kept


def titles_above(page: Page, top: int, left: int, right: int) -> tuple[tuple[str, ...], str]:
    """Return the lines just above a table, the nearest first, and the last caption before it.

    The table starts in row `top`, and reaches from column `left` to column `right`.
    """
    titles: list[str] = []
    has_met_a_table = False
    rows_above = bisect_left(page.row_numbers, top)
    for position in reversed(range(rows_above)):
        texts = _texts_over(page.rows[page.row_numbers[position]], left, right)
        if not texts:
            continue
        if is_caption(texts[0]) and not _MENTION.match(normalise(texts[0])):
            return tuple(titles), " ".join(texts)
        has_met_a_table = has_met_a_table or _is_row_of_a_table(texts)
        if has_met_a_table or len(titles) == TITLE_LINES:
            continue  # only the caption is still looked for
        is_sentence = texts[-1].endswith("。")
        if not is_sentence or _tells_unit(texts[-1]):
            titles.append(" | ".join(texts))
    return tuple(titles), ""


def _texts_over(row: dict[int, str], left: int, right: int) -> list[str]:
    """Return the texts of a row between two columns, or else its first text if that is further left."""
    within = [text for column, text in row.items() if left <= column <= right]
    if within:
        return within
    further_left = [text for column, text in row.items() if column <= right]
    return further_left[:1]


def _is_row_of_a_table(texts: list[str]) -> bool:
    return len(texts) > MOST_CELLS_IN_A_TITLE or any(Cell(text, 0, 0).is_number for text in texts)


def unit_below(page: Page, bottom: int) -> str:
    """Return a note under the row `bottom` that states the table's unit and does not head the next table, or ""."""
    start = bisect_right(page.row_numbers, bottom)
    for row in page.row_numbers[start : start + NOTE_LINES]:
        texts = list(page.rows[row].values())
        is_far = row > bottom + NOTE_LINES + 1
        is_of_another_table = len(texts) > 1 and not Cell(texts[0], 0, 0).is_total
        if is_far or is_of_another_table or is_caption(texts[0]):
            break
        heads_next_table = len(page.row(row + 1)) > 1
        if _tells_unit(texts[0]) and not heads_next_table:
            return texts[0]
    return ""
