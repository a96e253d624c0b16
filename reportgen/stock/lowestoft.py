"""The Lowestoft files in which ICES stocks are kept: a header of years and ages, and then rows of numbers."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.errors import UserError, mistake
from reportgen.runtime.messages import Message
from reportgen.stock.files import listed, read_text

# By table: its file's name in stockassessment, and in the older programs.
STEMS = {
    "catch_at_age": ("cn", "canum"),
    "weight_at_age": ("sw", "west"),
    "catch_weight_at_age": ("cw", "weca"),
    "maturity_at_age": ("mo", "matprop"),
    "natural_mortality": ("nm", "natmor"),
    "f_before_spawning": ("pf", "fprop"),
    "m_before_spawning": ("pm", "mprop"),
    "surveys": ("survey", "fleet", "tun"),
}
SUFFIXES = (".dat", ".txt", "")
MOST_YEARS = 1000
MOST_AGES = 150
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|NA")  # such as 12, -.5, 1.2E3 or NA
_SEPARATOR = re.compile(r"\s*,\s*|\s+")  # as in "1, 2" or "1 2"


@dataclass(frozen=True)
class Fleet:
    """`values` are per unit of effort, by year and age. An index of spawning biomass has the one age −1."""

    name: str
    elapsed: float
    values: pd.DataFrame


def find_files(folder: Path) -> dict[str, Path]:
    """Return the folder's Lowestoft files by the table that each holds, or none if there is no catch at age."""
    paths = [path for path in listed(folder) if path.is_file() and path.suffix.lower() in SUFFIXES]
    found: dict[str, Path] = {}
    for path in paths:
        for name, stems in STEMS.items():
            if path.stem.lower() not in stems:
                continue
            if name in found:
                raise mistake(
                    Message("{name} holds the same table.", name=found[name].name), Message("Keep one."), path
                )
            found[name] = path
    return found if "catch_at_age" in found else {}


@dataclass
class LowestoftFile:
    """`unread` has the lines with numbers that the header does not call for."""

    path: Path
    unread: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        lines = enumerate(read_text(self.path).replace("\x1a", "").splitlines(), 1)
        # The first line is a title. The others are kept last first, so that each is taken off the end as it is read.
        self._lines = [(number, line.strip()) for number, line in lines if line.strip(" \t,") and number > 1][::-1]
        self._number = 1

    def table(self) -> pd.DataFrame:
        """Read the file as one table by year and age. A row, column or value that is given once is repeated."""
        self._header(1)
        years = self._span(MOST_YEARS)
        ages = self._span(MOST_AGES)
        shapes = {1: (len(years), len(ages)), 2: (1, len(ages)), 3: (1, 1), 5: (len(years), 1)}
        layout = int(self._header(1)[0])
        if layout not in shapes:
            raise self._mistake(Message("The layout of the table is unknown."), Message("Write 1, 2, 3 or 5."))
        row_count, column_count = shapes[layout]
        rows = [self._row(column_count) for _ in range(row_count)]
        values = np.broadcast_to(rows, (len(years), len(ages)))
        self.unread += [number for number, line in self._lines[::-1] if _NUMBER.match(line)]
        return pd.DataFrame(values, years, ages)

    def fleets(self) -> list[Fleet]:
        """Read the file as surveys, each with its name, years, season, ages, and rows that start with effort."""
        self._header(1)
        fleets = []
        while self._lines:
            name = self._line()
            words = _words(name)
            is_row_of_numbers = len(words) > 1 and all(_NUMBER.fullmatch(word) for word in words)
            if is_row_of_numbers:
                raise self._mistake(
                    Message("There are more rows than years."), Message("Correct the years of this survey.")
                )
            years = self._span(MOST_YEARS)
            *_, start, end = self._header(4)
            ages = self._span(MOST_AGES)
            if not 0 <= start <= 1 or not 0 <= end <= 1:
                raise self._mistake(
                    Message('The season of "{name}" is not within the year.', name=name),
                    Message("Write it from 0 to 1."),
                )
            rows = np.array([self._row(1 + len(ages)) for _ in years])
            rows[~(rows > 0)] = np.nan  # −1 and 0 both mark a gap
            effort = rows[:, :1]
            per_effort = pd.DataFrame(rows[:, 1:] / effort, years, ages)
            fleets.append(Fleet(name.strip(" \t,"), (start + end) / 2, per_effort))
        return fleets

    def _line(self) -> str:
        if not self._lines:
            raise self._mistake(Message("The file ends too soon."), Message("Check its years against its rows."))
        self._number, line = self._lines.pop()
        return line

    def _numbers(self, words: list[str], count: int) -> list[float]:
        for word in words[:count]:
            if not _NUMBER.fullmatch(word):
                raise self._mistake(Message('"{word}" is not a number.', word=word), Message("Correct it."))
        if len(words) < count:
            raise self._mistake(
                Message("The line has {count} values.", count=len(words)),
                Message("Give at least {count}.", count=count),
            )
        return [float(word.replace("NA", "nan")) for word in words[:count]]

    def _header(self, count: int) -> list[float]:
        """Read the first numbers of a header line, which may end in a remark."""
        return [*np.nan_to_num(self._numbers(_words(self._line()), count), nan=-9)]

    def _row(self, count: int) -> list[float]:
        words = _words(self._line())
        if len(words) > count and _NUMBER.fullmatch(words[count]):
            self.unread.append(self._number)
        return self._numbers(words, count)

    def _span(self, most: int) -> range:
        first, last = self._header(2)
        if first % 1 or last % 1 or not 0 <= last - first < most:
            raise self._mistake(Message("This is not a first and a last year or age."), Message("Correct it."))
        return range(int(first), int(last) + 1)

    def _mistake(self, message: str, cure: str) -> UserError:
        return mistake(message, cure, self.path, Message("line {line}", line=self._number))


def _words(line: str) -> list[str]:
    return _SEPARATOR.split(line.partition("#")[0].strip(" \t,"))
