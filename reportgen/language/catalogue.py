"""What each result is called, in both languages. A name is parts joined by dots, and its label is theirs in turn."""

import csv
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from reportgen.language import terms
from reportgen.language.edition import Edition, capitalised, uncapitalised
from reportgen.language.locale import N_
from reportgen.stock.schema import Definition


@cache
def _parts(name: str = "result_names.csv") -> dict[str, dict[str, str]]:
    with Path(__file__).with_name(name).open(encoding="utf-8", newline="") as file:
        return {row["part"]: row for row in csv.DictReader(file)}


def known_parts() -> list[str]:
    return [*_parts(), *terms.QUANTITIES, *terms.SYMBOLS, "biomass_msy", "biomass_over_msy"]


def _own_ids(setting: Any) -> Iterator[tuple[str, dict[str, str] | None]]:
    """Each id that a stock's settings give, with its name."""
    if isinstance(setting, dict):
        if "id" in setting and "format" not in setting:
            yield setting["id"], setting.get("name")
        yield from (setting["names"] if isinstance(setting.get("names"), dict) else {}).items()
    for inner in (
        setting.values() if isinstance(setting, dict) else setting if isinstance(setting, list | tuple) else ()
    ):
        yield from _own_ids(inner)


class Catalogue:
    def __init__(self, edition: Edition) -> None:
        self._edition, self._ids = edition, _ids(edition.definition)

    def label(self, name: str) -> str:
        """A part that is not known stands as it is."""
        if name == "level":  # the verdict, and not the start of a name such as level.0.6
            return self._edition.label(name)
        parts = re.split(r"\.(?!(?<=0\.)\d)", name)
        labels = []
        for before, part, after in zip(["", *parts], parts, [*parts[1:], ""], strict=False):
            own = self._ids.get(part) if before or part not in known_parts() else None
            if not (part in ("index", "stage", "grade", "scenario") and self._ids.get(after)):
                labels.append(own[self._edition.language] if own else self._word(part) or part)
        return capitalised(
            ("・" if self._edition.locale.ja else ", ").join([labels[0], *map(uncapitalised, labels[1:])])
        )

    def setting(self, name: str) -> str:
        """Of a key of stock.toml, such as data.index[cpue].weight, or of an input, such as index.cpue."""
        labels, language = list[str](), self._edition.language
        for part in filter(None, re.split(r"[.\[\]]", name)):
            own = self._ids.get(part) if labels else None
            labels.append(own[language] if own else self.setting_word(part) or part)
        return capitalised(("・" if language == "ja" else ", ").join([labels[0], *map(uncapitalised, labels[1:])]))

    def setting_word(self, key: str) -> str | None:
        named = _parts("setting_names.csv").get(key)
        return named[self._edition.language] if named else self._word(key)

    def unknown_parts(self, name: str) -> list[str]:
        return [part for part in name.split(".") if part not in self._ids and not self._word(part)]

    def _word(self, part: str) -> str | None:
        edition = self._edition
        if part in _parts():
            return _parts()[part][edition.language]
        if part in known_parts():
            return edition.plain_label(part)
        if part in terms.CURVES:
            return edition.word(part)
        if re.fullmatch(r"[\d.]+|cpue\d+|f0\.1", part):
            return part.upper()
        if part.endswith("_percent") and (whole := self._word(part.removesuffix("_percent"))):
            return edition.t("{quantity} as a percentage", quantity=whole)
        if match := re.fullmatch("(.+)_(over|vs)_(.+)", part):
            one, other = self._word(match[1]), self._word(match[3])
            words = N_("{one} over {other}") if match[2] == "over" else N_("{one} against {other}")
            return edition.t(words, one=one, other=uncapitalised(other)) if one and other else None
        return None


def _ids(definition: Definition) -> dict[str, dict[str, str] | None]:
    regimes = getattr(getattr(definition, "recruitment", None), "regimes", None)
    return dict.fromkeys(regimes.ids if regimes else ()) | dict(_own_ids(definition.model_dump()))
