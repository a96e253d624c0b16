"""Giving each paragraph, heading, caption and note its name, and putting the author's words in its place."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from jinja2 import Environment
from markupsafe import Markup

from reportgen.document.composing import replacements, tracing
from reportgen.document.composing.footnote_syntax import MARK, footnote_problems
from reportgen.document.composing.markup import Declaration, Label, Slots
from reportgen.document.composing.replacements import Replacement
from reportgen.document.composing.templating import BREAK, SLOT, located, tidy
from reportgen.document.model import Exhibit, Passage
from reportgen.errors import Problem, Problems, suggest
from reportgen.runtime.messages import Message
from reportgen.stock.authored import read_template

# Two noncharacters, which no text holds, mark a paragraph's name and the text of one of the author's files.
_NAME = re.compile("\ufdd2([^\ufdd2]*)\ufdd2\n?")
_OWN = re.compile("\ufdd3([^\ufdd3\n]*)\n(.*?)\ufdd3", re.S)
_HEADING = re.compile(r"^(#+ )(.*)$", re.M)
_BLANK_LINE = re.compile(r"\n\s*\n")
_BEFORE_FOOTNOTE = re.compile(rf"\n(?={MARK}:)")
PREFIXED = ("reference-points", "digest")  # documents whose names start with theirs
SECTIONS = {"reference-points": "points"}  # or its heading would be named as if it were of that document
Chunk = tuple[str, Passage | None]


def named(name: str) -> Markup:
    """Return the mark that names the paragraph after it. A template calls this as paragraph(name)."""
    return Markup("\ufdd2" + re.sub(r"[^\w.-]", "", str(name)) + "\ufdd2")


def as_own(file: str, markdown: str) -> str:
    """Sets the text of one of the author's files apart."""
    return f"{BREAK}\ufdd3{file}\n{markdown.replace(chr(0xFDD3), '')}\ufdd3{BREAK}"


