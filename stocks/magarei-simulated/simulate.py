"""Writes this example's simulated data: python simulate.py

The parameters are Model 1's in 千葉ほか, 令和5(2023)年度マガレイ北海道北部系群の管理基準値等に関する研究機関会議資料,
水産研究・教育機構. That report prints no input series. Of many simulated histories, the one nearest to the few
biomass figures in its text is kept, and then observed with error. The seed is one whose fit has, like the real
stock, its lowest biomass under Bmsy, and whose refits converge.
"""

from pathlib import Path

import numpy as np
import pandas as pd

R, K, N, SIGMA_B, SIGMA_F = 1.2, 11_000.0, 2.1, 0.22, 0.12
INDICES = {"surviving_biomass_t": (-0.66, 0.24, 1990), "cpue": (-8.9, 0.16, 2000)}  # ln q, sigma, first year
BIOMASS = {2007: 11_000, 2014: 3_900, 2018: 8_700, 2021: 6_900}
LAST_CATCH = 1_200
YEARS, HISTORIES = range(1990, 2022), 100_000
SEED = 9


def simulate(rng: np.random.Generator) -> pd.DataFrame:
    steps = np.vstack([np.zeros(HISTORIES), SIGMA_F * rng.standard_normal((len(YEARS) - 1, HISTORIES))])
    f = LAST_CATCH / BIOMASS[2021] * np.exp(steps.cumsum(axis=0)[::-1])
    z = np.full(f.shape, np.log(0.6 * K))
    for t in range(len(YEARS) - 1):
        production = R / (N - 1) * (1 - (np.exp(z[t]) / K) ** (N - 1))
        z[t + 1] = z[t] + production - f[t] - SIGMA_B**2 / 2 + SIGMA_B * rng.standard_normal(HISTORIES)
    distance = sum((z[YEARS.index(year)] - np.log(tonnes)) ** 2 for year, tonnes in BIOMASS.items())
    distance += (z.min(axis=0) - np.log(BIOMASS[2014])) ** 2 + (z.max(axis=0) - np.log(BIOMASS[2007])) ** 2
    biomass, f = np.exp(z[:, distance.argmin()]), f[:, distance.argmin()]
    table = pd.DataFrame({"catch_t": np.round(f * biomass)}, pd.Index(YEARS, name="year"))
    for name, (log_q, sigma, first) in INDICES.items():
        table[name] = np.where(table.index >= first, biomass * rng.lognormal(log_q, sigma, len(YEARS)), np.nan)
    return table


if __name__ == "__main__":
    simulate(np.random.default_rng(SEED)).to_csv(Path(__file__).parent / "data" / "simulated.csv", float_format="%.4g")
