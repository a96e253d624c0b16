"""A Word paragraph in, its characters with their formatting out, as they stand once tracked changes are accepted.

This is the one reader of Word's runs: data, imports and merges all take their text from it. Whatever stands on the line
and is not understood comes out as the character `UNKNOWN`, with a name by which the user can be told of it.
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any

from reportgen.stock.reading.seen import StyledText
from reportgen.stock.reading.word_formatting import NOTE_REFERENCE, Formatting, Settings, Styles
from reportgen.stock.reading.word_symbols import NOT_UNDERSTOOD, UNKNOWN, in_symbol_font
from reportgen.stock.reading.word_xml import M, W, contents

PAGE_BREAK = "\f"  # or the break of a column
_W16 = "{http://schemas.microsoft.com/office/word/2015/wordml/symex}"
_CHARACTERS = {
    f"{W}tab": "\t",
    f"{W}ptab": "\t",
    f"{W}cr": "\n",
    f"{W}noBreakHyphen": "-",
    f"{W}softHyphen": "",  # it shows only where a line is broken at it
}
_NOT_ON_THE_LINE = {f"{W}{name}" for name in ("pPr", "del", "moveFrom", "rt", "txbxContent")}
# The children of a run that put no character on the line. Pictures, notes and comments have readers of their own.
_WITHOUT_CHARACTERS = {
    *(f"{W}{name}" for name in ("rPr", "lastRenderedPageBreak", "del", "moveFrom", "delText", "delInstrText")),
    *(f"{W}{name}" for name in ("drawing", "pict", "commentReference", "annotationRef")),
    *(f"{W}{name}" for name in ("footnoteRef", "endnoteRef", "separator", "continuationSeparator")),
    f"{M}rPr",
}
# These parts of an equation draw a bar, a root or brackets that no run holds. Without it, ½ would be read as 12.
_DRAWN_IN_EQUATIONS = {f"{M}{name}" for name in ("f", "rad", "nary", "d", "m", "eqArr", "acc", "bar", "sPre")}
_SCRIPTS_IN_EQUATIONS = {f"{M}sup": "superscript", f"{M}sub": "subscript"}
# Word draws these fields from their instruction, and stores no text for them.
_DRAWN_FIELD = re.compile(r"\s*(SYMBOL|EQ|FORMCHECKBOX|FORMDROPDOWN|(?:MACRO|GOTO)BUTTON|AUTONUM\w*|LISTNUM)\b", re.I)
_SYMBOL_FIELD = re.compile(r'\s*SYMBOL\s+(0x[0-9a-f]+|\d{1,7})\s.*?\\f\s*(?:"([^"]+)"|(\S+))', re.I)


@dataclass(frozen=True)
class Span:
    """Characters of one run.

    `formatting` is all that they show with. `emphasis` leaves out what the whole paragraph has, such as a heading's
    bold. `formula` is the equation that they are part of. `unknown` names a sign that was not understood.
    """

    text: str
    run: Any
    formatting: Formatting
    emphasis: Formatting
    formula: Any = None
    unknown: str = ""

    @property
    def piece(self) -> StyledText:
        """The same, in the form that `seen` takes from every format."""
        own = self.formatting
        return StyledText(
            self.text, own.size, own.rise, own.script, own.struck or own.struck_twice, own.hidden, own.white
        )

    @property
    def is_standing(self) -> bool:
        """Whether it is neither hidden nor struck out."""
        return not (self.formatting.hidden or self.formatting.struck or self.formatting.struck_twice)


def read_spans(paragraph: Any, styles: Styles) -> list[Span]:
    """All that is on the paragraph's line, in order. Its text boxes are not."""
    line = _Line(styles, styles.of_paragraph(paragraph))
    line.add_contents(paragraph)
    return line.spans


def read_pieces(paragraph: Any, styles: Styles) -> list[StyledText]:
    """The paragraph as `seen` takes it. It ends in a line break, unless it runs on into the next."""
    pieces = [span.piece for span in read_spans(paragraph, styles)]
    return pieces if runs_on(paragraph) else [*pieces, StyledText("\n", size=0)]


def runs_on(paragraph: Any) -> bool:
    """Whether a tracked change has removed the paragraph's end, so that the next one is joined to it."""
    return any(paragraph.find(f"{W}pPr/{W}rPr/{W}{name}") is not None for name in ("del", "moveFrom"))


def unknown_signs(spans: list[Span]) -> list[str]:
    """The names of the signs that a reader sees there and that were not understood, each once."""
    return list(dict.fromkeys(span.unknown for span in spans if span.unknown and span.is_standing))


def standing_runs(parent: Any) -> Iterator[Any]:
    """The runs of a paragraph that no tracked change has removed, for a caller that looks for their pictures."""
    for child in contents(parent):
        if child.tag == f"{W}r":
            yield child
        elif child.tag not in _NOT_ON_THE_LINE:
            yield from standing_runs(child)


@dataclass
class _Field:
    """A field that has begun. `first_span` is the number that its first span has, or will have."""

    first_span: int
    instruction: str = ""


