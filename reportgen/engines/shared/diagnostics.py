"""Recording residuals, retrospective refits and other runs, for any engine."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from reportgen.advice.diagnostics import examine_residuals, mohn_rho, normal_quantiles
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.status import record_test
from reportgen.numerics.arrays import Floats
from reportgen.results import Results
from reportgen.runtime.messages import Message

BESIDE = ("biomass", "ssb", "recruitment", "f", "index_level", "catch_level")
Z95 = 1.96


def record_residuals(run: Run, prefix: str, years: Iterable[int], residuals: Floats) -> None:
    """Records residuals, their autocorrelation with its 95% bound of 1.96 / √n, and four tests of them."""
    results = run.results
    years = list(years)
    tests = run.kept(examine_residuals, residuals)
    count = max(1, np.isfinite(residuals).sum())
    results.add_series(f"{prefix}.residual", "", years, residuals)
    results.add_series(f"{prefix}.normal_quantile", "", years, run.kept(normal_quantiles, residuals))
    results.add_table(f"{prefix}.acf", "", range(1, len(tests.acf) + 1), ["acf"], tests.acf[:, None])
    results.add_value(f"{prefix}.acf_bound", "", Z95 / np.sqrt(count))
    record_test(run, f"{prefix}.normality", tests.shapiro_wilk)
    record_test(run, f"{prefix}.distribution", tests.kolmogorov_smirnov)
    record_test(run, f"{prefix}.independence", tests.ljung_box)
    record_test(run, f"{prefix}.no_trend", tests.trend)


def record_retrospective(
    run: Run, name: str, unit: str, years: range, full: Floats, peeled: list[Floats], prefix: str = ""
) -> None:
    """Records a series beside the same from fits to fewer years (`peeled`), and Mohn's ρ with its verdict."""
    if not peeled:
        return
    runs = [full, *peeled]
    padded = [np.pad(series, (0, len(full) - len(series)), constant_values=np.nan) for series in runs]
    last_years = [years[len(series) - 1] for series in runs]
    run.results.add_table(f"{prefix}retrospective.{name}", unit, years, last_years, np.column_stack(padded))
    rho = mohn_rho(full, peeled)
    if np.isnan(rho):
        run.warn(
            Message(
                "Mohn's ρ of {prefix} is not judged, since the years compared are zero or missing.",
                prefix=prefix + name,
            )
        )
        return
    low, high = run.stock.definition.status.mohn_rho_within
    run.results.add_value(f"{prefix}mohn_rho.{name}", "", rho)
    run.results.verdicts[f"{prefix}mohn_rho.{name}.acceptable"] = "pass" if low <= rho <= high else "fail"


def record_beside(results: Results, prefix: str, series: dict[str, pd.Series]) -> None:
    """Records another run's series, and its row of the table "alternatives". A run that failed gets an empty row."""
    quantities = [name for name in BESIDE if name in results.series]
    measure = "ssb" if "ssb" in quantities else quantities[0]
    last = results.years["last"]
    for name in quantities:
        if name not in series:
            continue
        results.add_series(f"{prefix}.{name}", results.units[name], series[name].index, series[name])
        percent = 100 * series[name][[last]] / results.series[name][last]
        results.add_series(f"{prefix}.{name}_percent", "%", [last], percent)

    def row(of_run: dict[str, pd.Series]) -> list[float]:
        """Gives a run's values in the last year, and then its stock size as a percentage of the base run's."""
        values = {name: of_run[name][last] if name in of_run else np.nan for name in quantities}
        return [*values.values(), 100 * values[measure] / results.series[measure][last]]

    table = results.tables.get("alternatives")
    if table is None:
        rows = {"base": row(results.series)}
    else:
        rows = {str(label): list(values) for label, values in table.iterrows()}
    rows[prefix] = row(series)
    # The runs without an index come last.
    order = sorted(rows, key=lambda label: label.startswith("without."))
    columns = [*quantities, f"{measure}_percent"]
    results.add_table("alternatives", "", order, columns, [rows[label] for label in order])
