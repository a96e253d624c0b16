"""How often the production model's 90% interval of the last biomass holds simulated truth, and what it depends on."""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from reportgen.advice.production.estimates import Levels, estimate
from reportgen.errors import FitError
from reportgen.models.production.fit import Prior, fit_production
from tests.models.test_production import simulate

STOCKS = 300
EXACT = 0.001
# Each replaces the tests' priors by what the simulation used.
KNOWN: dict[str, dict[str, Prior]] = {
    "nothing": {},
    "the errors": {
        "sigma_biomass": (0.05, EXACT),
        "sigma_index.cpue": (0.12, EXACT),
        "sigma_index.survey": (0.1, EXACT),
    },
    "n and r": {"n": (2, EXACT), "r": (0.6, EXACT)},
    "the survey's q": {"q.survey": (1, EXACT)},
}


def trial(years: int, seed: int, priors: dict[str, Prior]) -> tuple[float, float, float]:
    """Whether the truth is below, within or above the interval."""
    model, biomass = simulate(years, seed)
    try:
        _, lower, upper = estimate(fit_production(replace(model, priors={**model.priors, **priors})), Levels())[
            "biomass"
        ]
    except FitError:
        return np.nan, np.nan, np.nan
    return biomass[-1] < lower[-1], lower[-1] <= biomass[-1] <= upper[-1], biomass[-1] > upper[-1]


if __name__ == "__main__":
    for known, priors in KNOWN.items():
        for years in (15, 30, 100):
            below, within, above = 100 * np.nanmean([trial(years, seed, priors) for seed in range(STOCKS)], axis=0)
            print(
                f"Knowing {known}, {years} years: {within:.0f}% within, {below:.0f}% below, {above:.0f}% above",
                flush=True,
            )
