"""A Word file in, a row of items out, as it stands once its tracked changes are accepted.

This file walks through the body, its tables and what lies around it. The files named `reading_` read the details.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from reportgen.document.office.items import BOLD, FOOTNOTE, FORMULA, ITALIC, SUB, SUP, Item, Stretch
from reportgen.document.office.reading_drawings import drawings_in
from reportgen.document.office.reading_fields import R
from reportgen.document.office.reading_footnotes import Footnotes
from reportgen.document.office.reading_paragraphs import Paragraphs
from reportgen.document.office.reading_tables import layout_of
from reportgen.document.office.reading_text import LIVE, PASSAGE, Text, comment_ids
from reportgen.document.office.word_styles import GREY
from reportgen.stock.reading.word_formatting import Formatting, Styles
from reportgen.stock.reading.word_runs import runs_on, standing_runs
from reportgen.stock.reading.word_xml import W, children, contents, is_on, related_part, text_boxes

__all__ = ["BOLD", "COMMENT_LABELS", "FORMULA", "ITALIC", "LIVE", "PASSAGE", "SUB", "SUP", "Item", "Reader"]

COMMENT_LABELS = ("コメント：", "Comments: ")  # which open the last row of a table, and are no part of its text
_HOLDERS = ("sdt", "sdtContent", "customXml", "ins", "moveTo")  # of paragraphs, which are read as if they stood alone
_SHOWING_NOTHING = ("sectPr", "tcPr", "sdtPr", "sdtEndPr", "customXmlPr", "del", "moveFrom", "proofErr")
_USUAL_FILLS = ("AUTO", "FFFFFF", GREY)


class Reader:
    """Reads one python-docx document."""

    def __init__(self, word: Any) -> None:
        self._word = word
        self._styles = Styles(word)
        self._paragraphs = Paragraphs(word, self._styles)
        self._footnotes = Footnotes(word, self._styles)
        self._called: set[str] = set()  # the footnotes that are among the items

    def items(self) -> list[Item]:
        """Return all that stands in the body, in order, and then the paragraphs of its footnotes."""
        body = self._shown_in(self._word.element.body, self._word.part)
        notes: dict[str, list[Item]] = {}
        for item in body:
            for position, (name, _) in enumerate(item.calls):
                note = self._footnotes.by_name.get(name)
                if note is None:
                    continue
                item.calls[position] = (name, self._words(note, self._footnotes.part))
                paragraphs = self._shown_in(note, self._footnotes.part)
                notes[name] = [_as_part_of_a_note(paragraph, name) for paragraph in paragraphs]
        self._called = set(notes)
        return body + [paragraph for paragraphs in notes.values() for paragraph in paragraphs]

    def _shown_in(self, parent: Any, part: Any) -> list[Item]:
        """Return the items of the body or of a note. An empty paragraph passes its comments to the item before."""
        found: list[Item] = []
        waiting: list[str] = []  # comments that no item has come before
        for item in self._within(parent, part):
            if item.text.strip() or item.holds:
                item.comments = waiting + item.comments
                waiting = []
                found.append(item)
            elif found:
                found[-1].comments += item.comments
            else:
                waiting += item.comments
        return found

    def comments(self) -> dict[str, tuple[str, str]]:
        """Return the author and the words of each comment, by its id."""
        found = {}
        for comment in related_part(self._word, "comments").iterchildren(f"{W}comment"):
            found[comment.get(f"{W}id")] = (comment.get(f"{W}author", ""), self._words(comment, self._word.part))
        return found

    def asides(self) -> list[str]:
        """Return the words of endnotes, of text boxes, and of the footnotes that `items` left out."""
        holders = [note for name, note in self._footnotes.by_name.items() if name not in self._called]
        holders += [*self._footnotes.without_marks, *related_part(self._word, "endnotes")]
        holders += [box for box in text_boxes(self._word.element.body) if not self._holds_a_figure(box)]
        words = [self._words(holder, self._word.part) for holder in holders]
        return [each for each in words if each]

    def margins(self) -> list[tuple[str, str]]:
        """Return "header" or "footer" and its words, for each different one that is shown on some page."""
        shows_even_pages = is_on(related_part(self._word, "settings"), "evenAndOddHeaders")
        found = []
        in_force: dict[tuple[str, str], str] = {}  # a section that names none keeps that of the section before
        for section in self._word.element.body.xpath("w:sectPr | .//w:pPr/w:sectPr"):
            for place in ("header", "footer"):
                for reference in section.iterchildren(f"{W}{place}Reference"):
                    part = self._word.part.related_parts[reference.get(f"{R}id")]
                    in_force[place, reference.get(f"{W}type", "default")] = self._words_of_margin(part)
                found.append((place, in_force.get((place, "default"), "")))
                if is_on(section, "titlePg"):
                    found.append((place, in_force.get((place, "first"), "")))
                if shows_even_pages:
                    found.append((place, in_force.get((place, "even"), "")))
        return list(dict.fromkeys(found))

    def _words_of_margin(self, part: Any) -> str:
        holders = [part.element, *text_boxes(part.element)]
        words = [self._words(holder, part) for holder in holders]
        words += [mark.get("string", "") for mark in part.element.iter("{*}textpath")]  # a watermark
        return " ".join(each for each in words if each)

    def _within(self, parent: Any, part: Any) -> Iterator[Item]:
        """Give the items of the body, a cell or the like, empty ones too. `part` is the part of the file it is in."""
        text = self._new_text(part)
        for child in _blocks(parent):
            if child.tag == f"{W}p":
                yield from self._drawings(child, part)
                text.add(child)
                if not runs_on(child):
                    yield text.finished()
                    if child.find(f"{W}pPr/{W}sectPr") is not None:
                        yield Item("object", "section break")
                    elif text.has_page_break:
                        yield Item("object", "page break")
                    text = self._new_text(part)
            elif child.tag == f"{W}tbl":
                yield from self._table(child, part)
            else:
                yield Item("object", child.tag.rpartition("}")[2])
        yield text.finished()

    def _new_text(self, part: Any) -> Text:
        return Text(self._styles, self._paragraphs, part, self._footnotes)

    def _drawings(self, paragraph: Any, part: Any) -> Iterator[Item]:
        """Word puts the caption of a floating picture in a text box, which is read as if it followed the picture."""
        if next(paragraph.iter(f"{W}drawing", f"{W}pict", f"{W}object"), None) is None:
            return
        runs = [run for run in standing_runs(paragraph) if not Formatting(**self._styles.of_run(run)).hidden]
        for run in runs:
            yield from drawings_in(run, part)
        for run in runs:
            for box in filter(self._holds_a_figure, text_boxes(run)):
                yield from self._within(box, part)

    def _holds_a_figure(self, element: Any) -> bool:
        return element.find(".//{*}blip") is not None or self._has_style(element, "caption")

    def _has_style(self, element: Any, *starts_of_names: str) -> bool:
        """Whether any paragraph in a table, a row or a text box has such a style."""
        return any(self._styles.name_of(paragraph).startswith(starts_of_names) for paragraph in element.iter(f"{W}p"))

    def _table(self, table: Any, part: Any) -> Iterator[Item]:
        """A table may only hold figures abreast, or equations and their numbers. Its comments row is text."""
        rows = [row for row in children(table, "tr") if row.find(f"{W}trPr/{W}del") is None]
        has_data = self._has_style(table, "table text", "table number", "table centred")
        if not has_data and self._holds_a_figure(table):
            yield from self._within_cells(rows, part)
        elif not has_data and self._has_style(table, "equation number"):
            for row in rows:
                yield from self._numbered_equation(row, part)
        else:
            comment_rows = [row for row in rows if self._has_style(row, "table comment")]
            item = self._table_of_data([row for row in rows if row not in comment_rows], part)
            item.layout = layout_of(table, rows, self._word.styles.element)
            yield item
            yield from map(_without_label, self._within_cells(comment_rows, part))

    def _within_cells(self, rows: list[Any], part: Any) -> Iterator[Item]:
        for row in rows:
            for cell in children(row, "tc"):
                yield from self._within(cell, part)

    def _numbered_equation(self, row: Any, part: Any) -> Iterator[Item]:
        text = self._new_text(part)
        for paragraph in row.iter(f"{W}p"):
            yield from self._drawings(paragraph, part)
            text.add(paragraph)
        yield text.finished(is_equation=True)

    def _table_of_data(self, rows: list[Any], part: Any) -> Item:
        table = Item("table")
        for row_number, row in enumerate(rows):
            table.comments += comment_ids(row)
            table.holds.append([])
            for column, cell in enumerate(children(row, "tc")):
                inside = list(self._within(cell, part))
                words = " ".join(_words_of(item) for item in inside if item.kind in ("text", "table"))
                table.holds[-1].append(" ".join(words.replace(FORMULA, "").split()))
                table.cell_marks += [(row_number, column, mark) for mark in _marks_of_cell(cell, inside)]
                for item in inside:
                    table.unknown += item.unknown
        return table

    def _words(self, element: Any, part: Any) -> str:
        """Return all that a comment, a note or a page's head holds, on one line."""
        words = []
        for item in self._within(element, part):
            line = _words_of(item)
            if item.kind in ("text", "equation"):
                for formula in item.holds:
                    line = line.replace(FORMULA, formula, 1)
            words.append(line)
        return " ".join(" ".join(words).split())


