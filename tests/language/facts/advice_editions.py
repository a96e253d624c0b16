"""Small hand-made editions for the facts about advice."""

from reportgen.language.edition import Edition
from reportgen.results import Results

YEARS = {"last": 2023, "next": 2024, "abc": 2025, "goal": 2034, "horizon": 2035}
NAMED = {
    "format": 1,
    "id": "made",
    "year": 2024,
    "name": {"ja": "魚", "en": "Fish"},
    "area": {"ja": "海", "en": "Sea"},
}
BY_AGE = {
    "data": dict.fromkeys(("catch_at_age", "weight_at_age", "maturity_at_age", "natural_mortality"), "data.csv"),
    "model": {"kind": "vpa"},
    "recruitment": {},
    "reference_points": {},
    "projection": {},
}
SOURCE = {"ja": "会議", "en": "a meeting"}


def edition(values=None, verdicts=None, series=None, tables=None, years=None, engine=BY_AGE, **settings):
    """A series is {year: value}, and a table {row: {column: value}}. Other keywords are sections of stock.toml."""
    results = Results("made", 2024, YEARS | (years or {}), verdicts=dict(verdicts or {}))
    for name, value in (values or {}).items():
        results.add_value(name, "t", value)
    for name, by_year in (series or {}).items():
        results.add_series(name, "t", by_year, list(by_year.values()))
    for name, rows in (tables or {}).items():
        columns = next(iter(rows.values()))
        results.add_table(name, "t", rows, columns, [list(row.values()) for row in rows.values()])
    results.provenance["settings"] = NAMED | engine | settings
    return Edition.of(results, "en")


def production_engine(**model):
    """The settings of a production model with the variants "a" and "b", and the indices "cpue" and "survey"."""
    indices = [{"id": name, "file": "data.csv", "column": name} for name in ("cpue", "survey")]
    return {
        "data": {"catch": "data.csv", "index": indices},
        "model": {"kind": "production", "variant": [{"id": "a"}, {"id": "b"}], **model},
    }
