"""A stock-recruit curve whose a, b or σ differ between regimes, all fitted together.

The method is under "Regimes" in docs/methods/management.md.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.advice.stock_recruit import (
    CURVE_PARAMETERS,
    MIN_SUPPORT,
    TINY,
    Candidate,
    Curve,
    aicc,
    b_grid,
    unit_recruits,
)
from reportgen.numerics.arrays import Floats

GRID_POINTS = 13  # in each of a and b, at every zoom after the first
ZOOMS = 30
SHRINKAGE = 0.6  # the width of each zoom's grid, over that of the one before
WIDEST_LOG_A = 20  # the greatest span of the first grid of ln a


@dataclass(frozen=True)
class RegimeFit:
    """The fitted curves of all regimes, with what is needed to rank the model against others."""

    curves: list[Curve]  # by regime
    residuals: Floats  # ln(recruits / curve), by year
    log_likelihood: float
    aicc: float
    parameters: int
    estimable: bool  # False where some b cannot be told from zero or infinity


@dataclass(frozen=True)
class Regimes:
    """A model of recruitment in which each year belongs to one regime."""

    candidate: Candidate
    vary: Collection[str]  # those of "a", "b" and "sigma" that differ between the regimes
    regime: np.ndarray  # the regime of each year, numbered from 0

    def curves(self, ssb: Floats, recruits: Floats) -> list[Curve]:
        """Returns each regime's curve, without the refits that show whether b can be estimated."""
        return self.fit(ssb, recruits, held_b={}).curves

    def fit(self, ssb: Floats, recruits: Floats, held_b: Mapping[int, float] | None = None) -> RegimeFit:
        """Fits the curves to the log recruits by maximum likelihood.

        `held_b` fixes the b of some regimes. With it, even an empty one, it is not asked whether b can be estimated.
        """
        shape = self.candidate.shape
        allowed_b = self._allowed_b(ssb, held_b or {})
        best = self._search(ssb, recruits, allowed_b)

        residuals = np.empty(len(ssb))
        for years, (log_a, b) in zip(self._years_by_regime, best, strict=True):
            residuals[years] = np.log(recruits[years] / unit_recruits(shape, ssb[years], b)) - log_a
        misfits = [self._misfit(residuals[years]) for years in self._years_by_regime]
        log_likelihood = float(self._log_likelihood(misfits))

        curves = []
        for years, (log_a, b) in zip(self._years_by_regime, best, strict=True):
            own_residuals = residuals[years] if "sigma" in self.vary else residuals
            sigma = float(np.sqrt((own_residuals**2).mean()))
            curves.append(Curve(shape, float(np.exp(log_a)), b, sigma))

        parameters = CURVE_PARAMETERS + (len(curves) - 1) * len(self.vary)
        has_enough_years = len(ssb) > parameters + 1
        criterion = aicc(log_likelihood, parameters, len(ssb)) if has_enough_years else np.inf
        estimable = True
        if shape != "hockey_stick" and held_b is None:
            estimable = self._beats_extremes_of_b(log_likelihood, ssb, recruits, allowed_b)
        return RegimeFit(curves, residuals, log_likelihood, criterion, parameters, estimable)

    @cached_property
    def _years_by_regime(self) -> list[np.ndarray]:
        """For each regime, whether each year belongs to it."""
        return [self.regime == number for number in range(self.regime.max() + 1)]

    def _allowed_b(self, ssb: Floats, held_b: Mapping[int, float]) -> list[Floats]:
        """Returns each regime's first grid of b, whose ends also bound the search."""
        b_varies = "b" in self.vary
        grids = [b_grid(self.candidate.shape, ssb[years] if b_varies else ssb) for years in self._years_by_regime]
        for held_regime, b in held_b.items():
            for number in range(len(grids)):
                if number == held_regime or not b_varies:
                    grids[number] = np.array([b])
        return grids

    def _search(self, ssb: Floats, recruits: Floats, allowed_b: list[Floats]) -> list[tuple[float, float]]:
        """Returns ln a and b of each regime, by zooming in on the best cell of a grid, which is at ease with kinks."""
        log_ratios = np.log(recruits / unit_recruits(self.candidate.shape, ssb, np.concatenate(allowed_b)[:, None]))
        lowest_log_a = log_ratios.min()
        log_a_grid = np.linspace(lowest_log_a, min(log_ratios.max(), lowest_log_a + WIDEST_LOG_A), 100)
        b_grids = allowed_b

        offsets = np.linspace(-1, 1, GRID_POINTS)
        log_a_reach = 4 * (log_a_grid[1] - log_a_grid[0])
        log_b_reach = 0.5
        for _ in range(ZOOMS):
            best = self._best_cell(ssb, recruits, log_a_grid, b_grids)
            # The grid of ln a is used only where the regimes share it, so the first regime's stands for all.
            shared_log_a, _ = best[0]
            log_a_grid = shared_log_a + log_a_reach * offsets
            log_a_reach *= SHRINKAGE
            log_b_reach *= SHRINKAGE
            b_grids = [
                np.clip(b * np.exp(log_b_reach * offsets), allowed[0], allowed[-1])
                for (_, b), allowed in zip(best, allowed_b, strict=True)
            ]
        return best

    def _best_cell(
        self, ssb: Floats, recruits: Floats, log_a_grid: Floats, b_grids: list[Floats]
    ) -> list[tuple[float, float]]:
        """Returns the best ln a and b of each regime on the grids.

        Given the parameters that the regimes share, each takes its own best of the rest.
        """
        centre = np.mean if self.candidate.method == "least_squares" else np.median
        # Each regime has a table of ln a and one of misfits, with a row for each a and a column for each b.
        log_a_tables = []
        misfit_tables = []
        for years, b in zip(self._years_by_regime, b_grids, strict=True):
            log_ratios = np.log(recruits[years] / unit_recruits(self.candidate.shape, ssb[years], b[:, None]))
            if "a" in self.vary:
                log_a = centre(log_ratios, axis=1)[None]  # given b, a regime's own a has a closed form
            else:
                log_a = np.repeat(log_a_grid[:, None], len(b), axis=1)
            log_a_tables.append(log_a)
            misfit_tables.append(self._misfit(log_ratios - log_a[..., None]))

        if "b" in self.vary:
            log_likelihoods = self._log_likelihood([table.min(axis=1, keepdims=True) for table in misfit_tables])
        else:
            log_likelihoods = self._log_likelihood(misfit_tables)
        row, shared_column = np.unravel_index(log_likelihoods.argmax(), log_likelihoods.shape)

        best = []
        for log_a, b, misfits in zip(log_a_tables, b_grids, misfit_tables, strict=True):
            column = misfits[row].argmin() if "b" in self.vary else shared_column
            best.append((float(log_a[row, column]), float(b[column])))
        return best

    def _beats_extremes_of_b(
        self, log_likelihood: float, ssb: Floats, recruits: Floats, allowed_b: list[Floats]
    ) -> bool:
        """Says whether the fit is clearly better than every fit with one regime's b held at an end of its range."""
        extremes = [{number: b} for number, grid in enumerate(allowed_b) for b in (grid[0], grid[-1])]
        return all(log_likelihood - self.fit(ssb, recruits, held).log_likelihood > MIN_SUPPORT for held in extremes)

    def _misfit(self, errors: Floats) -> Floats:
        """Returns Σ e² or Σ |e| over the years, as the method asks."""
        if self.candidate.method == "least_squares":
            return (errors**2).sum(axis=-1)
        return np.abs(errors).sum(axis=-1)

    def _log_likelihood(self, misfits: list[Floats]) -> Floats:
        """Returns the log likelihood from each regime's misfit, with each scale at its estimate.

        The n years that share a σ, and have the misfit S, add −n/2·(ln(2π·S/n) + 1) under least squares, and
        −n·(ln(2·S/n) + 1) under least absolute deviations.
        """
        years = np.bincount(self.regime)
        groups = zip(misfits, years, strict=True) if "sigma" in self.vary else [(sum(misfits), years.sum())]
        if self.candidate.method == "least_squares":
            return np.asarray(sum(-n / 2 * (np.log(2 * np.pi * misfit / n + TINY) + 1) for misfit, n in groups))
        return np.asarray(sum(-n * (np.log(2 * misfit / n + TINY) + 1) for misfit, n in groups))
