"""A document's footnotes as Word's own, which it numbers and sets at the foot of the page."""

from collections.abc import Mapping
from typing import Any

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.parts.story import StoryPart
from docx.text.paragraph import Paragraph
from docx.text.run import Run

from reportgen.document.model import Footnote
from reportgen.document.office.package import xml_of
from reportgen.document.office.reading_footnotes import NOTE
from reportgen.document.office.word_markup import add_bookmark, add_field, bookmark_name, element
from reportgen.document.office.word_styles import FOOTNOTE_MARK, FOOTNOTE_TEXT
from reportgen.document.office.word_text import ProseStyles, add_prose

# Word keeps the rules above the notes as two notes of their own.
_RULES = {-1: "separator", 0: "continuationSeparator"}


def add_footnotes(word: Any, notes: Mapping[str, tuple[int, Footnote]]) -> Any:
    """Fills the empty run that each call has left in the text, and returns the XML of the notes.

    `notes` has the number and the note for each key. A second mark of one note is a cross-reference to the first.
    """
    root = parse_xml(f"<w:footnotes {nsdecls('w', 'r', 'm')}/>")
    if not notes:
        return root
    part = StoryPart(PackURI("/word/footnotes.xml"), CONTENT_TYPE.WML_FOOTNOTES, root, word.part.package)
    word.part.relate_to(part, RELATIONSHIP_TYPE.FOOTNOTES)
    _add_rules(word, root)
    written = set()
    for run in word.element.body.xpath(f".//w:r[@{NOTE}]"):
        number, note = notes[run.get(NOTE)]
        if number in written:
            _refer_again(run, number, word)
        else:
            _refer(run, number, word)
            _add_note(root, part, number, note)
            written.add(number)
    return root


def _add_rules(word: Any, root: Any) -> None:
    listed = element("w:footnotePr")
    for number, kind in _RULES.items():
        rule = element("w:footnote", type=kind, id=number)
        rule.append(parse_xml(f"<w:p {nsdecls('w')}><w:r><w:{kind}/></w:r></w:p>"))
        root.append(rule)
        listed.append(element("w:footnote", id=number))
    word.settings.element.find(qn("w:compat")).addprevious(listed)


def _refer(run: Any, number: int, word: Any) -> None:
    """Makes a run the first mark of a note, inside the bookmark that later marks refer to."""
    run.append(element("w:footnoteReference", id=number))
    end = add_bookmark(Paragraph(element("w:p"), word), f"footnote-{number}")
    run.addprevious(end.getprevious())
    run.addnext(end)


def _refer_again(run: Any, number: int, word: Any) -> None:
    """Puts a field in the run's place, which shows the number of the note and follows it."""
    scratch = Paragraph(element("w:p"), word)
    shown = add_field(scratch, rf"NOTEREF {bookmark_name(f'footnote-{number}')} \f \h", str(number))
    emphasis = Run(run, scratch)
    shown.bold, shown.italic = emphasis.bold, emphasis.italic
    for piece in scratch.runs:
        piece.style = FOOTNOTE_MARK
        run.addprevious(xml_of(piece))
    run.getparent().remove(run)


def _add_note(root: Any, part: Any, number: int, note: Footnote) -> None:
    holder = _Note(element("w:footnote", id=number), part)
    root.append(holder.element)
    add_prose(holder, note.text, ProseStyles(FOOTNOTE_TEXT), note.passage)
    first = Paragraph(holder.element[0], part)
    own_number = first.add_run(style=FOOTNOTE_MARK)
    xml_of(own_number).append(element("w:footnoteRef"))
    space = first.add_run(" ")
    xml_of(first).pPr.addnext(xml_of(own_number))
    xml_of(own_number).addnext(xml_of(space))


class _Note:
    """Takes paragraphs as a document or a cell does."""

    def __init__(self, note: Any, part: Any) -> None:
        self.element = note
        self._part = part

    def add_paragraph(self, style: str) -> Paragraph:
        paragraph = Paragraph(element("w:p"), self._part)
        paragraph.style = style
        self.element.append(xml_of(paragraph))
        return paragraph
