"""A list of figures or tables, each made only when the results hold what it shows."""

import re
from collections.abc import Callable
from fnmatch import fnmatchcase
from functools import partial
from importlib import import_module
from pkgutil import walk_packages
from typing import Generic, TypeVar

from reportgen.language.edition import Edition
from reportgen.results import PROPOSAL, ROUNDING

Made = TypeVar("Made")


def import_all(package: str) -> None:
    """Each module registers what it makes as it is imported."""
    for module in walk_packages(import_module(package).__path__, f"{package}."):
        import_module(module.name)


class Registry(Generic[Made]):
    def __init__(self, proposed: tuple[str, ...]) -> None:
        """`proposed` are those that a reference-points document with its own results has its own versions of."""
        self._proposed = proposed
        self._entries: list[tuple[str, str, Callable[..., Made], Callable[[Edition], object]]] = []

    def add(
        self, name: str, needs: str, when: Callable[[Edition], object] = bool, but_not: str = ""
    ) -> Callable[[Callable[..., Made]], Callable[..., Made]]:
        """`needs` names a result. A {} in it, as in "index.{}.fitted", makes one for each match, and what it
        stood for is put into `name` and passed to the function. `when` is a further condition, on the settings.
        `but_not` is a result that matches `needs` and is of another sort."""
        pattern = re.escape(needs).replace(r"\{\}", "([^.]*)")
        if but_not:
            pattern = f"(?!{re.escape(but_not)}$){pattern}"

        def register(make: Callable[..., Made]) -> Callable[..., Made]:
            self._entries.append((name, pattern, make, when))
            return make

        return register

    @property
    def names(self) -> list[str]:
        """Of all that any stock could have, with {} for the part that varies."""
        return [re.sub(r"\{\d\}", "{}", name) for name, *_ in self._entries]

    def available(self, edition: Edition) -> dict[str, Callable[[], Made]]:
        found: dict[str, Callable[[], Made]] = {}
        names = [name for name in edition.results.units if not name.startswith((f"{PROPOSAL}.", f"{ROUNDING}."))]
        for name, needed, make, when in self._entries:
            pattern = re.compile(needed)
            for match in filter(None, map(pattern.fullmatch, names if when(edition) else ())):
                found[name.format(*match.groups())] = partial(make, edition, *match.groups())
        if not edition.prefix and edition.proposal:
            own = self.available(edition.proposal)
            found |= {edition.proposal.prefix + name: make for name, make in own.items()}
        wants_all = not edition.prefix or edition.variants  # a production model's document shows the whole fit
        return {name: make for name, make in found.items() if wants_all or self._is_proposed(name)}

    def _is_proposed(self, name: str) -> bool:
        return any(fnmatchcase(name, pattern) for pattern in self._proposed)
