"""The area of warm eddies in a field of temperature, by the Okubo-Weiss parameter.

Grids are (latitude, longitude). The method is under "Warm eddies" in docs/methods/indices.md.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from reportgen.numerics.arrays import Floats

KM_PER_DEGREE = 111.195
ROUNDING = 1e-9  # of the largest W: where the field is flat, the sign of W is chance


@dataclass(frozen=True)
class Grid:
    """The centres of a map's cells, in degrees. Each axis is evenly spaced and rising."""

    longitudes: Floats
    latitudes: Floats

    @cached_property
    def steps(self) -> tuple[Floats, float]:
        """The size of a cell in km: eastwards, as a column by latitude, and northwards."""
        east_at_equator = KM_PER_DEGREE * np.diff(self.longitudes).mean()
        north = KM_PER_DEGREE * np.diff(self.latitudes).mean()
        return east_at_equator * np.cos(np.radians(self.latitudes))[:, None], float(north)

    @cached_property
    def _cell_positions(self) -> Floats:
        longitudes, latitudes = np.meshgrid(self.longitudes, self.latitudes)
        return _on_globe(longitudes.ravel(), latitudes.ravel())

    def inside(self, polygon: Floats) -> np.ndarray:
        """Says of each cell whether it is inside the polygon, whose corners are rows of longitude and latitude.

        A cell is inside where a line due east from it crosses an odd number of the polygon's sides.
        """
        x, y = np.meshgrid(self.longitudes, self.latitudes)
        is_inside = np.zeros(x.shape, bool)
        for (x1, y1), (x2, y2) in zip(polygon, np.roll(polygon, 1, axis=0), strict=True):
            if y1 == y2:
                continue
            spans_latitude = (y1 > y) != (y2 > y)
            side_longitude = x1 + (x2 - x1) * (y - y1) / (y2 - y1)
            is_inside ^= spans_latitude & (x < side_longitude)
        return is_inside

    def interpolate(self, longitude: Floats, latitude: Floats, temperature: Floats, scale_km: float) -> Floats:
        """Returns each cell's mean of the stations' temperatures, weighted by exp(−distance² / (2·scale²)).

        A cell with no station within twice the scale is NaN.
        """
        # The weight is the product of an eastward and a northward one, which spares a table of all the distances.
        scale_degrees = scale_km / KM_PER_DEGREE
        east_distance = (self.longitudes[:, None] - longitude) * np.cos(np.radians(latitude)) / scale_degrees
        north_distance = (self.latitudes[:, None] - latitude) / scale_degrees
        east_weight = np.exp(-(east_distance**2) / 2)
        north_weight = np.exp(-(north_distance**2) / 2)
        total_weight = north_weight @ east_weight.T
        weighted_sum = (north_weight * temperature) @ east_weight.T

        stations = KDTree(_on_globe(longitude, latitude))
        nearest_km, _ = stations.query(self._cell_positions, distance_upper_bound=2 * scale_km)
        has_station_near = np.isfinite(nearest_km).reshape(total_weight.shape)
        return np.asarray(weighted_sum / np.where(has_station_near, total_weight, np.nan))

    def warm_cells(self, temperature: Floats, k: float) -> Floats:
        """Returns 1 in a warm eddy, 0 outside, and NaN where a cell or its neighbour has no temperature.

        With the temperature T as a stream function, the Okubo-Weiss parameter is W = 4·(T_xy² − T_xx·T_yy). A cell is
        in an eddy where W < −k·sd(W), and warm where T_xx + T_yy < 0.
        """
        dx, dy = self.steps
        padded = np.pad(temperature, 1, constant_values=np.nan)
        t_xx = (padded[1:-1, 2:] - 2 * temperature + padded[1:-1, :-2]) / dx**2
        t_yy = (padded[2:, 1:-1] - 2 * temperature + padded[:-2, 1:-1]) / dy**2
        t_xy = (padded[2:, 2:] - padded[2:, :-2] - padded[:-2, 2:] + padded[:-2, :-2]) / (4 * dx * dy)
        okubo_weiss = 4 * (t_xy**2 - t_xx * t_yy)
        if np.isnan(okubo_weiss).all():
            return np.asarray(okubo_weiss)

        # A W no larger than rounding errors could make it is no eddy, even where k is 0 or the whole field is flat.
        from_rounded_temperature = (ROUNDING * np.nanmax(np.abs(temperature))) ** 2 / ROUNDING / dy**4
        rounding_level = ROUNDING * max(np.nanmax(np.abs(okubo_weiss)), from_rounded_temperature)
        is_eddy = okubo_weiss < -max(k * np.nanstd(okubo_weiss), rounding_level)
        is_warm = t_xx + t_yy < 0
        return np.where(np.isnan(okubo_weiss), np.nan, is_eddy & is_warm)

    def area(self, cells: np.ndarray) -> float:
        """Returns the area in km² of the cells that are marked with 1 or true."""
        east, north = self.steps
        return float((cells * east * north).sum())


def _on_globe(longitude: Floats, latitude: Floats) -> Floats:
    """Returns points as x, y and z in km from the earth's centre, so that near ones have their true distances."""
    east = np.radians(longitude)
    north = np.radians(latitude)
    directions = np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
    earth_radius = np.degrees(KM_PER_DEGREE)  # the length of a radian
    return np.asarray(earth_radius * directions)
