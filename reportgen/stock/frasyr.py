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
# The line that opens a section of a vpa.csv, such as `# catch at age,,,`.
_HEADING = re.compile(r'^ *"?#([^\n,;\t"]*)[^\n]*\n', re.MULTILINE)
# That line in the bytes of a file whose encoding is not yet known, after any byte order mark.
_CATCH_HEADING = re.compile(rb"(?i)(?:^|[\r\n])(?:\xef\xbb\xbf|\xff\xfe| )*\"?# *catch at age")
_DIGIT = re.compile(r"\d")


def is_sectioned(content: bytes) -> bool:
    """Say whether a file is frasyr's vpa.csv. Dropping the zero bytes lets the pattern find UTF-16 too."""
    return bool(_CATCH_HEADING.search(content.replace(b"\0", b"")))


def find_tables(source: Path) -> dict[str, tuple[str, bytes]]:
    """Return a file name and the content for each table. `source` is a folder, or a sectioned vpa.csv."""
    if source.is_file():
        tables = _blocks(source)
    else:
        paths = [path for path in listed(source) if path.suffix.lower() in (".csv", ".tsv", ".txt", ".xlsx")]
        tables = _own_files(paths)
        sectioned = [path for path in paths if "vpa" in path.stem.lower() and path.suffix.lower() == ".csv"]
        if len(sectioned) == 1 and "catch_at_age" not in tables:
            tables = _blocks(sectioned[0]) | tables
    missing = [name for name in REQUIRED if name not in tables]
    if missing:
        cure = Message("Give a vpa.csv of frasyr, or a folder with files named as caa.csv, waa.csv and maa.csv.")
        raise mistake(Message("There is no table for {name}.", name=missing[0]), cure, source)
    return tables


def stored_results(source: Path) -> dict[str, pd.Series]:
    """Return what a vpa.csv holds beside its tables by age: spawning biomass, %SPR and current F."""
    blocks = _sections(source) if source.is_file() else {}
    parts: dict[str, tuple[str, Callable[[pd.DataFrame], Any]]] = {
        "ssb": ("total and spawning biomass", lambda table: table.loc["Spawning biomass"].rename(int)),
        "spr_percent": ("YPR & SPR history", lambda table: table["perSPR"]),
        "current_f": ("Current F", lambda table: table.squeeze()),
    }
    found = {}
    for name, (heading, pick) in parts.items():
        with suppress(LookupError, ValueError, AttributeError):  # they serve only to be compared
            table = pd.read_csv(io.StringIO(blocks[normalise(heading)]), index_col=0)
            found[name] = pd.Series(pick(table), dtype=float)
    return found


def _sections(path: Path) -> dict[str, str]:
    _, *parts = _HEADING.split(read_text(path))
    return {normalise(heading): body for heading, body in zip(parts[::2], parts[1::2], strict=True)}


def _blocks(path: Path) -> dict[str, tuple[str, bytes]]:
    """Cut a vpa.csv into a file for each table that has numbers."""
    sections = _sections(path)
    tables = {}
    for name, (headings, _) in TABLES.items():
        bodies = [sections.get(normalise(heading)) for heading in headings]
        body = next((body for body in bodies if body), "")
        if _DIGIT.search(body):
            tables[name] = (f"{name}.csv", f"{body.rstrip()}\n".encode())
    return tables


def _table_named_by(path: Path) -> str | None:
    """Return the first table whose word stands whole in the file's name, as "caa" does in caa_2024.csv."""
    for name, (_, words) in TABLES.items():
        if words and re.search(rf"(?<![a-z])(?:{words})(?![a-z])", path.stem.lower()):
            return name
    return None


def _own_files(paths: list[Path]) -> dict[str, tuple[str, bytes]]:
    tables: dict[str, tuple[str, bytes]] = {}
    for path in paths:
        name = _table_named_by(path)
        if name:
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
