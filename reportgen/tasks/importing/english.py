"""The English of the species, areas and indices that Japan's assessments name."""

import csv
import re
from functools import cache
from pathlib import Path

from reportgen.stock.cells import normalise

LONGEST_ID = 30


@cache
def _names(kind: str) -> dict[str, str]:
    with Path(__file__).with_name("english.csv").open(encoding="utf-8") as file:
        return {normalise(row["ja"]): row["en"] for row in csv.DictReader(file) if row["kind"] == kind}


def english(kind: str, name: str) -> str:
    """Empty where it is not known."""
    return _names(kind).get(normalise(name), "")


def english_area(area: str) -> str:
    name = area.removesuffix("系群").removesuffix("海域")
    parts = [english("area", name)] if english("area", name) else [english("area", part) for part in name.split("・")]
    if not all(parts):
        return ""
    joined = " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
    return f"{joined[0].upper()}{joined[1:]} stock"


def english_index(name: str) -> str:
    """What kind of index it is, by its first known word."""
    if name.isascii():
        return name
    key = normalise(name)
    kind = next((words for ja, words in _names("index").items() if ja in key), "abundance index")
    places = [words for ja, words in _names("place").items() if ja in key]
    return f"{kind} in {places[0]}" if len(places) == 1 else kind


def english_part(name: str) -> str:
    """Return the English of a fishery, a sea area or a place that a catch is divided by, or "" if it is not known."""
    words = english("part", name) or english("place", name) or english("area", name)
    return words[:1].upper() + words[1:]


def identifier(name: str, taken: list[str]) -> str:
    """Return an id made of a name's words outside brackets. One that is `taken` gets a number."""
    outside_brackets = re.sub(r"[(（][^()（）]*[)）]|\s", "_", name)
    words = re.findall(r"[^\W_]+", normalise(outside_brackets))
    stem = "_".join(words)[:LONGEST_ID].strip("_") or "index"
    candidate = stem
    number = 1
    while candidate in taken:
        number += 1
        candidate = f"{stem}_{number}"
    return candidate
