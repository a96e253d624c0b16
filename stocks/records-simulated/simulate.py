"""Writes this example's simulated records of a made-up crab: python simulate.py"""

from pathlib import Path

import numpy as np
import pandas as pd

YEARS = range(2009, 2025)
AREAS = {"east": 900, "west": 600, "north": 1500}  # km²
DENSITY = {"east": 1.5, "west": 1.0, "north": 0.7}  # relative, and 1 on average over the areas
WIDTHS = 0.35 * np.arange(8, 12) ** 2.3
MATURE = 1 / (1 + np.exp(-4 * (np.arange(8, 12) - 10.4)))


def population(rng: np.random.Generator) -> tuple[np.ndarray, pd.DataFrame]:
    """Thousands in instars 8-11 at the survey; and by year the catch and the temperature that drives recruitment."""
    warmth = rng.normal(0, 0.8, len(YEARS) + 1)
    numbers, seen, catch = np.array([3000, 3300, 2900, 3800.0]), [], []
    for step in range(len(YEARS)):
        catch.append(numbers[3] * (0.3 + 0.15 * np.sin(step / 2)))
        left = numbers - [0, 0, 0, catch[-1]]
        seen.append(left * np.exp(-0.3 / 2))
        entering = 3000 * np.exp(0.45 * warmth[step] + rng.normal(0, 0.15))
        numbers = np.array([entering, 1.1 * left[0], 0.9 * left[1], 0.75 * left[2] + 0.6 * left[3]])
    table = {"instar11": np.round(catch), "total_t": np.round(0.25 * np.array(catch)), "temperature": 3 + warmth[:-1]}
    return np.array(seen), pd.DataFrame(table, pd.Index(YEARS, name="year")).round(2)


def survey(rng: np.random.Generator, seen: np.ndarray) -> tuple[pd.DataFrame, pd.DataFrame]:
    hauls, widths = [], []
    for year, numbers in zip(YEARS, seen, strict=True):
        net, efficiency = ("old", 0.44) if year < 2015 else ("new", 0.35)
        for station, stratum in enumerate([*AREAS] * 4, 1):
            swept = round(rng.uniform(0.02, 0.03), 3)
            density = 1000 * numbers / sum(AREAS.values()) * DENSITY[stratum] * rng.gamma(4, 1 / 4, 4)
            instar = np.repeat(np.arange(4), rng.poisson(density * swept * efficiency))
            hauls.append((year, station, stratum, net, swept, len(instar)))
            for each in rng.permutation(instar)[:25]:  # only some are measured
                mature = int(rng.random() < MATURE[each])
                widths.append((year, station, round(WIDTHS[each] * rng.lognormal(0.03 * mature, 0.06)), mature))
    columns = ["year", "station", "stratum", "net", "swept", "count"]
    table = pd.DataFrame(hauls, columns=columns)
    along = (table.station - 1) // len(AREAS)
    table["longitude"] = (table.stratum.map({"east": 134.6, "west": 133.6, "north": 134.0}) + 0.22 * along).round(2)
    table["latitude"] = (table.stratum.map({"east": 35.9, "west": 35.8, "north": 36.2}) + 0.1 * (along % 2)).round(2)
    return table, pd.DataFrame(widths, columns=["year", "station", "width", "mature"])


