"""Recording the area of warm eddies, month by month."""

import math

import numpy as np
import pandas as pd

from reportgen.engines.shared.run import Run
from reportgen.errors import FitError
from reportgen.indices.eddies import Grid
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message
from reportgen.stock.schema.base import Source
from reportgen.stock.schema.surveys import Eddy
from reportgen.stock.temperatures import grid_axes, read_temperatures

LEAST_COVER = 0.5  # of the best month's: one with less of the polygon observed has no area
MOST_MAPPED = 160  # cells along a side


def record_eddies(run: Run, prefix: str, source: Source, settings: Eddy) -> None:
    """Records the warm area within the polygon by month and in the chosen month, and that month's last map."""
    results = run.results
    rows = read_temperatures(run.stock.data_folder, source, settings)
    run.note(rows.attrs["warnings"])
    grid = _grid(rows, settings)
    months = rows.groupby(["year", "month"])
    inside = grid.inside(np.array([(longitude % 360, latitude) for longitude, latitude in settings.polygon]))
    found = {}
    for done, (_, own) in enumerate(months):
        run.progress(Message("Warm eddies"), done, len(months))
        cells = grid.warm_cells(_field(grid, own, settings), settings.k)
        found[12 * int(own.year.iloc[0]) + int(own.month.iloc[0]) - 1] = (
            grid.area((cells == 1) & inside),
            grid.area(np.isfinite(cells) & inside),
        )
    run.progress(Message("Warm eddies"), len(months), len(months))
    by_month = pd.DataFrame(found).T.reindex(range(min(found), max(found) + 1))
    area = by_month[0]
    cover = by_month[1]
    area = area.where((cover > 0) & (cover >= LEAST_COVER * cover.max()))
    yearly = area[area.index % 12 == settings.calendar_month - 1].dropna()
    if yearly.empty:
        raise FitError(
            Message("No temperatures of that month cover the polygon. Write its corners as [longitude, latitude].")
        )
    results.add_series(f"{prefix}.area", "count", yearly.index // 12, yearly)
    table = np.column_stack([area, area.rolling(13, 1, center=True).mean()])
    results.add_table(f"{prefix}.monthly", "count", (area.index + 0.5) / 12, ["area", "mean"], table)
    field = _field(grid, months.get_group((yearly.index[-1] // 12, settings.calendar_month)), settings)
    step = slice(None, None, math.ceil(max(field.shape) / MOST_MAPPED))
    for name, values in (("temperature", field), ("cells", (grid.warm_cells(field, settings.k) == 1) & inside)):
        results.add_table(
            f"{prefix}.{name}",
            "",
            grid.latitudes[step],
            grid.longitudes[step],
            values[step, step].round(3) if name == "temperature" else values[step, step],
        )


def _grid(rows: pd.DataFrame, settings: Eddy) -> Grid:
    """Gives the data's own grid or, where they are to be interpolated, a regular one around them."""
    if not settings.scale_km:
        return Grid(*grid_axes(rows))
    per_degree = settings.cells_per_degree

    def axis_around(degrees: pd.Series) -> Floats:
        first = np.floor(degrees.min() * per_degree) - 1
        stop = np.ceil(degrees.max() * per_degree) + 2
        return np.arange(first, stop) / per_degree

    return Grid(axis_around(rows.longitude), axis_around(rows.latitude))


def _field(grid: Grid, rows: pd.DataFrame, settings: Eddy) -> Floats:
    """Gives one month's temperatures on the grid: interpolated, or else as the mean in each cell."""
    longitude, latitude, temperature = (rows[name].to_numpy(float) for name in ("longitude", "latitude", "temperature"))
    if settings.scale_km:
        return grid.interpolate(longitude, latitude, temperature, settings.scale_km)
    shape = len(grid.latitudes), len(grid.longitudes)
    cell = np.ravel_multi_index((grid.latitudes.searchsorted(latitude), grid.longitudes.searchsorted(longitude)), shape)
    total = np.bincount(cell, temperature, shape[0] * shape[1])
    count = np.bincount(cell, minlength=shape[0] * shape[1])
    return np.asarray(total / np.where(count, count, np.nan)).reshape(shape)
