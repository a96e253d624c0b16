"""The input or the setting behind a computed number, for someone who has typed another over it."""

import re

from reportgen.results import Results
from reportgen.runtime.messages import Message

# The setting behind a result, by the result's name.
_SETTINGS = {
    "projection.beta": "projection.beta",
    "abc_beta": "projection.beta",
    "simulations": "projection.simulations",
}
# Likewise, the key under reference_points.adopted.
_ADOPTED = {
    "biomass_msy": "sb_msy",
    "msy": "msy",
    "target": "target",
    "limit": "limit",
    "ban": "ban",
    "target_catch": "target_catch",
}
_NUMBERED = re.compile(r"(figure|table|equation|section|cite)\w*\(")
_RESULT_NAME = re.compile(r'\w+\("([^"]+)"')  # the abc of value("abc")
_SETTING_PATH = re.compile(r"\bsettings\.([\w.\[\]]+)")


def cause(source: str, results: Results) -> str:
    """Return a sentence that says where to change what a placeholder prints. A caption's number has no `source`."""
    if not source or _NUMBERED.match(source):
        return Message("It is numbered automatically.")
    if source.startswith("verdict("):
        return Message("It is a verdict, which status.overrule in stock.toml can change.")
    named = _RESULT_NAME.match(source)
    name = named[1] if named else ""
    file = _input_file(name, results)
    if file:
        return Message("It comes from {file}.", file=file)
    key = _setting(source, name, results)
    if key:
        return Message("It is set by {key} in stock.toml.", key=key)
    return Message("It is computed from the data.")


def _input_file(name: str, results: Results) -> str:
    """Return the data file that a result repeats, or "" if it repeats none."""
    inputs = results.provenance["inputs"]
    name = name.removesuffix(".relative")
    if name == "catch" and name not in inputs:
        name = "catch_at_age"
    return inputs[name]["file"] if name in inputs else ""


def _setting(source: str, name: str, results: Results) -> str:
    """Return the key of stock.toml that sets what a placeholder prints, or "" if none does."""
    path = _SETTING_PATH.search(source)
    if path:
        key = path[1].removesuffix(".items")
        # A template counts the entries of a list from 0, and a message from 1.
        return re.sub(r"\[(\d+)\]", lambda index: f"[{int(index[1]) + 1}]", key)
    reference_points = results.provenance["settings"].get("reference_points") or {}
    if name in _ADOPTED and reference_points.get("adopted"):
        return f"reference_points.adopted.{_ADOPTED[name]}"
    if source.startswith("year(when.goal"):
        return "projection.goal_year"
    return _SETTINGS.get(name, "")
