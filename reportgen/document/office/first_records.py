"""Completing a record of version 1, so that it can be compared with a returned manuscript like any other.

Such a record has no page heads and no formatting, and of each formula only its letters and digits, sorted. What it
lacks is derived from how those manuscripts were written. What cannot be derived is taken to be unchanged.
"""

import re
import unicodedata
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from reportgen.document.office.items import Item
from reportgen.document.office.reading_formulas import on_one_line
from reportgen.document.office.reading_text import PAGE_NUMBER
from reportgen.document.office.record import Export, Record
from reportgen.document.office.word_math import to_omml
from reportgen.errors import UserError
from reportgen.stock.reading.word_formatting import Styles

_DRAFT_MARKS = {"ja": "草稿（試行回数を減らして計算）", "en": "DRAFT (reduced simulations)"}
_TEX = re.compile(r"\$\$(.+?)\$\$|\$(\S(?:[^$]*?\S)??)\$", re.S)
_NAME_OF_STRUCTURE = re.compile(r"(?:hat|tilde|underbar|bar|ddot|dot|vec|box)\{")
_OUR_EQUATIONS = Path(__file__).with_name("first_equations.txt")  # that the templates of that time displayed
_UNRECORDED_IN_CELLS = ("emphasis", "alignment", "formula")


def first_margins(export: Export, number: str, returned: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Return the head and the foot that those manuscripts had. `number` is the report's, if the stock gives one."""
    draft_mark = _DRAFT_MARKS.get(export.language, "") if export.quick else ""
    head = f"{draft_mark} {export.stock}-{export.year}".strip()
    is_from_before_the_number = ("header", head) in returned
    if number and not is_from_before_the_number:
        head = " ".join(f"{draft_mark} {number}".split())
    return [("header", head), ("footer", PAGE_NUMBER)]


def completed(record: Record, now: list[Item], styles: Styles) -> tuple[list[Item], list[Item]]:
    """Return the items as sent, completed, and as returned, without the formatting that the writer itself gave them."""
    now = _without_own_formatting(now)
    titles = {item.text for item in now if item.form == "title"}
    alts = {item.holds[0]: item.alt for item in now if item.kind == "picture"}
    formulas = _Formulas(record, now, styles)
    was = []
    for position, recorded in enumerate(record.items):
        item = replace(recorded)
        if item.kind == "picture":
            item.alt = alts.get(item.holds[0], "")
        elif item.kind in ("text", "equation"):
            item.holds = [_plain_signs(signs) for signs in item.holds]
            item.holds = formulas.of(item)
        if item.kind == "text" and not item.passage and (position == 0 or item.text in titles):
            item.form = "title"
        if item.form in ("caption", "number") and item.live and item.live[0][0] == 0 and not item.live[0][2]:
            item.label = item.live[0][1]
        was.append(item)
    return was, now


def _without_own_formatting(now: list[Item]) -> list[Item]:
    """The byline and the captions of figures were aligned by hand, and appendices were put on new pages likewise."""
    kept: list[Item] = []
    is_under_title = False
    for item in now:
        own = []
        if item.form == "title" or item.form.startswith("heading"):
            is_under_title = item.form == "title"
            own.append("page break")
            if kept and (kept[-1].kind, kept[-1].text) == ("object", "page break"):  # as LibreOffice saves it
                kept.pop()
        elif is_under_title or item.form == "caption":
            own.append("alignment")
        formatting = [(name, words) for name, words in item.formatting if name not in own]
        cell_marks = [mark for mark in item.cell_marks if not mark[2].startswith(_UNRECORDED_IN_CELLS)]
        kept.append(replace(item, formatting=formatting, cell_marks=cell_marks))
    return kept


class _Formulas:
    """Finds what each recorded formula was, from the TeX of the recorded passages and from the returned formulas."""

    def __init__(self, record: Record, now: list[Item], styles: Styles) -> None:
        self._written = {file: _lines_of_tex(passage.source, styles) for file, passage in record.passages.items()}
        self._written[_OUR_EQUATIONS.name] = _OUR_EQUATIONS.read_text(encoding="utf-8").splitlines()
        self._now = [item for item in now if item.kind in ("text", "equation") and item.holds]

    def of(self, item: Item) -> list[str]:
        """Return the item's formulas on one line each. Call it for the items in their order."""
        if not item.holds:
            return []
        same_text = [other for other in self._now if other.text == item.text]
        same_signs = [other for other in same_text if list(map(_signs, other.holds)) == item.holds]
        twin = next(iter(same_signs), None)
        if twin is not None:
            self._now = [other for other in self._now if other is not twin] + [twin]  # a second takes the next
        lines = []
        for position, signs in enumerate(item.holds):
            returned = [twin.holds[position]] if twin else self._returned_with(signs)
            lines.append(self._line(item, signs, returned))
        return lines

    def _returned_with(self, signs: str) -> list[str]:
        return [line for other in self._now for line in other.holds if _signs(line) == signs]

    def _line(self, item: Item, signs: str, returned: list[str]) -> str:
        # The record does not say which passage a displayed equation is of.
        files = list(self._written) if item.kind == "equation" else [item.passage]
        written = [line for file in files for line in self._written.get(file, []) if _signs(line) == signs]
        unchanged = [line for line in returned if line in written]
        return next(iter([*unchanged, *written, *returned]), signs)


def _lines_of_tex(source: str, styles: Styles) -> list[str]:
    lines = []
    for displayed, inline in _TEX.findall(source):
        tex = displayed or inline
        if r"\binom" in tex:  # which was then written as a fraction
            continue
        with suppress(UserError):  # dollar signs that held no formula, or one with a placeholder
            lines.append(on_one_line(to_omml(tex), styles))
    return lines


def _signs(line: str) -> str:
    """Return what version 1 recorded of a formula."""
    return _plain_signs("".join(re.findall(r"[^\W_]", _NAME_OF_STRUCTURE.sub("", line))))


def _plain_signs(signs: str) -> str:
    """A letter may be stored with a code of its own for its bold or italic form."""
    return "".join(sorted(unicodedata.normalize("NFKC", signs)))
