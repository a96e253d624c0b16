"""The state-space engine against frasam and stockassessment, and on stocks with gaps, faults and advice."""

import re

import numpy as np
import pandas as pd
import pytest

import reportgen
from reportgen.errors import UserError
from reportgen.models.state_space import fit
from tests.support import append, copy_example, document, edit, prose, published, reads_in_both_languages

pytestmark = pytest.mark.xdist_group("masaba-state-space")
Z = 1.6448536269514722
GROUPS = "f_sigma_groups = [0, 0, 1, 1, 1, 1, 1]\ncatch_sigma_groups = [0, 0, 1, 1, 1, 0, 0]\n"
MODELS = {
    "walk": "",
    "bh": f'recruitment = "beverton_holt"\n{GROUPS}',
    "hs": 'recruitment = "smooth_hockey_stick"\ngamma = 3e5\nautocorrelation = true\nf_correlation = "equal"\n'
    + GROUPS,
}
LIKELIHOODS = {"walk": (517.990669, 12), "bh": (494.720809, 16), "hs": (494.820619, 20)}
COD_MODEL = """oldest_f = "own"
f_sigma_groups = [0, 1, 1, 1, 1, 1]
catch_sigma_groups = [0, 1, 2, 2, 2, 2]
catch_factor_years = [1993, 2005]
"""


def mackerel(folder, case, extra=""):
    path = copy_example("masaba-state-space", folder) / "stock.toml"
    data = path.read_text(encoding="utf-8").partition("[model]")[0]
    if case != "bh":
        data = data.replace('b_group = "recruits"\n', "")
    if case == "walk":
        data = data.replace('sigma_group = "recruits"\n', "")
    if case == "hs":
        data = data.replace("measures =", 'b = "estimate"\nmeasures =')
    path.write_text(f'{data}[model]\nkind = "state_space"\n{MODELS[case]}{extra}', encoding="utf-8")
    return folder


def frasam(name):
    return published(f"masaba-state-space/frasam_{name}")


@pytest.mark.parametrize("case", MODELS)
def test_the_mackerel_is_frasams(case, tmp_path):
    results, theirs = reportgen.assess(mackerel(tmp_path / case, case)), frasam(f"{case}_series").loc[:2018]
    values = results.values
    assert (values["negative_log_likelihood"], values["parameters"]) == pytest.approx(LIKELIHOODS[case], abs=1e-5)
    for table, name, times in (("numbers_at_age", "numbers", 1000), ("f_at_age", "f", 1)):
        expected = times * frasam(f"{case}_{name}").loc[:2018].to_numpy()
        assert results.tables[table].to_numpy() == pytest.approx(expected, rel=1e-4)
    for ours, name, times in (("ssb", "ssb", 1), ("biomass", "biomass", 1), ("recruitment", "recruits", 1000)):
        assert results.series[ours].to_numpy() == pytest.approx(times * theirs[name], rel=1e-4)
        assert results.series[f"standard_error.{ours}"].to_numpy() == pytest.approx(
            times * theirs[f"{name}_se"], rel=1e-3
        )
    upper = theirs.ssb * np.exp(Z * theirs.ssb_se / theirs.ssb)
    assert results.intervals["ssb"].upper.to_numpy() == pytest.approx(upper, rel=1e-3)
    rho = frasam("mohn").query("values == 'mode'").loc[case]
    ours = [values[f"mohn_rho.{name}"] for name in ("biomass", "ssb", "recruitment", "f")]
    assert ours == pytest.approx(rho[["B", "SSB", "R", "F"]].tolist(), abs=1e-3)
    assert not results.warnings and {f"without.{name}.ssb" for name in ("recruits1", "ssb2")} <= set(results.series)


def test_means_parameters_and_one_step_residuals_are_frasams(tmp_path):
    results = reportgen.assess(mackerel(tmp_path / "bh", "bh", 'estimates = "mean"\n'))
    assert results.series["ssb"].to_numpy() == pytest.approx(frasam("bh_series").ssb_mean.loc[:2018], rel=1e-4)
    assert results.values["mohn_rho.ssb"] == pytest.approx(-0.3402, abs=1e-3)
    for year, row in frasam("bh_one_step_residuals").iterrows():
        catch = results.tables["one_step.catch"].loc[year]
        ours = (
            catch.iloc[int(row.age)] if row.series == "catch" else results.series[f"index.{row.series}.residual"][year]
        )
        assert ours == pytest.approx(row.residual, abs=1e-3)
    names = {  # frasam's biomass is in thousand tonnes
        "parameter.sigma_f.1": ("log_sd_f_1", 1), "index.recruits2.b": ("log_b_recruits", 1),
        "index.ssb1.q": ("log_q_ssb1", 1e-3), "parameter.curve_b": ("log_b", 1e-3),
    }  # fmt: skip
    for ours, (name, times) in names.items():
        estimate, error = frasam("bh_parameters").loc[name]
        expected = np.log(times) + estimate + Z * error * np.array([-1, 0, 1])
        lower, upper = results.bounds[ours]
        assert np.log([lower, results.values[ours], upper]) == pytest.approx(expected, abs=3e-3 * error)


