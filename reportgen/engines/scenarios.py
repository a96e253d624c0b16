"""Recording simulated futures as the tables by β, the fans and the ABC, for any engine."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from reportgen.advice.control_rule import ControlRule, fishing_pressure
from reportgen.arrays import Floats
from reportgen.engines.status import LEVELS
from reportgen.results import Results

CURRENT_F = "current_f"
SAMPLE_PATHS = 5
UNITS = {"recruitment": "thousand", "exploitation_rate": "%", "f_over_fmsy": "ratio", "f_over_ftarget": "ratio"}


def beta_label(beta: float) -> str:
    return repr(float(beta))


def interval(draws: Floats) -> Floats:
    """The 5th and 95th percentiles along the last axis."""
    ordered = np.sort(draws, axis=-1)  # several times faster than np.quantile's partition
    position = np.array([0.05, 0.95]) * (draws.shape[-1] - 1)
    low, high = ordered[..., np.floor(position).astype(int)], ordered[..., np.ceil(position).astype(int)]
    return np.moveaxis(low + (high - low) * (position % 1), -1, 0)


@dataclass
class ScenarioSet:
    """Scenarios that differ in β alone. Paths are (year, simulation) and are summarised as they arrive."""

    results: Results
    prefix: str
    years: range
    measure: str
    centre: Callable[..., Floats] = np.mean
    _rows: dict[str, dict[str, Floats]] = field(default_factory=lambda: defaultdict(dict))

    def add(self, label: str, stock: Floats, catch: Floats) -> None:
        for name, paths in ((self.measure, stock), ("catch", catch)):
            self._rows[name][label] = self.centre(paths, axis=1)
            self._rows[f"{name}.lower"][label], self._rows[f"{name}.upper"][label] = interval(paths)
        for level, name in LEVELS.items():
            if name in self.results.values:
                self._rows[f"above_{level}"][label] = 100 * (stock > self.results.values[name]).mean(axis=1)

    def add_fan(self, role: str, paths: dict[str, Floats]) -> None:
        """`role` is "rule" or `CURRENT_F`."""
        for quantity, draws in paths.items():
            name, unit = f"{self.prefix}.{role}.{quantity}", UNITS.get(quantity, "t")
            self.results.add_series(name, unit, self.years, self.centre(draws, axis=1), interval(draws))
            samples = draws[:, :SAMPLE_PATHS]
            self.results.add_table(f"{name}.samples", unit, self.years, range(1, samples.shape[1] + 1), samples)

    def finish(self, beta: float) -> None:
        self.results.add_value(f"{self.prefix}.beta", "beta", beta)
        for name, rows in self._rows.items():
            unit = "probability" if name.startswith("above_") else "t"
            self.results.add_table(f"{self.prefix}.{name}", unit, rows, self.years, list(rows.values()))


def record_control_rule(
    results: Results, prefix: str, rule: ControlRule, highest: float, catch: Callable[[Floats, Floats], Floats]
) -> None:
    """The rule as a curve. `catch` gives the catch from biomass and the multiplier on the reference F."""
    biomass = np.unique([*np.linspace(0, highest, 61), *np.linspace(rule.ban, rule.limit, 9)])
    pressure = fishing_pressure(biomass, rule)
    columns = {
        "biomass": biomass,
        "pressure": pressure,
        "catch": catch(biomass, pressure),
        "reference_catch": catch(biomass, np.ones_like(biomass)),
    }
    results.add_table(f"{prefix}.control_rule", "", range(len(biomass)), columns, np.column_stack([*columns.values()]))
