"""The works that a report lists, and the citations of them in its text."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reportgen.document.proofreading.prose import unconfirmed_prose
from reportgen.runtime.messages import Message, listing
from reportgen.stock.authored import REFERENCES
from reportgen.tasks.importing.text.author_names import JAPANESE, Authors, is_japanese
from reportgen.tasks.importing.text.listed_works import NOT_YET_OUT, YEAR, ListedWork, read_entry, year_of

# The text is Markdown, so a bracket or "&" may follow a backslash, and "et al." may stand between asterisks.
_DATE = rf"(?:{YEAR}[a-z]?|{NOT_YET_OUT})(?![\dA-Za-z]|\s*[年~〜–/-]|\\?\)\s*年|\.\d|\s*[千万億トン尾])"
_DATES = rf"{_DATE}(?:\s*[,、]\s*(?:{_DATE}|[a-z](?![A-Za-z. ])))*"
_BRACKETED = rf"(?P<opening>\()\s*(?P<bracketed>{_DATES})\s*(?:\\?\)|(?P<goes_on>[;:,、]\s*))"
_YEARS_CITED = re.compile(rf"[\s,*]*(?:{_BRACKETED}|(?<![\d.])(?P<bare>{_DATES}))")
_ONE_DATE = re.compile(rf"({YEAR}|{NOT_YET_OUT})?([a-z]?)")
_OTHERS = r"[\s,*]*(?:et[\s.*]*al[\\.*]*|ほか|ら|他|等)"
_AND = r"\s*(?:・|,? and |\\?&|と)\s*"
_KANJI = "\u3005\u3400-\u9fff\uf900-\ufaff"
_STARTS_A_NAME = rf"(?<![A-Za-zÀ-ɏ{_KANJI}ァ-ー-])(?<!and )(?<!& )"
_ANY_NAME = rf"(?:[A-Z][A-Za-zÀ-ɏ'-]+|[{_KANJI}ァ-ヺー]+)"
_ANY_AUTHORS = re.compile(rf"{_ANY_NAME}(?:{_AND}{_ANY_NAME})*(?P<others>{_OTHERS})?$")
_NO_AUTHOR = re.compile(
    r"(?:平成|令和|昭和|年度?|January|February|March|April|May|June|July|August|September|October|November|December)$"
)
_BETWEEN_CITATIONS = re.compile(r"\s*[,、;]\s*")
_LONGEST_NAMES = 80  # characters before a year


@dataclass(frozen=True)
class _Citation:
    """Authors with one year or several, and their place in a paragraph."""

    start: int
    end: int
    keys: tuple[str, ...]
    reopening: str  # the bracket for the words that follow the year, as in 山田（2001; 表3）


class Works:
    """The works of all the report's reference lists. Add every entry first, then pass the text through.

    `part` is any name for the body or for an appendix. It settles which work "2025a" is, where lists differ.
    """

    def __init__(self) -> None:
        self._works: dict[str, ListedWork] = {}
        self._letters: dict[str, set[tuple[str, str]]] = defaultdict(set)  # each part that lists a key, and its letter
        self._cited: set[str] = set()
        self._cited_as: dict[str, str] = {}  # the surname that the text uses for each Japanese name
        self.without_entry: list[str] = []  # citations that stay typed, since no one entry fits them

    def __bool__(self) -> bool:
        return bool(self._works)

    @property
    def uncited(self) -> list[str]:
        """The labels, with their years, of the works that no text has cited so far."""
        return [self._label_and_year(key) for key in self._works if key not in self._cited]

    @property
    def doubtful(self) -> list[str]:
        """The labels, with their years, in which the end of a surname is a guess."""
        guessed = [key for key, work in self._works.items() if work.authors.is_guessed(self._cited_as)]
        return [self._label_and_year(key) for key in guessed]

    def add(self, entry_text: str, italics: Sequence[str] = (), part: str = "") -> str | None:
        """Take in one entry of a list, and return its key, or None if it is not understood."""
        work = read_entry(entry_text, italics)
        if work is None:
            return None
        key = self._key_of(work, part)
        if key not in self._works or work.length > self._works[key].length:
            self._works[key] = work
        self._letters[key].add((part, work.letter))
        return key

    def with_citations(self, markdown: str, part: str = "") -> str:
        """Return a paragraph with a placeholder for each citation of a listed work."""
        prose = unconfirmed_prose(markdown)
        pieces = []
        done = 0
        for run in _runs(list(self._citations(prose, markdown, part)), prose):
            start, end, placeholder = _written(run, prose, markdown)
            pieces += [markdown[done:start], placeholder]
            done = end
        return "".join(pieces) + markdown[done:]

    def toml(self) -> bytes:
        """Return references.toml. Ask for it last, since the citations show where the surnames end."""
        return "\n".join(self._entry(key) for key in self._works).encode()

    def notes(self) -> list[Message]:
        """Return what the user must be told: citations without an entry, uncited entries, and doubtful labels."""
        notes = []
        if self.without_entry:
            notes.append(
                Message(
                    "{file}: These citations stay typed, since no one entry of the report's lists fits them: {works}.",
                    file=REFERENCES,
                    works=listing(self.without_entry),
                )
            )
        if self.uncited:
            notes.append(
                Message(
                    "{file}: No copied text cites these works, so they are printed only once you cite them: {works}.",
                    file=REFERENCES,
                    works=listing(self.uncited),
                )
            )
        if self.doubtful:
            notes.append(
                Message(
                    "{file}: The surnames in these labels are guessed, and marked CHECK: {works}.",
                    file=REFERENCES,
                    works=listing(self.doubtful),
                )
            )
        return notes

    def _key_of(self, work: ListedWork, part: str) -> str:
        """Return the key of the same work if it is listed already, and else a new one, such as "sassa2006"."""
        for key, listed in self._works.items():
            letters_here = {letter for where, letter in self._letters[key] if where == part and letter}
            is_told_apart = work.letter and letters_here and work.letter not in letters_here
            if listed.is_same_as(work) and not is_told_apart:
                return key
        stem = re.sub(r"\W", "", f"{work.authors.names[0]}{work.year}{work.letter}").lower()
        key, count = stem, 1
        while key in self._works:
            count += 1
            key = f"{stem}-{count}"
        return key

    def _citations(self, prose: str, markdown: str, part: str) -> Iterator[_Citation]:
        """Give the citations of listed works in order, and record those that no entry fits."""
        done = 0
        for years in _YEARS_CITED.finditer(prose):
            first = max(done, years.start() - _LONGEST_NAMES)
            before = prose[first : years.start()]
            dates = _dates(years["bracketed"] or years["bare"])
            found = [self._work_named(before, year, letter, part) for year, letter in dates]
            named = [each for each in found if each]
            if len(named) < len(dates):
                self._record_unlisted(before, years)
                continue
            start = first + named[0][1].start()
            if markdown[start : years.end()].count("*") % 2:  # the italics begin before the name
                if not markdown[:start].endswith("*"):
                    self._record_unlisted(before, years)
                    continue
                start -= 1
            for key, names in named:
                self._record_cited(key, names)
            done = years.end()
            reopening = markdown[years.start("opening")] if years["goes_on"] else ""
            yield _Citation(start, done, tuple(key for key, _ in named), reopening)

    def _work_named(self, before: str, year: int | str, letter: str, part: str) -> tuple[str, re.Match[str]] | None:
        """Return the one work of this year whose authors the words end in, with those words."""
        fitting = {}
        for key, work in self._works.items():
            names = re.search(_cited_forms(work.authors), before, re.IGNORECASE) if work.year == year else None
            if names and self._may_have_letter(key, letter):
                fitting[key] = names

        def closeness(key: str) -> tuple[bool, bool, bool]:
            has_the_count = _count_cited(fitting[key]) == self._works[key].authors.count
            letters = self._letters[key]
            return has_the_count, (part, letter) in letters, letter in {own for _, own in letters}

        closest = max(map(closeness, fitting), default=None)
        keys = [key for key in fitting if closeness(key) == closest]
        return (keys[0], fitting[keys[0]]) if len(keys) == 1 else None

    def _may_have_letter(self, key: str, letter: str) -> bool:
        """Authors often leave the a off the first of two works, in the list or in the text."""
        letters = {own or "a" for _, own in self._letters[key]}
        return not letter or letter in letters

    def _record_cited(self, key: str, cited: re.Match[str]) -> None:
        """Note that a work is cited, and what the citation shows of its authors' surnames."""
        self._cited.add(key)
        surnames = [cited["first"], cited["second"]]
        for name, surname in zip(self._works[key].authors.names, surnames, strict=False):
            unspaced = name.replace(" ", "")
            # A person who is cited by the whole name shows nothing of where the surname ends.
            if surname and is_japanese(name) and (surname != unspaced or len(surname) <= 2):
                self._cited_as[unspaced] = surname

    def _record_unlisted(self, before: str, years: re.Match[str]) -> None:
        """Record words that have the form of a citation. A month or an era before a year has not."""
        names = _ANY_AUTHORS.search(before)
        if not names or _NO_AUTHOR.search(names[0]):
            return
        so_far = years.string[: years.start()]
        is_in_brackets = so_far.rfind("(") > so_far.rfind(")")
        if years["bracketed"] or names["others"] or is_in_brackets:
            words = re.sub(r"[*\\]", "", f"{names[0]} {years['bracketed'] or years['bare']}")
            if words not in self.without_entry:
                self.without_entry.append(words)

    def _label_and_year(self, key: str) -> str:
        work = self._works[key]
        return f"{work.authors.label(self._cited_as)} {work.year}{work.letter}"

    def _entry(self, key: str) -> str:
        """Return one work as its section of references.toml."""
        work = self._works[key]
        label = f"author = {_quoted(work.authors.label(self._cited_as))}"
        if work.authors.is_guessed(self._cited_as):
            label += "  # CHECK: the surname is guessed."
        lines = [
            f"[{key}]" if key.isascii() else f"[{_quoted(key)}]",
            label,
            f"authors = {_quoted(work.typed_authors)}",
            f"year = {_quoted(work.year)}",
            f"title = {_quoted(work.title)}",
            f"source = {_quoted(work.source)}",
        ]
        if work.url:
            lines.append(f"url = {_quoted(work.url)}")
        if work.italic:
            lines.append(f"italic = {_quoted(work.italic)}")
        return "\n".join(lines) + "\n"


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _dates(typed: str) -> list[tuple[int | str, str]]:
    """Return the year and the letter of each work in "2013, 2016" or "2006a, b"."""
    dates: list[tuple[int | str, str]] = []
    for words in _BETWEEN_CITATIONS.split(typed):
        year, letter = _ONE_DATE.findall(words)[0]
        dates.append((year_of(year) if year else dates[-1][0], letter))
    return dates


