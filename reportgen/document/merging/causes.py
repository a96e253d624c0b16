"""The input or the setting behind a computed number, for someone who has typed another over it."""

import re

from reportgen.results import Results
from reportgen.runtime.messages import Message

_SETTINGS = {
    "projection.beta": "projection.beta",
    "abc_beta": "projection.beta",
    "simulations": "projection.simulations",
}
_ADOPTED = {"biomass_msy": "sb_msy", **{name: name for name in ("msy", "target", "limit", "ban", "target_catch")}}


def cause(source: str, results: Results) -> str:
    """A sentence."""
    settings, inputs = results.provenance["settings"], results.provenance["inputs"]
    if re.match(r"(figure|table|equation|section|cite)\w*\(|$", source):
        return Message("It is numbered automatically.")
    if source.startswith("verdict("):
        return Message("It is a verdict, which status.overrule in stock.toml can change.")
    if named := re.match(r'\w+\("([^"]+)"', source):
        name = named[1].removesuffix(".relative")
        if name := next((key for key in (name, {"catch": "catch_at_age"}.get(name)) if key in inputs), ""):
            return Message("It comes from {file}.", file=inputs[name]["file"])
    key = _SETTINGS.get(named[1], "") if named else ""
    if named and named[1] in _ADOPTED and (settings.get("reference_points") or {}).get("adopted"):
        key = f"reference_points.adopted.{_ADOPTED[named[1]]}"
    if path := re.search(r"\bsettings\.([\w.\[\]]+)", source):
        key = re.sub(r"\[(\d+)\]", lambda index: f"[{int(index[1]) + 1}]", path[1].removesuffix(".items"))
    if key := key or "projection.goal_year" * source.startswith("year(when.goal"):
        return Message("It is set by {key} in stock.toml.", key=key)
    return Message("It is computed from the data.")
