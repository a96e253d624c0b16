"""The change of the ABC between two results as a biologist sees it: its parts, a table of them, and sentences."""

from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

from reportgen.document.composing.markdown import Parser
from reportgen.document.composing.quoting import Quotes
from reportgen.document.composing.templating import markdown_environment, tidy
from reportgen.document.html.page import plain_text
from reportgen.document.tables import Grid
from reportgen.document.tables.abc_change import abc_change
from reportgen.engines.around.abc_change import record_abc_change, split_abc_change
from reportgen.language.abc_parts import part_label
from reportgen.language.edition import Edition
from reportgen.language.facts.moved import YEAR_CLASSES, Moved
from reportgen.results import Results
from reportgen.runtime.cache import Cache
from reportgen.runtime.shipped import TEMPLATES
from reportgen.stock.abc_basis import abc_basis


@dataclass(frozen=True)
class BiologicalView:
    """`parts` are in tonnes, and add up to the new ABC minus the old. `results` are the new side's, with the parts."""

    parts: dict[str, float]
    results: Results

    def table(self, edition: Edition) -> Grid:
        """Return a row for each part and one for their sum, in the edition's language and units."""
        return abc_change(self._with_parts(edition))

    def sentences(self, edition: Edition) -> str:
        """Return the two or three sentences that a report would print, as plain text."""
        edition = self._with_parts(edition)
        quotes = Quotes(edition)
        # No stock's own templates are wanted, and this folder has none.
        jinja = markdown_environment(TEMPLATES / "released", Cache())
        # A printed report lacks the settings behind most placeholders, so the sentences get only those that they use.
        jinja.globals |= {"value": quotes.value, "cell": quotes.cell, "term": quotes.term, "moved": Moved(edition)}
        jinja.globals |= {"year": edition.locale.year, "when": self.results.years}
        call = f'{{% from "{edition.language}/phrases/moved.md" import why_abc_moved %}}{{{{ why_abc_moved() }}}}'
        markdown = jinja.from_string(call).render()
        html = Parser(edition.language, [], False).inline(tidy(markdown).strip())
        return edition.locale.spaced(" ".join(plain_text(html).split()))

    def to_dict(self, edition: Edition) -> dict[str, Any]:
        """Return the view for a program to read."""
        parts = [
            {"name": name, "label": part_label(edition, name), "tonnes": tonnes} for name, tonnes in self.parts.items()
        ]
        return {"parts": parts, "sentences": self.sentences(edition)}

    def _with_parts(self, edition: Edition) -> Edition:
        return replace(edition, results=self.results)


def biological_view(old: Results, new: Results) -> BiologicalView | None:
    """Split the change from the old ABC to the new, without a refit. It is None unless both sides give an ABC."""
    old_basis = abc_basis(old, old.provenance.get("settings", {}))
    new_basis = abc_basis(new, new.provenance.get("settings", {}))
    if old_basis.empty or new_basis.empty:
        return None
    parts = split_abc_change(old_basis, new_basis)
    results = deepcopy(new)
    # The new side may hold a split of its own, against its own history.
    results.tables.pop(YEAR_CLASSES, None)
    results.units.pop(YEAR_CLASSES, None)
    record_abc_change(results, old_basis, parts)
    return BiologicalView(parts, results)
