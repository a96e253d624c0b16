"""The way from a report's printed numbers and F to a cohort analysis of the stock's own, which next year needs."""

import re
from collections.abc import Iterator
from copy import deepcopy
from itertools import product

import pandas as pd

from reportgen.errors import FitError, UserError
from reportgen.results import Results
from reportgen.runtime.messages import Message, sentences
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.trial import run_draft

RECENT_YEARS = 5  # earlier years of a cohort analysis hardly depend on its settings
CLOSE = 0.05  # a refit that is within this share of the print can take its place
SAME = 0.01  # and with one that is within this share, no other is tried
TERMINAL_YEARS = (3, 5, 10)
CLOSEST = Message("CHECK: It is used without [model.given]. Of the usual settings, this comes closest to the print.")


def prepare_refit(draft: Draft, printed: Results, stated_years: list[int]) -> None:
    """Fit the stock anew in the usual ways, keep the settings that come closest to the print, and say how close.

    `printed` are the results on [model.given], which stays. The settings take effect once the user deletes it.
    `stated_years` are the numbers of years that the report says it averaged for the last F, which are tried first.
    """
    tried = []
    refusal = ""
    for changes in _usual_ways(draft, stated_years):
        try:
            refitted = run_draft(_without_given(draft, changes))
        except UserError as error:
            refusal = refusal or error.problems[0].message
            continue
        except FitError as error:
            refusal = refusal or error.args[0]
            continue
        largest = _largest_miss(refitted, printed)
        tried.append((largest, changes))
        if largest[0] <= SAME:
            break
    how = Message("Nothing is fitted while stock.toml has [model.given]: delete it for next year's assessment.")
    if not tried:
        outcome = Message("A refit does not run yet: {reason}", reason=refusal)
    else:
        (miss, name, year), changes = min(tried, key=lambda each: round(each[0][0], 3))
        for section, settings in changes.items():
            draft.set(section, CLOSEST, **settings)
        if miss <= CLOSE:
            outcome = Message("A refit is then within {percent:.1f}% of the print.", percent=100 * miss)
        else:
            outcome = Message(
                "A refit then misses {name} of {year} by {percent:.0f}%, so first set [[data.index]] and [model] as "
                "the report describes.",
                name=name,
                year=year,
                percent=100 * miss,
            )
    draft.notes.insert(0, sentences(how, outcome))
    draft.remarks.append(sentences(how, outcome))


def _usual_ways(draft: Draft, stated_years: list[int]) -> Iterator[dict[str, dict[str, object]]]:
    """Yield the changes to try, by section, the plainest first."""
    indices = draft.within("data.index")
    unfitted = [section for section in indices if draft.get(section, "fit") is False]
    choices_of_indices: list[dict[str, dict[str, object]]] = [{}]
    if unfitted:
        choices_of_indices.append({section: _as_its_name_suggests(draft, section) for section in unfitted})
    terminal_years = dict.fromkeys([*stated_years, *TERMINAL_YEARS])
    for changes, years in product(choices_of_indices, terminal_years):
        yield {**changes, "model": {"terminal_years": years}}
    if indices:
        yield {**choices_of_indices[-1], "model": {"terminal_f": "each_age"}}


def _as_its_name_suggests(draft: Draft, section: str) -> dict[str, object]:
    """Return the settings that fit an index to what its name says that it measures."""
    name = draft.get(section, "name")["ja"]
    if re.search("産卵|卵数|親魚", name):
        return {"fit": True, "measures": "ssb"}
    catch = draft.frame("data", "catch_at_age")
    if catch is not None and re.search("加入|当歳|稚魚|幼魚|(?<![0-9])0 ?歳", name):
        first_age = int(catch.columns[0])
        return {"fit": True, "measures": "numbers", "ages": [first_age, first_age]}
    return {"fit": True, "measures": "biomass"}


def _without_given(draft: Draft, changes: dict[str, dict[str, object]]) -> Draft:
    """Return a copy that only fits the cohort analysis, without diagnostics or advice."""
    live = deepcopy(draft)
    for section in ("model.given", "recruitment", "reference_points", "projection"):
        live.remove(section)
    live.set("model", bootstrap=0, retrospective_years=0, m_sensitivity_percent=0)
    for section, settings in changes.items():
        live.set(section, **settings)
    return live


def _largest_miss(refitted: Results, printed: Results) -> tuple[float, str, int]:
    """Return the largest relative difference in recent biomass or spawning biomass, with its series and its year."""
    misses = []
    for name in ("biomass", "ssb"):
        recent = printed.series[name].iloc[-RECENT_YEARS:]
        shares: pd.Series = (refitted.series[name] / recent.where(recent > 0) - 1).abs().fillna(0)
        misses.append((float(shares.max()), name, int(shares.index[int(shares.argmax())])))
    return max(misses)
