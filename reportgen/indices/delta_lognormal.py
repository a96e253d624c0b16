"""Delta-lognormal CPUE: the chance of catching anything times the CPUE when positive, each model chosen by BIC.

The method is in docs/methods/indices.md.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
from scipy.special import expit, log_expit

from reportgen.indices.glm import Factors, Term, covariance_of, fit_glm, information, rank, scaled_to_mean
from reportgen.numerics.arrays import Floats

MAX_SUBSETS = 400  # the most sets of terms that are compared
NORMAL_RIDGE_RELIEF = 100  # a normal model cannot run away, so its ridge is so many times weaker


@dataclass(frozen=True)
class Part:
    """One fitted model, either of presence or of the positive catches."""

    terms: tuple[Term, ...]
    parameters: int
    bic: float
    coefficients: Floats
    means: Floats  # the year means, on the link scale
    covariance: Floats  # of those means


@dataclass(frozen=True)
class DeltaLognormal:
    """The standardised index, and the models behind it. Each list of models has the lowest BIC first."""

    index: Floats  # the estimate, its lower bound and its upper bound, each by year
    presence: list[Part]  # empty where every record has a catch
    positive: list[Part]
    residuals: Floats  # of the best positive model, over their standard deviation
    roc: pd.DataFrame | None  # the ROC curve of the best presence model


def subsets(year: str, terms: Sequence[Term]) -> Iterator[tuple[Term, ...]]:
    """Yields each set of terms to compare. The year is in all of them, and an interaction only with its factors."""
    for count in range(len(terms) + 1):
        for chosen in combinations(terms, count):
            if all((factor,) in chosen or factor == year for term in chosen for factor in term):
                yield ((year,), *chosen)


def standardise(
    factors: Factors,
    cpue: Floats,
    terms: Sequence[Term],
    select: bool = True,
    progress: Callable[[int, int], None] = lambda *_: None,
) -> DeltaLognormal:
    """Returns the index: (chance of a catch)·exp(mean ln CPUE when positive) in each year, scaled to a mean of 1.

    With `select`, each of the two models takes the subset of the terms that has the lowest BIC. `progress` is told
    how many subsets are done, and of how many.
    """
    candidates = list(subsets(factors.year, terms)) if select else [((factors.year,), *terms)]
    cpue = cpue / cpue.mean()  # the ridge pulls towards 1, so the unit must not matter
    has_catch = cpue > 0
    positive_codes = factors.codes[has_catch]
    log_cpue = np.log(cpue[has_catch])

    # A year without any catch says nothing of the other effects, so the presence model leaves it out.
    year = factors.codes[factors.year].to_numpy()
    year_has_catch = np.bincount(year, has_catch) > 0
    presence_codes = factors.codes[year_has_catch[year]]
    is_present = has_catch[year_has_catch[year]]

    presence = []
    positive = []
    for done, candidate in enumerate(candidates):
        progress(done, len(candidates))
        positive.append(_fit_part(factors, positive_codes, log_cpue, candidate, binomial=False))
        if not is_present.all():
            presence.append(_fit_part(factors, presence_codes, is_present.astype(float), candidate, binomial=True))
    progress(len(candidates), len(candidates))
    presence.sort(key=lambda part: part.bic)
    positive.sort(key=lambda part: part.bic)

    best_positive = positive[0]
    log_index = best_positive.means
    covariance = best_positive.covariance
    roc = None
    if presence:
        best_presence = presence[0]
        log_index = log_index + log_expit(best_presence.means)
        slope = expit(-best_presence.means)  # of ln(chance) on its logit, for the delta method
        covariance = covariance + np.outer(slope, slope) * best_presence.covariance
        logits = factors.design(presence_codes, best_presence.terms) @ best_presence.coefficients
        roc = _roc(logits, is_present)
    index = scaled_to_mean(np.where(year_has_catch, log_index, -np.inf), covariance)

    residuals = log_cpue - factors.design(positive_codes, best_positive.terms) @ best_positive.coefficients
    return DeltaLognormal(index, presence, positive, residuals / max(residuals.std(), 1e-300), roc)


def _fit_part(factors: Factors, codes: pd.DataFrame, values: Floats, terms: tuple[Term, ...], binomial: bool) -> Part:
    """Fits a binomial or a normal model to the records' values. Its BIC is parameters·ln(records) − 2·ln L."""
    # Records that are alike in the model's factors are fitted as one cell, which loses nothing.
    main_factors = [term[0] for term in terms if len(term) == 1]
    cell_of_record = codes.groupby(main_factors).ngroup().to_numpy()
    _, first_records = np.unique(cell_of_record, return_index=True)
    cells = codes.iloc[first_records]
    count = np.bincount(cell_of_record).astype(float)
    mean = np.bincount(cell_of_record, values) / count

    records = len(values)
    design = factors.design(cells, terms)
    precisions = factors.precisions(terms)
    if binomial:
        coefficients = fit_glm(design, mean, count, precisions, "binomial")
        parameters = rank(design)
        logit = design @ coefficients
        log_likelihood = (count * (mean * log_expit(logit) + (1 - mean) * log_expit(-logit))).sum()
        weights = count * expit(logit) * expit(-logit)
        dispersion = 1.0
    else:
        precisions = precisions / NORMAL_RIDGE_RELIEF
        coefficients = fit_glm(design, mean, count, precisions, "normal")
        effects = rank(design)
        parameters = effects + 1  # the variance counts too
        fitted = design @ coefficients
        squares = max(((values - fitted[cell_of_record]) ** 2).sum(), 1e-300)
        log_likelihood = -records / 2 * (np.log(2 * np.pi * squares / records) + 1)
        weights = count
        dispersion = squares / max(1, records - effects)

    bic = parameters * np.log(records) - 2 * log_likelihood if parameters < records else np.inf
    to_year_means = factors.year_means(terms, cells)
    covariance = dispersion * covariance_of(to_year_means, information(design, weights), precisions)
    return Part(terms, parameters, float(bic), coefficients, to_year_means @ coefficients, covariance)


def _roc(score: Floats, has_catch: np.ndarray) -> pd.DataFrame:
    """Returns the false and the true positive rate of predicting a catch, as the cut on the score is lowered."""
    cuts = [np.inf, *np.quantile(score, np.linspace(1, 0, 101))]
    without_catch = score[~has_catch]
    with_catch = score[has_catch]
    false_rates = [(without_catch >= cut).mean() for cut in cuts]
    true_rates = [(with_catch >= cut).mean() for cut in cuts]
    return pd.DataFrame({"false": false_rates, "true": true_rates})
