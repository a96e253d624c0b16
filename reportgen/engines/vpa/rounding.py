"""Recording how far results may be off because the given tables were rounded, for a comparison with their source."""

from dataclasses import replace

import numpy as np

from reportgen.advice.per_recruit import f_ratio, spr_percent
from reportgen.engines.shared.by_age.fishing_pressure import yearly_biology
from reportgen.engines.shared.run import Run
from reportgen.engines.vpa.inputs import VpaInputs
from reportgen.numerics.arrays import Floats, half_last_digit
from reportgen.results import ROUNDING


def record_rounding(run: Run, data: VpaInputs) -> None:
    """Moves each table by half its last digit, an age at a time, and records the summed effects on each result."""
    results = run.results
    tables = {name: data.array(name) for name in ("given.numbers_at_age", "given.f_at_age", "weight_at_age")}
    tables |= {"catch": np.nan_to_num(data.catch), "catch_weight": data.catch_weight}
    percent = results.values.get("fmsy.spr_percent")
    points = data.definition.reference_points
    base = _derived(data, *tables.values(), percent=percent)
    moved = []
    for name, table in tables.items():
        for one_age in np.eye(len(data.ages)):
            changed = tables | {name: table + half_last_digit(table) * one_age}
            moved.append(_derived(data, *changed.values(), percent=percent))
    if percent and points and points.adopted and points.adopted.fmsy_at_age:
        fmsy = np.array(points.adopted.fmsy_at_age)
        # Fmsy's %SPR falls about in proportion to F in its logarithm.
        moved_percent = 100 * (percent / 100) ** (1 + half_last_digit(fmsy) / fmsy.mean())
        moved.append(_derived(data, *tables.values(), percent=moved_percent))
    for name in base:
        if name not in results:
            continue
        off = np.abs([each[name] - base[name] for each in moved]).sum(axis=0)
        if name in results.tables:
            results.add_table(f"{ROUNDING}.{name}", results.units[name], data.years, data.age_labels, off)
        else:
            results.add_series(f"{ROUNDING}.{name}", results.units[name], data.years[: len(off)], off)


def _derived(data: VpaInputs, *tables: Floats, percent: float | None) -> dict[str, Floats]:
    """Works out the results that follow from numbers, F, weight, catch and catch weight. `percent` is Fmsy's %SPR."""
    numbers, f, weight, catch, catch_weight = tables
    biology = replace(yearly_biology(data), weight=weight)
    lag = data.ages[0]
    maturity = biology.maturity
    biomass = (numbers * weight).sum(axis=1)
    ssb = (numbers * weight * maturity).sum(axis=1)
    landed = (catch * catch_weight).sum(axis=1)
    found = {
        "biomass": biomass,
        "ssb": ssb,
        "f": f.mean(axis=1),
        "catch_numbers": catch.sum(axis=1),
        "exploitation_rate": 100 * landed / biomass,
        "recruits_per_spawner": numbers[lag:, 0] / ssb[: len(ssb) - lag].clip(1e-300),
        "spr_percent": spr_percent(f, biology),
        "biomass_at_age": numbers * weight,
        "catch_weight_at_age": catch * catch_weight,
    }
    if percent:
        found["f_over_fmsy"] = f_ratio(f, biology, percent)
    return found
