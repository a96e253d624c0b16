"""The tables of the first pages: status, recent years and data sets."""

from dataclasses import replace
from itertools import groupby
from operator import itemgetter

import numpy as np

from reportgen.document.tables.advice import level_rows
from reportgen.document.tables.grid import (
    TABLES,
    Cell,
    Grid,
    amount,
    by_year,
    number,
    quantity,
    with_comments,
    words,
    year_cell,
)
from reportgen.document.tables.units import without_fractions
from reportgen.language.edition import Edition, capitalised, uncapitalised
from reportgen.language.facts.doubts import Doubts
from reportgen.language.locale import N_
from reportgen.language.scales import Scale

RECENT_YEARS = 5
MOST_MORTALITIES = 4
RECENT = ("biomass", "ssb", "catch", "f_over_fmsy", "f_over_ftarget", "exploitation_rate")
DATA_SETS = {
    "catch": N_("Catch"),
    "catch_by_grade": N_("Catch by grade"),
    "survey": N_("Survey numbers by stage"),
    "catch_at_age": N_("Catch at age by year"),
    "weight_at_age": N_("Weight at age"),
    "catch_weight_at_age": N_("Weight at age in the catch"),
    "maturity_at_age": N_("Maturity at age"),
    "natural_mortality": N_("Natural mortality"),
    "releases": N_("Fish released"),
    "hatchery_share": N_("Hatchery contribution"),
}
STANDINGS = {
    "above": N_("Above {level} (ratio {ratio})"),
    "below": N_("Below {level} (ratio {ratio})"),
    "equal": N_("Equal to {level} (ratio {ratio})"),
}
Comparison = tuple[str, str, str]  # the names of a level, of the verdict against it and of the ratio to it


def _standing(edition: Edition, level: str, verdict: str, ratio: str) -> str:
    """Writes the verdict against one level with the ratio to it, and the ratio's interval if that includes 1."""
    wording = STANDINGS[edition.results.verdicts[verdict]]
    standing = edition.t(wording, level=edition.symbol(level), ratio=edition.show(ratio))
    if not Doubts(edition).includes_one(ratio):
        return standing
    lower, upper = edition.results.intervals[ratio].iloc[-1]
    interval = edition.scale(ratio).span(lower, upper)
    return edition.t("{standing}; 90% interval {interval}", standing=standing, interval=interval)


def _standings(edition: Edition, comparisons: list[Comparison]) -> str:
    """Writes in one line those of the comparisons that the results have."""
    made = [_standing(edition, *comparison) for comparison in comparisons if comparison[2] in edition.results]
    return capitalised(edition.t(", ").join(map(uncapitalised, made)))


def _comparisons_of_the_stock(edition: Edition) -> list[Comparison]:
    """Returns the levels to compare the stock with: SBmsy, then down from the target to the first that it is above."""
    results = edition.results
    comparisons = []
    if "f_over_ftarget" in results:
        comparisons.append(("biomass_msy", "biomass_vs_msy", "biomass_over_msy"))
    # A production model's interval is that of the ratio to Bmsy, which is its target.
    ratio_to_target = "biomass_over_msy" if edition.variants else "biomass_over_target"
    comparisons.append(("target", "biomass_vs_target", ratio_to_target))
    is_above_target = results.verdicts["biomass_vs_target"] == "above"
    is_above_limit = results.verdicts["biomass_vs_limit"] == "above"
    is_clear_of_both = is_above_target and is_above_limit and not Doubts(edition).includes_one("biomass_over_limit")
    if not is_clear_of_both:
        comparisons.append(("limit", "biomass_vs_limit", "biomass_over_limit"))
    if not is_above_limit:
        comparisons.append(("ban", "biomass_vs_ban", "biomass_over_ban"))
    return comparisons


def _stock_and_trend(edition: Edition) -> Cell:
    """Returns the cell of the last estimate of the stock, followed by its trend."""
    results = edition.results
    estimate = amount(edition, edition.measure)
    period = edition.locale.years(results.years["trend"], results.years["last"])
    trend = edition.word(results.verdicts["trend"])
    text = edition.t("{amount}; {trend} over {period}", amount=estimate.text, trend=trend, period=period)
    return replace(estimate, text=text)


@TABLES.add("status", needs="biomass")
def status(edition: Edition) -> Grid:
    """Shows the reference points, where the stock and fishing stand, the trend, the ABC and the cautions.

    Its rows are few, because it shares a page with the summary's figure and the table of recent years.
    """
    results = edition.results
    t = edition.t
    year = edition.locale.year(results.years["last"])
    measure = edition.label(edition.measure)
    has_reference_points = "msy" in results

    rows = []
    if has_reference_points:
        rows += [words(label, amount(edition, name)) for name, label in level_rows(edition).items()]
    rows.append(words(t("{quantity} in {year}", quantity=measure, year=year), _stock_and_trend(edition)))
    if has_reference_points:
        of_the_stock = _standings(edition, _comparisons_of_the_stock(edition))
        of_fishing = _standings(edition, [(f, f"f_vs_{f}", f"f_over_{f}") for f in ("fmsy", "ftarget")])
        rows.append(words(t("{quantity} against its levels", quantity=measure), of_the_stock))
        rows.append(words(t("Fishing pressure in {year}", year=year), of_fishing))
    elif "percent_of_peak" in results:
        rows.append(words(t("Share of the highest estimate"), amount(edition, "percent_of_peak")))
    if "level" in results:
        rows.append(words(edition.label("level"), capitalised(edition.word(results.verdicts["level"]))))
    if has_reference_points:
        rows.append(words(t("Maximum sustainable yield (MSY)"), amount(edition, "msy")))
    if edition.advises:
        label = edition.abc_label()
        beta = "projection.beta" if edition.variants else "abc_beta"
        if beta in results:
            label = t("{name} (β = {beta})", name=label, beta=edition.show(beta))
        rows.append(words(label, amount(edition, "abc")))
    return with_comments(edition, Grid([t("Quantity"), t("Value")], rows, prose=True))


