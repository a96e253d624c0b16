"""Making a stock's indices and survey table from its raw records, before any engine sees them."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from reportgen.engines.run import Run
from reportgen.errors import FitError, mistake
from reportgen.results import Results
from reportgen.runtime.cache import digest
from reportgen.runtime.workers import Workers
from reportgen.stock.folder import Stock
from reportgen.stock.raw import read_hauls, read_widths, records_hash
from reportgen.stock.schema.base import Source
from reportgen.stock.tables import Input


def with_made_inputs(stock: Stock, workers: Workers) -> Stock:
    """Each is cached by its records and settings. `Stock.made` takes what their appendices show."""
    inputs, made = dict(stock.inputs), Results(stock.definition.id, stock.definition.year)
    for name, source in stock.unmade.items():
        sha256, prefix = records_hash(stock.data_folder, source), f"made.{name.removeprefix('index.')}"
        run = Run(stock, Results(made.stock_id, made.year), (), workers)
        key = digest(sha256, repr(source), str(stock.definition.seed))
        found = Results.from_json(workers.cache.through(prefix, key, partial(_make, run, prefix, source)))
        made.include(found)
        table = found.tables.get(f"{prefix}.table")
        frames = {name: found.series[f"{prefix}.index"].to_frame("value") if table is None else table}
        if f"{prefix}.nominal" in found:
            frames[f"nominal_{name}"] = found.series[f"{prefix}.nominal"].to_frame("value")
        if stock.definition.model.kind != "index" and (
            zeros := frames[name].index[(frames[name] == 0).any(axis=1)].tolist()
        ):
            made.warnings.append(
                f"{source.file}: nothing was caught in {', '.join(map(str, zeros))}, which is fitted as missing."
            )
            frames[name] = frames[name].replace(0, np.nan)
        for label, frame in frames.items():
            years = frame.dropna(how="all").index
            inputs[label] = Input(
                source.file, sha256, source.stored_unit, frame.reindex(range(years[0], years[-1] + 1))
            )
    return replace(stock, inputs=inputs, made=made)


def with_stand_ins(stock: Stock) -> Stock:
    """Reads and checks the records, and puts made-up values in their years, so that the rest can be validated."""
    inputs = dict(stock.inputs)
    for name, source in stock.unmade.items():
        logbook, hauls, widths = (getattr(source, part, None) for part in ("logbook", "hauls", "widths"))
        if hauls:
            rows = read_hauls(stock.data_folder, source, hauls, widths)
            measured = read_widths(stock.data_folder, widths, hauls, rows).attrs["warnings"] if widths else []
            years, warnings = rows.year, [*rows.attrs["warnings"], *measured]
        elif logbook:
            from reportgen.engines.from_records.logbooks import usable_records

            rows, warnings = usable_records(stock.data_folder, source, logbook)
            years = rows[logbook.year]
        span = range(years.min(), years.max() + 1)
        frame = pd.DataFrame(
            {column: pd.Series(span, span, float) for column in (widths.groups if widths else ["value"])}
        )
        inputs[name] = Input(source.file, "", "", frame, warnings=tuple(warnings))
    return replace(stock, inputs=inputs)


def _make(run: Run, prefix: str, source: Source) -> bytes:
    from threadpoolctl import threadpool_limits

    from reportgen.engines.from_records.logbooks import record_logbook
    from reportgen.engines.from_records.surveys import record_hauls

    logbook, hauls, widths = (getattr(source, part, None) for part in ("logbook", "hauls", "widths"))
    try:
        with threadpool_limits(1):
            if logbook:
                record_logbook(run, prefix, source, logbook)
            elif hauls:
                record_hauls(run, prefix, source, hauls, widths)
    except FitError as error:
        raise mistake(str(error), file=run.stock.folder / source.file) from error
    return run.results.to_json()
