"""Recording a stock-recruit curve as a line to draw, and how well its parameters are determined."""

from collections.abc import Iterable

import numpy as np

from reportgen.advice.stock_recruit import Curve, lognormal_quantile
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.scenarios import interval
from reportgen.numerics.arrays import Floats

PARAMETERS = ("a", "b", "sigma", "rho")


def parameters(curve: Curve) -> list[float]:
    return [getattr(curve, name) for name in PARAMETERS]


def record_curve(run: Run, name: str, curve: Curve, up_to: float) -> None:
    ssb = np.union1d(np.linspace(0, up_to, 80), [curve.b if curve.shape == "hockey_stick" else 0])
    columns = [ssb, curve(ssb), *(curve(ssb) * lognormal_quantile(curve, p) for p in (0.05, 0.95))]
    run.results.add_table(name, "", range(len(ssb)), ["ssb", "recruits", "lower", "upper"], np.column_stack(columns))


def record_robustness(
    run: Run, years: Iterable[int], left_out: list[Curve], profile: tuple[Floats, Floats], resampled: list[Curve]
) -> None:
    """`profile` has values of b, and how far the log likelihood at each falls short."""
    results = run.results
    results.add_table("sr.jackknife", "parameter", years, PARAMETERS, [*map(parameters, left_out)])
    results.add_table("sr.profile", "", range(len(profile[0])), ["b", "log_likelihood"], np.column_stack(profile))
    if resampled:
        draws = np.array([*map(parameters, resampled)])
        results.add_table("sr.bootstrap", "parameter", range(1, len(draws) + 1), PARAMETERS, draws)
        results.add_table("sr.interval", "parameter", ["lower", "upper"], PARAMETERS, interval(draws.T))
