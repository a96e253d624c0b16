"""Advice from a production model that fixes the shape of biomass and not its scale: the type 2 rule on that shape."""

from dataclasses import replace

import pandas as pd

from reportgen.engines.index.steps import assess as assess_by_index
from reportgen.engines.production.diagnostics import record_diagnostics
from reportgen.engines.production.estimates import record_variants_alone
from reportgen.engines.production.inputs import model_years
from reportgen.engines.shared.run import Run
from reportgen.models.production.fit import ProductionFit
from reportgen.stock.tables import Input


def advise_by_index(run: Run, fits: dict[str, ProductionFit]) -> None:
    """Records each variant's own results, and then those of kind = "index" for the mean of their relative biomass."""
    results = run.results
    years = model_years(run.stock)
    record_variants_alone(run, fits)
    for variant in fits:
        f = results.series[f"{variant}.f"]
        results.add_series(f"{variant}.f_relative", "", years, f / f.mean())
    results.add_series("f_relative", "", years, _mean_of_variants(run, fits, "f_relative"))

    # From here on, the relative biomass is an index like any that is read from a file.
    index = _mean_of_variants(run, fits, "biomass_relative")
    name = f"index.{run.stock.definition.rule_index_id}"
    inputs = {name: Input(file="", sha256="", unit="", frame=index.to_frame("value")), **run.stock.inputs}
    assess_by_index(replace(run, stock=replace(run.stock, inputs=inputs)))
    results.years["first_fitted"] = years[0]
    if run.documents:
        record_diagnostics(run, fits)


def _mean_of_variants(run: Run, fits: dict[str, ProductionFit], name: str) -> pd.Series:
    """Gives the mean, year by year, of a series that each variant has recorded."""
    by_variant = pd.DataFrame({variant: run.results.series[f"{variant}.{name}"] for variant in fits})
    return by_variant.mean(axis=1)
