import _thread
import itertools
import signal
from statistics import NormalDist

import numpy as np
import pandas as pd
import pytest

import reportgen
from reportgen.advice.stock_recruit import Candidate, fit_curve
from reportgen.engines.stage import retrospective, sampling
from reportgen.engines.stage.inputs import StageData
from reportgen.models.stage import posterior
from reportgen.models.stage.posterior import find_start
from reportgen.runtime import workers
from reportgen.runtime.cache import Cache
from tests.support import SMALL, append, copy_example, document, edit, prose, published

RATES = {
    "rate.η8": (1.974, 0.06), "rate.η9": (1.057, 0.06), "rate.η10": (0.917, 0.06), "rate.η11": (0.619, 0.06),
    "rate.η12": (0.297, 0.06), "rate.ηsoft": (1.216, 0.15), "rate.ηhard": (0.152, 0.15), "rate.ηfs": (0.815, 0.15),
    "rate.ηfh": (0.381, 0.15), "share.p11": (0.030, 0.10), "share.p12": (0.234, 0.10),
}  # fmt: skip
# Juveniles either mature or stay a year longer; the survey comes before the adults' catch and cannot tell two apart.
SHRIMP = """
[data]
catch = { file = "catch.csv", column = "total" }
catch_by_grade = "catch.csv"
survey = "survey.csv"
[model]
kind = "stage"
survey_month = 2
reference_grade = "adult"
recruit_stage = "young"
recruit_age = 1
survey_group = [
    { id = "young", stages = ["young"] },
    { id = "late", stages = ["late"] },
    { id = "mature", stages = ["adult", "old"] },
]
grade = [{ id = "adult", stages = ["adult"], weight_g = 20, month = 6 }]
[[model.stage]]
id = "young"
natural_mortality = 0.8
becomes = [{ stage = "adult", rate = "a", share = "early" }, { stage = "late", rate = "a", rest_of = "early" }]
[[model.stage]]
id = "late"
natural_mortality = 0.6
becomes = [{ stage = "adult", rate = "b" }]
[[model.stage]]
id = "adult"
natural_mortality = 0.5
becomes = [{ stage = "old", rate = 0.5 }]
spawning_weight_g = 20
[[model.stage]]
id = "old"
natural_mortality = 0.9
spawning_weight_g = 30
"""


@pytest.fixture(scope="module")
def crab():
    return reportgen.assess("zuwaigani")


@pytest.fixture
def shrimp(tmp_path):
    rng, (young, late, adult, old), rows = np.random.default_rng(2), (5e4, 3e4, 4e4, 1e4), []
    for year in range(30):
        catch = adult * np.exp(-0.25) * (0.3 + 0.2 * np.sin(year / 3))
        left = adult - catch * np.exp(0.25)
        seen = [young * np.exp(-0.8 / 6), late * np.exp(-0.1), adult * np.exp(-0.5 / 6) + old * np.exp(-0.15)]
        rows.append([*(seen * rng.lognormal(0, 0.15, 3)), catch, catch * 0.02, left * 0.02 + old * 0.03])
        young, late, adult, old = (
            5e4 * rng.lognormal(0, 0.6),
            0.9 * 0.7 * young,
            0.9 * 0.3 * young + 0.55 * late,
            left / 2,
        )
    table = pd.DataFrame(
        rows, pd.Index(range(1995, 2025), name="year"), ["young", "late", "mature", "adult", "total", "ssb"]
    )
    table.iloc[:, :3].to_csv(tmp_path / "survey.csv")
    table.iloc[:, 3:].to_csv(tmp_path / "catch.csv")
    append(tmp_path / "stock.toml", SMALL.partition("[data]")[0] + SHRIMP)
    return tmp_path


