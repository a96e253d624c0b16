"""The files in which an author replaces a paragraph of ours, and the comment that guards them against going stale."""

import re
from dataclasses import dataclass
from pathlib import Path

from reportgen.document.composing import tracing
from reportgen.stock.authored import read_template
from reportgen.stock.files import listed

FOLDER, GENERATED = "paragraphs", "{{ generated }}"
OURS = re.compile(r"\{\{-?\s*generated\s*-?\}\}")
_GUARD = re.compile(r"<!--\s*replaces:(.*?)-->\n*", re.S)
# A line break in Japanese is no space, unless it parts two Western words.
WESTERN_SEAM = re.compile("[A-Za-z0-9,.][A-Za-z0-9(]")
_LIST_ITEM = re.compile(r"(?:-|\d+\.) ")
_SENTENCE_END = re.compile(r"(?<=。)(?![）」])(?=.)|(?<=[.]) (?=[A-Z\ufdd0])")


def file_of(language: str, name: str) -> str:
    return f"text/{language}/{FOLDER}/{name}.md"


def replaced_names(folder: Path, language: str) -> dict[str, Path]:
    return {path.stem: path for path in listed(folder / "text" / language / FOLDER, "*.md")}


@dataclass(frozen=True)
class Replacement:
    """`guard` is the wording that it replaced, where the file records that."""

    body: str
    guard: str | None

    @classmethod
    def read(cls, folder: Path, file: str) -> "Replacement | None":
        if (text := read_template(folder, file)) is None:
            return None
        guard = _GUARD.search(text)
        return cls(_GUARD.sub("", text, count=1).strip(), guard[1].strip() if guard else None)

    def state(self, wording: str) -> str:
        if OURS.search(self.body) or (self.guard is None and not self.body):
            return "replaced"
        if self.guard is None:
            return "unguarded"
        return "replaced" if self.guard.split() == wording.split() else "stale"

    @property
    def text(self) -> str:
        guard = "" if self.guard is None else f"<!-- replaces:\n{self.guard}\n-->\n"
        return guard + self.body + "\n" * bool(self.body)


def _in_sentences(markdown: str, language: str) -> str:
    """Our templates break lines anywhere. For an author, each sentence has a line, and each item of a list."""
    lines: list[str] = []
    for line in (line.strip() for line in markdown.split("\n")):
        if not lines or not line or not lines[-1] or _LIST_ITEM.match(line):
            lines.append(line)
        else:
            seam = tracing.without_spans(lines[-1])[-1:] + tracing.without_spans(line)[:1]
            lines[-1] += " " * bool(language != "ja" or WESTERN_SEAM.fullmatch(seam)) + line
    return "\n".join(line if _LIST_ITEM.match(line) else _SENTENCE_END.sub("\n", line) for line in lines)


def with_placeholders(markdown: str, language: str) -> str:
    """Rendered Markdown, as an author would have written it."""
    inert = re.sub(r"\{(?=[{%#])", "&#123;", _in_sentences(markdown, language))
    return tracing.with_spans_as(inert, lambda source, _: f"{{{{ {source.removeprefix(tracing.PINNED)} }}}}")


def without_numbers(markdown: str, language: str) -> str:
    def left_out(source: str, text: str) -> str:
        return text if source.startswith(tracing.PINNED) else "…"

    return tracing.with_spans_as(_in_sentences(markdown, language), left_out).replace("--", "–")
