"""Whether the records can tell the year from the other factors. Where they cannot, a ridge would decide the index."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.linalg import cho_factor, cho_solve

from reportgen.indices.glm import Factors, Term, information

# Both are amounts of information, in records.
RIDGE = 1e-9  # just enough to let the other terms' information be inverted
NO_INFORMATION = 1e-5


def terms_aliased_with_year(factors: Factors, codes: pd.DataFrame, terms: Sequence[Term]) -> list[Term]:
    """Returns the fewest terms that together hide a difference between the years of `codes`, or none if none does."""
    cells = codes.drop_duplicates()
    suspects = [term for term in terms if factors.year not in term]
    if not suspects or not _hides_a_year(factors, cells, suspects):
        return []
    for term in suspects[::-1]:
        rest = [other for other in suspects if other != term]
        if rest and _hides_a_year(factors, cells, rest):
            suspects = rest
    return suspects


def _hides_a_year(factors: Factors, cells: pd.DataFrame, terms: Sequence[Term]) -> bool:
    """Says whether some difference between the years is unknown once the terms are fitted.

    With the information matrix in blocks for the years (Y) and the other terms (O), what is left for the years is
    YY − YO·OO⁻¹·OY. Their common level is always lost, which makes one eigenvalue zero. No other may be.
    """
    whole = information(factors.design(cells, [(factors.year,), *terms]), np.ones(len(cells)))
    years = factors.levels(factors.year)
    seen_years = np.flatnonzero(np.diag(whole)[:years])
    of_years = whole[np.ix_(seen_years, seen_years)]
    of_others = whole[years:, years:]
    shared = whole[seen_years, years:]
    ridge = np.diag(RIDGE + 1e-13 * np.diag(of_others))
    left = of_years - shared @ cho_solve(cho_factor(of_others + ridge), shared.T)
    unknown_directions = int((np.linalg.eigvalsh(left) < NO_INFORMATION).sum())
    return unknown_directions > 1
