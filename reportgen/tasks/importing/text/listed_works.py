"""Reading one entry of a reference list into its authors, year, title and source."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.stock.authored import IN_PRESS
from reportgen.tasks.importing.text.author_names import Authors, read_authors

YEAR = r"(?:1[89]|20|１[８９]|２０)\d\d"
NOT_YET_OUT = r"印刷中|[Ii]n press"
_DATE = rf"(?P<year>{YEAR}|{NOT_YET_OUT})\s?(?P<letter>[a-zａ-ｚ]?)"
_AUTHORS = r"(?P<authors>[^\d。:：「]{2,}?)"
_FORMS = [
    # 山田太郎 (2001) Title. The year of 令和7（2025）年度 is none.
    re.compile(rf"{_AUTHORS}[\s,，]*[(（]\s*{_DATE}\s*[)）](?!\s*年度)[.．,，:：]?\s*(?P<rest>.+)"),
    # Smith, J. 2001. Title.
    re.compile(rf"{_AUTHORS}(?<=[.．,，\s])\s*{_DATE}[.．:：]\s*(?P<rest>\D.+)"),
    # 山田太郎: Title. Journal, 55, 1-9 (2001).
    re.compile(rf"{_AUTHORS}[:：]\s*(?P<rest>.+?)\s*[(（]{_DATE}[)）]\s*[.．。]?"),
    # 山田太郎: Title. Publisher, 2001, 1-9.
    re.compile(rf"{_AUTHORS}[:：]\s*(?P<rest>.+[,，、.]\s*{_DATE}[,，.．].*)"),
]
_NUMBER_IN_LIST = re.compile(r"^(?:[-・•]\s*)?(?:\[?\d{1,3}[)）.．\]]\s*)?")
_ADDRESS_AT_END = re.compile(r"[\s,，]*<?(https?://[!-;=?-~]+?)>?[.．。]?$")
_FULL_STOP = re.compile(r"[．。]|\.(?=\s|[^\x00-\x7f])|(?<=[^\x00-\x7f])\.")
# A full stop after one of these does not end a title.
_ABBREVIATED = re.compile(r"(?<![A-Za-z])(?:[IVX]+|[A-Z]|spp?|var|vs|cf|No|St|[Vv]ol)$|[-－―—]\s?\d$")
_JOURNAL_AFTER_COMMA = re.compile(r"[,，]\s*(?=[^,，]+[,，]\s*(?:pp?\.\s*)?\d)")


@dataclass(frozen=True)
class ListedWork:
    """One entry. `letter` is the a of 2006a, and `typed_authors` are the authors as the list has them."""

    authors: Authors
    typed_authors: str
    year: int | str
    letter: str
    title: str
    source: str
    url: str
    italic: tuple[str, ...]

    def is_same_as(self, other: "ListedWork") -> bool:
        """Say whether two entries, as of two appendices, are one work. Spaces and punctuation may differ."""
        if self.year != other.year or _letters(self.authors.names[0]) != _letters(other.authors.names[0]):
            return False
        if _letters(self.title) == _letters(other.title):
            return True
        own, others = _letters(self.title + self.source), _letters(other.title + other.source)
        return own.startswith(others) or others.startswith(own)

    @property
    def length(self) -> int:
        """How much the entry says, by which the fuller of two is kept."""
        return len(_letters(self.typed_authors + self.title + self.source + self.url))


def read_entry(text: str, italics: Sequence[str]) -> ListedWork | None:
    """Return the work that an entry lists, or None if it does not begin with authors and give a year."""
    text = _NUMBER_IN_LIST.sub("", " ".join(text.split()))
    entry = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if entry is None:
        return None
    authors = read_authors(entry["authors"])
    is_a_sentence = re.search("[はをがの][^ぁ-ん・]{2}.*[はをがの]|について|によ[るれり]", entry["authors"])
    if not authors.names or is_a_sentence:
        return None
    rest, url = entry["rest"], ""
    address = _ADDRESS_AT_END.search(rest)
    if address and address.start() > 0:
        rest, url = rest[: address.start()], address[1]
    title, source = _title_and_source(rest.rstrip(" .．。,，"))
    runs = [words.strip(" ,.()（）") for words in italics]
    italic = [words for words in dict.fromkeys(runs) if len(words) > 2 and (words in title or words in source)]
    letter = unicodedata.normalize("NFKC", entry["letter"])
    year = year_of(entry["year"])
    return ListedWork(authors, entry["authors"].strip(), year, letter, title, source, url, tuple(italic))


def year_of(typed: str) -> int | str:
    """Return a year as references.toml has it."""
    return int(typed) if typed.isdigit() else IN_PRESS


def _title_and_source(words: str) -> tuple[str, str]:
    """Divide the words after the year. If they cannot be divided, all are the title, and so none is lost."""
    for stop in _FULL_STOP.finditer(words):
        title = words[: stop.start()]
        if title and not _ABBREVIATED.search(title):
            return title.strip(), words[stop.end() :].strip()
    comma = _JOURNAL_AFTER_COMMA.search(words)
    if comma:
        return words[: comma.start()], words[comma.end() :]
    return words, ""


def _letters(words: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", words)).casefold()