def _cited_forms(authors: Authors) -> str:
    """Return a pattern for the ways in which a text may name these authors just before a year."""
    first = _surname_forms(authors.names[0])
    second = _surname_forms(authors.names[1]) if len(authors.names) > 1 else "(?!)"
    others = _OTHERS if authors.count > 1 else "(?!)"
    if len(authors.names) > 2:  # a text may name them all
        others += "|" + "".join(rf"(?:{_AND}|, )(?:{_surname_forms(name)})" for name in authors.names[1:])
    return rf"{_STARTS_A_NAME}(?P<first>{first})(?:{_AND}(?P<second>{second})|(?P<others>{others}))?$"


def _surname_forms(name: str) -> str:
    """A Japanese name does not show where its surname ends, so any start of it may be the surname."""
    if not re.match(f"[{JAPANESE}]", name):
        return re.escape(name)
    name = name.replace(" ", "")
    return "|".join(re.escape(name[:length]) for length in range(len(name), 0, -1))


def _count_cited(names: re.Match[str]) -> int:
    """Return how many authors a citation names: one, two, or three for any more."""
    if names["others"]:
        return 3
    return 2 if names["second"] else 1


def _runs(citations: list[_Citation], prose: str) -> list[list[_Citation]]:
    """Group the citations that have only a comma or the like between them."""
    runs: list[list[_Citation]] = []
    for citation in citations:
        if (
            runs
            and not runs[-1][-1].reopening
            and _BETWEEN_CITATIONS.fullmatch(prose[runs[-1][-1].end : citation.start])
        ):
            runs[-1].append(citation)
        else:
            runs.append([citation])
    return runs


def _written(run: list[_Citation], prose: str, markdown: str) -> tuple[int, int, str]:
    """Return where a run of citations starts and ends, and its placeholders. cite() prints its own brackets."""
    start, end = run[0].start, run[-1].end
    keys = [_quoted(key) for citation in run for key in citation.keys]
    opening = re.search(r"\(\s*$", prose[:start])
    closing = re.match(r"\s*\\?\)", prose[end:])
    if opening and closing:
        return opening.start(), end + closing.end(), "{{ cite(" + ", ".join(keys) + ") }}"
    is_in_brackets = prose.rfind("(", 0, start) > prose.rfind(")", 0, start)
    has_own_brackets = "(" in prose[start:end]
    if is_in_brackets and not has_own_brackets:
        return start, end, "{{ cite(" + ", ".join(keys) + ", brackets=false) }}"
    separator = "、" if is_japanese(markdown) else ", "
    return start, end, separator.join("{{ cite_author(" + key + ") }}" for key in keys) + run[-1].reopening
