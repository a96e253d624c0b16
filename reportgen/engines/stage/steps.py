"""The order of a stage-structured assessment."""

from dataclasses import replace
from functools import partial

import numpy as np

from reportgen.advice.management import Plan
from reportgen.advice.paths import Paths
from reportgen.advice.stage import dynamics as stage_dynamics
from reportgen.advice.stage.dynamics import StagedStock
from reportgen.engines.shared.candidate_curves import record_status_by_curve
from reportgen.engines.shared.outlook import Variant, future_recruitment, record_outlook, rules
from reportgen.engines.shared.recruitment import record_recruitment
from reportgen.engines.shared.reference_points import Fishery, record_per_recruit, record_reference_points
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.status import current_f_rows, record_status
from reportgen.engines.stage.estimates import History, fishing_mortality, record_coming, record_estimates
from reportgen.engines.stage.inputs import StageData
from reportgen.engines.stage.retrospective import record_peels
from reportgen.engines.stage.sampling import sample_posterior
from reportgen.errors import FitError
from reportgen.models.stage.posterior import Posterior
from reportgen.runtime.messages import Message


def assess(run: Run) -> None:
    """Samples the posterior, and records the estimates, the retrospective analysis and the advice."""
    data = StageData(run.stock)
    results = run.results
    definition = data.definition
    posterior = sample_posterior(run, data)
    history = record_estimates(run, data, posterior)
    if "assessment" in run.documents:
        record_peels(run, data)
    stock = _staged_stock(run, data, posterior, history)
    record_coming(run, data, posterior, stock.survival(stock.current_f))
    fishery = _fishery(data, stock, posterior)
    references = {}
    if definition.recruitment:
        unfished = stage_dynamics.curves(stock).unfished
        recruits = results.series["recruitment"]
        relationship = record_recruitment(run, definition.recruitment, recruits, stock.lag, unfished)
        if definition.reference_points:
            references = record_reference_points(run, definition, fishery, relationship)
    record_per_recruit(run, fishery, references)
    _record_yield_by_sex(run, data, _living(data, stock, posterior).typical(), references.get("fmsy", fishery.current))
    _record_fishing_pressure(run, data, stock, fishery, references)
    record_status(run, "ssb")
    settings = definition.projection
    if settings:
        if len(data.years) < stock.lag:
            raise FitError(Message("A projection needs as many years of data as recruit_age."))
        curve, factors = future_recruitment(run, settings, relationship, stock.lead)
        # The simulations take evenly spaced draws of the posterior.
        drawn = np.linspace(0, len(stock.current_f) - 1, factors.shape[1]).round().astype(int)
        start = (stock.drawn(drawn), posterior.left[-1][:, drawn], history.ssb[:, drawn], curve, factors)
        given = settings.recruits.thousands if settings.recruits else {}
        entering = {year - results.years["next"] - stock.lead: count for year, count in given.items()}

        def paths(f: float, plan: Plan, _: bool) -> Paths:
            return stage_dynamics.project(*start, entering, f, plan)

        variants = [
            Variant(prefix, f, beta, partial(paths, f))
            for prefix, (f, beta) in rules(settings, references, run.documents).items()
        ]
        record_outlook(run, settings, variants, fishery, references)


