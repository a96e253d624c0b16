"""Saying what a result is and where it comes from, in an edition's language.

`reportgen show` prints a description, and the HTML gives one when a number is pointed at.
"""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from reportgen.catalogue.lookup import Found, find
from reportgen.catalogue.pages import page_for
from reportgen.catalogue.words import Words
from reportgen.language.catalogue import Catalogue
from reportgen.language.edition import Edition
from reportgen.language.locale import MISSING
from reportgen.results import HISTORY, PROPOSAL
from reportgen.stock.schema.base import Source, Text

METHODS = "docs/methods"  # the manual's folder of methods. The manual is not installed with the program.
# The units of results.json that are written after a number. The others, such as "ratio", are only kinds of number.
UNIT_WORDS = {
    "t": Words("t", "トン"),
    "kg": Words("kg", "kg"),
    "thousand": Words("thousand", "千尾"),
    "per year": Words("per year", "/年"),
    "per kg": Words("per kg", "/kg"),
    "%": Words("%", "%"),
    "level": Words("%", "%"),
    "probability": Words("%", "%"),
}
# Keys that only name something, or say where its table is. They change no number.
NOT_OF_THE_METHOD = {"id", "name", "names", "target_name", "beta_reason", "reason", "nominal_column"}
# Parts of a section that work out something beside it. A result depends on them only if it names them.
BESIDE_THEIR_SECTION = {"model.alternative", "reference_points.propose"}


@dataclass(frozen=True)
class InputFile:
    """A table of data that a result rests on. `place` is its sheet, range or column, where stock.toml names one."""

    name: str
    label: str
    file: str
    place: str = ""


@dataclass(frozen=True)
class Setting:
    """A key of stock.toml with its present value, which is the default unless it `is_typed`."""

    key: str
    label: str
    value: Any
    is_typed: bool

    @property
    def written(self) -> str:
        """The value much as it is written in stock.toml."""
        return json.dumps(self.value, ensure_ascii=False)


@dataclass(frozen=True, kw_only=True)
class Description:
    """One result, or one year or cell of it.

    `kind` is "value", "series", "table" or "verdict". `value` is unrounded, and in the `unit` of results.json. It is
    None for a whole series or table, and where there is no estimate. `unrounded` is the same as text with its unit, and
    `printed` is as a sentence of the report rounds it. `method` is a page of the manual.
    """

    name: str
    kind: str
    label: str
    meaning: str
    year: int | None
    cell: tuple[Any, Any] | None
    value: float | str | None
    interval: tuple[float, float] | None
    unit: str
    unrounded: str
    printed: str
    method: str
    inputs: tuple[InputFile, ...]
    settings: tuple[Setting, ...]


