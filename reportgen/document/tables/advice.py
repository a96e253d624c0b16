"""Tables of reference points, status and the ABC."""

from reportgen.document.tables.explanations import explain_level, explain_pressure, explain_yield
from reportgen.document.tables.grid import TABLES, Cell, Grid, amount, quantity, words, year_cell
from reportgen.language.edition import Edition, capitalised
from reportgen.language.locale import MISSING, N_


def _described(edition: Edition, name: str) -> str:
    return edition.t("{name} ({symbol})", name=edition.label(name), symbol=edition.symbol(name))


def level_rows(edition: Edition) -> dict[str, str]:
    """Returns the label of each reference point to list, by the name of its value."""
    rows = {name: _described(edition, name) for name in ("target", "limit", "ban")}
    if not edition.results.values["ban"]:
        rows["ban"] = edition.label("ban")
    if "f_over_ftarget" in edition.results:
        rows = {"biomass_msy": edition.t("Spawning biomass at MSY (SBmsy)"), **rows}
    return rows


@TABLES.add("reference_points", needs="yield_curve")
def reference_points(edition: Edition) -> Grid:
    """Shows and explains the reference points and MSY, with the recomputed values beside any that were adopted."""
    results = edition.results
    t = edition.t
    labels = {**level_rows(edition), "msy": t("Maximum sustainable yield (MSY)")}
    if "f_over_ftarget" in results:
        labels["target_catch"] = t("Mean catch at {level}", level=edition.symbol("target"))
    if "posterior" in results:
        labels["fmsy"] = "Fmsy"
    was_recomputed = "recomputed.msy" in results

    levels = level_rows(edition)
    rows = []
    for name, label in labels.items():
        row = words(label, amount(edition, name))
        if was_recomputed:
            row.append(amount(edition, f"recomputed.{name}"))
        explanation = explain_level(edition, name) if name in levels else explain_yield(edition, name)
        rows.append([*row, Cell(explanation)])

    measures_of_f = {"spr_percent": N_("%SPR at {f}"), "exploitation_rate": N_("Exploitation rate at {f}")}
    for f in ("fmsy", "ftarget"):
        if f"{f}.spr_percent" not in results:
            continue
        for name, label in measures_of_f.items():
            row = words(t(label, f=edition.symbol(f)), amount(edition, f"{f}.{name}"))
            if was_recomputed:
                row.append(Cell(MISSING))
            rows.append([*row, Cell(explain_pressure(edition, name, edition.symbol(f)))])

    values = [t("Estimate")]
    if was_recomputed:
        in_use = t("Proposed") if edition.is_proposal else t("Adopted")
        values = [in_use, t("Recomputed")]
    return Grid([t("Quantity"), *values, t("Explanation")], rows, prose=True, boxed=True)


@TABLES.add("latest", needs="biomass")
def latest(edition: Edition) -> Grid:
    """Shows the last year's stock and fishing pressure, their ratios to the reference points, and the trend."""
    results = edition.results
    t = edition.t
    names = [name for name in (edition.measure, edition.pressure, "spr_percent") if name in results]
    rows = [words(edition.label(name), amount(edition, name), "") for name in names]
    if "current_f.spr_percent" in results:
        rows.append(
            words(t("%SPR at {f}", f=edition.symbol("current_f")), amount(edition, "current_f.spr_percent"), "")
        )
    ratios = {
        "biomass_over_msy": (edition.label("biomass_over_msy"), "biomass_vs_msy"),
        "f_over_fmsy": ("F/Fmsy", "f_vs_fmsy"),
    }
    if "f_over_ftarget" in results:
        ratios["biomass_over_target"] = (f"SB/{edition.symbol('target')}", "biomass_vs_target")
        ratios["f_over_ftarget"] = (edition.label("f_over_ftarget"), "f_vs_ftarget")
    for name, (label, verdict) in sorted(ratios.items()):
        if name in results:
            rows.append(words(label, amount(edition, name), capitalised(edition.word(results.verdicts[verdict]))))
    trend = t("{percent} a year", percent=edition.show("trend_percent"))
    rows.append(words(edition.label("trend"), trend, capitalised(edition.word(results.verdicts["trend"]))))
    return Grid([t("Quantity"), t("Value"), t("Verdict")], rows, boxed=True)


@TABLES.add("abc", needs="abc_biomass")
def abc(edition: Edition) -> Grid:
    """Shows the ABC, with the spawning biomass and the fishing pressure expected in its year."""
    results = edition.results
    t = edition.t
    rate = "projection.rule.exploitation_rate"
    columns = {
        "abc": edition.scale("abc").heading(edition.label("abc"), "\n"),
        "abc_biomass": edition.mass.heading(t("Mean spawning biomass"), "\n"),
        "abc_f_over_current": f"F/{edition.symbol('current_f')}",
        "abc_spr_percent": "%SPR",
    }
    year = results.years["abc"]
    cells = [quantity(edition, name, results.values[name]) for name in columns]
    row = [year_cell(edition, year), *cells, quantity(edition, rate, results.series[rate][year])]
    return Grid([edition.year_heading, *columns.values(), edition.heading(rate, "\n")], [row], boxed=True)
