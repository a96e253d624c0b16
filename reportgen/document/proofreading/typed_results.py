"""Finding numbers and years in an author's text that look like results, and so are stale or will become so."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from reportgen.document.composing.replacements import replaced_names
from reportgen.document.proofreading.known_values import KnownValue, known_values
from reportgen.document.proofreading.prose import confirmed, sentences_of, unconfirmed_prose
from reportgen.document.proofreading.typed_numbers import TypedNumber, numbers_in, years_in
from reportgen.errors import Problem, UserError
from reportgen.results import FORECAST, Results
from reportgen.runtime.messages import Message, sentences
from reportgen.stock.authored import read_template, text_files

TELLING_DIGITS = 3  # a number with fewer often equals some result by chance
WITHOUT_A_YEAR = ("abc", "msy", "target", "limit", "ban", "fmsy", "current_f")


@dataclass(frozen=True)
class Typed:
    """Words that look like a result. `placeholder` is empty if it is not plain which result they are."""

    words: str
    line: int
    placeholder: str
    is_past: bool = False  # they are what an earlier assessment gave, and not what this one gives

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
        return Problem(message, cure, path, Message("line {line}", line=self.line))


def typed_number_warnings(folder: Path, languages: Sequence[str], results: Results) -> list[Problem]:
    """Return a warning for each typed number that looks like a result, in the author's files of these languages."""
    finder = Finder(results.years["last"], results)
    warnings = []
    for language in languages:
        for path in [*text_files(folder, language).values(), *replaced_names(folder, language).values()]:
            with suppress(UserError):  # a file that cannot be read stops any document that needs it
                source = read_template(folder, path.relative_to(folder).as_posix()) or ""
                warnings += [typed.warning(path) for typed in finder.numbers(source)]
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

    def numbers(self, source: str) -> Iterator[Typed]:
        """Give the numbers that stand beside the name of a result or equal one, and the other amounts in tonnes."""
        for start, sentence in sentences_of(unconfirmed_prose(source)):
            cites_a_work = "cite" in source[start : start + len(sentence)]
            for number in numbers_in(sentence):
                words = _quotable(source[start + number.start : start + number.end])
                line = source.count("\n", 0, start + number.start) + 1
                known = self._copied_value(number)
                if known:
                    # An undated copy of a past headline was meant as the latest value, when it was typed.
                    year = None if known.is_headline and number.year is None else known.year
                    yield Typed(words, line, self._placeholder(known.name, year), known.is_past)
                elif self._is_before_the_data(number):
                    continue
                elif number.name and self._has(number.name):
                    yield Typed(words, line, self._placeholder(number.name, number.year))
                elif number.unit == "t" and (number.name or not cites_a_work):
                    yield Typed(words, line, "")

    def years(self, source: str) -> Iterator[Typed]:
        """Give the years from the last one of the data on. Earlier years are history, and stay true."""
        for start, sentence in sentences_of(unconfirmed_prose(source)):
            for match in years_in(sentence):
                years_ahead = int(match[0][:4]) - self.last_year
                if years_ahead >= 0:
                    when = {0: "when.last", 1: "when.last + 1", 2: "when.abc"}.get(years_ahead, "when.goal")
                    words = _quotable(source[start + match.start() : start + match.end()])
                    line = source.count("\n", 0, start + match.start()) + 1
                    yield Typed(words, line, "{{ year(" + when + ") }}")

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


def _quotable(words: str) -> str:
    """Return the words up to any line break or mark of emphasis, which quoting them would spoil."""
    return words.split("\n")[0].split("*")[0].strip()
