"""Handing the groups of facts to templates, with the source of each number and year that they give."""

from functools import partial, wraps
from typing import Any

from reportgen.document.composing import tracing
from reportgen.errors import mistake, suggest
from reportgen.language.edition import Edition
from reportgen.language.facts import Facts, fact_groups
from reportgen.runtime.messages import Message


def fact_names(group: type[Facts]) -> list[str]:
    """Return the names of the facts in a group."""
    return [name for name in dir(group) if not name.startswith("_")]


class FactGroup:
    """What a template sees of one group of facts. A fact is worked out only when it is asked for."""

    def __init__(self, name: str, facts: Facts) -> None:
        self._name = name
        self._facts = facts
        self._answers: dict[str, Any] = {}

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        source = f"{self._name}.{name}"
        known = fact_names(type(self._facts))
        if name not in known:
            raise mistake(Message('"{source}" is not a placeholder.', source=source), suggest(name, known))
        fact = getattr(self._facts, name)
        if not callable(fact):
            return tracing.traced(fact, source)
        return tracing.quoting(source, wraps(fact)(partial(self._answer, name)))

    def _answer(self, name: str, /, *args: Any, **options: Any) -> Any:
        """Work a fact out once. Telling a series is slow, and a replaced paragraph asks again for each number."""
        question = repr((name, args, options))
        if question not in self._answers:
            self._answers[question] = getattr(self._facts, name)(*args, **options)
        return self._answers[question]


def groups_of_facts(edition: Edition, assessed: Edition) -> dict[str, FactGroup]:
    """Return every group of facts about this edition, by the name under which templates know it."""
    return {name: FactGroup(name, group(edition, assessed)) for name, group in fact_groups().items()}