class Describer:
    """Describes the results of one edition. Keep it for as many results as there are to describe."""

    def __init__(self, edition: Edition) -> None:
        self.edition = edition
        self.catalogue = Catalogue(edition)
        self._settings_by_prefix: dict[str, list[Setting]] = {}

    def describe(self, name: str, year: int | None = None, cell: tuple[Any, Any] | None = None) -> Description:
        """Describe a result, one `year` of a series, or the `cell` of a table that is given as its row and column.

        A name, a year or a cell that the results lack raises a KeyError.
        """
        kind = self.kind_of(name)
        value = self.value_of(name, year, cell)
        found = find(name)
        is_whole = (kind == "series" and year is None) or (kind == "table" and cell is None)
        return Description(
            name=name,
            kind=kind,
            label=self.catalogue.label(name),
            meaning=found.result.meaning[self.edition.language] if found else "",
            year=year if kind == "series" else None,
            cell=cell if kind == "table" else None,
            value=value,
            interval=self._interval(name, year),
            unit=self.edition.results.units.get(name, ""),
            unrounded="" if is_whole else self.unrounded(name, value),
            printed="" if is_whole else self.printed(name, value),
            method=self._method(found) if found else "",
            inputs=tuple(self._inputs(name, found)) if found else (),
            settings=tuple(self._settings(name, found)) if found else (),
        )

    def kind_of(self, name: str) -> str:
        """Return "value", "series", "table" or "verdict"."""
        results = self.edition.results
        parts = {
            "value": results.values,
            "series": results.series,
            "table": results.tables,
            "verdict": results.verdicts,
        }
        for kind, names in parts.items():
            if name in names:  # type: ignore[operator]
                return kind
        raise KeyError(name)

    def value_of(self, name: str, year: int | None = None, cell: tuple[Any, Any] | None = None) -> float | str | None:
        """Return the number or the verdict as it is recorded, or None if there is no single one."""
        results = self.edition.results
        if name in results.values:
            number = results.values[name]
        elif name in results.series and year is not None:
            number = float(results.series[name].loc[year])
        elif name in results.tables and cell is not None:
            number = float(results.tables[name].loc[cell])
        else:
            return results.verdicts.get(name)
        return number if math.isfinite(number) else None

    def unit_of(self, name: str) -> str:
        """Return the words for the unit in which a result is recorded, or "" if it has none."""
        unit = self.edition.results.units.get(name, "")
        if unit in UNIT_WORDS:
            return UNIT_WORDS[unit][self.edition.language]
        if unit == "index" and name in self.edition.results.series:
            return self.edition.scale(name).unit
        return ""

    @staticmethod
    def all_digits(number: float) -> str:
        """Return a number as results.json has it, with commas between the thousands."""
        return f"{number:,}".removesuffix(".0") if math.isfinite(number) else MISSING

    def unrounded(self, name: str, value: float | str | None) -> str:
        """Return a value with all its digits and its unit."""
        if value is None:
            return MISSING
        if isinstance(value, str):
            return value
        digits = self.all_digits(value)
        unit = self.unit_of(name)
        return digits + unit if unit in ("", "%") else f"{digits} {unit}"

    def printed(self, name: str, value: float | str | None) -> str:
        """Return a value as a sentence of the report gives it."""
        if value is None:
            return MISSING
        if isinstance(value, str):
            return self.edition.word(value)
        proposal = self.edition.proposal
        if proposal and name.startswith(f"{PROPOSAL}."):
            return proposal.show(name.removeprefix(f"{PROPOSAL}."), value)
        return self.edition.show(name, value)

    def _method(self, found: Found) -> str:
        """Return the manual's page. A model that only supplies an index leaves the advice to the type 2 rule."""
        definition = self.edition.definition
        is_advice = "reference_points" in found.result.depends_on
        kind = definition.advice_kind if is_advice else definition.model.kind
        return f"{METHODS}/{page_for(found.result.page, kind)}"

    def _interval(self, name: str, year: int | None) -> tuple[float, float] | None:
        results = self.edition.results
        limits = results.bounds.get(name)
        if name in results.intervals and year is not None:
            interval = results.intervals[name]
            limits = (float(interval["lower"][year]), float(interval["upper"][year]))
        if limits and all(map(math.isfinite, limits)):
            return limits
        return None

    def _definition_behind(self, name: str) -> Any:
        """The reference-points document may work from settings of its own."""
        proposal = self.edition.proposal
        if proposal and name.startswith(f"{PROPOSAL}."):
            return proposal.definition
        return self.edition.definition

    def _inputs(self, name: str, found: Found) -> Iterator[InputFile]:
        """Yield the tables that the result depends on, and the past assessments for a result that quotes them."""
        keys = _keys_behind(found)
        for input_name, source in self._definition_behind(name).sources():
            if _is_among(_key_of_input(input_name), keys) and _is_of_the_same_entry(input_name, found):
                yield InputFile(input_name, self.catalogue.setting(input_name), source.file, _place(source))
        if name.startswith(f"{HISTORY}."):
            for input_name, table in self.edition.results.provenance.get("inputs", {}).items():
                if input_name.startswith(HISTORY):
                    yield InputFile(input_name, self.catalogue.setting(input_name), table["file"])

    def _settings(self, name: str, found: Found) -> Iterator[Setting]:
        prefix = PROPOSAL if name.startswith(f"{PROPOSAL}.") else ""
        if prefix not in self._settings_by_prefix:
            self._settings_by_prefix[prefix] = list(self._all_settings(self._definition_behind(name), ""))
        keys = _keys_behind(found)
        for setting in self._settings_by_prefix[prefix]:
            if _is_among(setting.key, keys):
                yield setting

    def _all_settings(self, section: BaseModel, prefix: str) -> Iterator[Setting]:
        """Yield every key of a section and of those within it, but for the ones that are not set to anything."""
        plain = section.model_dump(mode="json")
        for field, setting in section:
            key = prefix + field
            is_place_of_table = isinstance(section, Source) and field in Source.model_fields and field != "unit"
            is_words = isinstance(setting, Text) or field in NOT_OF_THE_METHOD or key == "report"
            is_typed = field in section.model_fields_set
            if is_place_of_table or is_words or plain.get(field) in (None, [], {}, ""):
                continue
            if isinstance(setting, BaseModel):
                yield from self._all_settings(setting, f"{key}.")
            elif isinstance(setting, list | tuple) and isinstance(setting[0], BaseModel):
                for number, entry in enumerate(setting, 1):
                    yield from self._all_settings(entry, f"{key}.{getattr(entry, 'id', number)}.")
            else:
                yield Setting(key, self.catalogue.setting(key), plain[field], is_typed)


