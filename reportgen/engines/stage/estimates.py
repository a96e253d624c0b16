"""Recording what the posterior of a stage-structured model says about the past and the surveyed cohorts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reportgen.engines.shared.diagnostics import record_residuals
from reportgen.engines.shared.observations import record_observations
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.scenarios import interval
from reportgen.engines.stage.inputs import StageData
from reportgen.models.stage.posterior import Posterior
from reportgen.numerics.arrays import Floats

MAX_CAUGHT_SHARE = 0.999  # a catch that the rates absorb is not held below its biomass


@dataclass(frozen=True)
class History:
    """The posterior's past: `ssb` by (year, draw), and `biomass` and `f` by (year, grade, draw)."""

    ssb: Floats
    biomass: Floats
    f: Floats


def fishing_mortality(catch: Floats, biomass: Floats) -> Floats:
    """Gives F = −log(1 − catch / biomass), for a catch taken at one moment. `biomass` has an axis of draws last."""
    return -np.log1p(-np.minimum(catch[..., None] / biomass, MAX_CAUGHT_SHARE))


def record_draws(run: Run, name: str, unit: str, years: Sequence[int], draws: Floats) -> None:
    """Records a series as the median and 90% interval of its (year, draw) array."""
    run.results.add_series(name, unit, years, np.median(draws, axis=-1), interval(draws))


def record_estimates(run: Run, data: StageData, posterior: Posterior) -> History:
    """Records the past in total and by stage, grade and survey group, and returns the draws that advice needs."""
    results = run.results
    years = data.years
    ids = data.ids
    catch = run.stock.inputs["catch"].series
    record_observations(run, years, catch)
    biomass = np.einsum("gs,ysd->ygd", data.at_season * data.grade_kg[:, None], posterior.numbers)
    ssb = np.einsum("s,ysd->yd", data.spawning_kg, posterior.left)
    history = History(ssb, biomass, fishing_mortality(data.caught * data.grade_kg, biomass))
    total = biomass.sum(axis=1)
    record_draws(run, "biomass", "t", years, total)
    record_draws(run, "ssb", "t", years, ssb)
    record_draws(
        run, "recruitment", "thousand", years, posterior.numbers[:, ids["stage"].index(data.model.recruit_stage)]
    )
    record_draws(run, "f", "per year", years, history.f[:, ids["grade"].index(data.model.reference_grade)])
    record_draws(run, "exploitation_rate", "%", years, 100 * catch[list(years)].to_numpy()[:, None] / total)

    def record_parts(table: str, kind: str, quantity: str, unit: str, draws: Floats) -> None:
        """Records (year, part, draw) as a table of medians, and as a series for each part."""
        results.add_table(table, unit, years, ids[kind], np.median(draws, axis=-1))
        for position, part in enumerate(ids[kind]):
            record_draws(run, f"{kind}.{part}.{quantity}", unit, years, draws[:, position])

    record_parts("by_stage.numbers", "stage", "numbers", "thousand", posterior.numbers)
    record_parts("by_grade.biomass", "grade", "biomass", "t", biomass)
    record_parts("by_grade.f", "grade", "f", "per year", history.f)
    # F is defined from the share that is caught, so this is the catch over the biomass.
    record_parts("by_grade.exploitation_rate", "grade", "exploitation_rate", "%", -100 * np.expm1(-history.f))
    record_parts("survey.fitted", "survey_group", "fitted", "thousand", posterior.expected)
    results.add_table("by_grade.caught", "thousand", years, ids["grade"], data.caught)
    results.add_table("survey.observed", "thousand", years, ids["survey_group"], data.survey)
    residuals = np.log(data.survey / results.tables["survey.fitted"].to_numpy())
    for group, column in zip(ids["survey_group"], residuals.T, strict=True):
        record_residuals(run, f"survey_group.{group}", years, column)
    return history


def record_coming(run: Run, data: StageData, posterior: Posterior, survival: Floats) -> None:
    """Carries the numbers in each coming stage forward, for as long as only surveyed cohorts are in it.

    `survival` is that at current F.
    """
    weights = data.cycle.weights(posterior.rates, posterior.shares)
    ahead = []
    left = posterior.left[-1]
    for _ in range(data.cycle.stages):
        ahead.append(data.cycle.step(left, weights))
        left = ahead[-1] * survival
    for stage in data.model.coming_stages or (data.model.recruit_stage,):
        position = data.ids["stage"].index(stage)
        known = [numbers[position] for numbers in ahead[: min(data.cycle.years_to(position))]]
        years = range(data.years[0], data.years[-1] + 1 + len(known))
        record_draws(run, f"coming.{stage}", "thousand", years, np.vstack([posterior.numbers[:, position], *known]))