@dataclass
class Paragraphs:
    """Names the passages of one document, and collects them in `passages` by the file that would replace each."""

    jinja: Environment
    slots: Slots
    document: str
    problems: Problems
    warnings: list[Problem]
    passages: dict[str, Passage] = field(default_factory=dict)
    top_levels: dict[str, int] = field(default_factory=dict)  # of the highest headings in each of the author's files
    released_wordings: Callable[[], set[tuple[str, str]]] = set  # see released.py; it is slow, and seldom needed
    _counts: Counter[str] = field(default_factory=Counter)
    _section: str = "start"

    def resolve(self, markdown: str) -> list[Chunk]:
        """The Markdown to print, in chunks, each with the passage that it is of."""
        # The split gives our text, then a file's name and its text, then our text again, and so on.
        parts = _OWN.split(tidy(markdown).replace(BREAK, "\n\n"))
        parts += ["", ""]  # No file follows the last of our text.
        chunks: list[Chunk] = []
        for start in range(0, len(parts), 3):
            ours, file, own = parts[start : start + 3]
            for name, text in _split(ours):
                chunks.append(self._generated(name, text))
            if file:
                chunks.append((_NAME.sub("", own), self._own(file)))
        for slot in self.slots.filled:
            if isinstance(slot, Declaration):
                self._caption(slot.exhibit, Path(slot.origin[0]))
        self._warn_of_unused()
        self._check_footnotes()
        return chunks

    @property
    def _language(self) -> str:
        return self.slots.edition.language

    def _own(self, file: str) -> Passage:
        source = read_template(self.slots.folder, file) or ""
        return self.passages.setdefault(file, Passage(Path(file).stem, file, "own", source))

    def _generated(self, name: str, text: str) -> Chunk:
        """Return the chunk for a piece of our own text. A figure, a table or an equation is no passage."""
        if SLOT.fullmatch(text) or text.startswith("$$"):
            return text, None
        heading = _HEADING.fullmatch(text)
        if heading:
            return self._heading(name, *heading.groups())
        return self._passage(name or f"{self._section}.text", text)

    def _heading(self, name: str, hashes: str, text: str) -> Chunk:
        """Return the chunk for a heading. Its label starts a section, after which unnamed passages are named."""
        labels = {}
        for match in SLOT.finditer(text):
            slot = self.slots.filled[int(match[1])]
            if isinstance(slot, Label):
                labels[match[0]] = slot
        for mark, label in labels.items():
            text = text.replace(mark, "")
            self._section = SECTIONS.get(label.name, label.name) or self._section
        if self._section == "english-title":  # only the Japanese has it
            return hashes + " ".join([text, *labels]), None
        words, passage = self._passage(name or f"{self._section}.heading", text.strip())
        words = _BEFORE_FOOTNOTE.sub("\n\n", words)  # or a note on the next line would join the heading
        first, *rest = _BLANK_LINE.split(words or text)  # the numbers and the references need a heading
        return "\n\n".join([hashes + " ".join([*first.split("\n"), *labels]), *rest]), passage

    def _caption(self, exhibit: Exhibit, declared_in: Path) -> None:
        """Give an exhibit's caption and notes their passages, and put in the author's words for them."""
        if declared_in.is_relative_to(self.slots.folder / "text"):
            exhibit.passage = self.passages.get(declared_in.relative_to(self.slots.folder).as_posix())
            exhibit.note_passages = [exhibit.passage] * len(exhibit.notes)
        elif exhibit.text:
            caption, exhibit.passage = self._passage(f"{exhibit.kind}.{exhibit.name}.caption", exhibit.text)
            # Where the author's caption has several paragraphs, those after the first become notes.
            exhibit.text, *added = _BLANK_LINE.split(caption)
            notes = "\n\n".join(note for note in exhibit.notes if note.strip())
            passage = None
            if notes:
                notes, passage = self._passage(f"{exhibit.kind}.{exhibit.name}.note", notes)
            other_notes = [note for note in _BLANK_LINE.split(notes) if note]
            exhibit.notes = added + other_notes
            exhibit.note_passages = [exhibit.passage for _ in added]
            exhibit.note_passages += [passage for _ in other_notes]

    def _passage(self, name: str, markdown: str) -> tuple[str, Passage]:
        """Record a passage, and return its Markdown: the author's replacement unless that is stale, or else ours."""
        if self.document in PREFIXED:
            name = f"{self.document}.{name.removeprefix(f'{self.document}.')}"
        self._counts[name] += 1
        if self._counts[name] > 1:
            name += f"-{self._counts[name]}"
        language = self._language
        file = replacements.file_of(language, name)
        ours = replacements.with_placeholders(markdown, language)
        wording = replacements.without_numbers(markdown, language)
        replacement = Replacement.read(self.slots.folder, file)
        state = self._state(name, replacement, markdown, self.slots.folder / file) if replacement else "generated"
        source = ours
        if replacement and state != "stale":
            source = replacements.OURS.sub(lambda _: ours, replacement.body)
            with self.problems.collect(), located([*self.jinja.globals]):
                rendered = self.jinja.get_template(file).render(generated=Markup(markdown))
                markdown = _NAME.sub("", tidy(rendered).replace(BREAK, "\n\n").replace("\ufdd3", "")).strip()
        self.passages[file] = Passage(name, file, state, source, ours, wording)
        return markdown, self.passages[file]

    def _state(self, name: str, replacement: Replacement, markdown: str, path: Path) -> str:
        """Return the state of a replacement, given our Markdown for its paragraph, and warn of what needs a look."""
        state = replacement.state(markdown, self._language)
        guard = " ".join((replacement.guard or "").split())
        compare = Message("Compare them with reportgen text STOCK {name}, and add --keep to confirm yours.", name=name)
        if state == "stale" and (name, guard) in self.released_wordings():
            message = Message(
                'This release words "{name}" differently, and may say more. Your replacement is printed.', name=name
            )
            self.warnings.append(Problem(message, compare, path))
            return "replaced"
        if state == "stale":
            message = Message('The replacement of "{name}" is stale, so the generated wording is printed.', name=name)
            self.warnings.append(Problem(message, compare, path))
        elif state == "unguarded":
            message = Message("This replacement is unguarded: it is printed whatever the results say.")
            cure = Message("Guard it with reportgen text STOCK {name} --keep.", name=name)
            self.warnings.append(Problem(message, cure, path))
        elif replacement.predates(replacements.without_numbers(markdown, self._language)):
            # The verdict's own words have followed the results, but those that the author put round them have not.
            message = Message(
                'A verdict in "{name}" has changed since you wrote it. Its words follow the results.', name=name
            )
            cure = Message(
                "Check that your own words still hold, and confirm them with reportgen text STOCK {name} --keep.",
                name=name,
            )
            self.warnings.append(Problem(message, cure, path))
        return state

    def _check_footnotes(self) -> None:
        for file, passage in self.passages.items():
            if passage.state not in ("generated", "stale") and "[^" in passage.source:
                source = read_template(self.slots.folder, file) or ""
                self.problems += footnote_problems(source, self.slots.folder / file)

    def _warn_of_unused(self) -> None:
        known = [passage.name for passage in self.passages.values() if passage.state != "own"]
        for name, path in replacements.replaced_names(self.slots.folder, self._language).items():
            if document_of(name) == self.document and name not in known:
                self.warnings.append(unknown_paragraph(name, known, path))


def document_of(name: str) -> str:
    """Return the document that the paragraph of this name belongs to."""
    return next((each for each in PREFIXED if name.startswith(f"{each}.")), "assessment")


def unknown_paragraph(name: str, known: list[str], path: Path | str = "") -> Problem:
    return Problem(Message('The report has no paragraph "{name}".', name=name), suggest(name, known), path)


def _split(markdown: str) -> Iterator[tuple[str, str]]:
    """Each paragraph and heading, with the last name that stands before its first word."""
    for chunk in _BLANK_LINE.split(_HEADING.sub(r"\g<0>\n\n", markdown)):
        opening = re.match(rf"(?:\s|{_NAME.pattern})*", chunk)
        text = re.sub(r"(?m)^\s*\n", "", _NAME.sub("", chunk)).strip()
        if opening and tracing.without_spans(text):
            yield opening[1] or "", text
