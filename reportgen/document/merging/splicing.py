"""Making a manuscript's edits in the text that it was printed from, and leaving the rest of that text as it is."""

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise

from reportgen.document.composing.markdown import MATH
from reportgen.document.merging.edits import PARAGRAPH, Edit, Hunk, Mark
from reportgen.document.merging.source import Piece, locate, pieces, typed, written
from reportgen.language.locale import Locale

LISTS = {"bullet": "- ", "number": "1. "}


class Unplaced(Exception):
    """The edited words are not in the file as such, as where a loop or a macro writes them."""


class Splicer:
    """`level` is what the headings of the file are lower by in the document."""

    def __init__(self, source: str, level: int | None = 0) -> None:
        self._pieces, self._level = [Piece(""), *pieces(source)], level
        self._depths = [*accumulate(map(_nesting, self._pieces))]  # after each piece

    def change(self, edit: Edit, form: str, skips: list[int]) -> None:
        at = self._locate(edit.old, skips)
        for hunk in edit.hunks:
            unknown = [n for n in range(hunk.start, hunk.end) if n not in at and edit.old[n].text.strip()]
            if not at or any(edit.old[n].source != "" and (form != "caption" or n < max(at)) for n in unknown):
                raise Unplaced
        self._restyle(edit, at)
        for hunk in edit.hunks:
            self._replace(hunk, edit.old, at, form)

    def add(self, new: list[Mark], beside: list[Mark], form: str, skip: int, before: bool) -> None:
        """Paragraphs, which start with their `PARAGRAPH` mark, beside one of the given form."""
        found = [n for own in self._locate(beside, [skip]).values() for n in own]
        if not found:
            raise Unplaced
        if before:
            start = max(n for n in range(min(found) + 1) if not n or self._pieces[n].raw == "\n")
            opening, *rest = self._typed(new, "body", [])
            gap = "\n" if form in LISTS and new[0].form == form else "\n\n"
            self._pieces[start].added += [Piece(opening.raw.lstrip("\n")), *rest, Piece(gap)]
        else:
            self._pieces[self._end_of_paragraph(max(found))].added += self._typed(new, form, [])

    def text(self) -> str:
        row = [each for piece in self._pieces for each in (piece, *piece.added)]
        return written([*_without_emptied_lines(row)])

    def _locate(self, marks: list[Mark], skips: list[int]) -> dict[int, list[int]]:
        breaks = [n for n, mark in enumerate(marks) if mark.text == PARAGRAPH]
        at: dict[int, list[int]] = {}
        for (start, end), skip in zip(pairwise([-1, *breaks, len(marks)]), skips, strict=True):
            own = locate(self._pieces, marks[start + 1 : end], skip)
            if start >= 0 and own and at:
                between = range(at[max(at)][-1] + 1, own[min(own)][0])
                at[start] = [n for n in between if self._pieces[n].raw.isspace() or self._pieces[n].is_opening]
            at |= {start + 1 + n: places for n, places in own.items()}
        return at

    def _restyle(self, edit: Edit, at: dict[int, list[int]]) -> None:
        """The paragraph's own marks of emphasis give way to those that `written` puts."""
        shown = {n for places in at.values() for n in places}
        for number, n in ((number, n) for number, places in at.items() for n in places):
            self._pieces[n].style = edit.styles.get(number, edit.old[number].style) * (self._pieces[n].raw != "\n")
            for step in (-1, 1) if edit.old[number].style else ():
                near = n + step
                while near < len(self._pieces) and near not in shown and self._pieces[near].is_emphasis:
                    self._pieces[near].is_deleted, near = True, near + step

    def _replace(self, hunk: Hunk, old: list[Mark], at: dict[int, list[int]], form: str) -> None:
        gone = [n for number in range(hunk.start, hunk.end) for n in at.get(number, [])]
        earlier = [number for number in at if number < hunk.start and at[number]]
        later = [at[number][0] for number in at if number >= hunk.end and at[number]]
        new = hunk.new
        if gone:
            place = min(gone, key=lambda n: self._depths[n])
        elif earlier:
            last = at[max(earlier)][-1]
            end = min(later) - 1 if later else self._end_of_paragraph(last)
            place = min(range(last, max(last, end) + 1), key=lambda n: self._depths[n])
            # The full stop of an English caption is not in its text, until something follows it.
            new = [mark for mark in old[max(earlier) + 1 : hunk.start] if mark.text == "."] + new
        else:
            place = min(later) - 1
            while self._depths[place] > 0 and self._pieces[place].raw.startswith("{%"):
                place -= 1
        formulas = [self._pieces[n].raw for n in gone if self._pieces[n].key == "{" + MATH]
        self._pieces[place].added += self._typed(new, form, formulas)
        for n in gone:
            self._pieces[n].is_deleted = True

    def _end_of_paragraph(self, last: int) -> int:
        """Past the emphasis, the link or the condition that its last word is in."""
        end = last
        for n in range(last + 1, len(self._pieces)):
            piece = self._pieces[n]
            is_over = piece.raw == "\n" and self._pieces[n - 1].raw == "\n"
            if is_over or "endcall" in piece.raw or (self._depths[n - 1] <= 0 and not piece.is_emphasis):
                break
            end = n if self._depths[n] < self._depths[end] or piece.is_emphasis else end
        return end

    def _typed(self, marks: list[Mark], form: str, formulas: list[str]) -> list[Piece]:
        found = []
        for before, mark, after in zip([Mark(""), *marks], marks, [*marks[1:], Mark("")], strict=False):
            seam = before.text[-1:] + after.text[:1]
            if mark.text == " " and (before.source or after.source) and Locale("ja").spaced(seam) != seam:
                continue  # it is put there when the number is printed
            if mark.text == PARAGRAPH:
                found.append(Piece(("\n" if mark.form == form in LISTS else "\n\n") + self._opening(mark.form)))
                form = mark.form
            elif mark.source == MATH:
                found += [typed(mark, formulas.pop(0))] if formulas else [*map(typed, map(Mark, mark.text))]
            elif mark.text.strip() or not found or found[-1].is_new:
                found.append(typed(mark))
        return found

    def _opening(self, form: str) -> str:
        if not form.startswith("heading"):
            return LISTS.get(form, "")
        return "#" * (1 if self._level is None else max(1, int(form[-1]) - self._level)) + " "


def _nesting(piece: Piece) -> int:
    tag = re.match(r"\{%[-+]?\s*(end)?(?:if|for)\b", piece.raw)
    return 0 if not tag else -1 if tag[1] else 1


def _without_emptied_lines(row: list[Piece]) -> Iterator[Piece]:
    """A line that an edit has emptied would end its paragraph, or stand as a second blank line."""
    lines: list[list[Piece]] = [[]]
    for piece in row:
        lines[-1].append(piece)
        if piece.raw == "\n" and not piece.is_deleted and not piece.is_new:
            lines.append([])
    kept: list[list[Piece]] = []
    dropped = False
    for line in lines:
        left = [piece for piece in line if not piece.is_deleted]
        text = re.sub(r"\[\]\([^)]*\)", "", "".join(piece.raw for piece in left if not piece.is_opening))
        if not text.strip() and len(left) < len(line):
            dropped = True
        elif text.strip() or not dropped or (kept and "".join(piece.raw for piece in kept[-1]).strip()):
            kept.append(left)
            dropped = False
    if dropped and kept and not "".join(piece.raw for piece in kept[-1]).strip():
        kept.pop()
    return (piece for line in kept for piece in line)
