"""What a what-if needs on its way through the flow: its place in the cache, its marks, and a word on what stays."""

import re

from reportgen.errors import Problem
from reportgen.language.edition import Edition
from reportgen.language.what_if import what_if_mark
from reportgen.results import Results
from reportgen.runtime.cache import Cache
from reportgen.runtime.messages import Message
from reportgen.stock.folder import Stock

_COMPUTED = ("series", "values", "tables", "verdicts")


class WhatIfCache(Cache):
    """It reads what the base case has stored, and writes beside it, so that the base case loses nothing."""

    def get(self, slot: str, key: str) -> bytes | None:
        own = super().get(f"what-if.{slot}", key)
        if own is not None:
            return own
        return super().get(slot, key)

    def put(self, slot: str, key: str, content: bytes) -> None:
        super().put(f"what-if.{slot}", key, content)


def with_marked_figures(files: dict[str, bytes], results: Results) -> dict[str, bytes]:
    """Return the files of a what-if with its changes written under each figure, such as figures/ja/kobe.svg."""
    marked_files = dict(files)
    marks: dict[str, str] = {}
    for path, content in files.items():
        figure = re.fullmatch(r"(?:figures|slides)/(\w+)/.+\.(svg|png|pdf)", path)
        if figure:
            from reportgen.figures.marking import marked

            language, file_format = figure.groups()
            if language not in marks:
                edition = Edition.of(results, language)
                marks[language] = edition.locale.spaced(what_if_mark(edition))
            marked_files[path] = marked(content, file_format, marks[language])
    return marked_files


def what_stays(stock: Stock, results: Results, base: Results | None) -> list[Problem]:
    """Say what the changes do not move, which a reader might take for a finding. `base` is given where it is known."""
    if not stock.what_if:
        return []
    remarks = []
    if base and _are_alike(results, base):
        message = Message("These changes move no result.")
        remarks.append(
            Problem(message, Message("Check that the stock uses these settings, and that the values are new."))
        )
    definition = stock.definition
    sections = {change.parts[0] for change in stock.what_if.changes}
    changes_the_fit = bool(sections & {"data", "model"})
    if changes_the_fit and getattr(definition.model, "given", None):
        message = Message("The numbers and F at age are taken from [model.given], so these changes do not refit them.")
        remarks.append(Problem(message, Message("To fit the model, add --set model.given=false.")))
    for name in ("recruitment", "reference_points"):
        is_reached = changes_the_fit or bool(sections & {"recruitment", name})
        section = getattr(definition, name, None)  # some kinds of model have no such section
        adopted = getattr(section, "adopted", None)
        sets_them = any(change.key.startswith(f"{name}.adopted") for change in stock.what_if.changes)
        if adopted and is_reached and not sets_them:
            message = Message("The values under [{name}.adopted] stay fixed under these changes.", name=name)
            cure = Message("To estimate them again, add --set {name}.adopted=false.", name=name)
            remarks.append(Problem(message, cure))
    abc = results.values.get("abc")
    has_the_same_abc = base is not None and abc is not None and abc == base.values.get("abc")
    if has_the_same_abc and not remarks:
        remarks.append(Problem(Message("These changes do not move the ABC.")))
    return remarks


def _are_alike(results: Results, base: Results) -> bool:
    changed, unchanged = results.to_dict(), base.to_dict()
    return all(changed[kind] == unchanged[kind] for kind in _COMPUTED)
