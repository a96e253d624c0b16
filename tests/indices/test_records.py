"""Indices from simulated records must give back the truth, where the naive estimate does not."""

import runpy

import numpy as np
import pandas as pd
import pytest
from scipy import sparse, special, stats

import reportgen
from reportgen.engines.around import from_records
from reportgen.errors import FitError
from reportgen.indices import delta_lognormal, glm, tweedie
from reportgen.indices.glm import Factors
from reportgen.indices.instars import Measured, split_instars
from reportgen.indices.swept_area import swept_area
from reportgen.indices.tweedie import TweedieFamily
from reportgen.runtime.shipped import EXAMPLES
from tests.support import append, contents, copy_example, edit

SIMULATE = runpy.run_path(str(EXAMPLES / "records-simulated/simulate.py"))
TREND = np.linspace(1.5, 0.5, 12)


@pytest.fixture(scope="module")
def book():
    rows = SIMULATE["logbook"](np.random.default_rng(0), TREND, tweedie.PROFILE_ROWS + 10_000)
    return rows.assign(cpue=rows.crab_kg / rows.hauls)


def delta(rows, names, pairs=(), **mean_over):
    factors = Factors.of(rows, "year", names, mean_over)
    return delta_lognormal.standardise(factors, rows.cpue.to_numpy(), [*((name,) for name in names), *pairs])


def test_delta_lognormal_undoes_the_drift_of_effort():
    rng, count = np.random.default_rng(1), 20_000
    year = rng.integers(12, size=count)
    ground = rng.binomial(2, 0.15 + 0.06 * year)
    cpue = (rng.random(count) < 1 / (1 + np.exp(-0.6 * ground))) * TREND[year] * rng.lognormal(0.7 * ground, 0.6)
    rows = pd.DataFrame({"year": year, "ground": ground, "noise": rng.integers(3, size=count), "cpue": cpue})
    fit, nominal = delta(rows, ["ground", "noise"], [("year", "ground")]), rows.groupby("year").cpue.mean()
    assert fit.index[0] == pytest.approx(TREND, rel=0.08) and nominal.iloc[-1] / nominal.iloc[0] > 0.8
    assert ((fit.index[1] < TREND) & (fit.index[2] > TREND)).mean() >= 0.75
    assert fit.positive[0].terms == fit.presence[0].terms == (("year",), ("ground",)) and len(fit.positive) == 6


def test_empty_cells_years_of_zeros_years_without_zeros_and_a_subset_of_levels():
    rng, count = np.random.default_rng(2), 20_000
    rows = pd.DataFrame({"year": rng.integers(5, size=count), "area": rng.choice(["a", "b"], count)})
    rows["cpue"] = np.where(rows.area == "b", 3.0 * np.where(rows.year == 4, 4, 1), 1) * rng.lognormal(0, 0.2, count)
    rows.loc[(rng.random(count) < 0.5) & (rows.year != 1) | (rows.year == 2), "cpue"] = 0
    rows = rows[(rows.year != 3) | (rows.area == "a")]
    whole, part = (delta(rows, ["area"], [("year", "area")], **over).index for over in ({}, {"area": ["a"]}))
    assert part[0] / part[0, 0] == pytest.approx([1, 2, 0, 1, 1], rel=0.1) and np.isfinite(whole).all()
    assert (
        whole[0, [1, 2, 4]] / whole[0, 0] == pytest.approx([2, 0, 2], rel=0.1) and 1 < whole[0, 3] / whole[0, 0] < 1.4
    )


def test_tweedie_undoes_drift_and_targeting(book):
    scores = tweedie.targeting_scores(book[["flatfish_kg", "cod_kg", "shrimp_kg"]].to_numpy(), 2)
    smooths = [[book.longitude.to_numpy(), book.latitude.to_numpy()], *([score] for score in scores.T)]
    factors = Factors.of(book, "year", ["month", "vessel"], {})
    fit = tweedie.standardise(
        factors, book.cpue.to_numpy(), [("month",), ("vessel",)], smooths, np.random.default_rng(0)
    )
    nominal = book.groupby("year").cpue.mean()
    assert fit.index[0] == pytest.approx(TREND, rel=0.08) and nominal.iloc[-1] / nominal.iloc[0] > 0.7
    assert fit.power == 1.5 and (fit.residuals.mean(), fit.residuals.std()) == pytest.approx((0, 1), abs=0.05)


def test_swept_area_has_the_stratified_total_and_variance():
    years, strata = np.array([1] * 5 + [2]), np.array([*"aabbba"])
    found = swept_area(years, strata, np.array([2, 4, 10, 20, 30, 5.0]), {"a": 100, "b": 10})
    assert found.loc[1].tolist() == pytest.approx([100 * 3 + 10 * 20, 100**2 * 2 / 2 + 10**2 * 100 / 3])
    assert found.loc[2].isna().all()


