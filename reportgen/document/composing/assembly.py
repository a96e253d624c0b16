"""Putting a document's blocks in their finished order: numbered, linked, and with reference lists.

An *exhibit* is a figure or a table, and a *mention* is a reference to a numbered item in the text. A *part* is the
main text or one appendix. "Ours" is what reportgen's templates supply, and "own" is what the author does.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from html import escape
from pathlib import Path

from reportgen.document.composing.citations import Bibliography, named_in
from reportgen.document.composing.comments import with_comments_in_tables
from reportgen.document.composing.footnote_calls import unpaired, with_notes_attached
from reportgen.document.composing.markup import Citation, Mention, Slot
from reportgen.document.composing.numbering import Numbering
from reportgen.document.composing.templating import SLOT, Origin
from reportgen.document.footnotes import footnotes_of
from reportgen.document.model import Block, Equation, Exhibit, Heading, Passage, Prose, TitlePage, kind_name
from reportgen.document.quotations import CLOSING, OPENING
from reportgen.errors import Problem, Problems, suggest
from reportgen.language.edition import Edition
from reportgen.runtime.messages import Message
from reportgen.stock.authored import BUILT_IN, REFERENCES, Reference

# The number in these may stand in a <quoted> element, which is then kept whole within the unbroken words.
_BETA = rf"β = (?:{OPENING})?\d+\.\d+(?:{CLOSING})?"
_TONNES = rf"(?:{OPENING}\d[\d,.]*{CLOSING}|\d[\d,.]*(?:{CLOSING})?) t\b(?![^<]*>)(?![^<]*</tex>)"
_UNBROKEN = re.compile(f"{_BETA}|{_TONNES}")
_RANGE = re.compile(rf"{SLOT.pattern}(?:～|–| to ){SLOT.pattern}")


def shared_name(kind: str, name: str, origin: Origin) -> Problem:
    """The warning for an author's figure or table that is named like one of ours."""
    message = Message(
        'A built-in {kind} is also named "{name}". In your own text, that name refers to yours.',
        kind=kind_name(kind),
        name=name,
    )
    placeholder = f'{{{{ {kind}("{name}{BUILT_IN}") }}}}'
    return Problem(
        message, Message("Rename yours, or write {placeholder} for the other.", placeholder=placeholder), *origin
    )


