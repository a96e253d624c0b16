"""A projection's years, told in stretches that are managed alike."""

from dataclasses import dataclass
from itertools import groupby

from reportgen.stock.schema.projection import Projection


@dataclass(frozen=True)
class Stretch:
    """With neither a `catch` nor a `beta`, it is fished at current F."""

    first: int
    last: int
    catch: float | None
    beta: float | None
    limit: float | None


def stretches(settings: Projection, first: int, horizon: int) -> list[Stretch]:
    """`first` is the year between the data and the first ABC."""
    start, end = settings.change_limit_years or (first, horizon)

    def management(year: int) -> tuple[float | None, float | None, float | None]:
        if year in settings.catch_by_year or year == first:
            return settings.catch_by_year.get(year), None, None
        limit = settings.change_limit_percent if start <= year <= end else None
        return None, settings.beta_by_year.get(year, settings.beta), limit

    runs = ((managed, [*years]) for managed, years in groupby(range(first, horizon + 1), management))
    return [Stretch(years[0], years[-1], *managed) for managed, years in runs]