def test_the_mixture_recovers_instars_where_fixed_cuts_do_not():
    rng, stations, each = np.random.default_rng(3), 120, 150
    shares, station = rng.dirichlet([3, 2, 1, 2], stations), np.repeat(np.arange(stations), each)
    instar = 8 + (rng.random((len(station), 1)) > shares.cumsum(axis=1)[station]).sum(axis=1)
    year, area, mature = station // 12, station % 2, rng.random(len(station)) < 1 / (1 + np.exp(-2.0 * (instar - 10)))
    width = 0.35 * instar**2.3 * rng.lognormal(0.04 * mature + 0.02 * (year - 4.5) * (2 * area - 1), 0.06)
    fit = split_instars(
        Measured(width, np.ones(len(width)), mature * 1.0, station, year, area), range(8, 12), (38, 92), 0.01
    )
    assert (fit.alpha, fit.beta, fit.maturity_offset, fit.sigma) == pytest.approx((0.35, 2.3, 0.04, 0.06), rel=0.1)
    assert fit.maturity == pytest.approx(1 / (1 + np.exp([4, 2, 0, -2])), abs=0.02)
    late = (year == 9) & (area == 1)
    truth, by_cuts = (
        np.bincount(instar[late] - 8),
        np.bincount(np.digitize(width[late], 0.35 * np.arange(8.5, 11) ** 2.3)),
    )
    assert np.abs(fit.membership[late].sum(axis=0) - truth).sum() < np.abs(by_cuts - truth).sum() / 3


def test_the_example_gives_back_its_survey_and_its_environment():
    results, (seen, _) = reportgen.assess("records-simulated"), SIMULATE["population"](np.random.default_rng(6))
    errors = np.log(results.tables["survey.observed"].to_numpy() / seen)
    assert np.abs(errors.mean(axis=0)).max() < 0.12 and errors.std() < 0.3
    assert results.values["environment.temperature.correlation"] > 0.7


def test_a_logbook_feeds_a_model_is_cached_and_names_no_vessel(book, tmp_path, monkeypatch):
    folder = reportgen.new(tmp_path / "stock", model="production")
    truth = pd.read_csv(folder / "data/series.csv").cpue.to_numpy()
    rows = SIMULATE["logbook"](np.random.default_rng(0), truth, 6000).assign(year=lambda rows: rows.year - 14)
    rows.assign(vessel=rows.vessel.str.replace("Simulated vessel ", "第一秘密丸")).to_csv(
        folder / "data/log.csv", encoding="cp932"
    )
    settings = 'file = "data/log.csv"\n[data.index.logbook]\ncatch = "crab_kg"\neffort = "hauls"\nselect = false\n'
    settings += 'factors = ["ground", "vessel", "target"]\nmean_over = { vessel = ["第一秘密丸1"] }'
    edit(folder / "stock.toml", 'file = "data/series.csv"\ncolumn = "cpue"', settings)
    built = reportgen.build(folder, tmp_path / "out", formats="html")
    assert np.corrcoef(built.results.series["index.cpue"], truth)[0, 1] > 0.9 and "model1.q.cpue" in built.results
    assert not any("秘密".encode() in content for content in contents(built.folder).values())
    monkeypatch.setattr(from_records, "_make", lambda *_: pytest.fail("standardised again"))
    append(folder / "stock.toml", "[status]\ntrend_years = 6\n")
    assert reportgen.assess(folder).years["trend"] == 2019


@pytest.mark.parametrize(
    ("file", "old", "new", "expected"),
    [
        ("logbook.csv", "\n2009,", "\n20O9,", r"logbook.csv, cell A2: .*Write a year"),
        ("logbook.csv", "crab_kg", "crab", 'no column "crab_kg"'),
        ("hauls.csv", ",east,", ",eest,", r'row 2: The stratum "eest"'),
        ("hauls.csv", ",old,", ",old,-", r"cell E2: .*above 0"),
        ("hauls.csv", ",old,", ",old,1,", "cell I2: .* has no heading"),
        ("widths.csv", "\n2009,1,", "\n2009,99,", "row 2: No haul has"),
    ],
)
def test_check_names_the_faulty_record(tmp_path, file, old, new, expected):
    edit(copy_example("records-simulated", tmp_path / "crab") / "data" / file, old, new)
    assert pd.Series([*map(str, reportgen.check(tmp_path / "crab").errors)]).str.contains(expected).any()


def test_a_glm_that_does_not_converge_is_an_error(monkeypatch):
    monkeypatch.setattr(glm, "MAX_ITERATIONS", 1)
    caught, design = np.arange(400) % 20 > 0, sparse.csr_array(np.eye(4)[np.arange(400) // 100])
    with pytest.raises(FitError, match="does not converge"):
        glm.fit_glm(design, caught * 1.0, np.ones(400), np.full(4, 0.01), "binomial")


@pytest.mark.parametrize("power", [1.1, 1.5, 1.9])
def test_the_tweedie_likelihood_is_that_of_a_poisson_sum_of_gammas(power):
    y, mean, dispersion, counts = np.array([0, 0.2, 1, 7]), np.array([0.5, 1, 2, 3]), 0.8, np.arange(1, 200)[:, None]
    events, scale = mean ** (2 - power) / (dispersion * (2 - power)), dispersion * (power - 1) * mean ** (power - 1)
    sums = stats.gamma.pdf(y[1:], counts * (2 - power) / (power - 1), scale=scale[1:])
    expected = np.log((stats.poisson.pmf(counts, events[1:]) * sums).sum(axis=0)).sum() - events[0]
    family = TweedieFamily(power)
    assert family.log_likelihood(y, mean, dispersion) == pytest.approx(expected, rel=1e-5)
    assert family.deviance(y[1:], y[1:]) == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(("family", "link"), [("normal", lambda x: x), ("binomial", special.logit), (1.4, np.log)])
def test_a_glm_of_one_factor_gives_the_weighted_means_of_its_levels(family, link):
    response, weights = np.random.default_rng(0).uniform(size=(2, 3, 50))
    design = sparse.csr_array(np.repeat(np.eye(3), 50, axis=0))
    found = glm.fit_glm(design, response.ravel(), weights.ravel(), np.full(3, 1e-12), family)
    assert found == pytest.approx(link(np.average(response, 1, weights)), abs=1e-7)
