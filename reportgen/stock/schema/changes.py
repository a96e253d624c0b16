"""Settings with a few of them changed, and settings by their dotted names."""

from collections.abc import Iterator
from typing import Any, get_args, get_origin

from pydantic import BaseModel


def with_changes(settings: Any, changes: Any) -> Any:
    """Sections are merged, `false` removes one, and the entries of a list such as the indices go by their id."""
    if not isinstance(changes, dict):
        return changes
    if isinstance(settings, list | tuple) and settings and isinstance(settings[0], dict) and "id" in settings[0]:
        return list(with_changes({entry["id"]: entry for entry in settings}, changes).values())
    merged = dict(settings) if isinstance(settings, dict) else {}
    for key, change in changes.items():
        if change is False and not isinstance(merged.get(key, True), bool):
            del merged[key]
        else:
            merged[key] = with_changes(merged.get(key), change)
    return merged


def kept_by(annotation: Any, settings: Any) -> Any:
    """The settings of one engine, without the keys that the same sections of another do not have."""
    if isinstance(settings, list | tuple):
        return [kept_by(annotation, entry) for entry in settings]
    section = next(sections_in(annotation), None)
    if not (isinstance(settings, dict) and section):
        return settings
    known = section.model_fields
    return {key: kept_by(known[key].annotation, part) for key, part in settings.items() if key in known}


def sections_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and get_origin(annotation) is None and issubclass(annotation, BaseModel):
        yield annotation
    for inner in get_args(annotation) if get_origin(annotation) is not dict else ():
        yield from sections_in(inner)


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