def _blocks(parent: Any) -> Iterator[Any]:
    """Give the paragraphs and the tables, and anything else between them that might show on the page."""
    for child in contents(parent):
        name = child.tag.removeprefix(W)
        if name in _HOLDERS:
            yield from _blocks(child)
        elif name not in _SHOWING_NOTHING and not name.endswith(("Start", "End")):  # as of a bookmark
            yield child


def _as_part_of_a_note(item: Item, name: str) -> Item:
    """Return an item of a footnote, whatever style it has, without the space that follows the note's number."""
    if item.kind != "text":
        return replace(item, note=name)
    words = _without_start(item, len(item.text) - len(item.text.lstrip()))
    formatting = [(kind, where) for kind, where in item.formatting if kind != "style"]
    return replace(words, form="footnote", level=0, label=0, note=name, formatting=formatting)


def _words_of(item: Item) -> str:
    if item.kind == "table":
        return " ".join(" ".join(row) for row in item.holds)
    if item.kind in ("picture", "object"):
        return f"[{item.text or item.kind}]"
    return item.text.replace(FOOTNOTE, "")


def _marks_of_cell(cell: Any, inside: list[Item]) -> list[str]:
    """Name all that a cell has besides its words."""
    marks = []
    shading = cell.find(f"{W}tcPr/{W}shd")
    if shading is not None and shading.get(f"{W}fill", "auto").upper() not in _USUAL_FILLS:
        marks.append("shading")
    for item in inside:
        if item.kind in ("text", "equation"):
            marks += [f"formula {formula}" for formula in item.holds]
        else:
            marks.append(item.text or item.kind)
        if item.styles.strip("0") and item.text.strip():
            marks.append(f"emphasis {item.styles}")
        marks += [f"link {address}" for _, _, address in item.links]
        if item.text.strip():  # our own cells are indented to put their digits in line
            marks += [name for name, _ in item.formatting if name not in ("indent", "spacing")]
    return marks


def _without_label(item: Item) -> Item:
    """Return a paragraph of the comments row without the label before it. A label on its own line is left alone."""
    for label in COMMENT_LABELS:
        if item.text.startswith(label) and item.text != label:
            return _without_start(item, len(label))
    return item


def _without_start(item: Item, length: int) -> Item:
    return replace(
        item,
        text=item.text[length:],
        styles=item.styles[length:],
        live=_moved_back(item.live, length),
        links=_moved_back(item.links, length),
        references=_moved_back(item.references, length),
    )


def _moved_back(stretches: list[Stretch], length: int) -> list[Stretch]:
    return [(max(start - length, 0), end - length, what) for start, end, what in stretches if end > length]
