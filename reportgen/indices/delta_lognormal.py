"""Delta-lognormal CPUE: the chance of catching anything times the CPUE when positive, each model chosen by BIC."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
from scipy.special import expit, log_expit

from reportgen.indices.glm import Factors, Term, covariance_of, fit_glm, information, rank, scaled_to_mean
from reportgen.numerics.arrays import Floats

MAX_SUBSETS = 400


@dataclass(frozen=True)
class Part:
    """One fitted model. `means` are its year means on the link scale."""

    terms: tuple[Term, ...]
    parameters: int
    bic: float
    coefficients: Floats
    means: Floats
    covariance: Floats


@dataclass(frozen=True)
class DeltaLognormal:
    """`index` is the estimate and its bounds by year. `presence` is empty where every record has a catch."""

    index: Floats
    presence: list[Part]
    positive: list[Part]
    residuals: Floats
    roc: pd.DataFrame | None


def subsets(year: str, terms: Sequence[Term]) -> Iterator[tuple[Term, ...]]:
    """The year is in each, and an interaction only with its factors."""
    for count in range(len(terms) + 1):
        for chosen in combinations(terms, count):
            if all((factor,) in chosen or factor == year for term in chosen for factor in term):
                yield ((year,), *chosen)


def _fit_part(factors: Factors, codes: pd.DataFrame, values: Floats, terms: tuple[Term, ...], binomial: bool) -> Part:
    """Records alike in the model's factors are fitted as one cell, which loses nothing."""
    names = [term[0] for term in terms if len(term) == 1]
    cell = codes.groupby(names).ngroup().to_numpy()
    present, count = codes.iloc[np.unique(cell, return_index=True)[1]], np.bincount(cell).astype(float)
    mean, design, precisions = (
        np.bincount(cell, values) / count,
        factors.design(present, terms),
        factors.precisions(terms),
    )
    precisions = precisions if binomial else precisions / 100  # a normal model cannot run away, so needs even less
    coefficients = fit_glm(design, mean, count, precisions, "binomial" if binomial else "normal")
    linear, parameters = design @ coefficients, rank(design) + (not binomial)
    if binomial:
        log_likelihood = (count * (mean * log_expit(linear) + (1 - mean) * log_expit(-linear))).sum()
        weights, dispersion = count * expit(linear) * expit(-linear), 1.0
    else:
        squares = max(((values - linear[cell]) ** 2).sum(), 1e-300)
        log_likelihood = -len(values) / 2 * (np.log(2 * np.pi * squares / len(values)) + 1)
        weights, dispersion = count, squares / max(1, len(values) - parameters + 1)
    bic = parameters * np.log(len(values)) - 2 * log_likelihood if parameters < len(values) else np.inf
    means = factors.year_means(terms, present)
    covariance = dispersion * covariance_of(means, information(design, weights), precisions)
    return Part(terms, parameters, float(bic), coefficients, means @ coefficients, covariance)


def standardise(
    factors: Factors,
    cpue: Floats,
    terms: Sequence[Term],
    select: bool = True,
    progress: Callable[[int, int], None] = lambda *_: None,
) -> DeltaLognormal:
    candidates = [*subsets(factors.year, terms)] if select else [((factors.year,), *terms)]
    cpue = cpue / cpue.mean()  # the ridge pulls towards 1, so the unit must not matter
    caught, codes, presence, positive = cpue > 0, factors.codes, [], []
    year = codes[factors.year].to_numpy()
    seen = np.bincount(year, caught) > 0
    fished = seen[year]  # a year without any catch says nothing of the other effects
    for done, candidate in enumerate(candidates):
        progress(done, len(candidates))
        positive.append(_fit_part(factors, codes[caught], np.log(cpue[caught]), candidate, False))
        if not caught[fished].all():
            presence.append(_fit_part(factors, codes[fished], caught[fished].astype(float), candidate, True))
    progress(len(candidates), len(candidates))
    for parts in (presence, positive):
        parts.sort(key=lambda part: part.bic)
    log_index, covariance, roc = positive[0].means, positive[0].covariance, None
    if presence:
        best, slope = presence[0], expit(-presence[0].means)
        log_index, covariance = log_index + log_expit(best.means), covariance + np.outer(slope, slope) * best.covariance
        roc = _roc(factors.design(codes[fished], best.terms) @ best.coefficients, caught[fished])
    residuals = np.log(cpue[caught]) - factors.design(codes[caught], positive[0].terms) @ positive[0].coefficients
    index = scaled_to_mean(np.where(seen, log_index, -np.inf), covariance)
    return DeltaLognormal(index, presence, positive, residuals / max(residuals.std(), 1e-300), roc)


def _roc(score: Floats, caught: np.ndarray) -> pd.DataFrame:
    cuts = [np.inf, *np.quantile(score, np.linspace(1, 0, 101))]
    rates = {"false": score[~caught], "true": score[caught]}
    return pd.DataFrame({name: [(scores >= cut).mean() for cut in cuts] for name, scores in rates.items()})
