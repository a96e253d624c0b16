"""Settings with a few of them changed, and settings by their dotted names."""

from collections.abc import Iterator
from typing import Any


def with_changes(settings: Any, changes: Any) -> Any:
    """Sections are merged, `false` removes one, and the entries of a list such as the indices go by their id."""
    if not isinstance(changes, dict):
        return changes
    if isinstance(settings, list | tuple) and settings and isinstance(settings[0], dict):
        return list(with_changes({entry["id"]: entry for entry in settings}, changes).values())
    merged = dict(settings) if isinstance(settings, dict) else {}
    for key, change in changes.items():
        if change is False and not isinstance(merged.get(key, True), bool):
            del merged[key]
        else:
            merged[key] = with_changes(merged.get(key), change)
    return merged


def flat_settings(setting: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    """Dotted names. Entries of a list go by their id, so that reordering them is no change."""
    if isinstance(setting, dict):
        for key, part in setting.items():
            yield from flat_settings(part, f"{name}.{key}".lstrip("."))
    elif isinstance(setting, list) and setting and isinstance(setting[0], dict):
        for number, entry in enumerate(setting, 1):
            yield from flat_settings(entry, f"{name}[{entry.get('id', number)}]")
    elif setting != []:
        yield name, setting
