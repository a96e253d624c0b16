"""The mark that every page and figure of a what-if carries, which says what was changed."""

from typing import Any

from reportgen.language.catalogue import Catalogue
from reportgen.language.edition import Edition, uncapitalised
from reportgen.language.settings import changes_in_words, setting_in_words
from reportgen.stock.schema.alternatives import ADVICE


def what_if_mark(edition: Edition) -> str:
    """Return the words that mark a what-if's output, or "" for the assessment itself."""
    phrases = []
    for change in edition.results.what_if:
        phrases += _in_words(edition, change)
    if not phrases:
        return ""
    return edition.t("WHAT-IF, not the assessment: {changes}", changes=edition.t("; ").join(phrases))


def _in_words(edition: Edition, change: dict[str, Any]) -> list[str]:
    """Return the phrases for one change. One that replaces a whole section may have several."""
    key, value = change["key"], change["value"]
    parts = key.split(".")
    if change["scales"]:
        factor = edition.locale.plain(value)
        return [edition.t("{setting} multiplied by {factor}", setting=_name(edition, parts), factor=factor)]
    if parts[0] not in ("data", "model", *ADVICE) or len(parts) == 1:
        return list(setting_in_words(edition, key, value))
    is_a_dropped_index = parts[:-1] == ["data", "index"] and value is False
    if is_a_dropped_index:
        name = change.get("name", {}).get(edition.language, parts[-1])
        return [phrase.replace("{index}", name) for phrase in setting_in_words(edition, "index.fit", False)]
    # An alternative run's changes are worded from nested sections, so a.b = 1 becomes {"a": {"b": 1}}.
    for part in reversed(parts):
        value = {part: value}
    return changes_in_words(edition, value)


def _name(edition: Edition, parts: list[str]) -> str:
    """Name a setting. One that belongs to an index is named with that index."""
    catalogue = Catalogue(edition)
    if parts[:2] == ["data", "index"] and len(parts) > 2:
        index = edition.label(f"index.{parts[2]}")
        if len(parts) == 3:
            return index
        setting = uncapitalised(catalogue.setting(".".join(parts[3:])))
        return edition.t("{name} ({symbol})", name=setting, symbol=index)
    if parts[0] in ("data", "model") and len(parts) > 1:
        parts = parts[1:]  # "natural mortality" says enough without its section
    return uncapitalised(catalogue.setting(".".join(parts)))
