"""Stock folders of any size, from simulated data."""

import runpy
import shutil
from pathlib import Path

import numpy as np
import pandas as pd

import reportgen
from reportgen.runtime.shipped import EXAMPLES

LOGBOOK = """\
format = 1
id = "logbook"
year = 2025
name = "Simulated crab"
area = "Benchmark"
model.kind = "index"
data.catch = {{ file = "data/yearly.csv", column = "total_t" }}

[[data.index]]
id = "cpue"
file = "data/logbook.csv"
logbook = {{ catch = "crab_kg", effort = "hauls", {} }}
"""
EDDY = """\
[[data.environment]]
id = "eddy"
name = "warm-eddy area"
lag = 1
file = "data/temperatures.csv"
eddy = { polygon = [[132, 36], [136, 36], [136, 38], [132, 38]], scale_km = 30 }
"""
LOGBOOK_MODELS = {
    "delta-lognormal": 'factors = ["month", "ground", "vessel", "target"], interactions = [["year", "ground"]], '
    "select = false",
    "Tweedie": 'method = "tweedie", factors = ["month", "vessel"], position = ["longitude", "latitude"], '
    'species = ["flatfish_kg", "cod_kg", "shrimp_kg"]',
}


def replace_in(path: Path, old: str, new: str) -> None:
    path.write_text(path.read_text(encoding="utf-8").replace(old, new, 1), encoding="utf-8")


def example(name: str, folder: Path) -> Path:
    return Path(shutil.copytree(EXAMPLES / name, folder))


def age_structured(folder: Path, years: int) -> Path:
    reportgen.new(folder, model="vpa")
    rng, labels = np.random.default_rng(1), pd.Index(range(2025 - years, 2025), name="year")
    biology = pd.read_csv(folder / "data/biology.csv", index_col=0)
    selectivity = np.minimum(1, np.linspace(0.3, 1.5, len(biology)))
    numbers, catch, biomass = 5000 * np.exp(-0.7 * np.arange(len(biology))), [], []
    for year in range(years):
        f = (0.4 + 0.15 * np.sin(year / 4)) * selectivity
        catch.append(numbers * (1 - np.exp(-f)) * np.exp(-0.2))
        biomass.append(numbers @ biology.weight_g * rng.lognormal(0, 0.1))
        alive = numbers * np.exp(-f - 0.4)
        numbers = np.array([5000 * rng.lognormal(0, 0.3), *alive[:-2], alive[-2:].sum()])
    pd.DataFrame(catch, labels, biology.index.rename(None)).to_csv(folder / "data/catch_at_age.csv")
    pd.Series(biomass, labels, name="cpue").to_csv(folder / "data/index.csv")
    return folder


def state_space(folder: Path, years: int) -> Path:
    simulated = runpy.run_path(str(Path(__file__).parents[1] / "tests/simulated_ages.py"))
    simulated["write_data"](reportgen.new(folder, model="state_space"), simulated["simulate"](1, years))
    return folder


def logbook(folder: Path, model: str, rows: int) -> Path:
    simulation = runpy.run_path(str(example("records-simulated", folder) / "simulate.py"))
    abundance = 1 + 0.3 * np.sin(np.arange(len(simulation["YEARS"])) / 2)
    simulation["logbook"](np.random.default_rng(1), abundance, rows).to_csv(folder / "data/logbook.csv", index=False)
    (folder / "stock.toml").write_text(LOGBOOK.format(LOGBOOK_MODELS[model]), encoding="utf-8")
    return folder


def eddies(folder: Path, years: int) -> Path:
    """Monthly, at 400 stations."""
    reportgen.new(folder, model="vpa")
    rng, months = np.random.default_rng(1), []
    for year, month in np.ndindex(years, 12):
        east, north = rng.uniform([130, 35], [139, 41], (400, 2)).T
        warmth = 2 + 5 * np.exp(-((east - rng.normal(134, 0.3)) ** 2 + (north - 37) ** 2) / 0.4)
        place = {"longitude": east, "latitude": north, "temperature": warmth}
        months.append(pd.DataFrame({"year": 2025 - years + year, "month": month + 1, **place}))
    pd.concat(months).round(2).to_csv(folder / "data/temperatures.csv", index=False)
    replace_in(folder / "stock.toml", "[model]", EDDY + "[model]")
    return folder


def edited(manuscript: Path) -> tuple[Path, int]:
    """Write a copy with a sentence added to every paragraph, and return it with the number of those paragraphs.

    The notice at the top is left alone, because it is a setting.
    """
    import docx

    document = docx.Document(str(manuscript))
    paragraphs = [paragraph for paragraph in document.paragraphs if paragraph.text.endswith("。")][1:]
    for paragraph in paragraphs:
        paragraph.add_run("追記。")
    path = manuscript.with_stem("edited")
    document.save(str(path))
    return path, len(paragraphs)


def count_pages(pdf: Path) -> int:
    import pypdfium2

    return len(pypdfium2.PdfDocument(pdf))
