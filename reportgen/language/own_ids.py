"""The ids that a stock gives to its indices, variants and so on, which stand in the names of its results."""

from collections.abc import Iterator
from typing import Any

from reportgen.catalogue.slots import SLOTS
from reportgen.stock.schema import Definition


def own_ids(definition: Definition) -> dict[str, list[str]]:
    """Return the words that this stock can have in each slot of a result's name, such as its indices' ids."""
    ids = {name: [*_ids_at(definition, slot.ids_at), *slot.also] for name, slot in SLOTS.items()}
    # The index that a model makes for the type 2 rule is not among the data.
    if definition.rule_index and definition.rule_index.id not in ids["index"]:
        ids["index"].append(definition.rule_index.id)
    return ids


def _ids_at(definition: Definition, key: str) -> list[str]:
    if not key:
        return []
    section, _, name = key.partition(".")
    ids: list[str] = []
    # The reference-points document may work from settings of its own.
    for settings in (definition, definition.proposal()):
        listed = getattr(getattr(settings, section, None), name, None)
        if hasattr(listed, "ids"):  # regimes, which are not a list of entries
            ids += listed.ids  # type: ignore[union-attr]
        elif listed:
            ids += [entry.id for entry in listed]
    return list(dict.fromkeys(ids))


def names_of_ids(definition: Definition, language: str) -> dict[str, str]:
    """Return what the report calls each id that the settings give a name to."""
    names = dict(_ids_and_names(definition.model_dump()))
    if definition.rule_index:
        names.update(_ids_and_names(definition.rule_index.model_dump()))
    return {own_id: name[language] for own_id, name in names.items() if name}


def _ids_and_names(setting: Any) -> Iterator[tuple[str, dict[str, str] | None]]:
    """Each id at any depth of the settings, with its name in both languages if it has one."""
    if isinstance(setting, list | tuple):
        for entry in setting:
            yield from _ids_and_names(entry)
    if not isinstance(setting, dict):
        return
    is_the_stock_itself = "format" in setting
    if "id" in setting and not is_the_stock_itself:
        yield setting["id"], setting.get("name")
    if isinstance(setting.get("names"), dict):  # of regimes
        yield from setting["names"].items()
    for inner in setting.values():
        yield from _ids_and_names(inner)
