"""Recording a stock-recruit curve as a line to draw, and how well its parameters are determined."""

from collections.abc import Iterable

import numpy as np

from reportgen.advice.stock_recruit import Curve, lognormal_quantile
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.scenarios import interval
from reportgen.numerics.arrays import Floats

PARAMETERS = ("a", "b", "sigma", "rho")
CURVE_POINTS = 80


def parameters(curve: Curve) -> list[float]:
    return [getattr(curve, name) for name in PARAMETERS]


def record_curve(run: Run, name: str, curve: Curve, up_to: float) -> None:
    """Records a table of recruits, with their 90% range, for spawning biomass from 0 to `up_to` tonnes."""
    kink = curve.b if curve.shape == "hockey_stick" else 0
    ssb = np.union1d(np.linspace(0, up_to, CURVE_POINTS), [kink])
    recruits = curve(ssb)
    lower = recruits * lognormal_quantile(curve, 0.05)
    upper = recruits * lognormal_quantile(curve, 0.95)
    table = np.column_stack([ssb, recruits, lower, upper])
    run.results.add_table(name, "", range(len(ssb)), ["ssb", "recruits", "lower", "upper"], table)


def record_robustness(
    run: Run,
    years: Iterable[int],
    left_out: list[Curve],
    profile: tuple[Floats, Floats],
    resampled: list[Curve],
    prefix: str = "sr",
) -> None:
    """Records the jackknife, the likelihood profile and the bootstrap of a curve's parameters.

    `left_out` has the curve fitted without each of `years`. `profile` has values of b, and how far the log likelihood
    at each falls short. The names of the results start with `prefix`.
    """
    results = run.results
    results.add_table(f"{prefix}.jackknife", "parameter", years, PARAMETERS, [*map(parameters, left_out)])
    profile_rows = np.column_stack(profile)
    results.add_table(f"{prefix}.profile", "", range(len(profile_rows)), ["b", "log_likelihood"], profile_rows)
    if resampled:
        draws = np.array([*map(parameters, resampled)])
        results.add_table(f"{prefix}.bootstrap", "parameter", range(1, len(draws) + 1), PARAMETERS, draws)
        results.add_table(f"{prefix}.interval", "parameter", ["lower", "upper"], PARAMETERS, interval(draws.T))