@pytest.fixture
def lowestoft(tmp_path):
    """The cod, written as ICES keeps it."""
    folder = tmp_path / "ices"
    folder.mkdir()

    def lines(table, lead=""):
        return "".join(lead + " ".join(map(str, row)) + "\n" for row in table.to_numpy())

    names = {
        "cn": "catch_at_age_thousands",
        "sw": "weight_at_age_kg",
        "mo": "maturity_at_age",
        "nm": "natural_mortality",
    }
    for stem, name in names.items():
        table = published(f"nscod/{name}").loc[: 2014 if stem == "cn" else None]
        append(folder / f"{stem}.dat", f"North Sea cod\n1 2\n1963 {table.index[-1]}\n1 6\n1\n{lines(table)}")
    append(folder / "survey.dat", "surveys\n102\n")
    for name, season in (("q1", "0 0.25"), ("q3", "0.5 0.75")):
        table = published("nscod/indices").filter(like=name).dropna()
        header = f"{name}\n{table.index[0]} {table.index[-1]}\n1 1 {season}\n1 {table.shape[1]}\n"
        append(folder / "survey.dat", header + lines(2 * table, "2 "))
    return folder


def test_the_cod_from_lowestoft_files_is_stockassessments(lowestoft, tmp_path):
    folder = reportgen.new(tmp_path / "cod", source=lowestoft)
    text = re.sub(r"q_group = .*\n", "", (folder / "stock.toml").read_text(encoding="utf-8"))
    text = re.sub(r'(ages = \[1, 1\]\n.*\nsigma_group = "q.)', r"\1_young", text)
    (folder / "stock.toml").write_text(text.replace("[model]\n", f"[model]\n{COD_MODEL}"), encoding="utf-8")
    results, theirs = reportgen.assess(folder), published("nscod/stockassessment_series")
    values = results.values
    assert (values["negative_log_likelihood"], values["parameters"]) == pytest.approx((145.516678, 34), abs=1e-5)
    assert [*results.series["ssb"], values["year_after.ssb"]] == pytest.approx(theirs.ssb.tolist(), rel=1e-4)
    errors = [*results.series["standard_error.ssb"], values["standard_error.year_after.ssb"]]
    assert errors == pytest.approx(theirs.ssb_se.tolist(), rel=1e-3)
    for ours, name in (("numbers_at_age", "numbers"), ("f_at_age", "f")):
        expected = published(f"nscod/stockassessment_{name}").loc[:2014].to_numpy()
        assert results.tables[ours].to_numpy() == pytest.approx(expected, rel=1e-4)
    reads_in_both_languages(folder, results)


@pytest.mark.parametrize(
    ("file", "old", "new", "told"),
    [
        ("cn.dat", "1963 2014", "1963 2015", "cn.dat, line 57: The file ends too soon"),
        ("cn.dat", " 62279.70774", "", "cn.dat, line 6: The line has 5 values"),
        ("sw.dat", "0.314", "O.314", 'sw.dat, line 6: "O.314" is not a number'),
        ("mo.dat", "1963 2015", "1970 2022", "mo.dat: The table does not cover 1963-2014"),
        ("survey.dat", "1983 2015", "1983 2014", "survey.dat, line 39: There are more rows than years"),
    ],
)
def test_a_faulty_lowestoft_file_is_refused_by_its_line(lowestoft, tmp_path, file, old, new, told):
    edit(lowestoft / file, old, new)
    with pytest.raises(UserError, match=re.escape(told)):
        reportgen.new(tmp_path / "cod", source=lowestoft)
    assert not (tmp_path / "cod").exists()


def test_lowestofts_short_layouts_and_unread_rows(lowestoft, tmp_path):
    (lowestoft / "nm.dat").write_text("M\r\n1,5\r\n1963,2015  years\r\n1,6\r\n3\r\n0.2\r\n", encoding="ascii")
    for stem in ("pf", "pm"):
        append(lowestoft / f"{stem}.dat", "before spawning\n1 7\n1963 2015\n1 6\n2\n" + "0.25\t" * 6 + "\n")
    append(lowestoft / "cn.dat", "1 2 3 4 5 6\n")
    notes = []
    stock = reportgen.load(reportgen.new(tmp_path / "cod", source=lowestoft, on_note=notes.append))
    assert (stock.inputs["natural_mortality"].frame == 0.2).all(axis=None)
    assert stock.definition.model.spawning_time == 0.25 and "first on line 58" in "".join(notes)