@dataclass
class _Line:
    """Collects the spans of one paragraph. A `blank` is a span without text, which has the run's formatting."""

    styles: Styles
    inherited: Settings
    spans: list[Span] = field(default_factory=list)
    fields: list[_Field] = field(default_factory=list)

    def add_contents(self, parent: Any, formula: Any = None, script: str = "") -> None:
        for child in contents(parent):
            if child.tag in (f"{W}r", f"{M}r"):
                self._add_run(child, self._blank(child, formula, script))
            elif child.tag == f"{M}oMath":
                self.spans.append(self._blank(child, child, script))  # so that even an empty one is known of
                self.add_contents(child, child, script)
            elif child.tag == f"{W}fldSimple":
                self.fields.append(_Field(len(self.spans), child.get(f"{W}instr", "")))
                self.add_contents(child, formula, script)
                self._end_field(self._blank(child, formula, script))
            elif child.tag not in _NOT_ON_THE_LINE:
                if child.tag in _DRAWN_IN_EQUATIONS:
                    self._add_unknown(self._blank(child, formula, script), "Equation")
                self.add_contents(child, formula, script or _SCRIPTS_IN_EQUATIONS.get(child.tag, ""))

    def _blank(self, run: Any, formula: Any, script: str) -> Span:
        own = self.styles.of_run(run)
        formatting = Formatting(**(self.inherited | own))
        if script:
            formatting = replace(formatting, script=script)
        return Span("", run, formatting, Formatting(**own), formula)

    def _add_run(self, run: Any, blank: Span) -> None:
        for part in contents(run):
            if part.tag in (f"{W}t", f"{M}t"):
                self._add_text(blank, part.text or "")
            elif part.tag in _CHARACTERS:
                self._add(blank, _CHARACTERS[part.tag])
            elif part.tag == f"{W}br":
                self._add(blank, PAGE_BREAK if part.get(f"{W}type") in ("page", "column") else "\n")
            elif part.tag == f"{W}sym":
                self._add_symbol(blank, part.get(f"{W}font", ""), part.get(f"{W}char", ""))
            elif part.tag == f"{_W16}symEx":
                self._add_symbol(blank, part.get(f"{_W16}font", ""), part.get(f"{_W16}char", ""))
            elif part.tag in (f"{W}fldChar", f"{W}instrText"):
                self._follow_field(blank, part)
            elif part.tag in (f"{W}footnoteReference", f"{W}endnoteReference"):
                blank = _raised(blank)  # any text after it is the note's own mark
            elif part.tag == f"{W}ruby":
                self.add_contents(part, blank.formula)
            elif part.tag in (f"{W}ins", f"{W}moveTo"):  # in an equation, a change is tracked inside the run
                self._add_run(part, blank)
            elif part.tag == f"{W}object":
                self._add_object(blank, part)
            elif part.tag not in _WITHOUT_CHARACTERS:
                self._add_unknown(blank, part.tag.rpartition("}")[2])

    def _add(self, blank: Span, text: str, unknown: str = "") -> None:
        if any(NOTE_REFERENCE.search(each.instruction) for each in self.fields):
            blank = _raised(blank)
        if text:
            self.spans.append(replace(blank, text=text, unknown=unknown))

    def _add_unknown(self, blank: Span, name: str) -> None:
        self._add(blank, UNKNOWN, name)

    def _add_text(self, blank: Span, text: str) -> None:
        own = blank.formatting
        fonts = {own.ascii_font, own.western_font, own.eastern_font}
        if not any(map(self.styles.has_symbols, fonts)) and not NOT_UNDERSTOOD.search(text):
            self._add(blank, text)
            return
        shown = [self._shown(character, self.styles.font_of(character, own)) for character in text]
        for unknown, alike in groupby(shown, key=lambda pair: pair[1]):
            self._add(blank, "".join(character for character, _ in alike), unknown)

    def _add_symbol(self, blank: Span, font: str, hexadecimal: str) -> None:
        """Adds a character that is given by its code, as Insert > Symbol does."""
        font = font or blank.formatting.ascii_font
        code = int(hexadecimal, 16) if re.fullmatch("[0-9A-Fa-f]{1,8}", hexadecimal) else 0
        is_character = ord(" ") <= code <= sys.maxunicode and not 0xD800 <= code <= 0xDFFF
        if is_character:
            self._add(blank, *self._shown(chr(code), font))
        else:
            self._add_unknown(blank, f"{font} {hexadecimal}".strip() or "sym")

    def _shown(self, character: str, font: str) -> tuple[str, str]:
        """The character that a reader sees, and its name if it is not understood."""
        shown = in_symbol_font(character, font) if self.styles.has_symbols(font) else character
        if NOT_UNDERSTOOD.match(shown):
            return shown, f"{font} {ord(character):04X}".strip()
        return shown, ""

    def _add_object(self, blank: Span, embedded: Any) -> None:
        """An equation of the old editors or of MathType is part of the line. Any other object is a picture."""
        programs = (each.get("ProgID", "") for each in embedded.iter("{*}OLEObject"))
        if any(program.startswith("Equation") for program in programs):
            # Word lowers its picture to put the equation on the line, which is not a subscript.
            on_the_line = replace(blank, formatting=replace(blank.formatting, rise=0.0))
            self._add_unknown(on_the_line, "Equation")

    def _follow_field(self, blank: Span, part: Any) -> None:
        kind = part.get(f"{W}fldCharType")
        if kind == "begin":
            self.fields.append(_Field(len(self.spans)))
        elif kind == "end":
            self._end_field(blank)
        elif part.tag == f"{W}instrText" and self.fields:
            self.fields[-1].instruction += part.text or ""

    def _end_field(self, blank: Span) -> None:
        if not self.fields:  # it began in an earlier paragraph
            return
        ended = self.fields.pop()
        drawn = _DRAWN_FIELD.match(ended.instruction)
        if not drawn or len(self.spans) > ended.first_span:
            return
        if symbol := _SYMBOL_FIELD.match(ended.instruction):
            code = int(symbol[1]) if symbol[1].isdecimal() else int(symbol[1], 16)
            self._add_symbol(blank, symbol[2] or symbol[3], f"{code:04X}")
        else:
            self._add_unknown(blank, drawn[1].upper())


def _raised(span: Span) -> Span:
    return replace(span, formatting=replace(span.formatting, script="superscript"))
