"""A whole run of frasyr as a stock, and the conventions that it needs. The runs here are simulated."""

import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
import rdata

import reportgen
from tests import official
from tests.support import append, edit, reads_in_both_languages, simulate, write_small_stock
from tests.tasks.test_importing import imported, saved_fit, write


def r(*values):
    return np.array(values)


def workspace(**future):
    """In thousands and kilograms."""
    fit, truth = saved_fit()
    ssb = (truth.numbers * truth.weight * truth.maturity).sum(axis=1)
    pairs = pd.DataFrame({"year": np.arange(2014.0, 2025), "SSB": ssb[1:], "R": truth.numbers[1:, 0]})
    given = {"SRdata": pairs, "SR": r("HS"), "method": r("L1"), "AR": r(0.0), "w": r(1.0, 0.0, *[1.0] * 9)}
    curve = {"input": given, "pars": pd.DataFrame({"a": [2.0], "b": [500.0], "sd": [0.3], "rho": [0.0]})}
    names = {"RP_name": ["MSY", "PGY_0.6_lower", "PGY_0.1_lower"], "RP.definition": ["Btarget0", "Blimit0", "Bban0"]}
    summary = pd.DataFrame(
        {"SSB": [900.0, 300, 40], "Catch": [200.0, 120, 20]} | {f"F{a}": [0.3] * 3 for a in range(5)}
    )
    points = {
        "summary": summary.assign(**{k: pd.Series(v, dtype=object) for k, v in names.items()}),
        "Fvector": summary,
        "res_vpa": fit,
        "res_SR": curve,
    }
    settings = {"res_vpa": fit, "res_SR": curve, "start_ABC_year_name": r(2026.0), "nyear": r(20.0)}
    settings |= {"HCR_Blimit": r(300.0), "HCR_Bban": r(40.0), "HCR_beta": r(0.7), "faa_year": r(2018.0, 2020.0)}
    return {"res_vpa": fit, "res_sr": curve, "res_MSY": points, "data_future": {"input": settings | future}}


def test_a_workspace_gives_the_settings_for_advice(tmp_path):
    future = {
        "resid_type": r("backward"), "backward_duration": r(4.0), "maa_fun": r(True), "waa": r(0.1, 0.2, 0.3, 0.4, 0.5),
        "fix_wcatch": {"year": r(2025.0), "wcatch": r(150.0)}, "fix_recruit": {"year": r(2026.0), "rec": r(800.0)},
        "HCR_beta_year": pd.DataFrame({"year": [2026.0], "beta": [1.0]}),
        "HCR_TAC_upper_CV": r(0.2), "HCR_TAC_lower_CV": r(0.2),
    }  # fmt: skip
    rdata.write_rda(path := tmp_path / "run.RData", workspace(**future))
    folder, notes = imported(path)
    stock = reportgen.load(folder).definition
    assert (stock.recruitment.method, stock.recruitment.leave_out) == ("least_absolute", (2015,))
    assert (stock.recruitment.years, stock.recruitment.adopted.b) == ((2014, 2024), 500)
    adopted, projection = stock.reference_points.adopted, stock.projection
    assert (adopted.sb_msy, adopted.limit, adopted.ban, adopted.fmsy_at_age) == (900, 300, 40, (0.3,) * 5)
    assert (projection.beta, projection.beta_by_year, projection.noise, projection.block_years) == (
        0.7,
        {2026: 1},
        "backward",
        4,
    )
    assert (projection.catch_by_year, projection.recruits.thousands) == ({2025: 150}, {2026: 800})
    assert (projection.change_limit_percent, projection.years, stock.status.current_f_of) == (20, 20, (2018, 2020))
    assert projection.period[0].weight_at_age == [0.1, 0.2, 0.3, 0.4, 0.5]
    assert "no counterpart: maa_fun." in notes
    assert notes.index("failed a check") < notes.index("recruitment: The largest gap")  # these parameters are made up


def test_the_result_for_msy_alone_holds_the_fit_and_the_curve(tmp_path):
    rdata.write_rds(path := tmp_path / "msy.rds", workspace()["res_MSY"])
    assert reportgen.assess(imported(path)[0], quick=True).values["target"] == 900


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R writes the compiled functions")
def test_compiled_functions_and_packages_are_stepped_over(tmp_path):
    rdata.write_rda(tmp_path / "plain.RData", workspace())
    script = """load("plain.RData"); res_sr$obj.f <- compiler::cmpfun(function(x) file.create("ran"))
    res_MSY$tools <- list(stats::nlm, asNamespace("stats"), new.env()); save.image("run.RData")"""
    subprocess.run(["Rscript", "-e", script], cwd=tmp_path, check=True)
    assert reportgen.load(imported(tmp_path / "run.RData")[0]).definition.projection.beta == 0.7


