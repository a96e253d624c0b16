"""Recording catch and indices as observed, for any engine."""

import numpy as np
import pandas as pd

from reportgen.advice.verdicts import trend, yearly_change
from reportgen.engines.shared.closed_years import listed, unexplained_zeros
from reportgen.engines.shared.run import Run
from reportgen.errors import Problem, suggest
from reportgen.runtime.messages import Message, sentences
from reportgen.stock.cells import normalise
from reportgen.stock.folder import Stock

MIN_INDEX_YEARS = 3
CATCH_MISMATCH = 0.25
NO_CPUE_WHEN_CLOSED = Message("A CPUE has no value in a year without fishing, which belongs in data.closed_years.")


def index_values(stock: Stock, index_id: str, years: range) -> np.ndarray:
    return stock.inputs[f"index.{index_id}"].series.reindex(years).to_numpy()


def index_problems(stock: Stock, years: range, ids: list[str] | None = None) -> list[Problem]:
    """Finds zeros and too few values in the indices with those ids, or else in all."""
    problems = []
    for index_id in ids or [index.id for index in stock.definition.data.index]:
        name = f"index.{index_id}"
        values = index_values(stock, index_id, years)
        zeros = [str(year) for year, value in zip(years, values, strict=True) if value == 0]
        if zeros:
            message = Message("The index is zero in {zeros}, and the model fits its logarithm.", zeros=", ".join(zeros))
            cure = Message(
                "Leave those cells empty, or enter a small positive value. {no_cpue_when_closed}",
                no_cpue_when_closed=NO_CPUE_WHEN_CLOSED,
            )
            problems.append(stock.problem(name, message, cure))
        elif np.isfinite(values).sum() < MIN_INDEX_YEARS:
            message = Message(
                "The index has fewer than {min_index_years} values in {first_year}-{last_year}, the years of catch.",
                min_index_years=MIN_INDEX_YEARS,
                first_year=years[0],
                last_year=years[-1],
            )
            problems.append(stock.problem(name, message, Message("Add years, or remove the index.")))
    return problems


def columns_of(stock: Stock, name: str, columns: list[str], years: range) -> np.ndarray:
    """Gives those columns of an input as a (year, column) array, with NaN for the years that it lacks."""
    frame = stock.inputs[name].frame.rename(columns=normalise)
    return frame.reindex(index=years, columns=[*map(normalise, columns)]).to_numpy()


def column_problems(stock: Stock, name: str, columns: list[str]) -> list[Problem]:
    """Finds which of those columns an input lacks, and which of them could not be read."""
    headings = stock.inputs[name].frame.columns.tolist()
    absent = (column for column in columns if normalise(column) not in map(normalise, headings))
    problems = [
        stock.problem(name, Message('There is no column "{column}".', column=column), suggest(column, headings))
        for column in absent
    ]
    wanted = {normalise(column) for column in columns}
    refusals = stock.inputs[name].refusals
    return problems + [refusal for heading, refusal in refusals.items() if normalise(heading) in wanted]


def catch_mismatch(stock: Stock, landed: pd.Series) -> list[Problem]:
    """Finds years in which `landed`, the catch in numbers times weight, is far from the stated catch.

    Most often a unit is wrong.
    """
    ratio = (landed / stock.inputs["catch"].series).replace(np.inf, np.nan).dropna()
    far = ratio[(ratio - 1).abs() > CATCH_MISMATCH]
    if far.empty:
        return []
    message = Message(
        "The catch in numbers times weight is {ratio:.3g} times the stated catch in {last_year}, and far from it in "
        "{count} year(s) in all.",
        ratio=far.iloc[-1],
        last_year=far.index[-1],
        count=len(far),
    )
    return [stock.problem("catch", message, Message("Check the units in stock.toml."))]


def record_observations(run: Run, years: range, catch: pd.Series) -> None:
    """Records the catch, the TAC, effort and the indices, and the years that the report speaks of.

    `years` are those of the model. The catch and the indices may reach further.
    """
    run.results.years.update(first=years[0], last=years[-1])
    run.results.add_series("catch", "t", catch.index, catch)
    _record_provisional_year(run, years)
    _record_end_of_data(run, years)
    _record_tac_used(run, catch)
    _record_inputs(run)


