"""Citations in the text, and the reference list of each part of a document."""

import re
import unicodedata
from collections import defaultdict
from html import escape
from itertools import cycle
from string import ascii_lowercase

from reportgen.language.locale import Locale
from reportgen.stock.authored import IN_PRESS, Reference

# A journal's volume stands between its name and a range of pages, as in "J. Sea Res., 122, 11-18".
_VOLUME = re.compile(r"(?<=, )\d+(?=(\(\d+\))?, \d+[-–]\d+)")


def named_in(text: str, references: dict[str, Reference], language: str) -> dict[str, Reference]:
    """Return the works that plain text names by author and year, as in "Pope (1972)" or "(Pope 1972)".

    A table's cells hold no placeholders, so this is how a source given there gets into the reference list.
    """
    text = unicodedata.normalize("NFKC", text)
    named = {}
    for key, reference in references.items():
        author = unicodedata.normalize("NFKC", reference.author[language])
        # A name that follows a letter, "and" or "・" is the end of another name, or a second author.
        starts_a_name = r"(?<![A-Za-z\u4e00-\u9fff・])(?<!and )"
        year = re.escape(_year_in(language, reference))
        if re.search(rf"{starts_a_name}{re.escape(author)},? ?\(?{year}(?!\d)", text):
            named[key] = reference
    return named


def _year_in(language: str, reference: Reference) -> str:
    """Return a work's year, or this language's words for one that is not out yet."""
    if reference.year == IN_PRESS and language == "ja":
        return "印刷中"
    return str(reference.year)


def _with_italics(title: str, words: tuple[str, ...]) -> str:
    """Return a title or a source as HTML, with these words in italics wherever they stand."""
    # The longest come first, so that a species is not cut short by its genus.
    longest_first = sorted(filter(None, words), key=len, reverse=True)
    if not longest_first:
        return escape(title)
    any_of_them = "|".join(re.escape(escape(word)) for word in longest_first)
    return re.sub(any_of_them, r"<i>\g<0></i>", escape(title))


class Bibliography:
    """The works cited in one part. Two of the same author and year get a and b."""

    def __init__(self, references: dict[str, Reference], locale: Locale, part: int) -> None:
        def place_in_list(key: str) -> tuple[str, str, str]:
            return references[key].author.en.casefold(), str(references[key].year), key

        self._references = {key: references[key] for key in sorted(references, key=place_in_list)}
        self._locale = locale
        self._part = part

        alike = defaultdict(list)
        for key, reference in self._references.items():
            alike[reference.author[locale.language], _year_in(locale.language, reference)].append(key)
        self._years: dict[str, str] = {}
        for (_, year), keys in alike.items():
            for key, letter in zip(keys, cycle(ascii_lowercase)):
                self._years[key] = f"{year}{letter}" if len(keys) > 1 else f"{year}"

    def __bool__(self) -> bool:
        return bool(self._references)

    def cite(self, keys: tuple[str, ...], in_sentence: bool, brackets: bool = True) -> str:
        """Return the HTML of a citation: "(Pope 1972)", or "Pope (1972)" where it is part of the sentence."""
        ja = self._locale.ja
        opening, closing, separator = ("（", "）", "、") if ja else ("(", ")", "; ")
        links = []
        for key in keys:
            author, year = escape(self._references[key].author[self._locale.language]), self._years[key]
            text = f"{author}{'' if ja else ' '}{opening}{year}{closing}" if in_sentence else f"{author} {year}"
            links.append(f'<a class="citation" href="#{self._anchor(key)}">{text}</a>')
        if in_sentence or not brackets:
            return separator.join(links)
        return opening + separator.join(links) + closing

    def html(self) -> str:
        """Return the reference list, with one paragraph for each work."""
        return "\n".join(f'<p id="{self._anchor(key)}">{self._entry(key)}</p>' for key in self._references)

    def _entry(self, key: str) -> str:
        reference, language = self._references[key], self._locale.language
        title, source = (text[language].rstrip(".") for text in (reference.title, reference.source))
        authors = escape((reference.authors or reference.author)[language])
        title = _with_italics(title, reference.italic)
        source = _VOLUME.sub(r"<b>\g<0></b>", _with_italics(source, reference.italic), count=1)
        entry = f"{authors} ({self._years[key]}) {title}"
        if not title.endswith(("?", "!", "？")):
            entry += "."
        if source:
            entry += f" {source}."
        if reference.url.startswith(("https://", "http://")):
            entry += f' <a class="url" href="{escape(reference.url)}">{escape(reference.url)}</a>'
        return entry

    def _anchor(self, key: str) -> str:
        return f"reference-{self._part}-{[*self._references].index(key) + 1}"