def test_another_life_cycle_is_recovered_and_its_posterior_cached(shrimp, monkeypatch):
    results = reportgen.assess(shrimp)
    for name, truth in {"rate.a": 0.9, "rate.b": 0.55, "share.early": 0.3, "sigma.mature": 0.15}.items():
        row = results.tables["posterior"].loc[name]
        assert abs(row["median"] - truth) < 1.5 * (row.upper - row.lower) / 2 < 0.6 * truth, name
    truth = pd.read_csv(shrimp / "catch.csv", index_col=0).ssb
    assert truth.between(results.intervals["ssb"].lower, results.intervals["ssb"].upper).mean() >= 0.75
    peels = results.tables["retrospective.ssb"]
    assert peels.columns.tolist() == [*range(2024, 2018, -1)] and peels[2019].last_valid_index() == 2019
    errors = [peels[year][year] / peels[2024][year] - 1 for year in range(2019, 2024)]
    assert results.values["mohn_rho.ssb"] == pytest.approx(np.mean(errors)) and abs(np.mean(errors)) < 0.15
    monkeypatch.setattr(sampling, "sample_chain", None)
    monkeypatch.setattr(retrospective, "sample_chain", None)
    monkeypatch.setattr(workers, "core_count", lambda: 1)
    append(shrimp / "stock.toml", "[projection]\nsimulations = 200\nrecruits.by_year = { 2027 = 1234 }\n")
    append(shrimp / "stock.toml", '[[projection.scenario]]\nid = "fixed"\ncatch_by_year = { 2026 = 20, 2027 = 1e6 }\n')
    advised = reportgen.assess(shrimp)
    assert advised.series["scenario.fixed.catch"][2026] == pytest.approx(20)
    assert advised.tables["scenarios"].capped["fixed"] == 100
    assert advised.series["projection.rule.recruitment"][2027] == pytest.approx(1234)
    assert advised.values["abc"] > 0 and "ABC" in prose(document(shrimp, "ja", advised))


def test_poor_mixing_stops_the_build(shrimp):
    append(shrimp / "stock.toml", "[model.sampler]\ndraws = 30\n")
    with pytest.raises(reportgen.UserError, match=r"have not mixed.*Raise draws"):
        reportgen.assess(shrimp)
    assert not (Cache.of(shrimp / "stock.toml").folder / "posterior").exists()


def test_an_interrupt_stops_the_sampler_and_stores_nothing(shrimp, monkeypatch):
    log_posterior, calls = posterior.log_posterior, itertools.count()

    def interrupting(*arguments):
        if next(calls) == 5000:
            _thread.interrupt_main()
        return log_posterior(*arguments)

    monkeypatch.setattr(posterior, "log_posterior", interrupting)
    append(shrimp / "stock.toml", "[model.sampler]\ndraws = 4321\n")  # not among the chains that are cached
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it
    with pytest.raises(KeyboardInterrupt):
        reportgen.assess(shrimp)
    signal.signal(signal.SIGINT, usual)
    assert not [*Cache.of(shrimp / "stock.toml").folder.iterdir()]


def test_the_posterior_has_no_funnel_where_a_survey_group_is_matched_exactly(shrimp):
    model = sampling.stage_model(StageData(reportgen.load(shrimp)))
    x, years = find_start(model), len(model.survey)
    x[[0, *range(4, 3 + years)]] = np.log(model.survey[:, 0] / model.sees[0, 0])
    heights = [model.density()(np.r_[x[:-3], np.log(sigma), x[-2:]])[0] for sigma in (0.1, 0.001)]
    assert heights[1] < heights[0] - 100


def monte_carlo_error(results, name):
    """Return the standard error of each year's posterior median, as a share of that median.

    The median of n independent normal draws has a standard error of √(π/2) sd / √n. The logarithms are close to
    normal, so their sd follows from the 90% interval. For n, the least effective size of any parameter is taken.
    """
    interval = results.intervals[name]
    sd = np.log(interval.upper / interval.lower) / (2 * NormalDist().inv_cdf(0.95))
    return np.sqrt(np.pi / 2) * sd / np.sqrt(results.values["mcmc.effective_size"])


