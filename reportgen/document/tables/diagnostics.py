"""Tables of tests, and of the stock-recruit fits."""

from reportgen.document.tables.grid import TABLES, Cell, Grid, number, quantity, words
from reportgen.language.edition import Edition, capitalised
from reportgen.language.locale import MISSING, N_
from reportgen.language.scales import Scale

TESTS = {
    "normality": N_("Normality (Shapiro-Wilk)"),
    "distribution": N_("Normality (Kolmogorov-Smirnov)"),
    "independence": N_("Autocorrelation (Ljung-Box)"),
    "no_trend": N_("Trend over time (regression)"),
}
TEST_HEADINGS = {
    "normality": N_("Normality\n(Shapiro-Wilk)"),
    "distribution": N_("Normality\n(Kolmogorov-Smirnov)"),
    "independence": N_("Autocorrelation\n(Ljung-Box)"),
    "no_trend": N_("Trend over time\n(regression)"),
}
SMALLEST_P = 0.001  # a p-value below this is not printed in full
PARAMETERS = {"a": "a", "b": "b", "sigma": "σ", "rho": "ρ"}


def p_value(edition: Edition, test: str, marked: bool = False) -> Cell:
    """Returns the cell of a test's p-value. With `marked`, a failed test gets an asterisk."""
    p = edition.results.values.get(f"{test}.p")
    if p is None:
        return Cell(MISSING)
    text = f"< {SMALLEST_P}" if p < SMALLEST_P else quantity(edition, f"{test}.p", p).text
    if marked and edition.results.verdicts[test] == "fail":
        text += "*"
    return Cell(text, p)


def residual_tests(edition: Edition, prefix: str) -> list[list[Cell]]:
    """Returns a row for each test of the residuals under `prefix`: its name, p-value and result."""
    verdicts = {f"{prefix}.{test}": edition.t(label) for test, label in TESTS.items()}
    return [
        [Cell(label), p_value(edition, name), Cell(capitalised(edition.word(edition.results.verdicts[name])))]
        for name, label in verdicts.items()
    ]


def _test_header(edition: Edition) -> list[str]:
    return [edition.t("Test of the residuals"), edition.t("p-value"), edition.t("Result")]


@TABLES.add("residuals_{}", needs="index.{}.residual")
def index_residuals(edition: Edition, index_id: str) -> Grid:
    """Shows the tests of one abundance index's residuals."""
    return Grid(_test_header(edition), residual_tests(edition, f"index.{index_id}"))


@TABLES.add("index_residuals", needs="catch", when=lambda edition: len(edition.fitted_ids) > 1)
def all_index_residuals(edition: Edition) -> Grid:
    """Shows the p-values of the tests of residuals, with a row for each fitted index."""
    rows = [
        [
            Cell(capitalised(edition.label(name))),
            *(p_value(edition, f"{name}.{test}", marked=True) for test in TEST_HEADINGS),
        ]
        for name in (f"index.{index_id}" for index_id in edition.fitted_ids)
    ]
    return Grid([edition.t("Abundance index"), *map(edition.t, TEST_HEADINGS.values())], rows)


@TABLES.add("stock_recruit_residuals", needs="sr.residual")
def stock_recruit_residuals(edition: Edition) -> Grid:
    """Shows the tests of the residuals from the stock-recruit curve."""
    return Grid(_test_header(edition), residual_tests(edition, "sr"))


@TABLES.add("retrospective", needs="mohn_rho.ssb")
def retrospective(edition: Edition) -> Grid:
    """Shows Mohn's ρ of each quantity, and whether it is acceptable."""
    results = edition.results
    rows = [
        [
            Cell(edition.label(name.removeprefix("mohn_rho."))),
            quantity(edition, name, value),
            Cell(capitalised(edition.word(results.verdicts[f"{name}.acceptable"]))),
        ]
        for name, value in results.values.items()
        if name.startswith("mohn_rho.")
    ]
    return Grid([edition.t("Quantity"), edition.t("Mohn's ρ"), edition.t("Result")], rows)


def _parameter(edition: Edition, name: str, value: float) -> Cell:
    """Returns the cell of a stock-recruit parameter. The sizes of a and b depend on the stock, unlike σ and ρ."""
    if name not in ("a", "b"):
        return number(Scale(edition.locale, 3), value)
    if value < 1000:
        return Cell(edition.locale.significant(value), value)
    return number(Scale(edition.locale, 0), value)


