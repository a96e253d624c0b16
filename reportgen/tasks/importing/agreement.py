"""A new stock, run once and held against everything that its source stores."""

import tempfile
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from reportgen import pipeline
from reportgen.errors import UserError
from reportgen.results import Results
from reportgen.runtime.messages import Message
from reportgen.tasks.folders import write_folder
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.units import Units

EXACT, ESTIMATED, SIMULATED = 0.1, 1.0, 10.0  # percent. A stored simulation may have as few as 100 runs.
SIMULATIONS = 2000


@dataclass(frozen=True)
class Stored:
    """`values` are in reportgen's units, by year or by another label. `own` gives the same of the new stock."""

    name: str
    values: pd.Series
    own: Callable[[Results], pd.Series]
    within: float = EXACT


@dataclass(frozen=True)
class Imported:
    """A draft with its model. `f` is the source's F by year and age, and `stored` what else that holds."""

    draft: Draft
    units: Units
    years: list[int]
    first_age: int
    f: pd.DataFrame | None
    stored: list[Stored]


def current_f(values: list[float], ages: list[int]) -> Stored:
    labels = [f"age {age}" for age in ages]
    stored = pd.Series(dict(zip(labels, values, strict=False)), dtype=float)
    return Stored("current_f", stored, lambda results: results.tables["biology"]["current_f"].set_axis(labels))


def by_year(name: str, values: pd.Series, series: str = "", within: float = EXACT) -> Stored:
    return Stored(name, values, lambda results: results.series[series or name], within)


def of_values(name: str, values: dict[str, float], prefix: str, within: float) -> Stored:
    def own(results: Results) -> pd.Series:
        return pd.Series({key: results.values[prefix + key] for key in values})

    return Stored(name, pd.Series(values), own, within)


def hold_against(draft: Draft, stored: list[Stored], adjust: Callable[[Draft], None] = lambda _: None) -> None:
    """`adjust` changes a copy into what the source ran, where the stock itself is to differ."""
    trial = deepcopy(draft)
    trial.set("model", bootstrap=0, retrospective_years=0, m_sensitivity_percent=0)
    if "projection" in trial.sections:
        trial.set("projection", simulations=SIMULATIONS, betas=[])
    if "recruitment" in trial.sections:
        trial.set("recruitment", bootstrap=0)
    adjust(trial)
    with tempfile.TemporaryDirectory() as folder:
        write_folder(Path(folder), trial.finished())
        try:
            results = pipeline.assess(folder, cache=False)
        except UserError as error:
            draft.failed += [
                Message("The stock does not run yet. {place}: {message}", place=problem.place, message=problem.message)
                for problem in error.problems
            ]
            return
    for each in stored:
        try:
            percent = (100 * (each.own(results) / each.values.replace(0, np.nan) - 1)).abs().dropna()
        except KeyError:  # a setting that was not taken, and has its own note
            continue
        if len(percent):
            gap = Message(
                "{name}: The largest gap from the stored values is {percent:.2f}% ({year}).",
                name=each.name,
                percent=percent.max(),
                year=percent.idxmax(),
            )
            (draft.has if percent.max() <= each.within else draft.failed).append(gap)