@dataclass
class Assembly:
    """Finishes one document. What is wrong in it is added to `problems` and `warnings`."""

    edition: Edition
    slots: list[Slot]
    origins: dict[int, Origin]
    references: dict[str, Reference]
    problems: Problems
    warnings: list[Problem]
    passages: dict[str, Passage] = field(default_factory=dict)
    _targets: dict[tuple[str, str], tuple[str, str]] = field(default_factory=dict)

    def finish(self, blocks: list[Block]) -> list[Block]:
        """Return the blocks in the order of printing, with every mention and citation written out."""
        if not self.problems:  # or a fault that was found in the file itself would be told twice
            self.problems += unpaired(blocks, self.passages)
        blocks = with_notes_attached(blocks)
        self._redirect_mentions([block for block in blocks if isinstance(block, Exhibit)])
        parts = _parts(blocks)
        bibliographies = [self._add_references(part, number) for number, part in enumerate(parts)]
        self._number([block for part in parts for block in part])
        self._warn_of_unmentioned(blocks)
        finished = []
        filled_notes: set[str] = set()
        for part, bibliography in zip(parts, bibliographies, strict=True):
            fill = partial(self._fill, bibliography=bibliography)
            # All exhibits of the part are placed first, because that reads the slots that filling removes.
            for block in self._place_exhibits(part):
                _rewrite(block, fill)
                for note in footnotes_of(block):
                    if note.key not in filled_notes:
                        _rewrite(note, fill)
                        filled_notes.add(note.key)
                finished.append(block)
        return with_comments_in_tables(finished)

    def _warn_of_unmentioned(self, blocks: list[Block]) -> None:
        mentioned = {key for block in blocks for key in self._mentions(block, blocks)}
        for block in blocks:
            if isinstance(block, Exhibit) and block.numbered and (block.kind, block.name) not in mentioned:
                message = Message("The text never refers to this {kind}.", kind=kind_name(block.kind))
                cure = Message('Mention it with {{{{ {kind}("{name}") }}}}.', kind=block.kind, name=block.name)
                self.warnings.append(Problem(message, cure, *self.origins[id(block)]))

    def _redirect_mentions(self, exhibits: list[Exhibit]) -> None:
        """Points each mention at the figure or table that it means. A mention of a panel goes to the whole.

        An author's item keeps a name that a built-in one has too, and ours is then known as <name>-built-in.
        """
        own = {(exhibit.kind, exhibit.name): exhibit for exhibit in exhibits if exhibit.own}
        built_in = [exhibit for exhibit in exhibits if not exhibit.own]
        ours = {(exhibit.kind, name): exhibit for exhibit in built_in for name in exhibit.stands_for}
        ours |= {(exhibit.kind, exhibit.name): exhibit for exhibit in built_in}
        for key in sorted(own.keys() & ours.keys()):
            self.warnings.append(shared_name(*key, self.origins[id(own[key])]))
            if ours[key].name == key[1]:
                ours[key].name += BUILT_IN
        meant = {(exhibit.kind, name): exhibit for exhibit in own.values() for name in exhibit.stands_for}
        meant |= {(kind, name + BUILT_IN): exhibit for (kind, name), exhibit in ours.items()}
        meant |= ours | own
        for number, slot in enumerate(self.slots):
            if isinstance(slot, Mention) and (key := (slot.kind, slot.name)) in meant:
                is_shared = key in own and key in ours
                exhibit = ours[key] if is_shared and self._means_ours(slot, own[key], ours[key]) else meant[key]
                self.slots[number] = replace(slot, name=exhibit.name)

    def _means_ours(self, mention: Mention, own: Exhibit, ours: Exhibit) -> bool:
        """Whether a name that both items have stands in our wording, or in a copy of it that the author keeps."""
        file = Path(mention.origin[0])
        declares = [exhibit for exhibit in (ours, own) if Path(self.origins[id(exhibit)][0]) == file]
        if declares:
            return declares[0] is ours
        for passage in self.passages.values():
            if file.as_posix().endswith(passage.file):
                return f'{mention.kind}("{mention.name}")' in passage.generated
        return True

    def _slots_in(self, block: Block) -> Iterator[Slot]:
        texts = [] if isinstance(block, Equation) else [block.text, *getattr(block, "notes", [])]
        texts += [note.text for note in footnotes_of(block)]
        return (self.slots[int(number)] for text in texts for number in SLOT.findall(text))

    def _mentions(self, block: Block, blocks: list[Block]) -> Iterator[tuple[str, str]]:
        """What a block refers to. "Table 1 to Table 4" refers to those between, too."""
        yield from ((slot.kind, slot.name) for slot in self._slots_in(block) if isinstance(slot, Mention))
        for pair in _RANGE.findall(getattr(block, "text", "")):
            first, last = (self.slots[int(number)] for number in pair)
            if isinstance(first, Mention) and isinstance(last, Mention):
                names = [other.name for other in blocks if isinstance(other, Exhibit) and other.kind == first.kind]
                if {first.name, last.name} <= set(names):
                    yield from ((first.kind, name) for name in names[names.index(first.name) : names.index(last.name)])

    def _add_references(self, part: list[Block], number: int) -> Bibliography:
        """Add a list of the works that a part cites to its end, and return them. The main text is number 0."""
        cited = named_in(_text_of_tables(part), self.references, self.edition.language)
        for citation in (slot for block in part for slot in self._slots_in(block) if isinstance(slot, Citation)):
            for key in citation.keys:
                if key in self.references:
                    cited[key] = self.references[key]
                else:
                    message = Message('"{key}" is not in {references}.', key=key, references=REFERENCES)
                    self.problems.append(Problem(message, suggest(str(key), self.references), *citation.origin))
        bibliography = Bibliography(cited, self.edition.locale, number)
        if bibliography:
            title = self.edition.t("References")
            part += [
                Heading(2, title, style="plain") if number else Heading(1, title),
                Prose(bibliography.html(), "references"),
            ]
        return bibliography

    def _number(self, blocks: list[Block]) -> None:
        """Number the blocks, and keep in `_targets` the words and the anchor that a mention of each one needs."""
        numbering = Numbering(self.edition.locale, self.edition.definition.report.numbering == "flat")
        for block in blocks:
            words = numbering.number(block)
            if isinstance(block, Prose | TitlePage) or not block.name:
                continue
            key = ("section" if isinstance(block, Heading) else block.kind, block.name)
            if key in self._targets:
                message = Message('There are two of {kind} "{name}".', kind=kind_name(key[0]), name=block.name)
                self.problems.append(Problem(message, Message("Rename one."), *self.origins.get(id(block), ())))
            if words:
                self._targets[key] = (words, block.anchor)

    def _place_exhibits(self, part: list[Block]) -> list[Block]:
        """Figures and then tables go to the end of their part, or each after the first paragraph to mention it."""
        waiting = {(b.kind, b.name): b for b in part if isinstance(b, Exhibit) and b.numbered}
        inline = self.edition.definition.report.placement == "inline"
        placed: list[Block] = []
        for block in part:
            if isinstance(block, Equation):
                # An equation stays with its paragraph, ahead of the exhibits that the paragraph has called for.
                position = len(placed)
                while position > 0 and isinstance(placed[position - 1], Exhibit):
                    position -= 1
                placed.insert(position, block)
            elif not (isinstance(block, Exhibit) and block.numbered):
                placed.append(block)
            if inline:
                called_for: list[tuple[str, str]]
                if isinstance(block, Exhibit):
                    called_for = [(block.kind, block.name)]
                else:
                    called_for = [(slot.kind, slot.name) for slot in self._slots_in(block) if isinstance(slot, Mention)]
                for kind, name in called_for:
                    # Those numbered before it come too, so that the numbers stay in order.
                    while (kind, name) in waiting:
                        placed.append(waiting.pop(next(key for key in waiting if key[0] == kind)))
        return [*placed, *sorted(waiting.values(), key=lambda exhibit: exhibit.kind)]

    def _fill(self, text: str, bibliography: Bibliography) -> str:
        """Write out the citations and mentions in a text, and keep a number on one line with its unit."""

        def fill(match: re.Match[str]) -> str:
            slot = self.slots[int(match[1])]
            if isinstance(slot, Citation):
                are_known = set(slot.keys) <= set(self.references)
                return bibliography.cite(slot.keys, slot.in_sentence, slot.brackets) if are_known else ""
            return self._link(slot) if isinstance(slot, Mention) else ""

        text = self.edition.locale.spaced(SLOT.sub(fill, text))
        return _UNBROKEN.sub(r'<span class="unbroken">\g<0></span>', text)

    def _link(self, mention: Mention) -> str:
        if (mention.kind, mention.name) not in self._targets:
            cure = suggest(mention.name, (name for kind, name in self._targets if kind == mention.kind))
            self.problems.append(
                Problem(
                    Message('This document has no {kind} "{name}".', kind=kind_name(mention.kind), name=mention.name),
                    cure,
                    *mention.origin,
                )
            )
            return ""
        words, anchor = self._targets[mention.kind, mention.name]
        return f'<a class="mention" href="#{escape(anchor)}">{words}</a>'


def _parts(blocks: list[Block]) -> list[list[Block]]:
    """The main text, then each appendix."""
    parts: list[list[Block]] = [[]]
    for block in blocks:
        if isinstance(block, Heading) and block.style == "appendix":
            parts.append([])
        parts[-1].append(block)
    return parts


def _text_of_tables(part: list[Block]) -> str:
    """The text of every cell in a part's tables, a line to a cell."""
    lines = []
    for block in part:
        if isinstance(block, Exhibit):
            for _, grid in block.parts.values():
                lines += [cell.text for row in grid.rows for cell in row]
    return "\n".join(lines)


def _rewrite(block: Block, change: Callable[[str], str]) -> None:
    if not isinstance(block, Equation):
        block.text = change(block.text)
    if isinstance(block, Exhibit):
        block.notes = [*map(change, block.notes)]