def _record_index_trend(run: Run, name: str, index: pd.Series) -> None:
    """Records an index's trend if it has two recent values, and warns of zeros that may be meant as gaps."""
    stock = run.stock
    status = stock.definition.status
    recent = index.iloc[-status.trend_years :]
    change = yearly_change(recent.to_numpy())
    if np.isfinite(change):
        run.results.verdicts[f"{name}.trend"] = trend(change, status.stable_within_percent)
    if (recent == 0).any():
        run.results.add_value(f"{name}.recent_zeros", "count", (recent == 0).sum())
    zeros = index.index[index == 0]
    doubtful = [year for year in zeros if year in recent.index or year in stock.definition.data.closed_years]
    if doubtful:
        message = Message(
            "The index is zero in {listed}, which is read as a stock too scarce to be found.", listed=listed(doubtful)
        )
        cure = Message(
            "If it was not measured, leave the cell empty. {no_cpue_when_closed}",
            no_cpue_when_closed=NO_CPUE_WHEN_CLOSED,
        )
        run.note([stock.problem(name, message, cure)])


def warn_of_later_values(run: Run, index_id: str, last_fitted: int, cure: str = "") -> None:
    """Warns if the index has values after the last year that the model fits."""
    name = f"index.{index_id}"
    table = run.stock.inputs[name]
    if table.series.index[-1] > last_fitted:
        message = Message(
            "{file}: values of {name} after {last_fitted} are not fitted.",
            file=table.file,
            name=name,
            last_fitted=last_fitted,
        )
        run.warn(sentences(message, cure))


def _record_provisional_year(run: Run, years: range) -> None:
    """Records the first year whose catch is provisional, whether a table marks it or the settings say so."""
    first = years[-1] + 1 - run.stock.definition.data.provisional_years
    for name, table in run.stock.inputs.items():
        if name.startswith("catch") and name != "catch_history":
            first = min([*table.provisional, first])
    if first <= years[-1]:
        run.results.years["provisional"] = first


def _record_end_of_data(run: Run, years: range) -> None:
    """Records the last year with fishing if a closure follows it, and warns if the data end early."""
    stock = run.stock
    fished = [year for year in years if year not in stock.definition.data.closed_years]
    if fished and fished[-1] < years[-1]:
        run.results.years["last_fished"] = fished[-1]
    # A last row of zeros has a warning of its own, which says more.
    ends_in_zeros = "catch_at_age" in stock.inputs and unexplained_zeros(stock, "catch_at_age", [years[-1] + 1])
    if years[-1] < stock.definition.year - 1 and not ends_in_zeros:
        run.warn(
            Message(
                "The data end in {last_year}, but the assessment is of {year}. Are rows missing?",
                last_year=years[-1],
                year=stock.definition.year,
            )
        )


def _record_tac_used(run: Run, catch: pd.Series) -> None:
    """Records the catch that counts against the TAC as a percentage of it, in the years that have both."""
    inputs = run.stock.inputs
    if "tac" not in inputs:
        return
    tac = inputs["tac"].series
    counted = inputs["tac_catch"].series if "tac_catch" in inputs else catch
    used = (100 * counted / tac[tac > 0]).dropna()
    if not used.empty:
        run.results.add_series("tac_used", "%", used.index, used)


def _record_inputs(run: Run) -> None:
    """Records the inputs that the report shows as they are, and each index relative to its mean."""
    results = run.results
    for name, table in run.stock.inputs.items():
        if name in ("catch_by_fishery", "catch_by_area", "catch_history"):
            results.add_table(name, "t", table.frame.index, table.frame.columns, table.frame)
        if name in ("tac", "tac_catch"):
            results.add_series(name, "t", table.series.index, table.series)
        if name.startswith("effort."):
            results.add_series(name, "index", table.series.index, table.series)
        if name.startswith(("index.", "nominal_index.")):
            results.add_series(name, "index", table.series.index, table.series)
            results.add_series(f"{name}.relative", "", table.series.index, table.series / table.series.mean())
        if name.startswith("index."):
            _record_index_trend(run, name, table.series)
