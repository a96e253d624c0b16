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
from reportgen.stock.schema.alternatives import ADVICE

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
    """For a step from one assessment to another, here and in `diff --explain`."""
    sections = {}
    for name, unasked in UNASKED.items():
        if section := getattr(stock.definition, name, None):
            own = {key: value for key, value in unasked.items() if hasattr(section, key)}
            if (penalty := getattr(section, "penalty", None)) and penalty.is_searched:
                del own["retrospective_years"]  # the search goes by them
            sections[name] = section.model_copy(update=own)
    return replace(stock, definition=stock.definition.model_copy(update=sections))


def alternative_problems(stock: Stock) -> Iterator[Problem]:
    for alternative in stock.definition.model.alternative:
        changed, place = stock.changed(alternative), f"model.alternative[{alternative.id}]"
        problems = closed_year_problems(changed) or engine_for(changed).validate(changed)
        yield from (replace(problem, place=joined(", ", [place, problem.place])) for problem in problems)
        if not problems and _last_catch(changed) != _last_catch(stock):
            yield stock.problem(
                place, Message("Its catch ends in another year."), Message("Make both end in the same year.")
            )


def _last_catch(stock: Stock) -> int:
    table = next((stock.inputs[name].frame for name in ("catch_at_age", "catch") if name in stock.inputs), None)
    is_by_age = "catch_at_age" in stock.inputs  # whose last row may only hold a place
    return 0 if table is None else int(table.index[-1 - (is_by_age and ends_in_zeros(stock))])


def record_alternatives(run: Run) -> None:
    base, alternatives = run.results, run.stock.definition.model.alternative
    is_bridge = any(alternative.bridges for alternative in alternatives)
    names = [name for name in BRIDGED if name in base.values] if is_bridge else []
    rows = {"base": [base.values[name] for name in names]}
    for done, alternative in enumerate(alternatives):
        run.progress(Message("Alternative runs"), done, len(alternatives))
        stock, prefix = _to_run(run, run.stock.changed(alternative), is_bridge), f"alternative.{alternative.id}"
        own = Results(base.stock_id, base.year)
        try:
            engine_for(stock).assess(replace(run, stock=stock, results=own, documents=()))
        except (FitError, UserError) as error:
            run.warn(
                Message("{alternative}: This alternative run failed. {error}", alternative=alternative.id, error=error)
            )
            own = Results(base.stock_id, base.year)
        record_beside(base, prefix, own.series)
        rows[prefix] = [own.values.get(name, np.nan) for name in names]
        for name in (name for name in names if name in own.values):
            base.add_value(f"{prefix}.{name}", own.units[name], own.values[name])
        for name in (name for name in KOBE if is_bridge and name in own.series):
            base.add_series(f"{prefix}.{name}", "ratio", own.series[name].index, own.series[name])
    if alternatives:
        run.progress(Message("Alternative runs"), len(alternatives), len(alternatives))
    if names:
        base.add_table("bridging", "", rows, names, [*rows.values()])


def _to_run(run: Run, stock: Stock, is_bridge: bool) -> Stock:
    """A penalty that the base case searched for is kept, and advice is worked out only along a bridge."""
    definition, values, changes = stock.definition, run.results.values, {}
    penalty = getattr(definition.model, "penalty", None)
    if penalty and "penalty.rho" in values and penalty == getattr(run.stock.definition.model, "penalty", None):
        found = penalty.model_copy(update={"weight": values["penalty.weight"], "eta": values.get("penalty.eta")})
        changes["model"] = definition.model.model_copy(update={"penalty": found})
    if not is_bridge and hasattr(definition, "projection"):
        changes |= dict.fromkeys(ADVICE)  # type: ignore[arg-type]
    return without_diagnostics(replace(stock, definition=definition.model_copy(update=changes)))
