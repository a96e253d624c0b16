"""Tables of the reference-points document: the proposed levels, and the performance and risks of each β."""

from reportgen.document.tables.explanations import explain_level
from reportgen.document.tables.grid import TABLES, Cell, Grid, number, words
from reportgen.document.tables.scenarios import by_beta, probability
from reportgen.language.edition import Edition
from reportgen.language.locale import MISSING
from reportgen.language.scales import Scale

RISK_LEVELS = ("target", "limit", "level.0.9", "level.0.8", "level.0.7", "level.0.6", "level.0.2", "level.0.1", "ban")


@TABLES.add("proposals", needs="target.over_latest")
def proposals(edition: Edition) -> Grid:
    """Shows the proposed target, limit and ban level, with the catch and fishing pressure at each."""
    results = edition.results
    t = edition.t
    measure = edition.measure
    last = edition.locale.year(results.years["last"])
    columns = {level: f"{edition.label(level)}\n{edition.symbol(level)}" for level in ("target", "limit", "ban")}
    columns = {level: text for level, text in columns.items() if f"{level}.over_latest" in results}
    labels = {
        "": edition.heading(measure),
        ".over_latest": t("Ratio to {year}", year=last),
        ".over_k": t("Ratio to {level}", level="SB0" if measure == "ssb" else "K"),
        ".catch": edition.scale("target.catch").heading(t("Expected catch")),
        ".f": edition.label("f"),
        ".spr_percent": "%SPR",
        ".f_over_latest": f"F/{edition.symbol('current_f')}",
    }

    def cell(name: str) -> Cell:
        if name not in results:
            return Cell(MISSING)
        scale = edition.scale(name)
        estimate = number(scale, results.values[name], edition.rivals(name))
        if name not in results.bounds:
            return estimate
        span = edition.locale.dash.join(map(scale.cell, results.bounds[name]))
        return Cell(t("{name} ({symbol})", name=estimate.text, symbol=span), estimate.value)

    rows = [
        [Cell(label), *(cell(level + part) for level in columns)]
        for part, label in labels.items()
        if f"target{part}" in results
    ]
    rows.append(words(t("Explanation"), *(explain_level(edition, level) for level in columns)))
    return Grid(["", *columns.values()], rows, prose=True, boxed=True)


@TABLES.add("performance", needs="projection.performance")
def performance(edition: Edition) -> Grid:
    """Shows the catch, the stock and the chance of being above the target under each β."""
    results = edition.results
    t = edition.t
    years = edition.results.years
    table = results.tables["projection.performance"]
    catch = edition.scale("projection.catch")
    count = Scale(edition.locale, 1)
    span = f"{years['abc']}{edition.locale.dash}{max(years['abc'], years['goal'] - 1)}"
    stock = "SB" if edition.measure == "ssb" else "B"
    above = t("Above target")
    columns = {
        "first_catch": (catch, catch.heading(f"{t('Catch')}\n{years['abc']}", "\n")),
        "mean_catch": (catch, catch.heading(f"{t('Mean catch')}\n{span}", "\n")),
        "catch_change": (Scale(edition.locale, 0), t("Yearly change in catch\n(%)")),
        "midway_stock": (edition.mass, edition.mass.heading(f"{stock}\n{years['midway']}", "\n")),
        "final_stock": (edition.mass, edition.mass.heading(f"{stock}\n{years['goal']}", "\n")),
        "midway_above_target": (None, f"{above}\n{years['midway']}\n(%)"),
        "final_above_target": (None, f"{above}\n{years['goal']}\n(%)"),
        "years_below_limit": (count, t("Years below the limit")),
        "years_above_fmsy": (count, t("Years above Fmsy")),
    }
    cells = {
        label: [
            number(scale, table[name][label]) if scale else probability(edition, table[name][label])
            for name, (scale, _) in columns.items()
        ]
        for label in table.index
    }
    return by_beta(edition, "projection", [heading for _, heading in columns.values()], cells)


@TABLES.add("risk", needs="projection.risk")
def risk(edition: Edition) -> Grid:
    """Shows the risk of falling below each level under each β."""
    table = edition.results.tables["projection.risk"]
    levels = {edition.symbol(name): name for name in RISK_LEVELS if name in table and edition.results.values[name] > 0}
    cells = {label: [probability(edition, table[name][label]) for name in levels.values()] for label in table.index}
    return by_beta(edition, "projection", [*levels], cells)
