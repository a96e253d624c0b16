"""The catalogue of results as one edition words it: the label of any result, and the name of any setting."""

import csv
import re
from functools import cache
from pathlib import Path

from reportgen.catalogue.lookup import SLOT, Found, declared, find
from reportgen.catalogue.slots import SLOTS
from reportgen.catalogue.words import capitalised, uncapitalised
from reportgen.language import terms
from reportgen.language.edition import Edition
from reportgen.language.own_ids import names_of_ids

TITLED = "the_"  # starts a slot of a label that gives a noun before an id without a name, as in {the_index}
DOT_BETWEEN_PARTS = re.compile(r"\.(?!(?<=0\.)\d)")  # and not that of a number such as 0.6


@cache
def _setting_names() -> dict[str, dict[str, str]]:
    with Path(__file__).with_name("setting_names.csv").open(encoding="utf-8", newline="") as file:
        return {row["part"]: row for row in csv.DictReader(file)}


@cache
def _terms_of_results() -> set[str]:
    parts = {part for name in declared() for part in name.split(".")}
    return {*parts, *terms.CURVES, "cpue", *(f"cpue{number}" for number in range(10))}


class Catalogue:
    """Names results and settings in an edition's language, with the stock's own names for its ids."""

    def __init__(self, edition: Edition) -> None:
        self._edition = edition
        self._own_names = names_of_ids(edition.definition, edition.language)

    def label(self, name: str) -> str:
        """Return the label of a result. One that is not declared, as from an older release, is named part by part."""
        if name == "abc" and self._edition.measure == "index_level":
            return self._edition.label(name)  # a type 2 report calls it the calculated catch until the rule is adopted
        found = find(name)
        if found is None:
            return self._part_by_part(DOT_BETWEEN_PARTS.split(name))
        return capitalised(self._declared_label(found))

    def setting(self, name: str) -> str:
        """Return the name of a key of stock.toml, such as data.index[cpue].weight, or of an input, as index.cpue."""
        return self._part_by_part([part for part in re.split(r"[.\[\]]", name) if part])

    def setting_word(self, key: str) -> str | None:
        """Return the words for one part of a key, or None if there are none. A key may be a result's name."""
        if key in _setting_names():
            return _setting_names()[key][self._edition.language]
        if key in declared():
            return self._declared_label(Found(declared()[key], {}))
        if key in terms.CURVES:
            return self._edition.word(key)
        if re.fullmatch(r"[\d.]+|cpue\d+|f0\.1", key):
            return key.upper()
        return None

    def _declared_label(self, found: Found) -> str:
        if found.result.label_varies:
            return self._edition.plain_label(found.result.name)

        def filling(slot: re.Match[str]) -> str:
            words = self._slot_words(slot[1], found)
            return words if slot.start() == 0 else uncapitalised(words)

        return SLOT.sub(filling, found.result.label[self._edition.language])

    def _slot_words(self, slot: str, found: Found) -> str:
        """A slot of a label holds an id from the name, or a result whose label varies with the stock."""
        slot_of_name = slot.removeprefix(TITLED)
        if slot_of_name not in found.ids:
            return self._edition.plain_label(slot)
        own_id = found.ids[slot_of_name]
        if own_id in self._own_names:
            return self._own_names[own_id]
        words = self._id_in_words(own_id)
        noun = SLOTS[slot_of_name].noun
        if noun and slot.startswith(TITLED):
            return self._joined([noun[self._edition.language], words])
        return words

    def _id_in_words(self, own_id: str) -> str:
        """An id without a name stays as it is, unless it is a term of the results, such as "survey" or "cpue"."""
        if own_id in _terms_of_results():
            return self.setting_word(own_id) or own_id
        return own_id

    def _part_by_part(self, parts: list[str]) -> str:
        first, *others = parts
        labels = [self.setting_word(first) or first]
        for part in others:
            labels.append(self._own_names.get(part) or self.setting_word(part) or part)
        return capitalised(self._joined(labels))

    def _joined(self, labels: list[str]) -> str:
        separator = "・" if self._edition.locale.ja else ", "
        return separator.join([labels[0], *map(uncapitalised, labels[1:])])
