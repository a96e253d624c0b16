"""The runs that a stock names beside its base case, for any engine."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from reportgen.engines import engine_for
from reportgen.engines.shared.by_age.inputs import ends_in_zeros
from reportgen.engines.shared.closed_years import closed_year_problems
from reportgen.engines.shared.diagnostics import record_beside
from reportgen.engines.shared.run import Run
from reportgen.errors import FitError, Problem, UserError
from reportgen.results import Results
from reportgen.runtime.messages import Message, joined
from reportgen.stock.folder import Stock
from reportgen.stock.schema.alternatives import ADVICE, Alternative

KOBE = ("biomass_over_msy", "f_over_fmsy")
BRIDGED = ("msy", "biomass_msy", "target", "limit", "ban", "abc")
# By section: the settings that ask for work which moves no estimate and no ABC.
UNASKED: dict[str, dict[str, Any]] = {
    "model": {
        "retrospective_years": 0, "bootstrap": 0, "m_sensitivity_percent": 0, "leave_one_out": False, "sweep": (),
        "alternative": (),
    },
    "recruitment": {"bootstrap": 0},
    "projection": {"betas": (), "scenario": (), "tables_by_age": False},
    "status": {"overrule": {}},
}  # fmt: skip


def without_diagnostics(stock: Stock) -> Stock:
    """Gives the stock without the work that moves no estimate, for alternative runs and `diff --explain`."""
    sections = {}
    for name, unasked in UNASKED.items():
        section = getattr(stock.definition, name, None)
        if section:
            own = {key: value for key, value in unasked.items() if hasattr(section, key)}
            penalty = getattr(section, "penalty", None)
            if penalty and penalty.is_searched:
                del own["retrospective_years"]  # the search goes by them
            sections[name] = section.model_copy(update=own)
    return replace(stock, definition=stock.definition.model_copy(update=sections))


def alternative_problems(stock: Stock) -> Iterator[Problem]:
    """Validates the stock as each alternative run changes it, and says which run a problem is in."""
    for alternative in stock.definition.model.alternative:
        changed = stock.changed(alternative)
        place = f"model.alternative[{alternative.id}]"
        problems = closed_year_problems(changed) or engine_for(changed).validate(changed)
        yield from (replace(problem, place=joined(", ", [place, problem.place])) for problem in problems)
        if not problems and _last_catch(changed) != _last_catch(stock):
            yield stock.problem(
                place, Message("Its catch ends in another year."), Message("Make both end in the same year.")
            )
        if _shares_no_measure(stock, changed):
            message = Message(
                "One of the two runs gives a biomass and the other only a level, so they share no measure."
            )
            yield stock.problem(place, message, Message("Make it a stock of its own, and compare them with `diff`."))


def _shares_no_measure(base: Stock, changed: Stock) -> bool:
    """Says whether one run advises by a model's relative biomass, and the other by a biomass in tonnes."""
    definitions = (base.definition, changed.definition)
    by_relative_biomass = any(each.index_rule and each.model.kind != "index" for each in definitions)
    by_biomass = any(not each.index_rule for each in definitions)
    return by_relative_biomass and by_biomass


def _last_catch(stock: Stock) -> int:
    """Gives the last year of catch, or 0 if the stock has no table of it."""
    if "catch_at_age" in stock.inputs:
        years = stock.inputs["catch_at_age"].frame.index
        return int(years[-2] if ends_in_zeros(stock) else years[-1])
    if "catch" in stock.inputs:
        return int(stock.inputs["catch"].frame.index[-1])
    return 0


def record_alternatives(run: Run) -> None:
    """Assesses each alternative, and records it beside the base case. One that fails gets a warning.

    Each is carried through to the ABC, if the base case has one. Only alternatives that bridge from another assessment
    get the table of steps and the Kobe plots.
    """
    base = run.results
    alternatives = run.stock.definition.model.alternative
    is_bridge = any(alternative.bridges for alternative in alternatives)
    advises = is_bridge or "abc" in base.values
    names = [name for name in BRIDGED if name in base.values] if advises else []
    rows = {"base": [base.values[name] for name in names]}
    for done, alternative in enumerate(alternatives):
        run.progress(Message("Alternative runs"), done, len(alternatives))
        prefix = f"alternative.{alternative.id}"
        try:
            own = _assessed(run, alternative, advises, needs_advice=is_bridge)
        except (FitError, UserError) as error:
            run.warn(
                Message("{alternative}: This alternative run failed. {error}", alternative=alternative.id, error=error)
            )
            own = Results(base.stock_id, base.year)
        record_beside(base, prefix, own.series)
        rows[prefix] = [own.values.get(name, np.nan) for name in names]
        for name in names:
            if name in own.values:
                base.add_value(f"{prefix}.{name}", own.units[name], own.values[name])
        for name in KOBE:
            if is_bridge and name in own.series:
                base.add_series(f"{prefix}.{name}", "ratio", own.series[name].index, own.series[name])
    if alternatives:
        run.progress(Message("Alternative runs"), len(alternatives), len(alternatives))
    if is_bridge and names:
        base.add_table("bridging", "", rows, names, [*rows.values()])


def _assessed(run: Run, alternative: Alternative, advises: bool, needs_advice: bool) -> Results:
    """Gives an alternative's results. Unless it `needs_advice`, its estimates are kept even if it can give no ABC."""
    stock = _to_run(run, run.stock.changed(alternative), advises)
    own = Results(run.results.stock_id, run.results.year)
    try:
        engine_for(stock).assess(replace(run, stock=stock, results=own, documents=()))
    except (FitError, UserError) as error:
        if needs_advice or not advises:
            raise
        own = _assessed(run, alternative, advises=False, needs_advice=False)
        message = Message(
            "{alternative}: This alternative run gives no ABC. {error}", alternative=alternative.id, error=error
        )
        run.warn(message)
    return own


def _to_run(run: Run, stock: Stock, advises: bool) -> Stock:
    """Gives the stock as an alternative is run: with the penalty that the base case found, and no diagnostics.

    Advice is worked out only if the run `advises`.
    """
    definition = stock.definition
    values = run.results.values
    changes = {}
    penalty = getattr(definition.model, "penalty", None)
    if penalty and "penalty.rho" in values and penalty == getattr(run.stock.definition.model, "penalty", None):
        found = penalty.model_copy(update={"weight": values["penalty.weight"], "eta": values.get("penalty.eta")})
        changes["model"] = definition.model.model_copy(update={"penalty": found})
    if not advises and hasattr(definition, "projection"):
        changes |= dict.fromkeys(ADVICE)  # type: ignore[arg-type]
    return without_diagnostics(replace(stock, definition=definition.model_copy(update=changes)))
