"""Noting which results and settings a figure reads, and telling later whether they are still the same.

A figure is drawn from a watched edition, which has no way to the results or the settings that is not noted. So a
figure declares nothing, and a new one cannot forget to.
"""

import pickle
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, replace
from inspect import ismethod
from typing import Any, cast

import pandas as pd
from pydantic import BaseModel

from reportgen.language.edition import Edition
from reportgen.runtime.cache import digest
from reportgen.stock.schema.base import Text

# A read is a question, the prefix of the edition that was asked, and the way from there to what was asked about.
# For example, (VALUE, "", "results", "series", "ssb") or (VALUE, "", "definition", "report", "counted_as").
Read = tuple[str, ...]
VALUE = "value"  # What is it?
KIND = "kind"  # Is it there, and what kind of thing is it?
NAMES = "names"  # Which names does it have, and in what order?
_ABSENT = object()


def watched(edition: Edition, reads: set[Read]) -> Edition:
    """Return an edition like this one, which adds to `reads` all that is asked of its results and its settings.

    It is a new edition, so it has no units or scales left from an earlier figure, whose reads would go unnoted.
    """
    parts: dict[str, Any] = {}
    for field in fields(edition.results):
        part = getattr(edition.results, field.name)
        way = (edition.prefix, "results", field.name)
        if isinstance(part, dict):
            parts[field.name] = _WatchedResults(part, way, reads)
        elif field.name == "warnings":
            parts[field.name] = []  # They change often and are for the author, so no figure is given them.
        else:
            reads.add((VALUE, *way))
    definition = _WatchedSettings(edition.definition, (edition.prefix, "definition"), reads)
    return replace(edition, results=replace(edition.results, **parts), definition=cast(Any, definition))


class _WatchedResults(Mapping[str, Any]):
    """One part of the results, such as the series. To look for a name that is not there is a read too."""

    def __init__(self, by_name: dict[str, Any], way: tuple[str, ...], reads: set[Read]) -> None:
        self._by_name = by_name
        self._way = way
        self._reads = reads

    def __getitem__(self, name: str) -> Any:
        self._reads.add((VALUE, *self._way, name))
        return self._by_name[name]

    def __contains__(self, name: object) -> bool:
        self._reads.add((KIND, *self._way, str(name)))
        return name in self._by_name

    def __iter__(self) -> Iterator[str]:
        self._reads.add((NAMES, *self._way))
        return iter(self._by_name)

    def __len__(self) -> int:
        self._reads.add((NAMES, *self._way))
        return len(self._by_name)

    def __or__(self, other: Mapping[str, Any]) -> dict[str, Any]:
        return {**self, **other}


class _WatchedSettings:
    """The settings, or one section of them. What is taken from it is either watched in turn, or noted whole."""

    def __init__(self, section: BaseModel, way: tuple[str, ...], reads: set[Read]) -> None:
        self._section = section
        self._way = way
        self._reads = reads

    def __getattr__(self, name: str) -> Any:
        """Note the read of a setting, and return it. Python calls this for each `section.name` in a figure."""
        setting = getattr(self._section, name, _ABSENT)
        way = (*self._way, name)
        if isinstance(setting, BaseModel) and not isinstance(setting, Text):
            self._reads.add((KIND, *way))
            return _WatchedSettings(setting, way, self._reads)
        if ismethod(setting):
            self._reads.add((VALUE, *self._way))  # A method may read any setting of its section.
        else:
            self._reads.add((VALUE, *way))
        return getattr(self._section, name)


class Answers:
    """What one edition gives for any read. Each answer is worked out once, since the figures share most reads."""

    def __init__(self, edition: Edition) -> None:
        self._edition = edition
        self._known: dict[Read, str] = {}

    def fingerprint(self, reads: Iterable[Read]) -> str:
        """Return a digest of these reads and their answers. Where two editions agree on it, so do their figures."""
        lines = []
        for read in reads:
            if read not in self._known:
                self._known[read] = digest(repr((read, self._answer(read))))
            lines.append(self._known[read])
        return digest("".join(lines))

    def _answer(self, read: Read) -> object:
        """Follow the way of a read from the edition, and return what its question asks of the thing found there."""
        question, prefix, *way = read
        found: Any = self._edition.proposal if prefix else self._edition
        for name in way:
            found = found.get(name, _ABSENT) if isinstance(found, dict) else getattr(found, name, _ABSENT)
            if found is _ABSENT:
                return "absent"
        if question == KIND:
            return type(found)
        if question == NAMES:
            return list(found)
        return type(found), in_full(found)


def in_full(value: Any) -> object:
    """Return a result or a setting as plain values, whose `repr` leaves nothing out and is the same in every run."""
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, pd.Series):
        return value.name, value.index.tolist(), value.tolist()
    if isinstance(value, pd.DataFrame):
        return value.index.tolist(), value.columns.tolist(), value.to_numpy().tolist()
    if isinstance(value, BaseModel):
        return type(value), in_full(dict(value))
    if isinstance(value, dict):
        return {key: in_full(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [in_full(item) for item in value]
    return pickle.dumps(value)  # This is whole, though equal things may differ in it, which only costs a drawing.
