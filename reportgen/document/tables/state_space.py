"""Tables of the state-space model's parameters, intervals and residuals."""

from collections.abc import Iterator

from reportgen.document.tables.diagnostics import TEST_HEADINGS, p_value
from reportgen.document.tables.grid import TABLES, Cell, Grid, column_heading, number, words, year_cell
from reportgen.document.tables.units import in_full
from reportgen.language.edition import Edition, capitalised
from reportgen.language.locale import MISSING, N_
from reportgen.language.scales import Scale

SIGMAS = {
    "sigma_f": (N_("Step in F, {ages}"), "σF"),
    "sigma_survival": (N_("Survival, {ages}"), "σN"),
    "sigma_catch": (N_("Catch, {ages}"), "σC"),
}
OTHERS = {
    "sigma_recruitment": (N_("Recruitment"), "σR"),
    "rho": (N_("Correlation of F between ages"), "ρF"),
    "curve_a": (N_("Stock-recruitment relationship"), "a"),
    "curve_b": (N_("Stock-recruitment relationship"), "b"),
    "phi": (N_("Autocorrelation of recruitment"), "φ"),
}


@TABLES.add("model_parameters", needs="negative_log_likelihood")
def model_parameters(edition: Edition) -> Grid:
    """Shows the state-space model's parameters with their 90% intervals."""
    results = edition.results
    t = edition.t
    rows = []

    def figure(value: float) -> Cell:
        return Cell(edition.locale.significant(value) if abs(value) < 1000 else edition.locale.number(value, 0), value)

    for name, label, symbol in _parameters(edition):
        bounds = map(figure, results.bounds[name]) if name in results.bounds else words(MISSING, MISSING)
        rows.append([*words(capitalised(label), symbol), figure(results.values[name]), *bounds])
    return Grid(["", t("Symbol"), t("Estimate"), t("5th percentile"), t("95th percentile")], rows, stub=2)


def _parameters(edition: Edition) -> Iterator[tuple[str, str, str]]:
    """Yields the result's name, the label and the symbol of each parameter to list."""
    values = edition.results.values
    model = edition.settings.model
    ages = edition.results.tables["f_at_age"].columns.tolist()
    for key, (label, symbol) in SIGMAS.items():
        # The youngest age is recruited, and so has no survival from an earlier age.
        own = ages[1:] if key == "sigma_survival" else ages
        groups = getattr(model, f"{key.removeprefix('sigma_')}_sigma_groups") or (0,) * len(own)
        for group in dict.fromkeys(groups):
            members = [age for age, each in zip(own, groups, strict=True) if each == group]
            named = (
                edition.t("all ages")
                if members == ages
                else edition.t("age {ages}", ages=_spans(edition, members, ages))
            )
            yield f"parameter.{key}.{group}", edition.t(label, ages=named), symbol
    for key, (label, symbol) in OTHERS.items():
        if f"parameter.{key}" in values:
            yield f"parameter.{key}", edition.t(label), symbol
    for index in edition.settings.fitted_indices:
        for key, symbol in (("q", "q"), ("b", "b"), ("sigma", "σI")):
            if key != "b" or index.b != 1:
                yield f"index.{index.id}.{key}", edition.label(f"index.{index.id}"), symbol
    for name in values:
        if name.startswith("parameter.catch_factor."):
            year = edition.locale.year(int(name.rpartition(".")[2]))
            yield name, edition.t("Factor on the catch of {year}", year=year), "k"


def _spans(edition: Edition, members: list[str], ages: list[str]) -> str:
    """Writes a group of ages, with consecutive ones as a range."""
    runs: list[list[str]] = []
    for age in members:
        if runs and ages.index(age) == ages.index(runs[-1][-1]) + 1:
            runs[-1][1:] = [age]
        else:
            runs.append([age])
    return edition.t(", ").join(map(edition.locale.dash.join, runs))


@TABLES.add("intervals", needs="standard_error.ssb")
def intervals(edition: Edition) -> Grid:
    """Shows the intervals of biomass, spawning biomass, recruitment and F by year."""
    results = edition.results
    names = ("biomass", "ssb", "recruitment", "f")
    scales = {name: in_full(edition, name) for name in names}

    def span(name: str, year: int) -> Cell:
        bounds = results.intervals[name].loc[[year]].to_numpy()[0]
        texts = [number(scales[name], bound).text for bound in bounds]
        return Cell(edition.locale.dash.join(texts))

    rows = [
        [year_cell(edition, year, False), *(span(name, year) for name in names)] for year in results.series["ssb"].index
    ]
    return Grid([edition.year_heading, *(column_heading(edition, name, scales[name]) for name in names)], rows)


@TABLES.add("one_step_residuals", needs="one_step.catch")
def one_step_residuals(edition: Edition) -> Grid:
    """Shows the mean, SD and tests of the one-step-ahead residuals, for each age's catch and each index."""
    t = edition.t
    results = edition.results
    rows = []
    labels = {
        f"one_step.age.{age.removesuffix('+')}": t("Catch, {ages}", ages=edition.locale.age(age))
        for age in results.tables["one_step.catch"].columns
    }
    labels |= {name: capitalised(edition.label(name)) for name in (f"index.{each}" for each in edition.fitted_ids)}
    tests = [test for test in TEST_HEADINGS if test != "distribution"]
    for name, label in labels.items():
        residuals = results.series[f"{name}.residual"]
        moments = (number(Scale(edition.locale), value) for value in (residuals.mean(), residuals.std()))
        rows.append([Cell(label), *moments, *(p_value(edition, f"{name}.{test}", marked=True) for test in tests)])
    return Grid(["", t("Mean"), t("SD"), *(t(TEST_HEADINGS[test]) for test in tests)], rows)