def logbook(rng: np.random.Generator, abundance: np.ndarray, rows: int) -> pd.DataFrame:
    """Over the years, effort drifts east to the better grounds and turns from flatfish to crab."""
    step = rng.integers(len(abundance), size=rows)
    late = step / (len(abundance) - 1)
    east, aimed = rng.beta(1 + 2 * late, 3 - 2 * late), rng.random(rows) < 0.25 + 0.4 * late
    vessel, month, hauls = rng.integers(8, size=rows), rng.choice([11, 12, 1, 2], rows), rng.integers(2, 7, rows)
    mean = (
        abundance[step] / abundance.mean() * np.exp(1.2 * east + 0.06 * vessel + 0.3 * (month == 11)) * (1 + 2 * aimed)
    )
    events = rng.poisson(1.3 * mean**0.5)
    table = {
        "year": YEARS[0] + step,
        "month": month,
        "vessel": [f"Simulated vessel {number + 1}" for number in vessel],
        "ground": np.array(["west", "middle", "east"])[(3 * east).astype(int)],
        "target": np.where(aimed, "crab", "flatfish"),
        "longitude": (133 + 2 * east).round(2),
        "latitude": rng.uniform(35.6, 36.4, rows).round(2),
        "hauls": hauls,
        "crab_kg": (hauls * 20 * rng.gamma(events, mean**0.5 / 1.3)).round(1),
    }
    for name, (usual, when_aimed) in {"flatfish_kg": (90, 10), "cod_kg": (30, 30), "shrimp_kg": (4, 25)}.items():
        table[name] = (hauls * rng.gamma(4, np.where(aimed, when_aimed, usual) / 4)).round()
    return pd.DataFrame(table).sort_values(["year", "month"], kind="stable")


def paired_hauls(rng: np.random.Generator, stations: int = 30) -> pd.DataFrame:
    """The new net misses more of the small crabs. Each tow meets a patch of its own."""
    widths, rows = np.arange(32.5, 105, 5), []
    density = np.exp(-((np.log(widths[:, None] / WIDTHS) / 0.09) ** 2) / 2).sum(axis=1) * 700
    efficiency = {"old": 0.44, "new": 0.44 * (0.72 + 0.16 / (1 + np.exp(-(widths - 62) / 5)))}
    for station in range(1, stations + 1):
        abundance = rng.gamma(4, 1 / 4)
        for net, share in efficiency.items():
            swept = round(rng.uniform(0.02, 0.03), 3)
            counts = rng.poisson(density * abundance * swept * share * rng.lognormal(0, 0.15))
            rows += [(station, net, swept, width, count) for width, count in zip(widths, counts, strict=True) if count]
    return pd.DataFrame(rows, columns=["station", "net", "swept", "width", "count"])


def temperatures(rng: np.random.Generator, warmth: pd.Series) -> pd.DataFrame:
    """At 200 m, every other month. One warm eddy wanders, and is larger in warm years."""
    longitude, latitude = (axis.ravel() for axis in np.meshgrid(np.arange(132.4, 135.7, 0.4), np.arange(35.9, 38, 0.3)))
    months = []
    for year, anomaly in (warmth - warmth.mean()).items():
        for month in range(1, 13, 2):
            radius, centre = 38 * np.exp(0.22 * anomaly + rng.normal(0, 0.08)), rng.normal([134, 36.8], [0.2, 0.1])
            distance = 111.2 * np.hypot((longitude - centre[0]) * np.cos(np.radians(latitude)), latitude - centre[1])
            water = 2 + 5 * np.exp(-((distance / radius) ** 2) / 2) + rng.normal(0, 0.1, len(distance))
            place = {"longitude": longitude.round(1), "latitude": latitude.round(1), "temperature": water.round(1)}
            months.append(pd.DataFrame({"year": year, "month": month, **place}))
    return pd.concat(months)


if __name__ == "__main__":
    rng, folder = np.random.default_rng(6), Path(__file__).parent / "data"
    seen, yearly = population(rng)
    east = np.round(yearly.total_t * np.linspace(0.3, 0.6, len(YEARS)))  # as effort drifts east
    yearly.assign(east_t=east, west_t=yearly.total_t - east).to_csv(folder / "yearly.csv", float_format="%g")
    for name, table in zip(
        ("hauls", "widths", "logbook"), (*survey(rng, seen), logbook(rng, seen[:, 3], 2000)), strict=True
    ):
        table.to_csv(folder / f"{name}.csv", index=False, float_format="%g")
    paired_hauls(rng).to_csv(folder / "paired_hauls.csv", index=False, float_format="%g")
    temperatures(rng, yearly.temperature).to_csv(folder / "temperatures.csv", index=False, float_format="%g")
