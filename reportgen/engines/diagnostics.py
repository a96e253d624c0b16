"""Recording residuals and retrospective refits, for any engine."""

from collections.abc import Iterable

import numpy as np

from reportgen.advice.diagnostics import examine_residuals, mohn_rho, normal_quantiles
from reportgen.engines.run import Run
from reportgen.engines.status import record_test
from reportgen.numerics.arrays import Floats


def record_residuals(run: Run, prefix: str, years: Iterable[int], residuals: Floats) -> None:
    years, tests, results = list(years), examine_residuals(residuals), run.results
    results.add_series(f"{prefix}.residual", "", years, residuals)
    results.add_series(f"{prefix}.normal_quantile", "", years, normal_quantiles(residuals))
    results.add_table(f"{prefix}.acf", "", range(1, len(tests.acf) + 1), ["acf"], tests.acf[:, None])
    results.add_value(f"{prefix}.acf_bound", "", 1.96 / np.sqrt(max(1, np.isfinite(residuals).sum())))
    record_test(run, f"{prefix}.normality", tests.shapiro_wilk)
    record_test(run, f"{prefix}.distribution", tests.kolmogorov_smirnov)
    record_test(run, f"{prefix}.independence", tests.ljung_box)
    record_test(run, f"{prefix}.no_trend", tests.trend)


def record_retrospective(
    run: Run, name: str, unit: str, years: range, full: Floats, peeled: list[Floats], prefix: str = ""
) -> None:
    """`peeled` are the same series from fits to fewer years."""
    if not peeled:
        return
    runs = [full, *peeled]
    padded = [np.pad(series, (0, len(full) - len(series)), constant_values=np.nan) for series in runs]
    last_years = [years[len(series) - 1] for series in runs]
    run.results.add_table(f"{prefix}retrospective.{name}", unit, years, last_years, np.column_stack(padded))
    rho = mohn_rho(full, peeled)
    low, high = run.stock.definition.status.mohn_rho_within
    run.results.add_value(f"{prefix}mohn_rho.{name}", "", rho)
    run.results.verdicts[f"{prefix}mohn_rho.{name}.acceptable"] = "pass" if low <= rho <= high else "fail"
