"""The area of warm eddies in a field of temperature, by the Okubo-Weiss parameter. Grids are (latitude, longitude)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from reportgen.numerics.arrays import Floats

KM_PER_DEGREE = 111.195
ROUNDING = 1e-9  # of the largest W: where the field is flat, the sign of W is chance


@dataclass(frozen=True)
class Grid:
    """Evenly spaced and rising, in degrees."""

    longitudes: Floats
    latitudes: Floats

    @cached_property
    def steps(self) -> tuple[Floats, float]:
        """In km: eastwards by latitude, and northwards."""
        east, north = (KM_PER_DEGREE * np.diff(axis).mean() for axis in (self.longitudes, self.latitudes))
        return east * np.cos(np.radians(self.latitudes))[:, None], float(north)

    @cached_property
    def _on_globe(self) -> Floats:
        return _on_globe(*(axis.ravel() for axis in np.meshgrid(self.longitudes, self.latitudes)))

    def inside(self, polygon: Floats) -> np.ndarray:
        x, y = np.meshgrid(self.longitudes, self.latitudes)
        crossings = np.zeros(x.shape, bool)
        for (x1, y1), (x2, y2) in zip(polygon, np.roll(polygon, 1, axis=0), strict=True):
            if y1 != y2:
                crossings ^= ((y1 > y) != (y2 > y)) & (x < x1 + (x2 - x1) * (y - y1) / (y2 - y1))
        return crossings

    def interpolate(self, longitude: Floats, latitude: Floats, temperature: Floats, scale_km: float) -> Floats:
        """A mean with Gaussian weights, and NaN where no station is within twice the scale."""
        degrees = scale_km / KM_PER_DEGREE
        east = np.exp(-(((self.longitudes[:, None] - longitude) * np.cos(np.radians(latitude)) / degrees) ** 2) / 2)
        north = np.exp(-(((self.latitudes[:, None] - latitude) / degrees) ** 2) / 2)
        weight = north @ east.T
        nearest = KDTree(_on_globe(longitude, latitude)).query(self._on_globe, distance_upper_bound=2 * scale_km)[0]
        return np.asarray(
            (north * temperature) @ east.T / np.where(np.isfinite(nearest).reshape(weight.shape), weight, np.nan)
        )

    def warm_cells(self, temperature: Floats, k: float) -> Floats:
        """1 in a warm eddy, 0 outside, and NaN where a cell or its neighbour has no temperature."""
        t, (dx, dy) = np.pad(temperature, 1, constant_values=np.nan), self.steps
        xx = (t[1:-1, 2:] - 2 * temperature + t[1:-1, :-2]) / dx**2
        yy = (t[2:, 1:-1] - 2 * temperature + t[:-2, 1:-1]) / dy**2
        xy = (t[2:, 2:] - t[2:, :-2] - t[:-2, 2:] + t[:-2, :-2]) / (4 * dx * dy)
        w = 4 * (xy**2 - xx * yy)
        if np.isnan(w).all():
            return np.asarray(w)
        flat = ROUNDING * max(np.nanmax(np.abs(w)), (ROUNDING * np.nanmax(np.abs(temperature))) ** 2 / ROUNDING / dy**4)
        return np.where(np.isnan(w), np.nan, (w < -max(k * np.nanstd(w), flat)) & (xx + yy < 0))

    def area(self, cells: np.ndarray) -> float:
        """In km²."""
        return float((cells * self.steps[0] * self.steps[1]).sum())


def _on_globe(longitude: Floats, latitude: Floats) -> Floats:
    east, north = np.radians(longitude), np.radians(latitude)
    points = np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
    return np.asarray(np.degrees(KM_PER_DEGREE) * points)