@pytest.fixture
def starter(tmp_path):
    return reportgen.new(tmp_path / "stock", model="state_space")


def test_the_projection_carries_the_fits_uncertainty(tmp_path):
    extra = "retrospective_years = 0\nleave_one_out = false\n[projection]\nsimulations = 4000\ntables_by_age = true\n"
    folder = mackerel(tmp_path / "hs", "hs", extra + "[reference_points]\nsimulations = 100\n")
    append(folder / "stock.toml", '[report]\ndocuments = ["assessment", "reference-points"]\n')
    results = reportgen.assess(folder, documents=("assessment", "reference-points"))
    drawn, estimated = results.intervals["projection.rule.ssb"].loc[2019], results.bounds["year_after.ssb"]
    assert drawn.upper / drawn.lower == pytest.approx(estimated[1] / estimated[0], rel=0.08)
    for name in ("a", "b"):
        assert results.values[f"sr.{name}"] == results.values[f"parameter.curve_{name}"]
    lower, upper = results.intervals["projection.current_f.f_over_fmsy"].loc[2019]
    assert upper > 1.5 * lower and {"f_over_fmsy", "biomass_over_msy", "recruits_per_spawner"} <= set(results.intervals)
    region, centre = results.tables["kobe_region"], results.latest("f_over_fmsy")
    assert np.log(region.f.max() / centre) / np.log(
        results.intervals["f_over_fmsy"].upper[2018] / centre
    ) == pytest.approx(np.sqrt(-2 * np.log(0.1)) / Z, rel=0.01)
    reads_in_both_languages(folder, results)
    for name in ("assessment", "reference-points"):
        assert "estimated within the state-space model" in prose(document(folder, "en", results, name))


def test_gaps_and_zeros_add_no_term_and_are_told(starter):
    path = starter / "data/catch_at_age.csv"
    catch = pd.read_csv(path, index_col=0)
    whole = catch.copy()
    catch.iloc[10, 2], catch.iloc[15], catch.iloc[0, -1] = 0, np.nan, np.nan
    catch.to_csv(path)
    edit(starter / "stock.toml", 'recruitment = "random_walk"', 'recruitment = "constant"')
    results = reportgen.assess(starter, quick=True)
    told = " ".join(results.warnings)
    assert "zero in 1 cell(s), first at age 3 in 2005" in told and "cannot tell those numbers" in told
    assert results.series["catch_numbers"][2010] == pytest.approx(whole.loc[2010].sum(), rel=0.4)
    assert results.tables["catch_at_age"].loc[2010].isna().all() and results.values["missing_catches"] == 7
    reads_in_both_languages(starter, results)


def test_a_sigma_at_its_bound_names_its_setting(tmp_path):
    results = reportgen.assess(mackerel(tmp_path / "walk", "walk", 'survival_sigma = "estimate"\n'))
    assert results.verdicts["parameters_inside"] == "fail" and "parameter.sigma_survival.0" not in results.bounds
    assert "has run to a bound" in results.warnings[0] and "model.survival_sigma = 0.01" in results.warnings[0]


def test_a_fit_that_has_not_converged_is_an_error(starter, monkeypatch):
    monkeypatch.setattr(fit, "MOST_STEPS", 2)
    with pytest.raises(UserError, match=r"has not converged.*model\.f_sigma_groups"):
        reportgen.assess(starter, cache=False)


@pytest.mark.parametrize(
    ("setting", "told"),
    [
        ("f_sigma_groups = [0, 1]", "Give 6, for ages 1-6"),
        ("f_sigma_groups = [0, 0, 0, 0, 0, 1]", "The two oldest ages share their F"),
        ("gamma = 100", "gamma has no effect"),
        ("f_jumps = [1900]", "These years are not in the data"),
    ],
)
def test_settings_that_cannot_hold_are_refused_before_the_fit(starter, setting, told):
    edit(starter / "stock.toml", "[model]\n", f"[model]\n{setting}\n")
    assert told in str(reportgen.check(starter).errors)


def test_a_cohort_analysis_may_stand_beside_it(starter):
    append(starter / "stock.toml", '\n[[model.alternative]]\nid = "vpa"\nmodel.kind = "vpa"\n')
    results = reportgen.assess(starter, quick=True)
    assert results.series["alternative.vpa.ssb"].mean() == pytest.approx(results.series["ssb"].mean(), rel=0.15)
    assert results.tables["bridging"].abc.notna().all()
