"""The author's files of text/<language>/, each run where a template asks for it, and the order of the sections."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from markupsafe import Markup

from reportgen.document.composing.markup import Label, Marker, Slots
from reportgen.document.composing.numbering import DEEPEST_HEADING
from reportgen.document.composing.paragraphs import as_own
from reportgen.document.composing.sandbox import Sandbox
from reportgen.document.composing.templating import BREAK, SLOT, located, tidy
from reportgen.errors import Problem, Problems, suggest
from reportgen.language.locale import LANGUAGES
from reportgen.runtime.messages import Message
from reportgen.stock.authored import text_files
from reportgen.stock.schema.sections import APPENDIX, CHAPTER, is_own_section, without_prefix

_HASHES = re.compile(r"^#+(?= )", re.MULTILINE)  # those that start a heading
# The start of an author's text as far as the end of its title. The first line is the mark with the file's name.
_UP_TO_TITLE = re.compile(r"\A.*\n# .*?(?=\n|\ufdd3)")


def untitled_section(path: Path) -> Problem:
    """Return the error for a chapter or an appendix of the author's that does not start with a heading."""
    is_chapter = path.stem.startswith(CHAPTER)
    message = Message("The chapter has no title.") if is_chapter else Message("The appendix has no title.")
    return Problem(message, Message("Start it with: # Its title"), path)


def sections_without_a_file(folder: Path, listed: Collection[str]) -> Iterator[Problem]:
    """Yield an error for each of the author's sections in `report.sections` that is written in neither language."""
    written = [name for language in LANGUAGES for name in text_files(folder, language) if is_own_section(name)]
    for name in listed:
        if is_own_section(name) and name not in written:
            message = Message('report.sections has "{name}", but there is no text/ja/{name}.md.', name=name)
            cure = suggest(name, written) if written else Message("Write it, or remove the name.")
            yield Problem(message, cure, folder / "stock.toml")


def with_headings_from(level: int, markdown: str) -> str:
    """Move all the headings up or down together, so that the highest are of this level."""
    highest = min((len(hashes) for hashes in _HASHES.findall(markdown)), default=level)

    def moved(hashes: re.Match[str]) -> str:
        new_level = len(hashes[0]) - highest + level
        return "#" * min(DEEPEST_HEADING, new_level)

    return _HASHES.sub(moved, markdown)


@dataclass
class AuthorText:
    """The files of text/<language>/, each run where a template asks for it."""

    jinja: Sandbox
    slots: Slots
    problems: Problems
    warnings: list[Problem]
    asked: set[str] = field(default_factory=set)
    top_levels: dict[str, int] = field(default_factory=dict)  # of the highest headings, by file
    was_ordered: bool = False  # whether the document's template has followed `report.sections`

    @property
    def files(self) -> dict[str, Path]:
        return text_files(self.slots.folder, self.slots.edition.language)

    def exists(self, name: str) -> bool:
        self.asked.add(name)
        return name in self.files

    def insert(self, name: str, level: int = 2, required: bool = False) -> Markup:
        """Return the Markdown of one of the author's files. Its highest headings become headings of `level`."""
        markdown = ""
        relative = self._path_of(name)
        self.top_levels[relative] = level
        if self.exists(name):
            with self.problems.collect(), located([*self.jinja.globals]):
                markdown = tidy(self.jinja.get_template(relative).render())
        if required and not markdown:
            cure = Message('Write it, or leave the section out with omit = ["{name}"] under [report].', name=name)
            return self._missing(name, cure)
        markdown = with_headings_from(level, markdown)
        return Markup(as_own(relative, markdown) if markdown else BREAK)

    def in_order(self, chapters: Mapping[str, bool], appendices: Mapping[str, bool]) -> list[str]:
        """Return the names of all the sections to print, ours and the author's. The arguments say which of ours.

        Those in `report.sections` come first, and the rest follow as usual. An appendix never precedes a chapter,
        and the summary keeps the first page unless it is listed.
        """
        self.was_ordered = True
        listed = list(self.slots.edition.definition.report.sections)
        self.problems += sections_without_a_file(self.slots.folder, listed)
        if "summary" not in listed:
            listed.insert(0, "summary")
        ordered = []
        for ours, prefix in ((chapters, CHAPTER), (appendices, APPENDIX)):
            usual = [name for name, is_wanted in ours.items() if is_wanted]
            usual += [name for name in self.files if name.startswith(prefix)]
            first = [name for name in listed if name in usual or name.startswith(prefix)]
            ordered += first + [name for name in usual if name not in first]
        return ordered

    def own_section(self, name: str) -> Markup:
        """Return a chapter-<name>.md or an appendix-<name>.md, whose first heading is its title."""
        if not self.exists(name):
            return self._missing(name, Message("Write it, or set languages under [report] to the one that you write."))
        markdown = self.insert(name, level=1)
        title = _UP_TO_TITLE.match(markdown)
        if title is None:
            if markdown.strip(BREAK):
                self.problems.append(untitled_section(self.files[name]))
            return markdown
        is_chapter = name.startswith(CHAPTER)
        if is_chapter and self._has_label(title[0]):  # the author has named it, or has left it unnumbered
            return markdown
        style = "numbered" if is_chapter else "appendix"
        label = self.jinja.globals["anchor"](without_prefix(name), style)  # type: ignore[operator]
        return Markup(f"{title[0]} {label}{markdown[title.end() :]}")

    def appendices(self) -> Markup:
        """Return all the author's appendices. A stock's own template of the document may ask for them so."""
        parts = [self.own_section(name) for name in self.files if name.startswith(APPENDIX)]
        return Markup("".join(parts))

    def warn_of_unused(self, known_elsewhere: set[str]) -> None:
        """Warn of each file that no template has asked for, and of an order of sections that none has followed."""
        for name, path in self.files.items():
            if name not in self.asked | known_elsewhere:
                self.warnings.append(
                    Problem(Message("No section of the report takes this file."), suggest(name, self.asked), path)
                )
        if self.slots.edition.definition.report.sections and not self.was_ordered:
            message = Message("This template has its own order of sections, so report.sections is not followed.")
            template = self.slots.folder / "templates" / "documents" / "assessment.md"
            self.warnings.append(Problem(message, Message("Remove the one or the other."), template))

    def _path_of(self, name: str) -> str:
        return f"text/{self.slots.edition.language}/{name}.md"

    def _missing(self, name: str, cure: str) -> Markup:
        """Warn that a section is not written, and return the marker that stands in its place."""
        relative = self._path_of(name)
        self.warnings.append(Problem(Message("The author's text is missing."), cure, self.slots.folder / relative))
        return self.slots.block(Marker(self.slots.edition.t("Not yet written: {file}", file=relative), "missing"))

    def _has_label(self, heading: str) -> bool:
        return any(isinstance(self.slots.filled[int(number)], Label) for number in SLOT.findall(heading))
