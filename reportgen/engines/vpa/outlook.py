"""The sets of scenarios of an age-structured stock, with and without hatchery fish."""

from functools import partial

import numpy as np

from reportgen.advice.control_rule import ControlRule
from reportgen.advice.per_recruit import Biology
from reportgen.advice.projection import Outlook, Paths, Scenario, project
from reportgen.arrays import Floats
from reportgen.engines.outlook import Variant, future_factors, rules
from reportgen.engines.recruitment import Relationship
from reportgen.engines.run import Run
from reportgen.models.vpa.tuning import VpaFit
from reportgen.stock.schema.advice import Projection


def age_outlook(
    run: Run, settings: Projection, fit: VpaFit, biology: Biology, relationship: Relationship, current_f: Floats
) -> Outlook:
    survivors = fit.numbers[-1] * np.exp(-fit.f[-1] - fit.cohorts.m[-1])
    factors = future_factors(run, settings, relationship)
    return Outlook(survivors, fit.ssb, biology, relationship.curve, current_f, factors)


def variants(
    run: Run, settings: Projection, outlook: Outlook, selectivity: Floats, current: float, references: dict[str, float]
) -> list[Variant]:
    """`current` is the multiplier on the selectivity that leaves the same %SPR as current F."""
    results, stocking = run.results, {"": 0.0}
    if "hatchery_recruitment" in results and settings.hatchery_years:
        recent = results.series["hatchery_recruitment"].iloc[-settings.hatchery_years :]
        results.years["hatchery"] = int(recent.index[0])
        results.add_value("future_hatchery_recruitment", "thousand", recent.mean())
        stocking = {"": float(recent.mean())} | ({"_wild": 0.0} if "assessment" in run.documents else {})

    def paths(f: float, hatchery: float, rule: ControlRule | None) -> Paths:
        found = project(outlook, Scenario(f * selectivity if rule else outlook.current_f, rule, hatchery))
        found.pressure[0] *= current
        found.pressure[1:] *= f if rule else current
        return found

    return [
        Variant(prefix + suffix, f, beta, partial(paths, f, hatchery))
        for prefix, (f, beta) in rules(settings, references, run.documents).items()
        for suffix, hatchery in stocking.items()
    ]
