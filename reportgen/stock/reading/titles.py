"""The lines around a table that say what it holds."""

import re
from bisect import bisect_left, bisect_right

from reportgen.stock.cells import Cell, normalise
from reportgen.stock.reading.pages import Page
from reportgen.stock.unit_mentions import announces_unit

TITLE_LINES, NOTE_LINES = 2, 3
_CAPTION = re.compile(r"(?:補足|付)?(?:表|資料)\d|(?:appendix|supplementary)?table[a-z]?\d")
_CAPTION_NUMBER = re.compile(r"(?:(?:補足|付)?表|(?:appendix|supplementary)?table[a-z]?)\d+(?:[-‐−]\d+)*")
_CONTINUED = re.compile(r"\(?(?:(?:前頁|前ページ)(?:から|より)?)?の?(?:続き|つづき|continued|cont\.|cont'd)\d?\)?")
_YEARS = re.compile(r"\(?(?:19|20)\d\d(?:年度?|年?漁期)?[~〜\-–](?:(?:19|20)\d\d(?:年度?|年?漁期)?)?\)?")


def is_caption(text: str) -> bool:
    return bool(_CAPTION.match(normalise(text)))


def is_table_caption(text: str) -> bool:
    """Not a sentence that starts with a table's number."""
    match = _CAPTION_NUMBER.match(normalise(text))
    return bool(match) and not re.match("[にはのをで、]", normalise(text)[match.end() if match else 0 :])


def caption_number(text: str) -> str:
    return match[0] if (match := _CAPTION_NUMBER.match(normalise(text))) else ""


def is_unit_line(text: str) -> bool:
    return bool(re.match(r"[(\[*※注\d):.]*(?:単位|unit)", normalise(text)))


def _tells_unit(text: str) -> bool:
    """Say whether a line starts as a note on units does, or gives the unit later in a sentence."""
    return is_unit_line(text) or announces_unit(text)


def says_continued(text: str) -> bool:
    return bool(_CONTINUED.search(normalise(text)))


def wording(texts: tuple[str, ...]) -> list[str]:
    """What the parts of a continued table have in common."""
    return [*filter(None, (_YEARS.sub("", _CONTINUED.sub("", normalise(text))).strip(".") for text in texts))]


def titles_above(page: Page, top: int, left: int, right: int) -> tuple[tuple[str, ...], str]:
    """The lines just above a table, the nearest first, and the last caption before it."""
    titles, near = list[str](), True
    for position in reversed(range(bisect_left(page.row_numbers, top))):
        texts = {column: text for column, text in page.rows[page.row_numbers[position]].items() if column <= right}
        own = [text for column, text in texts.items() if column >= left] or [*texts.values()][:1]
        if own and is_caption(own[0]):
            return tuple(titles), " ".join(own)
        near = near and len(own) <= 3 and not any(Cell(text, 0, 0).is_number for text in own)
        if near and own and len(titles) < TITLE_LINES and (not own[-1].endswith("。") or _tells_unit(own[-1])):
            titles.append(" | ".join(own))
    return tuple(titles), ""


def unit_below(page: Page, bottom: int) -> str:
    """A note under a table that states its unit, and is not the head of the next one."""
    start = bisect_right(page.row_numbers, bottom)
    rows = [(row, [*page.rows[row].values()]) for row in page.row_numbers[start : start + NOTE_LINES + 1]]
    for position, (row, texts) in enumerate(rows[:NOTE_LINES]):
        if (
            row > bottom + NOTE_LINES + 1
            or is_caption(texts[0])
            or (len(texts) > 1 and not Cell(texts[0], 0, 0).is_total)
        ):
            break
        heads_next = any(after == row + 1 and len(own) > 1 for after, own in rows[position + 1 :])
        if _tells_unit(texts[0]) and not heads_next:
            return texts[0]
    return ""