def describe(edition: Edition, name: str, year: int | None = None, cell: tuple[Any, Any] | None = None) -> Description:
    """Describe one result. For many, keep a `Describer`."""
    return Describer(edition).describe(name, year, cell)


def _keys_behind(found: Found) -> list[str]:
    """Return the keys that a result depends on. One that is of a single index rests on that entry of the data alone."""
    keys = list(found.result.depends_on)
    if "model" in keys:
        return keys
    for slot in ("index", "effort", "environment"):
        if slot in found.ids and f"data.{slot}" in keys:
            keys[keys.index(f"data.{slot}")] = f"data.{slot}.{found.ids[slot]}"
    return keys


def _is_among(key: str, keys: list[str]) -> bool:
    """Whether a key is one of these, or lies in a section that is."""
    for part in BESIDE_THEIR_SECTION:
        if _lies_in(key, part):
            return any(_lies_in(listed, part) for listed in keys)
    return any(_lies_in(key, listed) for listed in keys)


def _lies_in(key: str, section: str) -> bool:
    return key == section or key.startswith(f"{section}.")


def _key_of_input(input_name: str) -> str:
    """Return the key of stock.toml that names an input, such as data.index.cpue for index.cpue."""
    start, _, rest = input_name.partition(".")
    if start in ("alternative", "given"):
        return f"model.{input_name}"
    if start == "future":
        return f"projection.{rest}"
    if start in ("nominal_index", "index_maturity"):
        return f"data.index.{rest}"
    return f"data.{input_name}"


def _is_of_the_same_entry(input_name: str, found: Found) -> bool:
    """A nominal index is only shown beside the standardised one, and an alternative's data serve that run alone."""
    if input_name.startswith("nominal_"):
        return "nominal" in found.result.name
    if input_name.startswith("alternative.") and "alternative" in found.ids:
        return input_name.startswith(f"alternative.{found.ids['alternative']}.")
    return True


def _place(source: Source) -> str:
    """Return where in its file a table is, as stock.toml says it."""
    parts = []
    for field in ("sheet", "title", "range", "column"):
        setting = getattr(source, field, None)
        if setting:
            parts.append(f"{field} = {json.dumps(setting, ensure_ascii=False)}")
    return ", ".join(parts)
