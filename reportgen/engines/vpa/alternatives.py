"""Recording the runs that stand beside the base case: those that the stock names, and each index left out."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.engines.run import Run
from reportgen.engines.vpa.estimates import QUANTITIES
from reportgen.engines.vpa.fitting import Fitted, fit_stock
from reportgen.engines.vpa.inputs import AgeData
from reportgen.errors import FitError
from reportgen.models.vpa.diagnostics import try_fit
from reportgen.models.vpa.tuning import VpaFit

BASE = "base"


def record_alternatives(run: Run, data: AgeData, base: Fitted) -> None:
    def last_year(fit: VpaFit) -> list[float]:
        return [*(getattr(fit, name)[-1] for name in QUANTITIES), fit.mean_f[-1], 100 * fit.ssb[-1] / base.fit.ssb[-1]]

    rows = {BASE: last_year(base.fit)}
    for prefix, years, fit in _runs(run, data, base):
        rows[prefix] = last_year(fit) if fit else [float("nan")] * len(rows[BASE])
        for name, unit in QUANTITIES.items() if fit else ():
            run.results.add_series(f"{prefix}.{name}", unit, years, getattr(fit, name))
            run.results.add_series(
                f"{prefix}.{name}_percent",
                "%",
                years[-1:],
                [100 * getattr(fit, name)[-1] / getattr(base.fit, name)[-1]],
            )
    if len(rows) > 1:
        run.results.add_table("alternatives", "", rows, [*QUANTITIES, "f", "ssb_percent"], [*rows.values()])


def _runs(run: Run, data: AgeData, base: Fitted) -> Iterator[tuple[str, range, VpaFit | None]]:
    model, tuning = data.definition.model, base.tuning
    for alternative in model.alternative:
        changed, fit = data.changed(alternative), None
        try:
            fit = fit_stock(
                changed, tuning if base.search and changed.definition.model.penalty == model.penalty else None
            ).fit
        except FitError as error:
            run.warn(f"{alternative.id}: This alternative run failed. {error}")
        yield f"alternative.{alternative.id}", changed.years, fit
    for position, index in enumerate(
        data.definition.fitted_indices if model.leave_one_out and len(tuning.indices) > 1 else ()
    ):
        others = tuning.indices[:position] + tuning.indices[position + 1 :]
        yield f"without.{index.id}", data.years, try_fit(data.cohorts(), replace(tuning, indices=others))
