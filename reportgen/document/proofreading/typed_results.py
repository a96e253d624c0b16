"""Finding numbers and years in an author's text that look like results, and so are stale or will become so."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from reportgen.document.composing.replacements import replaced_names
from reportgen.document.proofreading.dated_words import dated_words, is_old_history, years_in_formulas
from reportgen.document.proofreading.known_values import KnownValue, known_values
from reportgen.document.proofreading.prose import checked, confirmed, sentences_of, unconfirmed_prose
from reportgen.document.proofreading.typed_numbers import OTHER_COUNTRY, TypedNumber, numbers_in, years_in
from reportgen.document.proofreading.typed_warnings import TypedWarning
from reportgen.errors import Problem, UserError
from reportgen.results import FORECAST, Results
from reportgen.runtime.messages import Message, sentences
from reportgen.stock.authored import read_template, text_files

TELLING_DIGITS = 3  # a number with fewer often equals some result by chance
SETTLED_AFTER_YEARS = 10  # by then a catch is history
_A_BOUND = re.compile(r"\)?\s*(?:を[超越上下]|以[上下]|未満|前後|程度|台)")
_LOWER_END = re.compile(r"\d[\d,.]*\s?[百千万億]*\s?[~〜–]\s?$")
_NO_ONE_YEAR = re.compile(r"以[降後来]|代|まで|から|s\b")
_OF_A_LEVEL = re.compile(r"(?:Blimit|Bban)(?:\s*\(|は)[^)、]*$|場合|仮定")
_SET_AS_A_LEVEL = re.compile(r"\)?(?:を[^、]{0,24}|で一定)と[しす]")
WITHOUT_A_YEAR = ("abc", "msy", "target", "limit", "ban", "fmsy", "current_f")


@dataclass(frozen=True)
class Typed:
    """Words that look like a result. `placeholder` is empty if it is not plain which result they are."""

    words: str
    line: int
    placeholder: str
    is_past: bool = False  # they are what an earlier assessment gave, and not what this one gives
    start: int = 0  # where they are in the file
    assessment_year: int = 0

    def overlaps(self, other: "Typed") -> bool:
        return self.start < other.start + len(other.words) and other.start < self.start + len(self.words)

    def warning(self, path: Path) -> Problem:
        message = Message('"{typed}" is typed, and will not follow the data.', typed=self.words)
        if self.is_past:
            message = sentences(message, Message("It is the value of an earlier assessment."))
        if self.placeholder:
            cure = Message(
                'Write {placeholder}, or {{{{ "{typed}" }}}} if it is meant to stay.',
                placeholder=self.placeholder,
                typed=self.words,
            )
        else:
            cure = Message(
                "Write a placeholder if it is a result, or {confirmed} if it is meant to stay.",
                confirmed=confirmed(self.words),
            )
        mark = checked(self.assessment_year)
        cure = sentences(cure, Message("{mark} in a paragraph confirms all of it for this assessment.", mark=mark))
        place = Message("line {line}", line=self.line)
        return TypedWarning(message, cure, path, place, self.words, self.placeholder, mark)

    def warning_in_formula(self, path: Path) -> Problem:
        """Return the warning for a year in a formula or a subscript, where quoting it would upset the braces."""
        message = Message(
            "The year {typed} is typed in a formula or a subscript, and will not follow the data.", typed=self.words
        )
        cure = Message(
            "Bring it up to date, with any value that goes with it. Then put {mark} in its paragraph.",
            mark=checked(self.assessment_year),
        )
        return Problem(message, cure, path, Message("line {line}", line=self.line))


def typed_number_warnings(folder: Path, languages: Sequence[str], results: Results) -> list[Problem]:
    """Return a warning for each typed number or period that may be stale, in the author's files of these languages."""
    finder = Finder(results.years["last"], results)
    warnings = []
    for language in languages:
        for path in [*text_files(folder, language).values(), *replaced_names(folder, language).values()]:
            with suppress(UserError):  # a file that cannot be read stops any document that needs it
                source = read_template(folder, path.relative_to(folder).as_posix()) or ""
                found = sorted([*finder.numbers(source), *finder.dated(source)], key=lambda typed: typed.start)
                warnings += [typed.warning(path) for typed in found]
                for year in finder.in_formulas(source):
                    if not any(year.overlaps(typed) for typed in found):
                        warnings.append(year.warning_in_formula(path))
    return warnings


