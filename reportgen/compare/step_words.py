"""The names of the steps of an explanation, and the sentences that tell a reader how to take them."""

from collections.abc import Sequence
from typing import Any

from reportgen.compare.changes import Explanation, Step
from reportgen.compare.stages import NEW_YEARS, REVISED, VERSION, Cause
from reportgen.language.catalogue import Catalogue
from reportgen.language.edition import Edition, uncapitalised


def step_in_words(step: Step, edition: Edition) -> str:
    """Name a step by its cause, or by all of its causes where some could not be fitted alone."""
    return " + ".join(_cause_in_words(cause, edition) for cause in step.parts)


def step_notes(explanation: Explanation, edition: Edition) -> list[str]:
    """Return the sentences that go under the table of steps."""
    t = edition.t
    steps = explanation.steps
    notes = []
    for step in steps:
        for cause in step.parts[:-1]:
            name = _cause_in_words(cause, edition)
            notes.append(t('The step "{step}" could not be fitted alone, so it is joined to the next.', step=name))
    # Of the steps that add years, the catch's is the one that names no input.
    inputs = [step.parts[-1].input for step in steps if step.parts[-1].added]
    if None in inputs and len(inputs) > 1:
        notes.append(t("The new catch comes with that year's other data, but without the new values of the indices."))
    if len(steps) > 1:
        notes.append(t("Each step keeps the ones before it, so its size depends on their order."))
        if not explanation.shares:
            notes.append(t("The steps nearly cancel, so shares of the change are not given."))
    if steps:
        notes.append(t("The changes are computed before rounding."))
    return notes


def years_in_words(years: Sequence[Any], edition: Edition) -> str:
    """Print a run of years as its first and last, and any other years one by one."""
    if len(years) > 2 and isinstance(years[0], int) and years[-1] - years[0] == len(years) - 1:
        return f"{years[0]}{edition.locale.dash}{years[-1]}"
    return ", ".join(map(str, years))


def _cause_in_words(cause: Cause, edition: Edition) -> str:
    t = edition.t
    catalogue = Catalogue(edition)
    if cause.kind == VERSION:
        return t("Change of the program")
    if cause.kind not in (REVISED, NEW_YEARS):
        key = cause.settings[0] if len(cause.settings) == 1 else cause.kind.removeprefix("--")
        return t("Settings: {group}", group=uncapitalised(catalogue.setting(key)))
    added = years_in_words(cause.added, edition)
    removed = years_in_words(cause.removed, edition)
    if cause.input is None:
        return t("New catch of {years}", years=added) if added else t("Catch of {years} removed", years=removed)
    name = uncapitalised(catalogue.setting(cause.input))
    if added:
        return t("New value of {years}: {input}", years=added, input=name)
    if removed:
        return t("Value of {years} removed: {input}", years=removed, input=name)
    return t("Revised: {input}", input=name)
