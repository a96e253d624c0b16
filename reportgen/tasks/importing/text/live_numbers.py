"""Turning the numbers of a copied text that are plainly last year's results into their placeholders.

Each sentence must stay true when a year is added. So a number keeps its year, as in value("catch", 2015), unless its
sentence says nothing but the last year's values. Then the year moves on together with them.
"""

import re
import unicodedata
from dataclasses import dataclass

from reportgen.document.proofreading.prose import BLANK, sentences_of, unconfirmed_prose
from reportgen.language.edition import Edition
from reportgen.results import Results
from reportgen.tasks.importing.text.stated_amounts import CALLED, WITHOUT_YEARS, YEARS, Reader, Statement

# All that a sentence may have beside names, amounts and years, if it is to be true of any year.
_SAYS_NO_MORE = re.compile(
    rf"本系群|本資源|における|推定|算定|算出|見積もられ|され|であ[りる]|であった|だった|とな(?:った|る|り)|および|及び|"
    rf"(?:補足)?[図表]\s*[\d-]+|[のはでとたるが約、,()*\s\\{BLANK}]"
)
_REFERS_BACK = re.compile(r"これ|この|それ|その|同年|[前翌昨]年|しかし|一方|したがって")
_SETS_A_LEVEL = re.compile(r"(?:Blimit|Bban|閾値|基準値案?|境界|上限値?)\)?\s*(?:と[しす]|に設定)")


@dataclass(frozen=True)
class _Change:
    start: int
    end: int
    placeholder: str


def with_placeholders(markdown: str, results: Results, printed: Results | None = None) -> str:
    """Return a paragraph, caption or note with a placeholder for each number that is plainly one of these results.

    `results` are those of a trial run of the new stock, and `printed` are those in the report's own tables. A number
    may equal either, since one misprint among the inputs is enough to take the trial run far from the text.
    """
    paragraph = _Paragraph(markdown, Edition.of(results, "ja"), printed)
    for change in sorted(paragraph.changes(), key=lambda change: change.start, reverse=True):
        markdown = markdown[: change.start] + change.placeholder + markdown[change.end :]
    return markdown


