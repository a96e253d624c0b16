"""Finding the caption and the notes of each figure and table among the parts of a section."""

import re
from dataclasses import dataclass, field

from reportgen.stock.reading.word_grid import Spot
from reportgen.stock.reading.word_prose import Figure, Paragraph, Part, Table
from reportgen.tasks.importing.text.mentions import opening_label
from reportgen.tasks.importing.text.outline import REFERENCES_TITLE, Section, squeezed

LONGEST_SUBTITLE = 45
MOST_LINES_ABOVE = 4
_NOTE = re.compile(r"[*＊※†]|[(（]?注\s*\d*\s*[:：)）.．\s]")
_OPENS_A_WORK = re.compile(r"[^。]*[(（](?:18|19|20)\d\d[a-z]?[)）]")
_SYMBOL = re.compile(r"[\w%,.+/=\s\-−–]{1,30}")  # such as F/Fmsy or β = 0.8, which read as well in plain letters
_YEARS = re.compile(r"[(（]\d{4}年?[~～〜]\d{4}年[)）]")


@dataclass(eq=False)
class Exhibit:
    """A figure or a table. `lines` are the paragraphs that its caption and its notes were typed as."""

    body: Figure | Table
    section: Section
    label: str = ""
    caption: str = ""
    notes: list[str] = field(default_factory=list)
    lines: list[Paragraph] = field(default_factory=list)
    rows: list[list[Spot]] = field(default_factory=list)  # of a table, without a row that holds its caption
    continued: list[Table] = field(default_factory=list)  # on further pages; their rows are among `rows`


def with_exhibits(section: Section, parts: list[Part]) -> list[Paragraph | Exhibit]:
    """Return these parts of a section, with each figure and table holding the paragraphs that belong to it."""
    items: list[Paragraph | Exhibit] = []
    for part in parts:
        if isinstance(part, Figure):
            label, _ = opening_label(part.found.label)
            exhibit = Exhibit(part, section, label, part.found.caption, list(part.found.notes))
            if not label and part.found.kind == "table":
                exhibit.label, exhibit.caption = opening_label(part.found.caption)
            items.append(exhibit)
        elif isinstance(part, Table):
            table = _table(part, section, items)
            before = items[-1] if items else None
            if isinstance(before, Exhibit) and _continues(table, before):
                before.rows = [*before.rows, *table.rows[_shared_headings(table, before) :]]
                before.caption = _YEARS.sub("", before.caption)  # they were those of its first page
                before.lines += table.lines
                before.continued.append(part)
            else:
                items.append(table)
        else:
            items.append(part)
    return _with_notes(section, items)


def _with_notes(section: Section, items: list[Paragraph | Exhibit]) -> list[Paragraph | Exhibit]:
    """Return the items with the paragraphs that are notes moved into the table above them.

    In running text a note is known by its mark. Where tables are gathered, after a list of references or in an
    appendix of nothing else, all that stands under one is its note.
    """
    opens_with_exhibit = bool(items) and isinstance(items[0], Exhibit)
    is_after_references = bool(REFERENCES_TITLE.fullmatch(section.key))
    is_appendix_of_results = section.is_appendix and opens_with_exhibit and "結果" in section.key
    are_gathered = is_after_references or is_appendix_of_results
    kept: list[Paragraph | Exhibit] = []
    for item in items:
        above = kept[-1] if kept else None
        if isinstance(item, Paragraph) and isinstance(above, Exhibit) and isinstance(above.body, Table):
            is_note = bool(_NOTE.match(item.text)) or (are_gathered and bool(above.label) and not _is_a_work(item))
            if is_note and _can_be_in_caption(item):
                above.notes.append(item.text)
                above.lines.append(item)
                continue
        kept.append(item)
    return kept


def _is_a_work(paragraph: Paragraph) -> bool:
    """Say whether a line is an entry of a list of references, which a table may have been laid out in."""
    return bool(_OPENS_A_WORK.match(paragraph.text)) and not paragraph.text.endswith("。")


def _continues(table: Exhibit, before: Exhibit) -> bool:
    """Say whether a table only carries on the rows of the one before it."""
    is_marked = re.search("続き|つづき", table.caption)
    if not (is_marked and table.label == before.label and _shared_headings(table, before)):
        return False
    # One with the same rows again carries on the columns instead.
    headings = _shared_headings(table, before)
    row_names = {row[0].text for row in table.rows[headings:] if row}
    earlier_names = {row[0].text for row in before.rows[headings:] if row}
    return row_names.isdisjoint(earlier_names)


def _shared_headings(table: Exhibit, other: Exhibit) -> int:
    """Return how many rows at the top of two tables are the same."""
    count = 0
    for row, other_row in zip(table.rows, other.rows, strict=False):
        if [squeezed(spot.text) for spot in row] != [squeezed(spot.text) for spot in other_row]:
            break
        count += 1
    return count


def _can_be_in_caption(paragraph: Paragraph) -> bool:
    """Say whether a paragraph is only words and symbols such as β. A caption holds no footnote and no equation."""
    for piece in paragraph.pieces:
        if piece.note:
            return False
        if piece.formula is not None and not _SYMBOL.fullmatch(piece.text.strip()):
            return False
    return any(piece.is_text for piece in paragraph.pieces)


def _table_label(text: str) -> tuple[str, str]:
    """Return the label that a table's caption opens with, and the rest. Any other text has an empty label."""
    label, rest = opening_label(text)
    return ("", text) if "図" in label else (label, rest)


def _caption_lines(earlier: list[Paragraph | Exhibit]) -> list[Paragraph]:
    """Return the last paragraphs before a table that are its caption: from its label on, or else the short titles."""
    above: list[Paragraph] = []
    for item in reversed(earlier[-MOST_LINES_ABOVE:]):
        if isinstance(item, Exhibit) or not _can_be_in_caption(item):
            break
        above.insert(0, item)
        label, _ = _table_label(item.text)
        if label:
            return above
    titles: list[Paragraph] = []
    for line in reversed(above):
        if len(line.text) > LONGEST_SUBTITLE or re.search("。|以下の|次の", line.text):
            break
        titles.insert(0, line)
    return titles


def _table(table: Table, section: Section, earlier: list[Paragraph | Exhibit]) -> Exhibit:
    """Return a table with its caption, whose paragraphs are taken off the end of `earlier`."""
    exhibit = Exhibit(table, section, rows=table.rows)
    exhibit.lines = _caption_lines(earlier)
    del earlier[len(earlier) - len(exhibit.lines) :]

    titles = [line.text for line in exhibit.lines]
    # A first row with a single text is a title that was typed inside the table.
    first_row = [spot.text for spot in table.rows[0] if spot.text]
    if len(first_row) == 1 and len(table.rows) > 2 and (_table_label(first_row[0])[0] or table.rows[0][0].text):
        titles.append(first_row[0])
        exhibit.rows = table.rows[1:]
    if titles:
        exhibit.label, titles[0] = _table_label(titles[0])
    exhibit.notes = [title for title in titles[1:] if "。" in title]
    exhibit.caption = " ".join(title for title in titles if title not in exhibit.notes)
    before = earlier[-1] if earlier else None
    if not exhibit.label and isinstance(before, Exhibit) and isinstance(before.body, Table):
        exhibit.label = before.label  # it is a further part of that table
    return exhibit
