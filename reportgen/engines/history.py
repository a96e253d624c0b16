"""Recording this assessment beside the past ones, for any engine."""

import pandas as pd

from reportgen.engines.run import Run
from reportgen.results import HISTORY
from reportgen.stock.history import by_assessment


def record_history(run: Run) -> None:
    results = run.results
    for name, current in by_assessment({results.year: results}).items():
        if past := run.stock.inputs.get(f"{HISTORY}.{name}"):
            table = pd.concat([past.frame, current])
            table = table[current.columns] if name == "advice" else table.sort_index(axis=1)
            results.add_table(f"{HISTORY}.{name}", results.units.get(name, "t"), table.index, table.columns, table)
            results.years["previous"] = max(results.years.get("previous", 0), int(past.frame.index[-1]))
            before = past.frame.iloc[-1].dropna()
            if name != "advice" and (year := before.index[-1]) in current and before[year] > 0:
                results.add_series(f"{HISTORY}.previous.{name}", results.units[name], [year], [before[year]])
                percent = 100 * current[year] / before[year]
                results.add_series(f"{HISTORY}.revised.{name}", "%", [year], percent)
