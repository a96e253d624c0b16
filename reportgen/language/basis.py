"""What a printed number rests on: the results that were read for it, and the years or the cell that were read.

A number or a text that has a `basis` behaves as any other does. The basis only goes along with it, so that a
document can say where each of its numbers comes from.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from reportgen.language.edition import Edition

Part = Literal["value", "interval", "range", "mean", "lowest", "highest"]


@dataclass(frozen=True)
class Reading:
    """One look at the result `name`, and the unrounded `values` that it gave. An interval and a range have two.

    A series is read over the years `first` to `last`, which are the same for one year. A table is read at a `row`
    and a `column`. One that is `of_proposal` was made among the reference-points document's own results.
    """

    name: str
    values: tuple[float, ...]
    part: Part = "value"
    first: int | None = None
    last: int | None = None
    row: str | None = None
    column: str | None = None
    of_proposal: bool = False

    @property
    def year(self) -> int | None:
        """The year, if just one was read."""
        return self.first if self.first == self.last else None


@dataclass(frozen=True)
class Basis:
    """The readings behind a number. If an author's arithmetic made it from them, `calculated` is its outcome."""

    readings: tuple[Reading, ...]
    calculated: float | None = None


class TextWithBasis(str):
    """A number as it is printed."""

    basis: Basis | None = None


class NumberWithBasis(float):
    """A number that is not printed yet. It keeps its basis when it is rounded."""

    basis: Basis | None = None

    def __round__(self, decimals: Any = None) -> Any:
        if decimals is None:
            return round(float(self))
        return with_basis(round(float(self), decimals), self.basis)


def basis_of(value: Any) -> Basis | None:
    """Return the basis of any value in a template, or None if it has none."""
    basis = getattr(value, "__dict__", {}).get("basis")
    return basis if isinstance(basis, Basis) else None


def with_basis(value: Any, basis: Basis | None) -> Any:
    """Return a text or a float with this basis. Anything else is returned as it is."""
    if basis is None or not isinstance(value, str | float):
        return value
    made = TextWithBasis(value) if isinstance(value, str) else NumberWithBasis(value)
    made.basis = basis
    return made


def read_from(edition: "Edition", name: str, *values: float, **place: Any) -> Basis:
    """Return the basis of a number that quotes one result of an edition. `place` has the other fields of a reading."""
    unrounded = tuple(float(value) for value in values)
    return Basis((Reading(str(name), unrounded, of_proposal=bool(edition.prefix), **place),))


def calculated_from(outcome: float, *operands: Any) -> Basis | None:
    """Return the basis of the outcome of some arithmetic, or None if no result went into it."""
    readings: list[Reading] = []
    for operand in operands:
        basis = basis_of(operand)
        if basis:
            readings += basis.readings
    if not readings:
        return None
    return Basis(tuple(dict.fromkeys(readings)), float(outcome))
