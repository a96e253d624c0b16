"""Mistakes that a user can mend, each with its file, place and cure."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from reportgen.runtime.messages import translate


@dataclass(frozen=True)
class Problem:
    message: str
    cure: str = ""
    file: str | Path = ""
    place: str = ""

    def __str__(self) -> str:
        return self.worded("en")

    def worded(self, language: str) -> str:
        place, message, cure = (translate(part, language) for part in (self.place, self.message, self.cure))
        where = ", ".join(part for part in (str(self.file), place) if part)
        return " ".join(part for part in (where and f"{where}:", message, cure) if part).replace("。 ", "。")


class UserError(Exception):
    """One or more problems that stop the work. The command line prints them and exits with 2."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class FitError(Exception):
    """The data do not support the estimate that was asked for. The message says what to try."""


def mistake(message: str, cure: str = "", file: str | Path = "", place: str = "") -> UserError:
    return UserError(Problem(message, cure, file, place))


def suggest(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest known one, or else the list."""
    names = sorted(known)
    if nearest := get_close_matches(word, names, n=1):
        return f'Did you mean "{nearest[0]}"?'
    if not names:
        return "Remove it."
    return f"Use one of: {', '.join(names[:20] + ['…'] * (len(names) > 20))}."


class Problems(list[Problem]):
    """Collects the problems of independent steps, so that the user hears of all at once."""

    @contextmanager
    def collect(self) -> Iterator[None]:
        try:
            yield
        except UserError as error:
            self.extend(problem for problem in error.problems if problem not in self)

    def raise_any(self) -> None:
        if self:
            raise UserError(*self)
