"""The tables of a type 2 report: its summary, its indices, the catch that the rule gives, and a second rule."""

from collections.abc import Iterable
from dataclasses import replace

from reportgen.document.tables.grid import (
    TABLES,
    Cell,
    Grid,
    Span,
    amount,
    by_year,
    number,
    quantity,
    with_comments,
    words,
    year_cell,
)
from reportgen.document.tables.units import in_full
from reportgen.language.edition import Edition, capitalised
from reportgen.language.facts.index_advice import IndexAdvice
from reportgen.language.locale import MISSING, N_

HOW_THE_LEVEL_IS_FOUND = {
    "normal": N_("The cumulative probability under a normal distribution fitted to the index of {years}"),
    "empirical": N_("The cumulative probability in the empirical distribution of the index of {years}"),
    "range": N_("The position between the lowest (0%) and the highest (100%) index of {years}"),
}
WHAT_A_LEVEL_MEANS = {
    "target": N_("The level that the rule aims to reach and keep"),
    "limit": N_("Below this level the catch is cut more steeply"),
    "ban": N_("At or below this level the catch is 0"),
}


def _index_heading(edition: Edition) -> str:
    return edition.scale(edition.judged).heading(edition.t("Abundance index"), "\n")


def _amount_if_known(edition: Edition, name: str) -> Cell:
    return amount(edition, name) if name in edition.results else Cell(MISSING)


def _levels_in_use(edition: Edition) -> list[str]:
    """Returns the target and the limit, and the ban level unless it is 0."""
    return [name for name in WHAT_A_LEVEL_MEANS if edition.results.values[name] > 0]


def _reference_row(edition: Edition, name: str) -> list[Cell]:
    """Returns the name of a reference level, its stock level, its index and what it means."""
    index = quantity(edition, f"{name}.index", edition.results.values[f"{name}.index"])
    return words(edition.label(name), amount(edition, name), index, edition.t(WHAT_A_LEVEL_MEANS[name]))


def _current_row(edition: Edition) -> list[Cell]:
    """Returns the same four cells for the latest year. The index is the one that the level was read from."""
    results, locale = edition.results, edition.locale
    year = locale.year(int(results.series["index_level"].index[-1]))
    reference_years = locale.years(results.years["reference_first"], results.years["reference_last"])
    explanation = edition.t(HOW_THE_LEVEL_IS_FOUND[edition.settings.index_rule.level], years=reference_years)
    index = results.latest(edition.judged)
    if "averaged_index" in results:
        index = results.latest("averaged_index")
        explanation = edition.t("{explanation}. The index is a running mean", explanation=explanation)
    label = edition.t("Current value") + "\n" + edition.t("({year})", year=year.removeprefix("the "))
    return words(label, amount(edition, "index_level"), number(edition.scale(edition.judged), index), explanation)


def _header_of_levels(edition: Edition) -> list[str]:
    return [edition.t("Quantity"), edition.label("index_level"), _index_heading(edition), edition.t("Explanation")]


@TABLES.add("index_status", needs="index_level")
def index_status(edition: Edition) -> Grid:
    """Shows the latest stock level and the cautions, under the reference levels once those are adopted."""
    adopted = [] if edition.is_proposal else _levels_in_use(edition)
    rows = [_reference_row(edition, name) for name in adopted]
    rows.append(_current_row(edition))
    return with_comments(edition, Grid(_header_of_levels(edition), rows, prose=True))


@TABLES.add("rule_levels", needs="index_level")
def rule_levels(edition: Edition) -> Grid:
    """Shows the reference levels and the latest level, each with its index and the rule's multiplier."""
    names = _levels_in_use(edition)
    rows = [_reference_row(edition, name) for name in names]
    rows.append(_current_row(edition))
    multipliers = [_amount_if_known(edition, f"{name}.multiplier") for name in names]
    multipliers.append(amount(edition, "multiplier"))
    for row, multiplier in zip(rows, multipliers, strict=True):
        row.insert(2, multiplier)
    header = _header_of_levels(edition)
    header.insert(2, edition.t("Multiplier (α)"))
    return Grid(header, rows, prose=True, boxed=True)


def _in_tonnes(edition: Edition, name: str) -> Cell:
    """Returns the cell of a value that stands in a column of catches."""
    return number(in_full(edition, "catch"), edition.results.values[name])


def _with_index_heading(edition: Edition, names: list[str], years: Iterable[int]) -> Grid:
    """Returns a table by year in which the index is headed as the abundance index, whatever its own name is."""
    grid = by_year(edition, names, years)
    grid.header[1 + names.index(edition.judged)] = _index_heading(edition)
    return grid


@TABLES.add("recent", needs="index_level")
def recent(edition: Edition) -> Grid:
    """Shows the index and the catch of the years whose catch the rule averages, and that mean."""
    results = edition.results
    years = range(results.years["recent_catch"], results.years["last"] + 1)
    grid = _with_index_heading(edition, [edition.judged, "catch"], years)
    mean_row = words(edition.t("Average"), "", _in_tonnes(edition, "recent.catch"))
    return replace(grid, rows=[*grid.rows, mean_row], boxed=True)