def _staged_stock(run: Run, data: StageData, posterior: Posterior, history: History) -> StagedStock:
    """Gives the stock as advice takes it: each draw's life cycle, current F, and selectivity by grade and stage."""
    model = data.model
    grades = data.ids["grade"]
    recent = current_f_rows(run, data.years)
    current_f = history.f[recent, grades.index(model.reference_grade)].mean(axis=0)

    def relative_f(chosen: tuple[str, ...] | str) -> float:
        """Gives the F of some grades taken together, over the reference grade's, in the recent years."""
        among = [chosen == "all" or grade in chosen for grade in grades]
        catch = (data.caught * data.grade_kg)[recent][:, among]
        biomass = history.biomass[recent][:, among]
        return float(np.median(fishing_mortality(catch.sum(axis=1), biomass.sum(axis=1)).mean(axis=0) / current_f))

    selectivity = np.array(
        [relative_f((grade.id,)) if grade.selectivity is None else grade.selectivity for grade in model.grade]
    )
    landed = np.where(data.at_season > 0, selectivity[:, None], 0.0)
    subtracted = np.array([grade.subtracted for grade in model.grade])
    discarded = np.array([relative_f(stage.discarded_with) if stage.discarded_with else 0.0 for stage in model.stage])
    if model.discard_mortality:
        run.results.add_table("discard_selectivity", "", data.ids["stage"], ["ratio"], discarded)
    entering = np.zeros_like(posterior.numbers[0])
    entering[data.cycle.entries] = posterior.numbers[:, data.cycle.entries].mean(axis=0)
    return StagedStock(
        data.cycle,
        data.cycle.weights(posterior.rates, posterior.shares),
        entering,
        current_f,
        data.at_season * data.grade_kg[:, None],
        data.spawning_kg,
        selectivity,
        landed[subtracted].sum(axis=0),
        landed[~subtracted].sum(axis=0) + model.discard_mortality * discarded,
        data.ids["stage"].index(model.recruit_stage),
        model.recruit_age,
    )


def _living(data: StageData, stock: StagedStock, posterior: Posterior) -> StagedStock:
    """Gives the stock with the survival that %SPR and YPR take: the estimated rates, or else M alone."""
    if data.model.per_recruit == "rates":
        return stock
    survival = data.alive(data.ids["stage"], 12)[[transition.source for transition in data.cycle.transitions]]
    weights = survival[:, None] * data.cycle.portions(posterior.shares)
    return replace(stock, weights=weights, current_f=0 * stock.current_f)


def _record_yield_by_sex(run: Run, data: StageData, typical: StagedStock, unit_f: float) -> None:
    """Splits the YPR curve into males and females, if every grade has a sex. F is relative to `unit_f`."""
    sexes = [grade.sex for grade in data.model.grade]
    if all(sexes):
        relative = run.results.tables["per_recruit.curve"].relative_f.to_numpy()
        by_grade = typical.measures(typical.standing(relative * unit_f), relative * unit_f)[2]
        columns = [relative, *(by_grade[np.array(sexes) == sex].sum(axis=0) for sex in ("male", "female"))]
        run.results.add_table(
            "per_recruit.by_sex", "", range(len(relative)), ["relative_f", "male", "female"], np.transpose(columns)
        )


def _fishery(data: StageData, stock: StagedStock, posterior: Posterior) -> Fishery:
    living = _living(data, stock, posterior)
    equilibrium = partial(stage_dynamics.equilibrium, stock)
    current = float(np.median(stock.current_f))
    return Fishery(equilibrium, stage_dynamics.curves(living), current, data.model.generation_years, data.ids["grade"])


def _record_fishing_pressure(
    run: Run, data: StageData, stock: StagedStock, fishery: Fishery, references: dict[str, float]
) -> None:
    """Records each year's %SPR and F over each reference F, and the table of F by grade."""
    results = run.results
    f = run.results.series["f"]
    results.add_series("spr_percent", "%", data.years, [fishery.per_recruit.spr_percent(value) for value in f])
    for name, reference in references.items():
        results.add_series(f"f_over_{name}", "ratio", data.years, f / reference, results.intervals["f"].T / reference)
        results.add_value(f"current_f_over_{name}", "ratio", fishery.current / reference)
    record_status_by_curve(run, fishery.current, lambda fmsy: f.to_numpy() / fmsy)
    columns = {"selectivity": 1.0, **references, "current_f": fishery.current}
    results.add_table("grades", "", data.ids["grade"], columns, np.outer(stock.selectivity, [*columns.values()]))