class _Paragraph:
    """One paragraph with the amounts that it states. A "copy" is such an amount that equals its result."""

    def __init__(self, markdown: str, edition: Edition, printed: Results | None) -> None:
        self._edition = edition
        self._results = edition.results
        self._printed = printed
        self._prose = unconfirmed_prose(markdown)
        self._called = CALLED | _index_names(edition)
        name = edition.definition.name.ja
        own_names = [name, name + edition.definition.area.ja]
        self._statements = list(Reader(self._prose, self._called, own_names).statements())

    def changes(self) -> list[_Change]:
        """Return what is to be replaced, sentence by sentence."""
        copies = self._copies()
        sentences = [(start, start + len(words)) for start, words in sentences_of(self._prose) if words.strip()]
        copies_in = {(start, end): [each for each in copies if start <= each.start < end] for start, end in sentences}
        moving = [sentence for sentence in sentences if self._is_true_of_any_year(*sentence, copies_in[sentence])]
        if moving and self._is_leaned_on(moving, sentences):
            moving = []
        changes = []
        for sentence, own_copies in copies_in.items():
            if sentence in moving:
                changes += self._moving_on(*sentence, own_copies)
            else:
                changes += self._in_their_years(*sentence, own_copies)
        return changes

    def _copies(self) -> list[Statement]:
        """Return the statements whose amounts are the results, as they would be printed with the same digits."""
        comparable = [each for each in self._statements if _values(each, self._results)]
        copies = [each for each in comparable if self._is_a_copy(each)]
        # Catches are data. If one differs, the paragraph tells of another catch, such as Japan's part of the whole.
        is_another_catch = any(
            each.name == "catch" and each.low is None and each not in copies and each.high.digits > 1
            for each in comparable
        )
        return [each for each in copies if not (is_another_catch and each.name == "catch")]

    def _is_a_copy(self, stated: Statement) -> bool:
        """Say whether an amount equals the result of the trial run, or the one that the report's tables print."""
        if _agrees(stated, self._results):
            return True
        return self._printed is not None and _agrees(stated, self._printed)

    def _is_true_of_any_year(self, start: int, end: int, copies: list[Statement]) -> bool:
        """Say whether a sentence gives the latest values and no more. A caption, with no full stop, never does."""
        if not copies or not self._prose.startswith("。", end) or not all(map(self._is_the_latest, copies)):
            return False
        rest = self._prose[:end]
        for copy in copies:
            rest = rest[: copy.start] + BLANK * (copy.end - copy.start) + rest[copy.end :]
        rest = rest[start:]
        if not all(self._name_of_year(date, copies) for date in YEARS.finditer(rest)):
            return False
        longest_first = sorted(self._called.values(), key=len, reverse=True)
        rest = re.sub("|".join([YEARS.pattern, *longest_first]), "", rest)
        return not _SAYS_NO_MORE.sub("", rest)

    def _is_the_latest(self, copy: Statement) -> bool:
        """Say whether an amount is of the year that value() gives when no year is asked for."""
        years = self._results.years
        if copy.name == "abc":
            return copy.years == (years.get("abc"), years.get("abc"))
        if copy.name in WITHOUT_YEARS:
            return True
        ends_in = self._results.series[copy.name].dropna().index[-1]
        return bool(ends_in == years["last"]) and copy.years == (years["last"], years["last"])

    def _name_of_year(self, date: re.Match[str], copies: list[Statement]) -> str:
        """Return "last" or "abc" for a year that year() would print in the same words, and else an empty text."""
        names = {"abc" if copy.name == "abc" else "last" for copy in copies}
        for name in names:
            if date[0].replace(" ", "") == self._edition.locale.year(self._results.years[name]).replace(" ", ""):
                return name
        return ""

    def _is_leaned_on(self, moving: list[tuple[int, int]], sentences: list[tuple[int, int]]) -> bool:
        """Say whether another sentence types the same year, or goes on from what these say."""
        for start, end in sentences:
            if (start, end) in moving:
                continue
            words = self._prose[start:end]
            if any(int(date["last"]) >= self._results.years["last"] for date in YEARS.finditer(words)):
                return True
            if start > moving[0][0] and (_REFERS_BACK.search(words) or re.search(r"\d|[増減]|[上下]回", words)):
                return True
        return False

    def _moving_on(self, start: int, end: int, copies: list[Statement]) -> list[_Change]:
        """Return the changes for a sentence whose years and amounts all move on with the data."""
        changes = [self._change(copy, f'value("{copy.name}")') for copy in copies]
        for date in YEARS.finditer(self._prose, start, end):
            changes.append(_Change(*date.span(), "{{ year(when." + self._name_of_year(date, copies) + ") }}"))
        return changes

    def _in_their_years(self, start: int, end: int, copies: list[Statement]) -> list[_Change]:
        """Return the changes for a sentence that keeps its typed years, so that each amount names its year."""
        words = self._prose[start:end]
        changes = []
        for copy in copies:
            if copy.name in WITHOUT_YEARS:
                # Next year's ABC is another year's, and a level that was set by a year's stock may be set anew.
                if copy.name != "abc" and not YEARS.search(words):
                    changes.append(self._change(copy, f'value("{copy.name}")'))
                continue
            first, last = copy.years or (0, 0)
            if _SETS_A_LEVEL.search(words) and last != self._results.years["last"]:
                continue  # the level stays as it was set, however the estimate is revised
            if first == last:
                changes.append(self._change(copy, f'value("{copy.name}", {last})'))
            else:
                function = "span" if copy.low else "mean"
                changes.append(self._change(copy, f'{function}("{copy.name}", {first}, {last})'))
        return changes

    def _change(self, copy: Statement, call: str) -> _Change:
        """An index is printed with the unit that the settings give it. If they give none, the typed one stays."""
        end = copy.end
        if copy.name.startswith("index."):
            unit = unicodedata.normalize("NFKC", self._edition.scale(copy.name).unit)
            end = copy.start + len(re.sub(r"\D+$", "", self._prose[copy.start : copy.end]))
            typed_unit = re.compile(r"\s?" + re.escape(unit)).match(self._prose, end)
            if unit and not typed_unit:
                return _Change(end, end, "")
            if unit and typed_unit:
                end = typed_unit.end()
        return _Change(copy.start, end, "{{ " + call + " }}")


def _agrees(stated: Statement, results: Results) -> bool:
    """Say whether these results have what a statement is about, and it rounds to the digits that are typed."""
    values = _values(stated, results)
    if not values:
        return False
    figures = [stated.low, stated.high] if stated.low else [stated.high]
    return all(figure.is_printed_form_of(value) for figure, value in zip(figures, values, strict=True))


def _values(stated: Statement, results: Results) -> list[float]:
    """Return the result that a statement is about, or its lowest and highest, or nothing if there is none."""
    if stated.name not in results.units or not _has_the_unit(stated, results):
        return []
    if stated.name in WITHOUT_YEARS:
        return [] if stated.low or stated.name not in results.values else [results.values[stated.name]]
    if stated.years is None or stated.name not in results.series:
        return []
    first, last = stated.years
    series = results.series[stated.name].dropna()
    if first > last or first not in series.index or last not in series.index:
        return []
    window = series.loc[first:last]
    if first == last:
        return [] if stated.low else [window.iloc[0]]
    if stated.low:
        return [window.min(), window.max()]
    return [window.mean()] if stated.is_mean else []


def _has_the_unit(stated: Statement, results: Results) -> bool:
    """Say whether an amount is typed in the unit of its result. F has none, and an index may have any."""
    unit = results.units[stated.name]
    if stated.name.startswith("index."):
        return True
    return stated.unit == ("" if unit == "per year" else unit)


def _index_names(edition: Edition) -> dict[str, str]:
    """Return a pattern for each index that has a name."""
    named = [index for index in edition.definition.data.index if index.name]
    return {
        f"index.{index.id}": re.escape(unicodedata.normalize("NFKC", index.name.ja)) for index in named if index.name
    }