def test_a_report_gives_a_run_its_names_history_and_units(tmp_path):
    truth, years = official.TRUTH, [*map(str, official.YEARS)]

    def frame(table):
        return pd.DataFrame(table.T, pd.Index([*map(str, range(table.shape[1]))], dtype=object), years)

    tables = {"caa": truth.catch / 10, "waa": 1000 * truth.weight, "maa": truth.maturity, "M": truth.m}
    given = {"dat": {name: frame(table) for name, table in tables.items()}, "madara": r(True)}
    rdata.write_rds(
        fit := tmp_path / "fit.rds", {"input": given, "naa": frame(truth.numbers / 10), "faa": frame(truth.f)}
    )
    folder = reportgen.new(tmp_path / "stock", source=[fit, write(tmp_path, "docx")])
    definition = reportgen.load(folder).definition
    assert (definition.data.catch_at_age.unit, definition.data.weight_at_age.unit) == ("ten_thousand", "g")
    assert definition.name.ja != "魚種名" and (folder / "history/2025.json").exists()
    np.testing.assert_allclose(reportgen.assess(folder).series["ssb"], official.SSB)


def with_model(folder, settings, extra=""):
    write_small_stock(folder, extra=extra)
    edit(folder / "stock.toml", 'kind = "vpa"', f'kind = "vpa"\n{settings}')
    return simulate()


@pytest.mark.parametrize("lag", [0, 1])
def test_spawning_may_be_late_in_the_year_and_in_the_year_before(tmp_path, lag):
    truth = with_model(tmp_path, f"spawning_time = 0.5\nssb_lag = {lag}", "[projection]\ntables_by_age = true\n")
    results = reportgen.assess(tmp_path, quick=True)
    numbers, f = (results.tables[name].to_numpy() for name in ("numbers_at_age", "f_at_age"))
    spawned = (numbers * truth.weight * truth.maturity * np.exp(-(f + truth.m) / 2)).sum(axis=1)
    np.testing.assert_allclose(results.series["ssb"].iloc[lag:], spawned[: len(spawned) - lag])
    numbers, f = (results.tables[f"projection.rule.at_age.{name}"].iloc[0] for name in ("numbers", "f"))
    weight, maturity, m = (results.tables["biology"][name] for name in ("weight", "maturity", "m"))
    first = (numbers * weight * maturity * np.exp(-(f + m) / 2)).sum()
    assert results.series["projection.rule.ssb"].iloc[0] == pytest.approx(spawned[-1] if lag else first)
    reads_in_both_languages(tmp_path, results)


def test_the_catch_may_be_taken_at_any_time_and_alpha_apply_to_odds(tmp_path):
    truth = with_model(tmp_path, 'catch_time = 0.2\nalpha = 0.5\nalpha_on = "odds"')
    results = reportgen.assess(tmp_path)
    numbers, f, catch = (results.tables[f"{name}_at_age"].to_numpy() for name in ("numbers", "f", "catch"))
    alive = (numbers * np.exp(-0.2 * truth.m) - catch) * np.exp(-0.8 * truth.m)
    np.testing.assert_allclose(numbers[1:, 1:], np.column_stack([alive[:-1, :-2], alive[:-1, -2:].sum(axis=1)]))
    np.testing.assert_allclose(np.expm1(f[:-1, -1]), 0.5 * np.expm1(f[:-1, -2]))
    reads_in_both_languages(tmp_path, results)


def test_current_f_may_be_of_any_years(tmp_path):
    write_small_stock(tmp_path)
    append(tmp_path / "stock.toml", "[status]\ncurrent_f_of = [2015, 2019]\n")
    results = reportgen.assess(tmp_path)
    np.testing.assert_allclose(
        results.tables["biology"]["current_f"], results.tables["f_at_age"].loc[[2015, 2019]].mean()
    )
    reads_in_both_languages(tmp_path, results)


def test_frasyrs_peels_keep_the_lag_of_an_index():
    from reportgen.models.vpa.indices import Index
    from reportgen.models.vpa.objective import Tuning

    index = Index(np.array([1.0] * 9 + [np.nan]))
    assert [Tuning((index,), keeps_lag=keeps).peeled(2).indices[0].seen.sum() for keeps in (False, True)] == [8, 7]