@TABLES.add("stock_recruit", needs="sr.a")
def stock_recruit(edition: Edition) -> Grid:
    """Shows the parameters of the stock-recruit curve, with any refitted values and bootstrap interval."""
    results = edition.results
    t = edition.t
    rows = {t("Estimate"): [results.values[f"sr.{name}"] for name in PARAMETERS]}
    if "sr.refitted.a" in results:
        refitted = [results.values[f"sr.refitted.{name}"] for name in PARAMETERS]
        rows = {t("Adopted"): rows[t("Estimate")], t("Refitted to this assessment"): refitted}
    if "sr.interval" in results:
        rows[t("Bootstrap 5%")], rows[t("Bootstrap 95%")] = results.tables["sr.interval"].to_numpy().tolist()
    cells = [
        [Cell(label), *(_parameter(edition, name, value) for name, value in zip(PARAMETERS, values, strict=True))]
        for label, values in rows.items()
    ]
    return Grid(["", *PARAMETERS.values()], cells)


@TABLES.add("stock_recruit_candidates", needs="sr.candidates")
def stock_recruit_candidates(edition: Edition) -> Grid:
    """Shows the parameters and AICc of each curve and way of fitting, and emphasises the one in use."""
    table = edition.results.tables["sr.candidates"]
    t = edition.t
    rows = []
    for key, row in table.iterrows():
        names = words(*(capitalised(edition.word(part)) for part in str(key).split(".")))
        if row.isna().all():
            rows.append([*names, *words(*[MISSING] * 5, t("Not estimable"))])
        else:
            criteria = (number(Scale(edition.locale, 2), row[name]) for name in ("aicc", "delta_aicc"))
            rows.append([*names, *(_parameter(edition, name, row[name]) for name in PARAMETERS), *criteria])
    in_model = "sr.mean_over_median" in edition.results
    chosen = f"{edition.results.verdicts['sr.shape']}.{edition.settings.recruitment.method}"
    header = [t("Curve"), t("Fitted by"), *PARAMETERS.values(), "AICc", "ΔAICc"]
    return Grid(header, rows, stub=2, emphasised=None if in_model else table.index.tolist().index(chosen))


@TABLES.add("stock_recruit_sensitivity", needs="sr.sensitivity")
def stock_recruit_sensitivity(edition: Edition) -> Grid:
    """Shows the reference points that each shape of stock-recruit curve would give."""
    table = edition.results.tables["sr.sensitivity"]
    mass = edition.mass
    levels = {edition.symbol(name): name for name in ("biomass_msy", "target", "limit", "ban")} | {
        "SB0": "unfished",
        "MSY": "msy",
    }
    columns = {mass.heading(symbol): (mass, name) for symbol, name in levels.items()}
    columns[f"Fmsy/{edition.symbol('current_f')}"] = (Scale(edition.locale), "fmsy")
    rows = [[Cell(label), *(number(scale, value) for value in table[name])] for label, (scale, name) in columns.items()]
    return Grid(["", *(capitalised(edition.word(shape)) for shape in table.index)], rows)


@TABLES.add("stock_recruit_regimes", needs="sr.regimes")
def stock_recruit_regimes(edition: Edition) -> Grid:
    """Shows the stock-recruit parameters of each regime, and emphasises the one in use."""
    table = edition.results.tables["sr.regimes"]
    regimes = edition.settings.recruitment.regimes
    rows = [
        [
            Cell(capitalised(edition.regime(regime))),
            number(Scale(edition.locale, 0), table["years"][regime]),
            *(_parameter(edition, name, table[name][regime]) for name in ("a", "b", "sigma")),
        ]
        for regime in table.index
    ]
    return Grid(
        [edition.t("Regime"), edition.t("Years"), "a", "b", "σ"], rows, emphasised=regimes.ids.index(regimes.used)
    )


@TABLES.add("stock_recruit_regime_candidates", needs="sr.regime_candidates")
def stock_recruit_regime_candidates(edition: Edition) -> Grid:
    """Compares by AICc the choices of which parameters differ between the regimes."""
    table = edition.results.tables["sr.regime_candidates"]
    t = edition.t
    rows = []
    varying = []
    for key in table.index:
        names = key.split("+")
        varying.append(set(names))
        symbols = [PARAMETERS.get(name) or t("Nothing (a single curve)") for name in names]
        row = [Cell(", ".join(symbols))]
        for column in table:
            decimals = 0 if column == "parameters" else 2
            row.append(number(Scale(edition.locale, decimals), table[column][key]))
        rows.append(row)
    chosen = varying.index(set(edition.settings.recruitment.regimes.vary))
    return Grid([t("What differs"), t("Parameters"), t("Log likelihood"), "AICc", "ΔAICc"], rows, emphasised=chosen)
