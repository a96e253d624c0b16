"""A whole run of frasyr: its advice added to a draft that has the model, and all that it stores compared."""

import pandas as pd

from reportgen.runtime.messages import Message
from reportgen.stock.reading.r_objects import Saved
from reportgen.tasks.importing.agreement import ESTIMATED, SIMULATED, Imported, Stored, by_year, hold_against, of_values
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.frasyr_advice import SOURCE, levels_of, set_curve, set_points
from reportgen.tasks.importing.frasyr_arguments import Arguments
from reportgen.tasks.importing.frasyr_future import set_future_f, set_projection
from reportgen.tasks.importing.units import Units
from reportgen.tasks.importing.workspace import Workspace

COMPARED_YEARS = 12


def add_run(model: Imported, run: Workspace) -> None:
    draft, units, years, first_age, stored = model.draft, model.units, model.years, model.first_age, [*model.stored]
    future = Arguments(run.future.input if run.future else {})
    if run.curve:
        set_curve(draft, run.curve, units, years[first_age + draft.get("model", "ssb_lag", 0) :], future)
    if draft.get("recruitment.adopted", "source") == SOURCE:
        parameters = {name: draft.get("recruitment.adopted", name) for name in ("a", "b", "sigma")}
        stored.append(of_values("recruitment", parameters, "sr.refitted.", ESTIMATED))
    if run.points:
        set_points(draft, run.points, units, future)
        stored += _stored_points(draft, run.points, units)
    if settings := run.future or run.basis:
        set_projection(draft, settings, units, years, is_own=settings is run.future)
    elif run.points and "projection" not in draft.sections:
        draft.set("projection", Message("CHECK: This only stands in for it."), beta=0.8)
    if run.future and run.projected:
        means = pd.DataFrame(run.projected.content["summary"])
        means = means.set_index(means["year"].astype(int)).loc[years[-1] + 1 : years[-1] + COMPARED_YEARS]
        for name, column in (("ssb", "SSB"), ("catch", "catch")):
            series = means[column] * units.tonnes
            stored += [by_year(f"projection.{name}", series, f"projection.rule.{name}", SIMULATED)]
    if run.passed_over:
        draft.notes.append(
            Message(
                "These results are not those behind the advice, and are left out: {passed_over}.",
                passed_over=", ".join(run.passed_over),
            )
        )
    hold_against(draft, stored, lambda trial: _as_stored(trial, future, years, model.f) if run.projected else None)


def _stored_points(draft: Draft, saved: Saved, units: Units) -> list[Stored]:
    if draft.get("reference_points.adopted", "source") != SOURCE:
        return []
    rows = levels_of(saved)
    points = {"msy": float(rows["msy"]["Catch"]), "biomass_msy": float(rows["msy"]["SSB"])}
    found = [of_values("msy", {name: value * units.tonnes for name, value in points.items()}, "recomputed.", SIMULATED)]
    if "perSPR" in rows["msy"]:
        found.append(of_values("fmsy", {"spr_percent": 100 * float(rows["msy"]["perSPR"])}, "fmsy.", SIMULATED))
    return found


def _as_stored(trial: Draft, future: Arguments, years: list[int], f: pd.DataFrame | None) -> None:
    """A projection with no rule is one whose limit is never reached."""
    if future.one("HCR_Blimit", -1) > 0:
        return
    window = trial.get("status", "current_f_of") or years[-trial.get("status", "current_f_years", 3) :]
    own = future.all("futureF") or future.all("currentF") or (f.loc[window].mean().tolist() if f is not None else [])
    if not trial.get("reference_points.adopted", "limit"):
        trial.set("reference_points.adopted", source=SOURCE, msy=1, sb_msy=1, fmsy_at_age=own)
    trial.set("reference_points.adopted", limit=1e-9, ban=0)
    trial.set("projection", beta=future.one("HCR_beta", 1))
    set_future_f(trial, own, years[-1])
