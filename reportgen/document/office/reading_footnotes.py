"""A Word file in, the notes that the marks in its paragraphs stand for out."""

from dataclasses import replace
from typing import Any

from reportgen.document.office.items import FOOTNOTE
from reportgen.document.office.reading_fields import Role
from reportgen.document.office.word_styles import FOOTNOTE_COMMA, style_id
from reportgen.stock.reading.word_formatting import Formatting, Styles
from reportgen.stock.reading.word_runs import Span, standing_runs
from reportgen.stock.reading.word_xml import W, related_part, value_of

NOTE = "note"  # the writer puts a note's key on its mark, for the manuscript's record, and takes it off again
LOST = "lost"  # stands for the note of a cross-reference whose first mark is gone
_REFERENCE = f"{W}footnoteReference"


class Footnotes:
    """The footnotes of one document. Each goes by its key while the writer's marks are on, and else by Word's id."""

    def __init__(self, word: Any, styles: Styles) -> None:
        self._styles = styles
        relations = [each for each in word.part.rels.values() if each.reltype.endswith("/footnotes")]
        self.part = relations[0].target_part if relations else word.part  # which has the addresses of their links
        by_id = {note.get(f"{W}id"): note for note in related_part(word, "footnotes")}
        self.by_name: dict[str, Any] = {}
        self._names: dict[Any, str] = {}  # by the run of the first mark
        self._bookmarks: dict[str, str] = {}  # the note that each is round
        for run in standing_runs(word.element.body):
            reference = run.find(_REFERENCE)
            if reference is None or reference.get(f"{W}id") not in by_id:
                continue
            name = run.get(NOTE) or reference.get(f"{W}id")
            self._names[run] = name
            self.by_name[name] = by_id.pop(reference.get(f"{W}id"))
            self._bookmarks |= dict.fromkeys(_bookmarks_before(run), name)
        self.without_marks = list(by_id.values())

    def with_marks(self, paragraph: Any, spans: list[Span], roles: dict[Any, Role]) -> list[tuple[Span, str]]:
        """Return a paragraph's spans with one character for each mark, and beside each the name of its note or ""."""
        found = []
        for span in spans:
            role = roles.get(span.run, Role())
            name = self._referred_to(span, role)
            if not name and not self._is_part_of_a_mark(span):
                found.append((span, ""))
            elif name and not (found and found[-1][1] == name):  # the digits of a number may be in several runs
                found.append((replace(span, text=FOOTNOTE), name))
        first_marks = [run for run in paragraph.iter(f"{W}r") if run in self._names]
        if not first_marks:
            return found
        for run in first_marks:
            formatting = Formatting(**self._styles.of_run(run))
            mark = (Span(FOOTNOTE, run, formatting, formatting), self._names[run])
            follows_text = any(True for _ in run.find(_REFERENCE).itersiblings(f"{W}t", preceding=True))
            found.insert(len(found) if follows_text else 0, mark)
        places = {part: place for place, part in enumerate(paragraph.iter())}
        return sorted(found, key=lambda pair: places[pair[0].run])

    def _referred_to(self, span: Span, role: Role) -> str:
        """Return the note whose number a span repeats, if any. LibreOffice saves such a field as a plain reference."""
        if role.kind == "note" and span.text.strip():
            return self._bookmarks.get(role.target, LOST)
        if role.kind == "reference" and span.text.isdigit() and span.formatting.script == "superscript":
            return self._bookmarks.get(role.target, "")
        return ""

    def _is_part_of_a_mark(self, span: Span) -> bool:
        """Whether it is our comma between two marks, or a sign that was chosen in place of a note's number."""
        if span.text == "," and value_of(span.run, "rPr/rStyle") == style_id(FOOTNOTE_COMMA):
            return True
        return span.run in self._names and span.run.find(_REFERENCE).get(f"{W}customMarkFollows") in ("1", "true")


def _bookmarks_before(run: Any) -> list[str]:
    """Return the names of the bookmarks that start right before a run."""
    names = []
    for sibling in run.itersiblings(preceding=True):
        if sibling.tag == f"{W}bookmarkStart":
            names.append(sibling.get(f"{W}name", ""))
        elif next(sibling.iter(f"{W}t", _REFERENCE), None) is not None:
            break
    return names