@TABLES.add("rule_catch", needs="index_level")
def rule_catch(edition: Edition) -> Grid:
    """Shows the recent catches, their mean, and the catch that the rule gives."""
    results = edition.results
    years = range(results.years["recent_catch"], results.years["last"] + 1)
    by_catch_year = by_year(edition, ["catch"], years)
    rows = [words(edition.label("catch"), *row) for row in by_catch_year.rows]
    for row in rows[1:]:
        row[0] = Cell("")
    rows.append(words(edition.t("Average"), "", _in_tonnes(edition, "recent.catch")))
    rows.append(words(edition.label("abc"), year_cell(edition, results.years["abc"]), _in_tonnes(edition, "abc")))
    return Grid([edition.t("Quantity"), *by_catch_year.header], rows, stub=2, boxed=True)


@TABLES.add("estimates", needs="index_level")
def levels(edition: Edition) -> Grid:
    """Shows the catch, the abundance index and its level by year."""
    series = edition.results.series
    years = series[edition.judged].index
    if not IndexAdvice(edition).rests_on_model:  # a model's index covers every year whose catch was fitted
        years = years.union(series["catch"].index)
    return _with_index_heading(edition, ["catch", edition.judged, "index_level"], years)


@TABLES.add("model_indices", needs="index_level", when=lambda edition: edition.variants)
def model_indices(edition: Edition) -> Grid:
    """Shows the indices that the model is fitted to, each over its mean, and the model's own index and its level."""
    series = edition.results.series
    observed = [f"index.{index.id}" for index in edition.definition.data.index]
    names = [*(f"{name}.relative" for name in observed), edition.judged, "index_level"]
    years = sorted({year for name in names for year in series[name].dropna().index})
    header = [*(capitalised(edition.label(name)) for name in observed), edition.t("Abundance index")]
    header.append(edition.heading("index_level", "\n"))
    grid = by_year(edition, names, years, header)
    return replace(grid, spans=(Span(edition.t("Indices fitted by the model"), 1, len(observed)),))


@TABLES.add("second_rule", needs="second_rule.abc")
def second_rule(edition: Edition) -> Grid:
    """Shows the settings, the multipliers and the catch of the two rules side by side."""
    t, locale, results = edition.t, edition.locale, edition.results
    first = edition.settings.index_rule
    rules = (first, first.second_rule)
    deltas = [", ".join(locale.plain(delta) for delta in rule.deltas) for rule in rules]
    caps = [f"±{locale.plain(rule.cap_percent)}%" if rule.cap_percent else MISSING for rule in rules]
    rows = [words("δ1, δ2, δ3", *deltas), words(t("Cap on the change from the last catch"), *caps)]

    labels = {
        "target.multiplier": t("α at the {level}", level=edition.label("target").lower()),
        "limit.multiplier": t("α at the {level}", level=edition.label("limit").lower()),
        "multiplier": t("α at the current level ({level})", level=edition.show("index_level")),
    }
    if "uncapped.catch" in results or "second_rule.uncapped.catch" in results:
        labels["uncapped.catch"] = t("Catch before the cap")
    labels["abc"] = edition.abc_label()
    for name, label in labels.items():
        rows.append(words(label, _amount_if_known(edition, name), _amount_if_known(edition, f"second_rule.{name}")))
    header = [t("Quantity"), edition.label("first_rule"), capitalised(edition.label("second_rule"))]
    return Grid(header, rows, boxed=True)


@TABLES.add("rule_past", needs="past.multiplier")
def rule_past(edition: Edition) -> Grid:
    """Shows the level, the multiplier and the catch that the data up to each past year give, under each rule."""
    advice = IndexAdvice(edition)
    series = edition.results.series
    rules = {"": edition.label("first_rule")}
    if advice.has_second_rule:
        rules["second_rule."] = capitalised(edition.label("second_rule"))

    header = [edition.t("Last year of data"), edition.heading("index_level", "\n")]
    tonnes = in_full(edition, "catch")
    spans = []
    for name in rules.values():
        spans.append(Span(name, len(header), 2))
        header += ["α", tonnes.heading(edition.label("abc"), "\n")]

    capped_years = {prefix: advice.capped_years(prefix) for prefix in rules}
    rows = []
    past_levels = series["past.index_level"].dropna()
    for year, level in zip(past_levels.index, past_levels, strict=True):
        row = [year_cell(edition, year, observed=False), number(edition.scale("past.index_level"), level)]
        for prefix in rules:
            multiplier = number(edition.scale(f"{prefix}past.multiplier"), series[f"{prefix}past.multiplier"][year])
            catch = number(tonnes, series[f"{prefix}past.abc"][year])
            if year in capped_years[prefix]:
                catch = replace(catch, text=f"†{catch.text}")
            row += [multiplier, catch]
        rows.append(row)
    return Grid(header, rows, spans=tuple(spans) if advice.has_second_rule else ())
