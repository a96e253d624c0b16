"""Recording environmental series against later recruitment, for any engine that gives recruits."""

import pandas as pd

from reportgen.engines.shared.run import Run
from reportgen.errors import UserError
from reportgen.runtime.messages import Message

MIN_PAIRS = 5


def record_environment(run: Run) -> None:
    """Records each environmental series with the recruits `lag` years later, and their correlation."""
    results = run.results
    for setting in run.stock.definition.data.environment:
        from scipy.stats import pearsonr

        name = f"environment.{setting.id}"
        if "recruitment" not in results:
            raise UserError(
                run.stock.problem(
                    name, Message("This model gives no recruitment to set it against."), Message("Remove it.")
                )
            )
        lagged = run.stock.inputs[name].series.set_axis(run.stock.inputs[name].series.index + setting.lag)
        recruits = results.series.get("wild_recruitment", results.series["recruitment"])
        recruits = results.tables["by_stage.numbers"][setting.stage] if setting.stage else recruits
        pairs = pd.DataFrame({"value": lagged, "recruits": recruits}).dropna()
        if len(pairs) < MIN_PAIRS or pairs.value.nunique() == 1:
            message = Message(
                "At a lag of {lag} years, it varies in fewer than {min_pairs} years of recruitment.",
                lag=setting.lag,
                min_pairs=MIN_PAIRS,
            )
            raise UserError(run.stock.problem(name, message, Message("Check the lag and the years.")))
        correlation = pearsonr(pairs.value, pairs.recruits)
        results.add_table(name, "", pairs.index, pairs.columns, pairs)
        results.add_value(f"{name}.correlation", "", correlation.statistic)
        results.add_value(f"{name}.p", "p", correlation.pvalue)
        results.add_value(f"{name}.years", "count", len(pairs))
