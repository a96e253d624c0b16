"""Making a stock's indices and survey table from its raw records, before any engine sees them."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from reportgen.engines.shared.run import Run
from reportgen.errors import FitError, mistake
from reportgen.results import Results
from reportgen.runtime.cache import digest
from reportgen.runtime.messages import Message
from reportgen.runtime.workers import Workers
from reportgen.stock.folder import Stock
from reportgen.stock.raw import read_hauls, read_paired_hauls, read_widths, records_hash
from reportgen.stock.schema.base import Source
from reportgen.stock.schema.surveys import NetEfficiency
from reportgen.stock.tables import ALL_YEARS, Input
from reportgen.stock.temperatures import read_temperatures


def with_made_inputs(stock: Stock, workers: Workers) -> Stock:
    """Gives the stock with the inputs that are made from raw records, each cached by its records and settings.

    `Stock.made` takes the results that their appendices show.
    """
    inputs = dict(stock.inputs)
    made = Results(stock.definition.id, stock.definition.year)
    nets = stock.definition.data.net_efficiency
    survey = None
    # The nets come first, since the survey may use their efficiencies.
    for name, source in sorted(stock.unmade.items(), key=lambda pair: pair[1] is not nets):
        eddy = getattr(source, "eddy", None)
        own = "eddy" if eddy and name.startswith("environment.") else name.removeprefix("index.")
        if nets and getattr(source, "widths", None):
            from reportgen.engines.around.from_records.nets import fed, require_fed_groups

            require_fed_groups(stock, nets)
            if nets.feeds_survey:
                source = fed(source, nets, made.tables["made.net_efficiency.ratios"])
            if name == "survey":
                survey = source
        sha256 = records_hash(stock.data_folder, source)
        prefix = f"made.{own}"
        run = Run(stock, Results(made.stock_id, made.year), (), workers)
        key = digest(sha256, repr(source), str(stock.definition.seed))
        found = Results.from_json(workers.cache.through(prefix, key, partial(_make, run, prefix, source)))
        made.include(found)
        if isinstance(source, NetEfficiency):
            ratios = found.tables[f"{prefix}.ratios"].used.to_frame(ALL_YEARS).T
            inputs[name] = Input(source.file, sha256, "", ratios)
            continue
        if eddy:
            inputs[name] = Input(source.file, sha256, "", found.series[f"{prefix}.area"].to_frame("value"))
            continue
        table = found.tables.get(f"{prefix}.table")
        frames = {name: found.series[f"{prefix}.index"].to_frame("value") if table is None else table}
        if f"{prefix}.nominal" in found:
            frames[f"nominal_{name}"] = found.series[f"{prefix}.nominal"].to_frame("value")
        zeros = frames[name].index[(frames[name] == 0).any(axis=1)].tolist()
        fits_logarithms = stock.definition.model.kind != "index"
        if zeros and fits_logarithms:
            made.warnings.append(
                Message(
                    "{file}: nothing was caught in {zeros}, which is fitted as missing.",
                    file=source.file,
                    zeros=", ".join(map(str, zeros)),
                )
            )
            frames[name] = frames[name].replace(0, np.nan)
        for label, frame in frames.items():
            years = frame.dropna(how="all").index
            inputs[label] = Input(
                source.file, sha256, source.stored_unit, frame.reindex(range(years[0], years[-1] + 1))
            )
    if nets and survey:
        from reportgen.engines.around.from_records.nets import record_cross_check

        record_cross_check(made, stock, survey, nets)
    return replace(stock, inputs=inputs, made=made)


def with_stand_ins(stock: Stock) -> Stock:
    """Reads and checks the records, and puts made-up values in their years, so that the rest can be validated."""
    inputs = dict(stock.inputs)
    for name, source in stock.unmade.items():
        logbook, hauls, widths = (getattr(source, part, None) for part in ("logbook", "hauls", "widths"))
        if isinstance(source, NetEfficiency):
            from reportgen.engines.around.from_records.nets import require_fed_groups

            require_fed_groups(stock, source)
            warnings = read_paired_hauls(stock.data_folder, source).attrs["warnings"]
            inputs[name] = Input(
                source.file, "", "", pd.DataFrame(1.0, [ALL_YEARS], [*source.classes]), warnings=tuple(warnings)
            )
            continue
        eddy = getattr(source, "eddy", None)
        if eddy:
            rows = read_temperatures(stock.data_folder, source, eddy)
            years = rows.year
            warnings = rows.attrs["warnings"]
        elif hauls:
            rows = read_hauls(stock.data_folder, source, hauls, widths)
            measured = read_widths(stock.data_folder, widths, hauls, rows).attrs["warnings"] if widths else []
            years = rows.year
            warnings = [*rows.attrs["warnings"], *measured]
        elif logbook:
            from reportgen.engines.around.from_records.logbooks import usable_records

            rows, warnings = usable_records(stock.data_folder, source, logbook)
            years = rows[logbook.year]
        span = range(years.min(), years.max() + 1)
        frame = pd.DataFrame(
            {column: pd.Series(span, span, float) for column in (widths.groups if widths else ["value"])}
        )
        inputs[name] = Input(source.file, "", "", frame, warnings=tuple(warnings))
    return replace(stock, inputs=inputs)


def _make(run: Run, prefix: str, source: Source) -> bytes:
    """Makes one input from its records, and gives the results as JSON for the cache."""
    from threadpoolctl import threadpool_limits

    from reportgen.engines.around.from_records.eddies import record_eddies
    from reportgen.engines.around.from_records.logbooks import record_logbook
    from reportgen.engines.around.from_records.nets import record_nets
    from reportgen.engines.around.from_records.surveys import record_hauls

    logbook, hauls, widths = (getattr(source, part, None) for part in ("logbook", "hauls", "widths"))
    eddy = getattr(source, "eddy", None)
    try:
        with threadpool_limits(1):
            if logbook:
                record_logbook(run, prefix, source, logbook)
            elif hauls:
                record_hauls(run, prefix, source, hauls, widths)
            elif isinstance(source, NetEfficiency):
                record_nets(run, prefix, source)
            elif eddy:
                record_eddies(run, prefix, source, eddy)
    except FitError as error:
        raise mistake(str(error), file=run.stock.folder / source.file) from error
    return run.results.to_json()
