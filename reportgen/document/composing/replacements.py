"""The files in which an author replaces a paragraph of ours, and the comment that guards them against going stale."""

import json
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from reportgen.document.composing import tracing
from reportgen.language import terms
from reportgen.language.locale import Locale
from reportgen.stock.authored import read_template
from reportgen.stock.files import listed

FOLDER, GENERATED = "paragraphs", "{{ generated }}"
OURS = re.compile(r"\{\{-?\s*generated\s*-?\}\}")
_GUARD = re.compile(r"<!--\s*replaces:(.*?)-->\n*", re.S)
_COMMENT = re.compile(r"<!--.*?-->|\{#.*?#\}", re.S)
_WORDS_IN_A_CALL = re.compile(r'\w+=("(?:\\.|[^"\\])*")')
_GAP = "\ufddf"  # a noncharacter, which no text holds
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

    def state(self, markdown: str, language: str) -> str:
        """Return "replaced", "unguarded" or "stale", given the paragraph that we would print today."""
        if OURS.search(self.body) or (self.guard is None and not self.body):
            return "replaced"
        if self.guard is None:
            return "unguarded"
        pattern = _wording_pattern(markdown, language, self._live_verdicts(markdown))
        return "replaced" if re.fullmatch(pattern, " ".join(self.guard.split())) else "stale"

    def predates(self, wording: str) -> bool:
        """Say whether it was written for another wording. If it is not stale, only live verdicts have changed."""
        return self.guard is not None and not OURS.search(self.body) and self.guard.split() != wording.split()

    def _live_verdicts(self, markdown: str) -> set[str]:
        """Return the verdicts for which the author has kept every placeholder that our paragraph has."""
        ours = Counter(tracing.VERDICT_CALL.findall(tracing.with_spans_as(markdown, lambda source, _: f" {source} ")))
        kept = Counter(tracing.VERDICT_CALL.findall(_COMMENT.sub("", self.body)))
        return {name for name, count in ours.items() if kept[name] >= count}

    @property
    def text(self) -> str:
        guard = "" if self.guard is None else f"<!-- replaces:\n{self.guard}\n-->\n"
        if not self.body:
            return guard
        return guard + self.body + "\n"


def joined_lines(before: str, after: str, language: str) -> str:
    """Join two lines of one paragraph, with a space between them where the language needs one."""
    seam = tracing.without_spans(before)[-1:] + tracing.without_spans(after)[:1]
    if language != "ja" or WESTERN_SEAM.fullmatch(seam):
        return before + " " + after
    return before + after


def _in_sentences(markdown: str, language: str) -> str:
    """Our templates break lines anywhere. For an author, each sentence has a line, and each item of a list."""
    lines: list[str] = []
    for line in (line.strip() for line in markdown.split("\n")):
        if not lines or not line or not lines[-1] or _LIST_ITEM.match(line):
            lines.append(line)
        else:
            lines[-1] = joined_lines(lines[-1], line, language)
    return "\n".join(line if _LIST_ITEM.match(line) else _SENTENCE_END.sub("\n", line) for line in lines)


def with_placeholders(markdown: str, language: str) -> str:
    """Rendered Markdown, as an author would have written it."""
    inert = re.sub(r"\{(?=[{%#])", "&#123;", _in_sentences(markdown, language))
    return tracing.with_spans_as(inert, lambda source, _: f"{{{{ {source.removeprefix(tracing.PINNED)} }}}}")


def without_numbers(markdown: str, language: str) -> str:
    """Return the wording of rendered Markdown, with … for each number. The words of a verdict are part of it."""
    return tracing.with_spans_as(_in_sentences(markdown, language), _as_wording).replace("--", "–")


def _as_wording(source: str, text: str) -> str:
    is_wording = tracing.verdict_named_in(source) or source.startswith(tracing.PINNED)
    return text if is_wording else "…"


def _wording_pattern(markdown: str, language: str, live_verdicts: set[str]) -> str:
    """Return a pattern for today's wording, in which each of the live verdicts may have any of its words."""
    choices = []

    def with_gap(source: str, text: str) -> str:
        if tracing.verdict_named_in(source) not in live_verdicts:
            return _as_wording(source, text)
        own_words = [json.loads(literal) for literal in _WORDS_IN_A_CALL.findall(source)]
        usual_words = [Locale(language).t(word) for word in terms.VERDICTS.values()]
        choices.append("|".join(re.escape(words) for words in [text, *(own_words or usual_words)]))
        return _GAP

    wording = tracing.with_spans_as(_in_sentences(markdown, language), with_gap).replace("--", "–")
    first, *rest = [re.escape(part) for part in " ".join(wording.split()).split(_GAP)]
    return first + "".join(f"(?:{choice}){part}" for choice, part in zip(choices, rest, strict=True))
