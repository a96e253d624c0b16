"""Simulated stocks, and short ways to run and read reports."""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import reportgen
from reportgen.catalogue.declaring import Kind
from reportgen.catalogue.lookup import find
from reportgen.catalogue.years import YEARS
from reportgen.document.composing.compose import compose
from reportgen.document.html.page import plain_text
from reportgen.language.edition import Edition
from reportgen.language.own_ids import own_ids
from reportgen.runtime.cache import Cache
from reportgen.runtime.shipped import EXAMPLES

PUBLISHED = Path(__file__).parent / "published"
JAPANESE = re.compile("[\u3000-\u30ff\u4e00-\u9fff\uff00-\uffef]")
NO_PRINTER = "a PDF needs Pango, Edge or Chrome"
SMALL = """\
format = 1
id = "small"
year = 2025
name = { ja = "模擬魚", en = "Simulated fish" }
area = { ja = "試験系群", en = "Test stock" }

[data]
catch_at_age = { file = "data/caa.csv", unit = "individual" }
weight_at_age = { file = "data/waa.csv", unit = "g" }
maturity_at_age = "data/maa.csv"
natural_mortality = 0.4

[model]
kind = "vpa"
"""
INDEX = '\n[[data.index]]\nid = "survey"\nfile = "data/index.csv"\n'
ADVICE = "\n[recruitment]\nbootstrap = 10\n[reference_points]\nsimulations = 50\n[projection]\nsimulations = 200\n"


@dataclass
class Truth:
    numbers: np.ndarray
    f: np.ndarray
    catch: np.ndarray
    weight: np.ndarray
    maturity: np.ndarray
    m: np.ndarray

    @property
    def biomass(self):
        return (self.numbers * self.weight).sum(axis=1)


def simulate(years=25, ages=5, baranov=False, alpha=1.0, plus_group=True, vary_m=False, recruits=1000.0, seed=3):
    """Forward in time with constant selectivity, written apart from the product's own equations."""
    rng = np.random.default_rng(seed)
    selectivity = np.append(np.linspace(0.3, 1, ages - 1), alpha)
    f = np.outer(0.45 + 0.2 * np.sin(np.arange(years) / 3), selectivity)
    m = 0.4 + vary_m * rng.uniform(-0.1, 0.1, (years, ages))
    weight = np.linspace(0.05, 0.6, ages) * rng.uniform(0.9, 1.1, (years, ages))
    numbers = np.zeros((years, ages))
    numbers[0] = recruits * np.exp(-0.7 * np.arange(ages))
    numbers[:, 0] = recruits * rng.lognormal(0, 0.3, years)
    for year in range(years - 1):
        alive = numbers[year] * np.exp(-f[year] - m[year])
        numbers[year + 1, 1:] = alive[:-1]
        numbers[year + 1, -1] += plus_group * alive[-1]
    catch = numbers * (f / (f + m) * (1 - np.exp(-f - m)) if baranov else (1 - np.exp(-f)) * np.exp(-m / 2))
    return Truth(numbers, f, catch, weight, np.tile(np.linspace(0, 2, ages).clip(0, 1), (years, 1)), m)


def write_small_stock(folder, first_age=0, extra="", **options):
    """In frasyr's layout, years across."""
    truth = simulate(**options)
    (folder / "data").mkdir(parents=True)
    years, ages = range(2025 - len(truth.f), 2025), range(first_age, first_age + truth.f.shape[1])
    for name, table in {"caa": truth.catch * 1000, "waa": truth.weight * 1000, "maa": truth.maturity}.items():
        pd.DataFrame(table.T, ages, years).to_csv(folder / "data" / f"{name}.csv")
    index = truth.biomass * np.random.default_rng(1).lognormal(0, 0.05, len(years)) / truth.biomass.mean()
    pd.Series(index, pd.Index(years, name="year"), name="survey").to_csv(folder / "data" / "index.csv")
    (folder / "stock.toml").write_text(SMALL + extra, encoding="utf-8")
    return folder


def maaji_stock(folder, extra=""):
    """Jack mackerel, with frasyr's settings."""
    (folder / "data").mkdir(parents=True)
    for name, file in {"caa": "catch_at_age_millions", "waa": "weight_at_age_g", "maa": "maturity_at_age"}.items():
        shutil.copy(PUBLISHED / f"maaji/{file}.csv", folder / f"data/{name}.csv")
    settings = SMALL.replace("individual", "million").replace("0.4", "0.5").replace("2025", "2012")
    append(folder / "stock.toml", settings + 'recruits = { by_year = { 2011 = 585 }, unit = "million" }\n' + extra)
    return folder


def copy_example(name, folder):
    return shutil.copytree(EXAMPLES / name, folder)


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def append(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a", encoding="utf-8") as file:
        file.write(text)


def published(name):
    return pd.read_csv(PUBLISHED / f"{name}.csv", index_col=0)


def at_odds_with_the_catalogue(results):
    """Each result that is not declared, or not with its kind, its unit, its ids and a verdict's value."""
    definition = Edition.of(results, "en").definition
    ids = own_ids(definition)
    faults = [f"the year {name} is not declared" for name in results.years if name not in YEARS]
    for kind in Kind:
        for name, content in getattr(results, kind.value).items():
            found = find(name)
            if not found or found.result.kind is not kind or found.foreign_ids(ids):
                faults.append(f"{name} is not declared among the {kind.value}")
            elif kind is not Kind.VERDICT and results.units[name] not in found.result.units:
                faults.append(f"{name} is not declared in {results.units[name]!r}")
            elif kind is Kind.VERDICT and content not in found.result.values:
                is_given = name in definition.status.overrule or name.startswith("history.")
                if not is_given:
                    faults.append(f"{name} is not declared to be {content!r}")
    return faults


def document(folder, language, results=None, name="assessment"):
    results = results or reportgen.assess(folder, documents=name, quick=True)
    assert not at_odds_with_the_catalogue(results), at_odds_with_the_catalogue(results)
    return compose(Edition.of(results, language), Path(folder), name, Cache.of(EXAMPLES))


def prose(composed, references=True):
    """Paragraphs, captions and notes, as plain text."""
    blocks = (block for block in composed.blocks if references or getattr(block, "style", "") != "references")
    parts = (text for block in blocks for text in (getattr(block, "text", ""), *getattr(block, "notes", ())))
    return plain_text("\n".join(parts))


def cells(composed):
    grids = (grid for exhibit in composed.exhibits for _, grid in exhibit.parts.values())
    texts = [text for grid in grids for text in (*grid.header, *(c.text for row in grid.rows for c in row))]
    comments = [plain_text(comment.text) for exhibit in composed.exhibits for comment in exhibit.comments]
    return "\n".join([*texts, *comments])


def command(*arguments, cwd=None, encoding="utf-8"):
    environment = os.environ | {"PYTHONIOENCODING": encoding}  # a pipe on Windows has the code page
    done = subprocess.run(
        [sys.executable, "-m", "reportgen", *map(str, arguments)],
        capture_output=True,
        encoding=encoding,
        cwd=cwd,
        env=environment,
    )
    if "neither Pango nor a browser" in done.stderr:
        pytest.skip(NO_PRINTER)
    return done


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def reads_in_both_languages(folder, results):
    japanese, english = (document(folder, language, results) for language in ("ja", "en"))
    assert not JAPANESE.search(prose(english, references=False) + cells(english))
    assert not [warning for warning in japanese.warnings + english.warnings if "never refers" in warning.message]
    return prose(japanese), prose(english)
