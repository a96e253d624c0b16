"""Writes this example's simulated data: python simulate.py

The parameters are those of 山口・上田・松石 (2005), 北海道太平洋ケガニ資源の甲長コホート解析による資源量推定,
水産資源管理談話会報 35. That paper prints no data, so the first year's numbers, the lengths of recruits, the share
caught each year and the survey's error are made up here.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import gamma

Q, SCALE, M, CATCH_TIME = 2.38e-6, 0.577, 0.375, 0.25
EDGES = np.arange(80, 125, 5)
LENGTHS = EDGES[:-1] + 2.5
MOULT = 1 / (1 + np.exp(0.519 * np.arange(4, 12)) / 23.05)
RECRUITS = 1e6 * np.array([0.948, 1.975, 1.849, 0.741, 0.608, 0.230, 0.626, 0.982, 0.319, 0.443])
FIRST = 1e3 * np.array([420, 330, 260, 190, 120, 70, 35, 20])
CAUGHT = np.array([0.25, 0.08, 0.15, 0.35, 0.45, 0.40, 0.30, 0.10, 0.15, 0.40, 0.25])


def simulate(rng: np.random.Generator, noise: float = 0.08) -> tuple[pd.DataFrame, pd.Series]:
    """Catch per pot by length class, and the catch in tonnes."""
    growth = -0.0017 * LENGTHS**2 + 0.3019 * LENGTHS + 0.6154
    reached = gamma.cdf(np.append(EDGES[:-1], np.inf) - LENGTHS[:, None], growth[:, None] / SCALE, scale=SCALE)
    shares = np.diff(gamma.cdf(EDGES, (85 / 4) ** 2, scale=4**2 / 85))
    numbers = [FIRST]
    for caught, recruits in zip(CAUGHT, RECRUITS, strict=False):
        alive = numbers[-1] * (np.exp(-M) - caught * np.exp((CATCH_TIME - 1) * M))
        numbers.append((MOULT * alive) @ np.diff(reached) + (1 - MOULT) * alive + recruits * shares / shares.sum())
    years, classes = pd.Index(range(1992, 2003), name="year"), [f"{edge}-{edge + 5}" for edge in EDGES[:-1]]
    survey = pd.DataFrame(Q * np.array(numbers) * rng.lognormal(0, noise, (len(years), len(classes))), years, classes)
    return survey, pd.Series(CAUGHT * (numbers @ (0.00056 * LENGTHS**3.03)) / 1e6, years, name="catch_t")


if __name__ == "__main__":
    survey, catch = simulate(np.random.default_rng(2005))
    survey.to_csv(Path(__file__).parent / "data" / "survey.csv", float_format="%.4f")
    catch.to_csv(Path(__file__).parent / "data" / "catch.csv", float_format="%.0f")
