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
    """Of those indices, or else of all."""
    problems = []
    for index_id in ids or [index.id for index in stock.definition.data.index]:
        name, values = f"index.{index_id}", index_values(stock, index_id, years)
        if zeros := [str(year) for year, value in zip(years, values, strict=True) if value == 0]:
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
    frame = stock.inputs[name].frame.rename(columns=normalise)
    return frame.reindex(index=years, columns=[*map(normalise, columns)]).to_numpy()


def column_problems(stock: Stock, name: str, columns: list[str]) -> list[Problem]:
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
    """`landed` is the catch in numbers times weight. A wrong unit shows as a gap from the stated catch."""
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
    """`years` are those of the model; the catch and the indices may reach further."""
    results, stock = run.results, run.stock
    results.years.update(first=years[0], last=years[-1])
    results.add_series("catch", "t", catch.index, catch)
    marked = [
        year
        for name, table in stock.inputs.items()
        if name.startswith("catch") and name != "catch_history"
        for year in table.provisional
    ]
    provisional = min([*marked, years[-1] + 1 - stock.definition.data.provisional_years])
    if provisional <= years[-1]:
        results.years["provisional"] = provisional
    fished = [year for year in years if year not in stock.definition.data.closed_years]
    if fished and fished[-1] < years[-1]:
        results.years["last_fished"] = fished[-1]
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
    if tac := stock.inputs.get("tac"):
        counted = stock.inputs["tac_catch"].series if "tac_catch" in stock.inputs else catch
        if not (used := (100 * counted / tac.series[tac.series > 0]).dropna()).empty:
            results.add_series("tac_used", "%", used.index, used)
    for name, table in stock.inputs.items():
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


def _record_index_trend(run: Run, name: str, index: pd.Series) -> None:
    """An index with fewer than two recent values gets no verdict. A zero counts, but may be meant as a gap."""
    stock, status = run.stock, run.stock.definition.status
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
    table = run.stock.inputs[name := f"index.{index_id}"]
    if table.series.index[-1] > last_fitted:
        message = Message(
            "{file}: values of {name} after {last_fitted} are not fitted.",
            file=table.file,
            name=name,
            last_fitted=last_fitted,
        )
        run.warn(sentences(message, cure))
