"""Finding a stock's tables among the files of the R package frasyr."""

import io
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from reportgen.errors import mistake
from reportgen.runtime.messages import Message
from reportgen.stock.cells import normalise
from reportgen.stock.files import listed, read_bytes, read_text

# table: the headings of its block in vpa.csv, and the words that mark its own file
TABLES = {
    "catch_weight_at_age": (("weight at age for catch calculation",), r"waa[._-]?catch"),
    "catch_at_age": (("catch at age",), r"caa|catch[._-]?at[._-]?age"),
    "weight_at_age": (("weight at age for biomass calculation", "weight at age"), r"waa|weight[._-]?at[._-]?age"),
    "index_maturity": ((), r"(?:maa|maturity).*(?:tune|tuning|index)"),
    "maturity_at_age": (("maturity at age",), r"maa|maturity"),
    "natural_mortality": (("M at age",), r"m|natural[._-]?mortality"),
    "index": ((), r"index|indices|cpue"),
    "numbers_at_age": (("numbers at age",), ""),
    "f_at_age": (("fishing mortality at age",), ""),
    "released": (("release all dat",), ""),
    "survival": (("release aliverate dat",), ""),
    "alive": (("release alive dat", "release dat"), ""),
    "share": (("release ratio dat",), ""),
}
RELEASES = ("released", "survival", "alive", "share")
REQUIRED = ("catch_at_age", "weight_at_age", "maturity_at_age")
_HEADING = re.compile(r'^ *"?#([^\n,;\t"]*)[^\n]*\n', re.MULTILINE)


def is_sectioned(content: bytes) -> bool:
    return bool(
        re.search(rb"(?i)(?:^|[\r\n])(?:\xef\xbb\xbf|\xff\xfe| )*\"?# *catch at age", content.replace(b"\0", b""))
    )


def find_tables(source: Path) -> dict[str, tuple[str, bytes]]:
    """By table: a name for its file, and its content. `source` is a folder, or a sectioned vpa.csv."""
    if source.is_file():
        tables = _blocks(source)
    else:
        paths = [path for path in listed(source) if path.suffix.lower() in (".csv", ".tsv", ".txt", ".xlsx")]
        tables = _own_files(paths)
        sectioned = [path for path in paths if "vpa" in path.stem.lower() and path.suffix.lower() == ".csv"]
        if len(sectioned) == 1 and "catch_at_age" not in tables:
            tables = _blocks(sectioned[0]) | tables
    for name in (name for name in REQUIRED if name not in tables):
        cure = Message("Give a vpa.csv of frasyr, or a folder with files named as caa.csv, waa.csv and maa.csv.")
        raise mistake(Message("There is no table for {name}.", name=name), cure, source)
    return tables


def stored_results(source: Path) -> dict[str, pd.Series]:
    """What a vpa.csv holds beside its tables by age: spawning biomass, %SPR and current F."""
    blocks = _sections(source) if source.is_file() else {}
    parts: dict[str, tuple[str, Callable[[pd.DataFrame], Any]]] = {
        "ssb": ("total and spawning biomass", lambda table: table.loc["Spawning biomass"].rename(int)),
        "spr_percent": ("YPR & SPR history", lambda table: table["perSPR"]),
        "current_f": ("Current F", lambda table: table.squeeze()),
    }
    found = {}
    for name, (heading, pick) in parts.items():
        with suppress(LookupError, ValueError, AttributeError):  # they serve only to be compared
            found[name] = pd.Series(
                pick(pd.read_csv(io.StringIO(blocks[normalise(heading)]), index_col=0)), dtype=float
            )
    return found


def _sections(path: Path) -> dict[str, str]:
    _, *parts = _HEADING.split(read_text(path))
    return {normalise(heading): body for heading, body in zip(parts[::2], parts[1::2], strict=True)}


def _blocks(path: Path) -> dict[str, tuple[str, bytes]]:
    blocks = _sections(path)
    found = {
        name: next(filter(None, (blocks.get(normalise(heading)) for heading in headings)), "")
        for name, (headings, _) in TABLES.items()
    }
    return {
        name: (f"{name}.csv", f"{body.rstrip()}\n".encode()) for name, body in found.items() if re.search(r"\d", body)
    }


def _own_files(paths: list[Path]) -> dict[str, tuple[str, bytes]]:
    tables: dict[str, tuple[str, bytes]] = {}
    for path in paths:
        marks = (
            name
            for name, (_, words) in TABLES.items()
            if words and re.search(rf"(?<![a-z])(?:{words})(?![a-z])", path.stem.lower())
        )
        if name := next(marks, None):
            if name in tables:
                cure = Message("Which is it? Move the other away.")
                if name == "maturity_at_age":
                    cure = Message(
                        "Which is the stock's? Put \"tune\" into the name of an index's own maturity, or move it away."
                    )
                raise mistake(
                    Message(
                        "Both {table} and {other_table} could hold {quantity}.",
                        table=tables[name][0],
                        other_table=path.name,
                        quantity=name,
                    ),
                    cure,
                    path.parent,
                )
            tables[name] = (path.name, read_bytes(path))
    return tables
