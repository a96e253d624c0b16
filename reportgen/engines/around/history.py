"""Recording this assessment beside the past ones, for any engine."""

from dataclasses import replace

import pandas as pd

from reportgen.engines.around.abc_change import record_abc_change, split_abc_change
from reportgen.engines.shared.run import Run
from reportgen.results import HISTORY
from reportgen.runtime.messages import Message
from reportgen.stock.abc_basis import abc_basis
from reportgen.stock.history import PRINTED, VERDICTS, WORDS, by_assessment, forecasts

SAME_ABC = 0.03  # what rounded inputs and other random numbers may account for


def record_history(run: Run) -> None:
    """Records tables of the past assessments' estimates and advice with this one's, and what has changed."""
    run = _without_unlike_points(run)
    results = run.results
    for name, current in by_assessment({results.year: results}).items():
        expected = run.stock.inputs.get(f"{HISTORY}.forecast.{name}")
        if expected:
            table = pd.concat(
                [expected.frame, forecasts({results.year: results}, results.year).get(f"forecast.{name}")]
            )
            table = table.sort_index(axis=1)
            unit = results.units[name]
            results.add_table(f"{HISTORY}.forecast.{name}", unit, table.index, table.columns, table)
            results.add_table(f"{HISTORY}.{name}", unit, current.index, current.columns, current)
            results.years["previous"] = max(results.years.get("previous", 0), int(expected.frame.index[-1]))
        past = run.stock.inputs.get(f"{HISTORY}.{name}")
        if past:
            table = pd.concat([past.frame, current])
            table = table[current.columns] if name == "advice" else table.sort_index(axis=1)
            results.add_table(f"{HISTORY}.{name}", results.units.get(name, "t"), table.index, table.columns, table)
            results.years["previous"] = max(results.years.get("previous", 0), int(past.frame.index[-1]))
    _record_revisions(run)
    _record_last_advice(run)
    _record_why_abc_moved(run)
    _withhold_unproven_sameness(run)
    _compare_with_printed_abc(run)


def _without_unlike_points(run: Run) -> Run:
    """Blanks the target and the limit of past assessments that stated them otherwise than this one does.

    The type 2 rule's are levels in percent, and a model's are tonnes. A stock may have gone from one to the other.
    """
    inputs = run.stock.inputs
    advice = inputs.get(f"{HISTORY}.advice")
    if not advice:
        return run
    is_by_level = "index_level" in run.results
    # A past assessment that has one of these series was of the other kind.
    series_of_other_kind = ("biomass", "ssb") if is_by_level else ("index_level",)
    frame = advice.frame.copy()
    for name in series_of_other_kind:
        past = inputs.get(f"{HISTORY}.{name}")
        if past:
            is_unlike = frame.index.isin(past.frame.index)
            is_point = frame.columns.isin(["target", "limit"])
            frame.loc[is_unlike, is_point] = float("nan")
    inputs = {**inputs, f"{HISTORY}.advice": replace(advice, frame=frame)}
    return replace(run, stock=replace(run.stock, inputs=inputs))


def _record_revisions(run: Run) -> None:
    """Records the previous assessment's last estimate of each quantity, and today's as a percentage of it.

    A quantity that the previous assessment's record lacks is left out, or an older one would be quoted as that one.
    """
    results = run.results
    for name, current in by_assessment({results.year: results}).items():
        past = run.stock.inputs.get(f"{HISTORY}.{name}")
        if not past or name in ("advice", "catch") or past.frame.index[-1] != results.years["previous"]:
            continue
        before = past.frame.iloc[-1].dropna()
        if before.empty:
            continue
        year = before.index.max()
        if year in current and before[year] > 0:
            results.add_series(f"{HISTORY}.previous.{name}", results.units[name], [year], [before[year]])
            results.add_series(f"{HISTORY}.revised.{name}", "%", [year], 100 * current[year] / before[year])


def _record_why_abc_moved(run: Run) -> None:
    """Records the parts of the change from the previous assessment's ABC, where both assessments give one."""
    previous = run.stock.inputs.get(f"{HISTORY}.abc_basis")
    if not previous:
        return
    current = abc_basis(run.results, run.stock.definition.model_dump(mode="json"))
    if not current.empty:
        record_abc_change(run.results, previous.frame, split_abc_change(previous.frame, current))


def _withhold_unproven_sameness(run: Run) -> None:
    """Keeps the report from saying that no verdict has changed, when only some of the printed ones are known.

    The report says so where it has the previous trend and none of the previous verdicts differs from today's.
    """
    verdicts = run.results.verdicts
    past = run.stock.inputs.get(f"{HISTORY}.verdicts")
    if not past or PRINTED not in past.frame:
        return
    previous = {name: verdicts.get(f"{HISTORY}.previous.{name}") for name in VERDICTS if name in verdicts}
    some_changed = any(word not in (None, verdicts[name]) for name, word in previous.items())
    if None in previous.values() and not some_changed:
        verdicts.pop(f"{HISTORY}.previous.trend", None)


def _compare_with_printed_abc(run: Run) -> None:
    """Warns if an imported stock misses the ABC of its report, which does not print every assumption."""
    printed = run.stock.inputs.get(f"{HISTORY}.printed")
    abc = run.results.values.get("abc")
    if not printed or abc is None:
        return
    theirs = printed.series.iloc[0]
    if abs(abc - theirs) > SAME_ABC * theirs:
        run.warn(
            Message(
                "The ABC is {abc:,.0f} t, but the report in {history}/{year}.json printed {theirs:,.0f} t. "
                "Confirm the lines marked CHECK, above all the noise and the years of recruitment.",
                abc=abc,
                history=HISTORY,
                year=run.results.year,
                theirs=theirs,
            )
        )


def _record_last_advice(run: Run) -> None:
    """Records the previous assessment's advice and verdicts, where this one has the like."""
    results = run.results
    for kind in ("advice", "verdicts"):
        past = run.stock.inputs.get(f"{HISTORY}.{kind}")
        if past and past.frame.index[-1] == results.years.get("previous"):
            for name, value in past.frame.iloc[-1].dropna().items():
                if name in results.verdicts:
                    results.verdicts[f"{HISTORY}.previous.{name}"] = WORDS[int(value)]
                elif name in results.values:
                    results.add_value(f"{HISTORY}.previous.{name}", results.units[str(name)], value)
