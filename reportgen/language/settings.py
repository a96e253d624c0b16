"""The settings that an alternative run changes, in a report's words."""

import csv
import json
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from reportgen.language.catalogue import Catalogue
from reportgen.language.edition import Edition, uncapitalised
from reportgen.language.locale import N_
from reportgen.stock.schema.alternatives import ADVICE

OTHER_DATA = "*"  # stands for any value that is not numbers, such as a table
# The settings that hold calendar years, by the last part of their key.
SINGLE_YEARS = ("first_year", "past_from", "goal_year", "from_year")
SPANS_OF_YEARS = ("years", "reference_years", "change_limit_years", "catch_factor_years")
LISTS_OF_YEARS = ("closed_years", "current_f_of", "changes", "leave_out", "f_jumps")


@cache
def phrases() -> dict[str, dict[str, str]]:
    """By "key", with {} for its value, or by "key=value". Those of an index start with "index"."""
    with Path(__file__).with_name("setting_phrases.csv").open(encoding="utf-8", newline="") as file:
        return {row["setting"]: row for row in csv.DictReader(file)}


def changes_in_words(edition: Edition, changes: Mapping[str, Any]) -> list[str]:
    data, found = dict(changes.get("data", {})), list[str]()
    indices = data.pop("index", {})
    if not isinstance(indices, dict):
        data["index"], indices = indices and OTHER_DATA, {}
    for key, setting in (*changes.get("model", {}).items(), *data.items()):
        found += setting_in_words(edition, key, setting)
    for index_id, own in indices.items():
        name = edition.label(f"index.{index_id}")
        for key, setting in own.items() if isinstance(own, dict) else [("fit", False)]:
            found += (phrase.replace("{index}", name) for phrase in setting_in_words(edition, f"index.{key}", setting))
    for section in ADVICE:
        found += setting_in_words(edition, section, changes.get(section, {}))
    return list(dict.fromkeys(found))


def setting_in_words(edition: Edition, key: str, setting: Any) -> Iterator[str]:
    """A setting that has no phrase is told by its name and its value."""
    typed = json.dumps(setting, ensure_ascii=False)
    if row := phrases().get(key + "=" + typed.strip('"')):
        yield row[edition.language]
    elif key in phrases() and (shown := _shown(edition, key, setting)):
        yield phrases()[key][edition.language].replace("{}", shown)
    elif row := phrases().get(f"{key}={OTHER_DATA}"):
        yield row[edition.language]
    elif isinstance(setting, dict):
        for part, own in setting.items():
            yield from setting_in_words(edition, f"{key}.{part}", own)
    else:
        name = uncapitalised(Catalogue(edition).setting(key))
        if isinstance(setting, bool):
            yield edition.t(N_("with {setting}") if setting else N_("without {setting}"), setting=name)
        else:
            if isinstance(setting, str):
                value = edition.word(setting)
            else:
                value = _as_years(edition, key, setting) or _shown(edition, "", setting) or typed
            yield edition.t("{setting} set to {value}", setting=name, value=value)


def _as_years(edition: Edition, key: str, setting: Any) -> str:
    """Return a setting of calendar years as years are written, with no thousands separator. Any other gives ""."""
    name = key.rpartition(".")[2]
    if name in SINGLE_YEARS and type(setting) is int:
        return edition.locale.year(setting)
    if name in SPANS_OF_YEARS and isinstance(setting, list):
        return edition.locale.years(*setting)
    if name in LISTS_OF_YEARS and isinstance(setting, list):
        separator = "、" if edition.locale.ja else ", "
        return separator.join(map(edition.locale.year, setting))
    return ""


def _shown(edition: Edition, key: str, setting: Any) -> str:
    """Nothing for what is not numbers."""
    locale = edition.locale
    if isinstance(setting, list) and key.endswith("years"):
        return locale.years(*setting)
    if isinstance(setting, list) and key.endswith("ages"):
        return locale.dash.join(dict.fromkeys(map(str, setting)))
    numbers = setting if isinstance(setting, list) else [setting]
    if not all(type(number) in (int, float) for number in numbers):
        return ""
    return ("、" if locale.ja else ", ").join(map(locale.plain, numbers))
