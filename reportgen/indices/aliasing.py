"""Whether the records can tell the year from the other factors. Where they cannot, a ridge would decide the index."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.linalg import cho_factor, cho_solve

from reportgen.indices.glm import Factors, Term, information

RIDGE, NO_INFORMATION = 1e-9, 1e-5  # in records


def terms_aliased_with_year(factors: Factors, codes: pd.DataFrame, terms: Sequence[Term]) -> list[Term]:
    """The fewest terms that together hide a difference between the years of `codes`; none if all can be seen."""
    cells, suspects = codes.drop_duplicates(), [term for term in terms if factors.year not in term]
    if not suspects or not _hides_a_year(factors, cells, suspects):
        return []
    for term in suspects[::-1]:
        rest = [other for other in suspects if other != term]
        if rest and _hides_a_year(factors, cells, rest):
            suspects = rest
    return suspects


def _hides_a_year(factors: Factors, cells: pd.DataFrame, terms: Sequence[Term]) -> bool:
    """What is known of the years once the terms are fitted. Their common level is always lost; nothing else may be."""
    whole = information(factors.design(cells, [(factors.year,), *terms]), np.ones(len(cells)))
    years = factors.size((factors.year,))
    seen, others = np.flatnonzero(np.diag(whole)[:years]), whole[years:, years:]
    shared = whole[seen, years:]
    ridge = np.diag(RIDGE + 1e-13 * np.diag(others))
    left = whole[np.ix_(seen, seen)] - shared @ cho_solve(cho_factor(others + ridge), shared.T)
    return int((np.linalg.eigvalsh(left) < NO_INFORMATION).sum()) > 1
