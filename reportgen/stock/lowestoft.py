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
MOST_YEARS, MOST_AGES = 1000, 150
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|NA")


@dataclass(frozen=True)
class Fleet:
    """`values` are per unit of effort, by year and age. An index of spawning biomass has the one age −1."""

    name: str
    elapsed: float
    values: pd.DataFrame


def find_files(folder: Path) -> dict[str, Path]:
    """By table. None at all unless there is a catch at age."""
    paths = [path for path in listed(folder) if path.is_file() and path.suffix.lower() in SUFFIXES]
    found: dict[str, Path] = {}
    for name, path in ((name, path) for path in paths for name, stems in STEMS.items() if path.stem.lower() in stems):
        if found.setdefault(name, path) != path:
            raise mistake(Message("{name} holds the same table.", name=found[name].name), Message("Keep one."), path)
    return found if "catch_at_age" in found else {}


@dataclass
class LowestoftFile:
    """`unread` has the lines with numbers that the header does not call for."""

    path: Path
    unread: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        lines = enumerate(read_text(self.path).replace("\x1a", "").splitlines(), 1)
        self._lines = [(number, line.strip()) for number, line in lines if line.strip(" \t,") and number > 1][::-1]
        self._number = 1

    def table(self) -> pd.DataFrame:
        self._header(1)
        years, ages = self._span(MOST_YEARS), self._span(MOST_AGES)
        shapes = {1: (len(years), len(ages)), 2: (1, len(ages)), 3: (1, 1), 5: (len(years), 1)}
        if (shape := shapes.get(int(self._header(1)[0]))) is None:
            raise self._mistake(Message("The layout of the table is unknown."), Message("Write 1, 2, 3 or 5."))
        values = np.broadcast_to([self._row(shape[1]) for _ in range(shape[0])], (len(years), len(ages)))
        self.unread += [number for number, line in self._lines[::-1] if _NUMBER.match(line)]
        return pd.DataFrame(values, years, ages)

    def fleets(self) -> list[Fleet]:
        self._header(1)
        fleets = []
        while self._lines:
            if all(map(_NUMBER.fullmatch, _words(name := self._line()))) and len(_words(name)) > 1:
                raise self._mistake(
                    Message("There are more rows than years."), Message("Correct the years of this survey.")
                )
            years, (*_, start, end), ages = self._span(MOST_YEARS), self._header(4), self._span(MOST_AGES)
            if not 0 <= start <= 1 or not 0 <= end <= 1:
                raise self._mistake(
                    Message('The season of "{name}" is not within the year.', name=name),
                    Message("Write it from 0 to 1."),
                )
            rows = np.array([self._row(1 + len(ages)) for _ in years])
            rows[~(rows > 0)] = np.nan  # −1 and 0 both mark a gap
            fleets.append(
                Fleet(name.strip(" \t,"), (start + end) / 2, pd.DataFrame(rows[:, 1:] / rows[:, :1], years, ages))
            )
        return fleets

    def _line(self) -> str:
        if not self._lines:
            raise self._mistake(Message("The file ends too soon."), Message("Check its years against its rows."))
        self._number, line = self._lines.pop()
        return line

    def _numbers(self, words: list[str], count: int) -> list[float]:
        for word in (word for word in words[:count] if not _NUMBER.fullmatch(word)):
            raise self._mistake(Message('"{word}" is not a number.', word=word), Message("Correct it."))
        if len(words) < count:
            raise self._mistake(
                Message("The line has {count} values.", count=len(words)),
                Message("Give at least {count}.", count=count),
            )
        return [float(word.replace("NA", "nan")) for word in words[:count]]

    def _header(self, count: int) -> list[float]:
        """It may end in a remark."""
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
    return re.split(r"\s*,\s*|\s+", line.partition("#")[0].strip(" \t,"))
