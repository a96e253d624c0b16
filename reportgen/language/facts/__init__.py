"""What is to be said of a stock, worked out once for both languages.

Each module here is one group of facts, which a template knows by the module's name. The property
`differs_from_msy` in `standing.py` is `{% if standing.differs_from_msy %}` there. A fact is a yes or no, the name
of a case, a year or a number, or a list of ids. It is never a word to print: those are in the templates.
"""

import importlib
import pkgutil

from reportgen.language.edition import Edition


class Facts:
    """One group of facts about the results of an edition.

    `assessed` is the assessment's own edition. It differs from `edition` only in a reference-points document that
    works from other settings.
    """

    def __init__(self, edition: Edition, assessed: Edition | None = None) -> None:
        self._edition = edition
        self._assessed = assessed or edition
        self._results = edition.results
        self._settings = edition.settings


def fact_groups() -> dict[str, type[Facts]]:
    """Return the class of each group of facts, by the name under which templates know it."""
    groups = {}
    for found in pkgutil.iter_modules(__path__):
        module = importlib.import_module(f"{__name__}.{found.name}")
        for member in vars(module).values():
            if isinstance(member, type) and issubclass(member, Facts) and member.__module__ == module.__name__:
                groups[found.name] = member
    return groups
