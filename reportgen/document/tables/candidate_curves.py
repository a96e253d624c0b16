"""Tables of the checks of each candidate stock-recruit curve."""

from reportgen.document.tables.diagnostics import PARAMETERS, TEST_HEADINGS, p_value
from reportgen.document.tables.grid import TABLES, Cell, Grid, Span, number
from reportgen.language.edition import Edition, capitalised
from reportgen.language.facts.candidates import Candidates
from reportgen.language.scales import Scale


def _are_compared(edition: Edition) -> bool:
    return Candidates(edition).are_compared


@TABLES.add("stock_recruit_candidate_residuals", needs="sr.curves", when=_are_compared)
def candidate_residuals(edition: Edition) -> Grid:
    """Shows the p-values of the tests of each candidate's residuals, before and after autocorrelation is removed."""
    candidates = Candidates(edition)
    t = edition.t
    rows = []
    for shape in candidates.shapes:
        name = capitalised(edition.word(shape))
        prefixes = {name: f"sr.candidate.{shape}"}
        if candidates.have_raw_residuals:
            prefixes = {
                t("{curve}, before", curve=name): f"sr.candidate.{shape}.raw",
                t("{curve}, after", curve=name): f"sr.candidate.{shape}",
            }
        for label, prefix in prefixes.items():
            rows.append([Cell(label), *(p_value(edition, f"{prefix}.{test}", marked=True) for test in TEST_HEADINGS)])
    return Grid([t("Curve"), *map(t, TEST_HEADINGS.values())], rows)


def _parameter_cell(edition: Edition, parameter: str, value: float) -> Cell:
    """Returns a cell as the table of candidates has it. The sizes of a and b depend on the stock, unlike σ and ρ."""
    if parameter in ("sigma", "rho"):
        return number(Scale(edition.locale, 3), value)
    if value < 1000:
        return Cell(edition.locale.significant(value), value)
    return number(Scale(edition.locale, 0), value)


@TABLES.add("stock_recruit_candidate_refits", needs="sr.curves", when=_are_compared)
def candidate_refits(edition: Edition) -> Grid:
    """Shows each candidate's parameters, with their range in the jackknife and their interval in the bootstrap."""
    candidates = Candidates(edition)
    results = edition.results
    t = edition.t
    parameters = list(PARAMETERS) if candidates.have_raw_residuals else ["a", "b", "sigma"]
    rows = []
    for shape in candidates.shapes:
        prefix = f"sr.candidate.{shape}"
        name = capitalised(edition.word(shape))
        for parameter in parameters:
            left_out = results.tables[f"{prefix}.jackknife"][parameter]
            values = [results.values[f"{prefix}.{parameter}"], left_out.min(), left_out.max()]
            if candidates.are_bootstrapped:
                values += results.bounds[f"{prefix}.{parameter}"]
            cells = [_parameter_cell(edition, parameter, value) for value in values]
            rows.append([Cell(name), Cell(PARAMETERS[parameter]), *cells])
            name = ""  # a curve is named in its first row only
    header = [t("Curve"), "", t("Estimate"), t("Minimum"), t("Maximum")]
    spans = [Span(t("Jackknife"), first=3, count=2)]
    if candidates.are_bootstrapped:
        header += ["5%", "95%"]
        spans.append(Span(t("Bootstrap"), first=5, count=2))
    return Grid(header, rows, stub=2, spans=tuple(spans))
