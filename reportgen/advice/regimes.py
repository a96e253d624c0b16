"""A stock-recruit curve whose a, b or σ differ between regimes, all fitted together."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from reportgen.advice.stock_recruit import MIN_SUPPORT, Candidate, Curve, b_grid, unit_recruits
from reportgen.numerics.arrays import Floats

GRID_POINTS, ZOOMS = 13, 30


@dataclass(frozen=True)
class RegimeFit:
    """`curves` are by regime, and `residuals` by year."""

    curves: list[Curve]
    residuals: Floats
    log_likelihood: float
    aicc: float
    parameters: int
    estimable: bool


@dataclass(frozen=True)
class Regimes:
    """The model: `regime` numbers each year's from 0, and `vary` has those of a, b and sigma that differ."""

    candidate: Candidate
    vary: Collection[str]
    regime: np.ndarray

    def curves(self, ssb: Floats, recruits: Floats) -> list[Curve]:
        return self.fit(ssb, recruits, {}).curves

    def fit(self, ssb: Floats, recruits: Floats, held_b: Mapping[int, float] | None = None) -> RegimeFit:
        """Zooms in on the best cell of a grid of a and b, which is at ease with the hockey stick's kinks.

        With `held_b`, even an empty one, it is not asked whether b can be estimated.
        """
        members = [self.regime == number for number in range(self.regime.max() + 1)]
        data, shape = [(ssb[years], recruits[years]) for years in members], self.candidate.shape
        limits = [b_grid(shape, parents if "b" in self.vary else ssb) for parents, _ in data]
        for number, b in (held_b or {}).items():
            limits = [
                np.array([b]) if own == number or "b" not in self.vary else grid for own, grid in enumerate(limits)
            ]
        gaps = np.log(recruits / unit_recruits(shape, ssb, np.concatenate(limits)[:, None]))
        log_a, b_grids = np.linspace(gaps.min(), min(gaps.max(), gaps.min() + 20), 100), limits
        a_width, b_width = 4 * (log_a[1] - log_a[0]), 0.5
        for _ in range(ZOOMS):
            best = self._best_cell(data, log_a, b_grids)
            around = np.linspace(-1, 1, GRID_POINTS)
            log_a, a_width, b_width = best[0][0] + a_width * around, 0.6 * a_width, 0.6 * b_width
            b_grids = [
                np.clip(b * np.exp(b_width * around), *grid[[0, -1]]) for (_, b), grid in zip(best, limits, strict=True)
            ]
        residuals = np.empty(len(ssb))
        for years, (own_log_a, b) in zip(members, best, strict=True):
            residuals[years] = np.log(recruits[years] / unit_recruits(shape, ssb[years], b)) - own_log_a
        highest = float(self._log_likelihood([self._misfit(residuals[years]) for years in members]))
        curves = [
            Curve(
                shape,
                float(np.exp(own_log_a)),
                b,
                float(np.sqrt((residuals[years if "sigma" in self.vary else ...] ** 2).mean())),
            )
            for years, (own_log_a, b) in zip(members, best, strict=True)
        ]
        count, parameters = len(ssb), 3 + (len(members) - 1) * len(self.vary)
        aicc = -2 * highest + 2 * parameters * count / (count - parameters - 1) if count > parameters + 1 else np.inf
        ends = ({number: b} for number, grid in enumerate(limits) for b in grid[[0, -1]])
        estimable = (
            shape == "hockey_stick"
            or held_b is not None
            or all(highest - self.fit(ssb, recruits, end).log_likelihood > MIN_SUPPORT for end in ends)
        )
        return RegimeFit(curves, residuals, highest, aicc, parameters, estimable)

    def _best_cell(
        self, data: list[tuple[Floats, Floats]], log_a: Floats, b_grids: list[Floats]
    ) -> list[tuple[float, float]]:
        """ln a and b of each regime. Given what they share, each takes its own best of the rest."""
        centre = np.mean if self.candidate.method == "least_squares" else np.median
        misfits, levels = [], []
        for (ssb, recruits), b in zip(data, b_grids, strict=True):
            gaps = np.log(recruits / unit_recruits(self.candidate.shape, ssb, b[:, None]))
            level = centre(gaps, axis=1)[None] if "a" in self.vary else np.repeat(log_a[:, None], len(b), axis=1)
            levels.append(level)
            misfits.append(self._misfit(gaps - level[..., None]))  # (a, b)
        shared = self._log_likelihood(
            [each.min(axis=1, keepdims=True) if "b" in self.vary else each for each in misfits]
        )
        row, column = np.unravel_index(shared.argmax(), shared.shape)
        columns = [each[row].argmin() if "b" in self.vary else column for each in misfits]
        return [(float(level[row, at]), float(b[at])) for level, b, at in zip(levels, b_grids, columns, strict=True)]

    def _misfit(self, errors: Floats) -> Floats:
        return (errors**2 if self.candidate.method == "least_squares" else np.abs(errors)).sum(axis=-1)

    def _log_likelihood(self, misfits: list[Floats]) -> Floats:
        """Normal or Laplace, with each scale at its estimate."""
        counts = np.bincount(self.regime)
        groups = zip(misfits, counts, strict=True) if "sigma" in self.vary else [(sum(misfits), counts.sum())]
        if self.candidate.method == "least_squares":
            return np.asarray(sum(-n / 2 * (np.log(2 * np.pi * misfit / n + 1e-300) + 1) for misfit, n in groups))
        return np.asarray(sum(-n * (np.log(2 * misfit / n + 1e-300) + 1) for misfit, n in groups))