@pytest.mark.xdist_group("zuwaigani")
@pytest.mark.parametrize(
    ("name", "table", "column", "claimed"), [("ssb", "ssb_t", "ssb_t", 0.03), ("biomass", "biomass_t", "total", 0.01)]
)
def test_snow_crab_series_are_as_close_to_the_report_as_the_manual_says(crab, name, table, column, claimed):
    """The chains take another path on another processor. Chance exceeds four standard errors once in 16,000 times."""
    printed = published(f"zuwaigani/{table}")[column].loc[2003:2024]
    gap = (crab.series[name].loc[2003:2024] / printed - 1).abs()
    error = monte_carlo_error(crab, name).loc[2003:2024]
    assert len(gap) == 22 and (gap < claimed + 4 * error).all(), gap
    assert error.max() < claimed / 2  # or a poor sample would excuse any gap


@pytest.mark.xdist_group("zuwaigani")
def test_snow_crab_rates_match_the_report(crab):
    for name, (value, tolerance) in RATES.items():
        assert crab.tables["posterior"]["mean"][name] == pytest.approx(value, rel=tolerance), name
    assert crab.values["mcmc.r_hat"] < 1.01 and crab.values["mcmc.effective_size"] > 400


@pytest.mark.xdist_group("zuwaigani")
def test_the_reports_probabilities_are_those_of_recruitment_without_error(crab, tmp_path):
    """At β = 0.8, in 2029-2036. The report's stated σ gives far less than its table."""
    printed, years = [95, 98, 98, 98, 98, 98, 98, 90], [*range(2029, 2037)]
    assert crab.tables["projection.above_target"][2036]["0.8"] == pytest.approx(69, abs=4)
    curve = "".join(f"{name} = {crab.values[f'sr.{name}']}\n" for name in ("a", "b", "rho"))
    folder = copy_example("zuwaigani", tmp_path / "crab")
    append(folder / "stock.toml", f'\n[recruitment.adopted]\nsource = "the fit"\nsigma = 0\n{curve}')
    without_error = reportgen.assess(folder, documents="assessment").tables["projection.above_target"]
    assert without_error.loc["0.8", years].tolist() == pytest.approx(printed, abs=4)


@pytest.mark.xdist_group("zuwaigani")
def test_snow_crab_projections_match_the_report(crab):
    catch, ssb = crab.tables["projection.catch"], crab.tables["projection.ssb"]
    assert [catch[2025]["1.0"], catch[2026]["1.0"], catch[2026]["0.8"]] == pytest.approx([3700, 6400, 5400], rel=0.08)
    assert ssb[2036].to_numpy() == pytest.approx(1000 * published("zuwaigani/projection_mean_ssb_kt")["2036"], rel=0.08)
    assert crab.values["abc"] == catch[2026]["0.8"] and crab.values["target"] == 2600
    assert [crab.values[f"{f}.spr_percent"] for f in ("fmsy", "current_f")] == pytest.approx([17.6, 35.5], rel=0.03)
    by_sex = crab.tables["per_recruit.by_sex"]
    assert (by_sex.male + by_sex.female).to_numpy() == pytest.approx(crab.tables["per_recruit.curve"].ypr)
    assert crab.tables["sr.candidates"].filter(like="beverton_holt", axis=0).isna().all(axis=None)


@pytest.mark.parametrize(
    ("shape", "expected", "by_squares"),
    [
        ("hockey_stick", (17.726, 1490, 0.199, 0.677, 10.02), 11.31),
        ("ricker", (30.07, 0.000402, 0.209, 0.680, 10.57), 11.81),
    ],
)
def test_the_published_series_give_the_published_curves(shape, expected, by_squares):
    ssb = published("zuwaigani/ssb_t").ssb_t.loc[:2018].to_numpy(float)
    recruits = published("zuwaigani/numbers_thousands").instar10.loc[2005:].to_numpy(float)
    fit = fit_curve(Candidate(shape, "least_absolute", "two_step"), ssb, recruits)
    assert (fit.curve.a, fit.curve.b, fit.curve.sigma, fit.curve.rho, fit.aicc) == pytest.approx(expected, rel=0.005)
    assert fit_curve(Candidate(shape), ssb, recruits).aicc == pytest.approx(by_squares, abs=0.01)
    assert not fit_curve(Candidate("beverton_holt", "least_absolute"), ssb, recruits).estimable