def recent_scales(edition: Edition, names: list[str]) -> dict[str, Scale]:
    """Returns the scales of a table of recent years. Its biomasses share a unit that suits the smallest of them."""
    results = edition.results
    years = results.series["biomass"].index[-RECENT_YEARS:]
    shown = {}
    for name in names:
        shown[name] = results.series[name].reindex(years).tolist()
        if name in results.intervals:
            shown[name] += results.intervals[name]["lower"].reindex(years).tolist()
        forecast = results.series.get(f"projection.rule.{name}")
        if forecast is not None and "abc" in results:
            shown[name] += forecast.loc[: results.years["abc"]].tolist()
    if "ssb" in shown:
        shown["biomass"] = shown["ssb"] = shown["biomass"] + shown["ssb"]
    return {name: without_fractions(edition, name, values) for name, values in shown.items()}


@TABLES.add("recent", needs="spr_percent")
def recent(edition: Edition) -> Grid:
    """Shows the estimates of the last few years, and the forecast up to the ABC's year."""
    results = edition.results
    names = [name for name in RECENT if name in results]
    scales = recent_scales(edition, names)
    grid = by_year(edition, names, results.series["biomass"].index[-RECENT_YEARS:], scales=scales)
    forecast_years = (results.years["next"], results.years["abc"]) if "abc" in results else ()
    for year in forecast_years:
        row = [year_cell(edition, year)]
        for name in names:
            projected = f"projection.rule.{name}"
            value = results.series[projected][year]
            # A forecast has digits of its own, as in the sentences, but must be in the unit of its column.
            if edition.scale(projected).unit == scales[name].unit:
                row.append(quantity(edition, projected, value))
            else:
                row.append(number(scales[name], value))
        grid.rows.append(row)
    return replace(grid, boxed=True)


def _mortality(edition: Edition) -> str:
    """Writes each value of M with its ages, or its range where it changes by year or has many values."""
    locale = edition.locale
    stated = edition.results.provenance["inputs"].get("natural_mortality")
    ages = edition.results.tables["catch_at_age"].columns
    by_year_and_age = np.array(stated["values"] if stated else [edition.settings.data.natural_mortality], float)
    latest = by_year_and_age[-1]

    def span(first: str, last: str) -> str:
        return first if first == last else locale.dash.join((first, last))

    runs = []  # each value of M, with the neighbouring ages that share it
    for m, run in groupby(zip(ages, latest, strict=False), itemgetter(1)):
        runs.append((m, [str(age) for age, _ in run]))
    if len(runs) == 1 or len(runs) > MOST_MORTALITIES or _changes_by_year(by_year_and_age):
        lowest = locale.plain(np.nanmin(by_year_and_age))
        highest = locale.plain(np.nanmax(by_year_and_age))
        return "M = " + span(lowest, highest)

    parts = []
    for m, own_ages in runs:
        at_ages = locale.age(span(own_ages[0], own_ages[-1]))
        parts.append(locale.t("{name} ({symbol})", name=locale.plain(m), symbol=at_ages))
    return "M = " + locale.t(", ").join(parts)


def _changes_by_year(by_year_and_age: np.ndarray) -> bool:
    """Tells whether any year differs from the last."""
    differences = np.abs(by_year_and_age - by_year_and_age[-1])
    return bool(np.nanmax(differences))


@TABLES.add("data_sets", needs="catch")
def data_sets(edition: Edition) -> Grid:
    """Shows the data that the assessment uses, the years that they cover, and their sources."""
    inputs = edition.results.provenance["inputs"]
    data = edition.settings.data
    t = edition.t
    labels = {name: t(label) for name, label in DATA_SETS.items() if getattr(data, name, None) is not None}
    if edition.definition.model.kind == "length":
        labels["survey"] = t("Survey catch rates by length")
    labels |= {f"index.{index.id}": capitalised(edition.label(f"index.{index.id}")) for index in data.index}
    sources = edition.definition.report.sources
    rows = []
    for name, label in labels.items():
        years = inputs.get(name, {}).get("rows", ["all"])
        if name == "catch_at_age":  # without a last year of zeros, which only holds a place
            years = edition.results.tables["catch_at_age"].index.tolist()
        if name == "hatchery_share":  # as in the text, by the year in which the fish recruit
            years = edition.results.series[name].dropna().index.tolist() or years
        stated = getattr(data, name, None)
        if isinstance(stated, float):
            coverage = edition.locale.plain(stated)
            if name == "natural_mortality":
                coverage = f"M = {coverage}"
        elif name == "natural_mortality":
            coverage = _mortality(edition)
        elif years == ["all"]:
            coverage = t("Constant")
        else:
            coverage = capitalised(edition.locale.years(years[0], years[-1]).removeprefix("the "))
        row = words(label, coverage)
        if sources:
            source = sources.get(name.removeprefix("index."))
            row.append(Cell(source[edition.language] if source else ""))
        rows.append(row)
    header = [t("Data set"), t("Coverage")]
    if sources:
        header.append(t("Source"))
    return Grid(header, rows, prose=True, boxed=True)