def typed_results(line: str, last_year: int) -> Iterator[tuple[str, str]]:
    """Give each number and year that looks like a result by its words alone, with the placeholder for it."""
    finder = Finder(last_year)
    for typed in [*finder.numbers(line), *finder.years(line)]:
        yield typed.words, typed.placeholder


@dataclass(frozen=True)
class Finder:
    """Searches an author's Markdown. Without `results`, as before a fit, it goes by the words alone."""

    last_year: int
    results: Results | None = None

    @property
    def assessment_year(self) -> int:
        return self.results.year if self.results else self.last_year + 1

    def numbers(self, source: str) -> Iterator[Typed]:
        """Give the numbers that stand beside the name of a result or equal one, and the other amounts in tonnes."""
        for start, sentence in self._sentences(source):
            cites_a_work = "cite" in source[start : start + len(sentence)]
            for number in numbers_in(sentence):
                line_so_far = source[: start + number.start].rpartition("\n")[2]
                is_foreign = _is_of_another_country(number, sentence, line_so_far)
                known = None if is_foreign else self._copied_value(number)
                placeholder = ""
                if known:
                    # An undated copy of a past headline was meant as the latest value, when it was typed.
                    year = None if known.is_headline and number.year is None else known.year
                    placeholder = self._placeholder(known.name, year)
                elif self._is_before_the_data(number) or self._is_settled(number, sentence, is_foreign):
                    continue
                elif number.name and self._has(number.name):
                    placeholder = self._placeholder(number.name, number.year)
                elif number.unit != "t" or (cites_a_work and not number.name):
                    continue
                # Japan's catch is a part of the assessed one, where other countries' catches are counted too.
                is_a_part = not known and number.name == "catch" and "我が国" in line_so_far
                if is_foreign or is_a_part or not _is_one_value(number, sentence):
                    placeholder = ""
                lower_end = _LOWER_END.search(sentence, 0, number.start)
                typed = self._typed(
                    source, start + (lower_end.start() if lower_end else number.start), start + number.end
                )
                yield replace(typed, placeholder=placeholder, is_past=bool(known and known.is_past))

    def dated(self, source: str) -> Iterator[Typed]:
        """Give the periods, and the numbers of the present, that another year may make false. None is in `numbers`."""
        listed = list(self.numbers(source))
        for start, sentence in self._sentences(source):
            for first, last in dated_words(sentence, self.last_year):
                typed = self._typed(source, start + first, start + last)
                if not any(typed.overlaps(other) for other in listed):
                    listed.append(typed)
                    yield typed

    def in_formulas(self, source: str) -> Iterator[Typed]:
        """Give the recent years that are typed in formulas and subscripts."""
        for start, end in years_in_formulas(source, self.last_year, self.assessment_year):
            yield self._typed(source, start, end)

    def years(self, source: str) -> Iterator[Typed]:
        """Give the years from the last one of the data on, and all else that is `dated`. Earlier years are history."""
        listed = []
        for start, sentence in self._sentences(source):
            for match in years_in(sentence):
                years_ahead = int(match[0][:4]) - self.last_year
                if years_ahead >= 0:
                    when = {0: "when.last", 1: "when.last + 1", 2: "when.abc"}.get(years_ahead, "when.goal")
                    typed = self._typed(source, start + match.start(), start + match.end())
                    listed.append(replace(typed, placeholder="{{ year(" + when + ") }}"))
        yield from listed
        for typed in self.dated(source):
            if not any(typed.overlaps(year) for year in listed):
                yield typed

    def _sentences(self, source: str) -> Iterator[tuple[int, str]]:
        return sentences_of(unconfirmed_prose(source, self.assessment_year))

    def _typed(self, source: str, start: int, end: int) -> Typed:
        line = source.count("\n", 0, start) + 1
        return Typed(_quotable(source[start:end]), line, "", start=start, assessment_year=self.assessment_year)

    def _is_settled(self, number: TypedNumber, sentence: str, is_foreign: bool) -> bool:
        """Say whether a number is old history that no new estimate revises, such as another country's old catch."""
        if not is_old_history(sentence, number.start, self.last_year - SETTLED_AFTER_YEARS):
            return False
        is_a_bound = bool(_A_BOUND.match(sentence, number.end))
        return is_foreign or not number.name or (number.name == "catch" and is_a_bound)

    @cached_property
    def _known(self) -> list[KnownValue]:
        return known_values(self.results) if self.results else []

    def _copied_value(self, number: TypedNumber) -> KnownValue | None:
        """Return the result that the number is a copy of, where their being equal is unlikely to be chance."""
        equal = [known for known in self._known if number.equals(known.value)]
        if not number.unit:  # as in a cell of a table, whose heading has the unit
            amounts = [known for known in equal if known.unit == "t" and known.is_headline]
            return amounts[0] if amounts and number.digits >= TELLING_DIGITS and number.value >= 1000 else None
        equal = [known for known in equal if known.unit == number.unit]
        of_its_year = [known for known in equal if known.year == number.year]
        headlines = [known for known in equal if known.is_headline and (known.year is None or number.year is None)]
        likely = [*of_its_year, *headlines]
        for known in likely:
            if known.name == number.name:
                return known
        if number.digits >= TELLING_DIGITS and number.unit in ("t", "thousand"):
            others = [] if number.name else equal
            return next(iter([*likely, *others]), None)
        if number.name or number.unit == "%" or number.digits == 1:
            return None
        if number.unit == "ratio" and number.digits < TELLING_DIGITS:
            return None
        return next(iter(likely), None)

    def _has(self, name: str) -> bool:
        return self.results is None or name in self.results

    def _is_before_the_data(self, number: TypedNumber) -> bool:
        """A catch from before the series begins is history that no placeholder can give."""
        if not self.results or number.year is None or number.name not in self.results.series:
            return False
        return bool(number.year < self.results.series[number.name].index[0])

    def _placeholder(self, name: str, year: int | None) -> str:
        """Return the placeholder for a result in a year, or an empty text if this stock has no such result."""
        if not self._has(name):
            return ""
        if name in WITHOUT_A_YEAR or year is None or year == self.last_year:
            return f'{{{{ value("{name}") }}}}'
        if self.results is None:
            return f'{{{{ value("{name}", {year}) }}}}'
        for series in (name, FORECAST + name):
            if series in self.results.series and year in self.results.series[series].index:
                return f'{{{{ value("{series}", {year}) }}}}'
        return ""


def _is_of_another_country(number: TypedNumber, sentence: str, line_so_far: str) -> bool:
    """Say whether another country is named before a number. A catch stays that country's until this stock is named."""
    words = line_so_far if number.name in ("catch", "") else sentence[: number.start]
    return bool(OTHER_COUNTRY.search(re.split("本系群|本資源|我が国|this stock", words)[-1]))


def _is_one_value(number: TypedNumber, sentence: str) -> bool:
    """Say whether value() could stand for a number. It cannot for a bound, a range, a period or an assumption."""
    before = sentence[: number.start]
    if _A_BOUND.match(sentence, number.end) or _LOWER_END.search(before):
        return False
    if number.name in WITHOUT_A_YEAR:
        return True
    years = years_in(before)
    if years and (_NO_ONE_YEAR.match(before, years[-1].end()) or _LOWER_END.search(before, 0, years[-1].start())):
        return False
    return not _OF_A_LEVEL.search(before) and not _SET_AS_A_LEVEL.match(sentence, number.end)


def _quotable(words: str) -> str:
    """Return the words up to any line break or mark of emphasis, which quoting them would spoil."""
    return words.split("\n")[0].split("*")[0].strip()