@pytest.mark.xdist_group("zuwaigani")
def test_fishing_pressure_is_said_to_be_below_fmsy_and_the_bound_captions_point_back(crab):
    folder = reportgen.load("zuwaigani").folder
    assert crab.latest("f_over_fmsy") == pytest.approx(0.35, abs=0.02)
    assert "漁獲圧は、Fmsy を下回る" in prose(document(folder, "ja", crab))
    front, back = [e for e in document(folder, "ja", crab, "bound").exhibits if e.name == "kobe"]
    assert f'href="#{back.anchor}">SC {back.number}</a>' in front.text and front.anchor != back.anchor


def test_red_seabream_proposes_from_estimates_and_advises_on_adopted_values(madai):
    proposal, folder = madai.proposal(), reportgen.load("madai").folder
    assert madai.values["target"] == 13_100 and proposal.values["target"] != 13_100
    assert proposal.values["sr.a"] == madai.values["sr.refitted.a"] and "recomputed.msy" not in proposal
    composed = document(folder, "en", madai, "reference-points")
    assert f"{proposal.values['target'] / 1000:.1f} thousand tonnes" in prose(composed)
    assert "reference point is 13.1" not in prose(composed) and all(
        e.source.startswith("proposal_") for e in composed.exhibits
    )


@pytest.mark.parametrize(
    ("file", "old", "new", "expected"),
    [
        ("stock.toml", 'stage = "instar9"', 'stage = "instar_9"', 'Did you mean "instar9"'),
        ("stock.toml", 'recruit_stage = "instar10"', 'recruit_stage = "female11_hard"', "several cohorts"),
        ("stock.toml", "recruit_age = 6", "recruit_age = 2", "before they are spawned"),
        ("data/survey_thousands.csv", "male13", "male14", 'no column "male13"'),
        ("data/survey_thousands.csv", "2198", "0", "male8 is zero in 1999"),
        ("data/catch_thousands.csv", "8990", "", "female11_hard has no catch for 1999"),
    ],
)
def test_faults_are_named(tmp_path, file, old, new, expected):
    edit(copy_example("zuwaigani", tmp_path / "crab") / file, old, new)
    with pytest.raises(reportgen.UserError, match=expected):
        reportgen.load(tmp_path / "crab")


@pytest.mark.xdist_group("zuwaigani")
def test_snow_crab_has_the_published_exploitation_rates_and_a_status_under_each_curve(crab):
    printed = published("zuwaigani/exploitation_percent")
    rates = crab.tables["by_grade.exploitation_rate"]
    assert (rates.isna() == printed.isna()).all().all()
    # The printed rates of soft males are not the printed catches over the printed biomass, which are the measure here.
    biomass = published("zuwaigani/biomass_t")
    for grade, kg in {"male12_soft": 0.373, "male13_soft": 0.728}.items():
        printed[grade] = 100 * kg * crab.tables["by_grade.caught"][grade] / biomass[grade]
    # A rate is a catch over a biomass, so it has the 8% that a biomass is allowed.
    assert rates.loc[2004:].to_numpy() == pytest.approx(printed.loc[2004:].to_numpy(), rel=0.08)
    for shape, fmsy in {"hockey_stick": 0.38, "ricker": 0.40}.items():
        assert crab.latest(f"sr.candidate.{shape}.biomass_over_msy") == pytest.approx(6886 / 2600, rel=0.1)
        assert crab.latest("f") / crab.latest(f"sr.candidate.{shape}.f_over_fmsy") == pytest.approx(fmsy, rel=0.1)
