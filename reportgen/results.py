"""Every number and verdict of one assessment, and their JSON form."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from reportgen.errors import mistake
from reportgen.runtime.messages import Message, from_stored, to_stored

FORMAT = 1
FILE_NAME = "results.json"
PROPOSAL = "proposal"  # the prefix of what the reference-points document works out from its own settings
HISTORY = "history"  # the folder of past assessments, and the prefix of the results that quote them
ROUNDING = "rounding"  # the prefix of how far a result may be off, for being printed or made from printed numbers
FORECAST = "projection.rule."  # the prefix of what an assessment expects
LEDGER = "ledger"  # in the provenance of a printed side: what was not read, as it is printed
WHAT_IF = "what_if"  # in the provenance: the changes that --set made
WARNING_MESSAGES = "warning_messages"  # the key of the warnings' ids and arguments
_BY_NAME = ("series", "intervals", "values", "bounds", "tables", "units", "verdicts")
_ON_ADOPTED = ("recomputed.", "sr.refitted.", "computed.", "recommended_beta", "limit_vs_target")


@dataclass
class Results:
    """Unrounded results, in tonnes and thousands of individuals.

    `series` are indexed by year. `intervals` (columns lower and upper) and `bounds` hold the 90% intervals of
    series and of values. `years` names the years that matter, such as "last" and "abc".
    """

    stock_id: str
    year: int
    years: dict[str, int] = field(default_factory=dict)
    series: dict[str, pd.Series] = field(default_factory=dict)
    intervals: dict[str, pd.DataFrame] = field(default_factory=dict)
    values: dict[str, float] = field(default_factory=dict)
    bounds: dict[str, tuple[float, float]] = field(default_factory=dict)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    verdicts: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    provenance: dict[str, Any] = field(default_factory=dict)

    def __contains__(self, name: str) -> bool:
        return name in self.units or name in self.verdicts

    def __repr__(self) -> str:
        counts = f"{len(self.series)} series, {len(self.values)} values, {len(self.tables)} tables"
        return f"<Results of {self.stock_id} {self.year}: {counts}>"

    def add_series(
        self, name: str, unit: str, years: Iterable[int], values: ArrayLike, interval: ArrayLike | None = None
    ) -> None:
        index = pd.Index([int(year) for year in years], name="year", dtype="int64")
        self.series[name] = pd.Series(_floats(values), index, name=name)
        self.units[name] = unit
        if interval is not None:
            self.intervals[name] = pd.DataFrame(_floats(interval).T, index, ["lower", "upper"])

    def add_value(self, name: str, unit: str, value: ArrayLike | None, bounds: ArrayLike | None = None) -> None:
        self.values[name] = float(_floats(value))
        self.units[name] = unit
        if bounds is not None:
            lower, upper = _floats(bounds)
            self.bounds[name] = (float(lower), float(upper))

    def add_table(self, name: str, unit: str, rows: Iterable[Any], columns: Iterable[Any], data: ArrayLike) -> None:
        rows, columns = _labels(rows), _labels(columns)
        self.tables[name] = pd.DataFrame(_floats(data).reshape(len(rows), len(columns)), rows, columns)
        self.units[name] = unit

    @property
    def is_printed(self) -> bool:
        """Read from a report or typed from one, and so without the settings and the data behind it."""
        return not self.stock_id

    @property
    def what_if(self) -> list[dict[str, Any]]:
        """These are the changes of a what-if, each with `key`, `value` and `scales`. The assessment itself has none."""
        return list(self.provenance.get(WHAT_IF, []))

    def latest(self, name: str) -> float:
        return float(self.series[name].dropna().iloc[-1])

    def include(self, other: "Results") -> None:
        for part in _BY_NAME:
            getattr(self, part).update(getattr(other, part))
        self.warnings += other.warnings

    def add_proposal(self, other: "Results") -> None:
        """Keeps what differs."""
        mine, theirs = self.to_dict(), other.to_dict()
        kinds = ("series", "values", "tables", "verdicts")
        differing = {
            name
            for kind in kinds
            for name, item in theirs[kind].items()
            if item != mine[kind].get(name) or name.startswith(_ON_ADOPTED)
        }
        for part in _BY_NAME:
            getattr(self, part).update(
                {f"{PROPOSAL}.{n}": v for n, v in getattr(other, part).items() if n in differing}
            )
        self.years = other.years | self.years
        self.warnings += [warning for warning in other.warnings if warning not in self.warnings]

    def proposal(self) -> "Results | None":
        """With the proposal's results in place of the assessment's, and none of those on adopted values."""
        prefix = f"{PROPOSAL}."
        own = {name.removeprefix(prefix) for name in (*self.units, *self.verdicts) if name.startswith(prefix)}

        def merged(items: dict[str, Any]) -> dict[str, Any]:
            kept = {n: v for n, v in items.items() if n not in own and not n.startswith((prefix, *_ON_ADOPTED))}
            return kept | {name.removeprefix(prefix): item for name, item in items.items() if name.startswith(prefix)}

        parts: dict[str, Any] = {part: merged(getattr(self, part)) for part in _BY_NAME}
        return replace(self, **parts) if own else None

    def to_dict(self) -> dict[str, Any]:
        def series(name: str) -> dict[str, Any]:
            interval = self.intervals.get(name)
            limits = {side: None if interval is None else _plain(interval[side]) for side in ("lower", "upper")}
            data = self.series[name]
            return {"unit": self.units[name], "years": data.index.tolist(), "values": _plain(data), **limits}

        def value(name: str) -> dict[str, Any]:
            limits = dict(zip(("lower", "upper"), _plain(self.bounds.get(name, ())), strict=False))
            return {"unit": self.units[name], "value": _plain(self.values[name]), **limits}

        return {
            "format": FORMAT,
            "stock": {"id": self.stock_id, "year": self.year},
            "years": self.years,
            "series": {name: series(name) for name in self.series},
            "values": {name: value(name) for name in self.values},
            "verdicts": self.verdicts,
            "tables": {name: {"unit": self.units[name], **table_to_dict(t)} for name, t in self.tables.items()},
            "warnings": self.warnings,
            **self._warning_messages(),
            "provenance": self.provenance,
        }

    def _warning_messages(self) -> dict[str, Any]:
        """The ids and arguments behind the warnings, by which stored results show them in any language."""
        if not any(isinstance(warning, Message) for warning in self.warnings):
            return {}
        return {WARNING_MESSAGES: [to_stored(warning) for warning in self.warnings]}

    def set_rounding(self, rounding: "Results") -> None:
        """Of results read from a report: under the same names, half of the last digit printed."""
        self.provenance[ROUNDING] = json.loads(rounding.to_json())

    def rounding(self) -> "Results":
        """How far each result may be off, for being printed or made from printed numbers."""
        if ROUNDING in self.provenance:
            return Results.from_json(json.dumps(self.provenance[ROUNDING]).encode())
        own, start = Results(self.stock_id, self.year), f"{ROUNDING}."
        own.series = {name.removeprefix(start): s for name, s in self.series.items() if name.startswith(start)}
        own.tables = {name.removeprefix(start): t for name, t in self.tables.items() if name.startswith(start)}
        return own

    def to_json(self) -> bytes:
        """One line for each quantity, so that the file reads and compares well."""

        def part(content: Any) -> str:
            if isinstance(content, dict) and any(isinstance(item, dict) for item in content.values()):
                lines = (f"    {_dump(name)}: {_dump(item)}" for name, item in content.items())
                return "{\n" + ",\n".join(lines) + "\n  }"
            return _dump(content)

        body = ",\n".join(f"  {_dump(key)}: {part(content)}" for key, content in self.to_dict().items())
        return f"{{\n{body}\n}}\n".encode()

    @classmethod
    def from_json(cls, content: bytes, source: str = "results.json") -> "Results":
        try:
            data = json.loads(content)
            if data["format"] > FORMAT:
                raise mistake(
                    Message("Format {format} is newer than this reportgen reads.", format=data["format"]),
                    Message("Upgrade it."),
                    source,
                )
            return cls._from_dict(data)
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise mistake(
                Message(
                    "These are not readable reportgen results ({kind}: {error}).",
                    kind=type(error).__name__,
                    error=error,
                ),
                Message("Make them again with `reportgen run`."),
                source,
            ) from error

    @classmethod
    def _from_dict(cls, data: dict[str, Any]) -> "Results":
        results = cls(str(data["stock"]["id"]), int(data["stock"]["year"]), dict(data.get("years", {})))
        for name, item in data["series"].items():
            interval = None if item.get("lower") is None else [item["lower"], item["upper"]]
            results.add_series(name, item["unit"], item["years"], item["values"], interval)
        for name, item in data["values"].items():
            bounds = [item["lower"], item["upper"]] if "lower" in item else None
            results.add_value(name, item["unit"], item["value"], bounds)
        for name, item in data.get("tables", {}).items():
            results.add_table(name, item["unit"], item["rows"], item["columns"], item["values"])
        results.verdicts = dict(data["verdicts"])
        # A warning without its id, as earlier releases stored it, stays in English.
        messages = {message: message for message in map(from_stored, data.get(WARNING_MESSAGES, []))}
        results.warnings = [messages.get(warning, warning) for warning in data.get("warnings", [])]
        results.provenance = dict(data.get("provenance", {}))
        return results


def table_to_dict(table: pd.DataFrame) -> dict[str, Any]:
    return {"rows": table.index.tolist(), "columns": table.columns.tolist(), "values": _plain(table)}


def table_from_dict(item: dict[str, Any]) -> pd.DataFrame:
    return pd.DataFrame(_floats(item["values"]), item["rows"], item["columns"])


def _floats(values: ArrayLike | None) -> Any:
    array = np.array(values, dtype=float)
    return np.where(np.isfinite(array), array, np.nan)


def _labels(labels: Iterable[Any]) -> list[Any]:
    return [label.item() if isinstance(label, np.generic) else label for label in labels]


def _plain(values: Any) -> Any:
    """Nested lists of floats, with None for missing."""
    array = np.asarray(values, float) + 0.0  # adding 0.0 turns -0.0 into 0.0
    return np.where(np.isfinite(array), array, np.array(None)).tolist()


def _dump(content: Any) -> str:
    return json.dumps(content, ensure_ascii=False, allow_nan=False)
