"""Editions with an example's settings, as a test changes them, and only the results that the test puts in."""

import tomllib
from pathlib import Path

from reportgen.language.edition import Edition
from reportgen.results import Results
from reportgen.runtime.shipped import EXAMPLES
from reportgen.stock.definition import validate_definition


def edition(example, **sections):
    """Each keyword is a section of stock.toml, with the keys to set in it. None removes a key or a section."""
    settings = tomllib.loads((EXAMPLES / example / "stock.toml").read_text(encoding="utf-8"))
    # These two refer to the example's own indices, which a test may replace.
    settings["model"].pop("alternative", None)
    settings["report"].pop("sources", None)
    for name, changes in sections.items():
        if changes is None:
            settings.pop(name, None)
        else:
            merged = settings.get(name, {}) | changes
            settings[name] = {key: value for key, value in merged.items() if value is not None}
    return Edition(Results(example, 2024, {"last": 2023}), validate_definition(settings, Path("stock.toml")), "en")


def index(index_id, **settings):
    return {"id": index_id, "file": "index.csv", **settings}


def follows_result(group, example, fact, name):
    """Say whether a fact is false without the named result, and true with it."""
    made = edition(example)
    without = getattr(group(made), fact)
    made.results.add_value(name, "count", 1)
    return without is False and getattr(group(made), fact) is True
