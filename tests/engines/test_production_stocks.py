import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import reportgen
from reportgen.runtime import workers
from tests.models.test_production import simulate
from tests.support import append, copy_example, document, edit, prose, published, reads_in_both_languages

PARAMETERS = {
    "r": "r", "K": "K", "n": "n", "sigma_b": "sigma_biomass", "sigma_f": "sigma_f", "bkfrac": "initial_depletion",
    "sigma_i1": "sigma_index.surviving", "sigma_i2": "sigma_index.cpue",
}  # fmt: skip


@pytest.fixture
def flounder(tmp_path):
    folder = copy_example("souhachi", tmp_path / "souhachi")
    edit(folder / "stock.toml", "[mse]", "[mse]\ndraws = 30")
    return folder


def assert_series(results, table):
    for variant in ("model1", "model2"):
        name = f"{variant}.biomass"
        assert results.series[name].to_numpy() == pytest.approx(table[f"{variant}_biomass"], rel=0.005)
        for side, column in (("lower", "p05"), ("upper", "p95")):
            assert results.intervals[name][side].to_numpy() == pytest.approx(
                table[f"{variant}_biomass_{column}"], rel=0.02
            )


def test_the_printed_priors_give_what_spict_gives():
    results = reportgen.assess("souhachi", documents="assessment")
    table = published("souhachi/spict_1.3.9_with_printed_priors")
    assert_series(results, table)
    for variant in ("model1", "model2"):
        assert results.series[f"{variant}.f"].to_numpy() == pytest.approx(table[f"{variant}_f"], rel=0.005)
    assert results.latest("biomass") == pytest.approx((5428 + 5900) / 2, rel=0.005)
    assert results.intervals["biomass"].iloc[-1].tolist() == pytest.approx([3909, 8242], rel=0.02)
    assert 70 < results.values["coverage.biomass"] < 97 and results.values["coverage.stocks"] > 270
    assert "mse.refits" not in results and "abc" not in results


def test_a_prior_of_052_gives_the_published_report(flounder):
    for _ in range(2):
        edit(flounder / "stock.toml", "median = 0.321", "median = 0.52")
    results, table = reportgen.assess(flounder, documents="assessment"), published("souhachi/parameters")
    assert_series(results, published("souhachi/series"))
    for variant in ("model1", "model2"):
        for row, name in PARAMETERS.items():
            key = f"{variant}.{name}"
            estimate, bounds = results.values[key], np.array(results.bounds[key])
            if row in ("r", "bkfrac"):  # the report's bounds for these two are 95% ones, under its heading of 90%
                bounds = estimate * (bounds / estimate) ** (1.96 / 1.645)
            for value, side in zip((estimate, *bounds), ("", "_p05", "_p95"), strict=True):
                assert abs(value - table[variant + side][row]) <= 0.005 + 0.02 * table[variant + side][row], key
        assert np.log(results.values[f"{variant}.q.surviving"]) == pytest.approx(table[variant]["log_q1"], abs=0.012)


def test_surviving_biomass_is_converted_from_another_assessment(flounder):
    before = reportgen.assess(flounder, documents="assessment")
    left, catch = before.series["index.surviving"].rename(lambda year: year - 1), before.series["catch"]
    females = (left * np.exp(0.125) + catch[left.index]) * np.exp(0.125) / 1.8
    females.rename("female").to_csv(flounder / "data/vpa.csv")
    edit(flounder / "stock.toml", '"data/indices.csv"\ncolumn = "surviving_biomass_t"', '"data/vpa.csv"')
    edit(flounder / "stock.toml", "# surviving = ", "surviving = ")
    after = reportgen.assess(flounder, documents="assessment")
    pd.testing.assert_series_equal(after.series["index.surviving"], before.series["index.surviving"])
    assert "converted to surviving biomass" in prose(document(flounder, "en", after))


def test_the_mse_counts_its_refits_and_does_not_depend_on_cores(flounder, monkeypatch, two_cores):
    results = reportgen.assess(flounder, cache=False)
    assert results.values["mse.refits"] == 60 * 6 * 14 * 2 and results.values["mse.failed_percent"] < 1
    assert results.tables["projection.risk"]["limit"].iloc[:-1].is_monotonic_decreasing
    pooled = results.tables["projection.above_target"][2033][f"{results.values['projection.beta']:.1f}"]
    assert results.tables["mse.by_variant"].target.mean() == pytest.approx(pooled)
    monkeypatch.setattr(workers, "core_count", lambda: 1)
    assert reportgen.assess(flounder, cache=False).to_json() == results.to_json()


def test_an_interrupted_mse_resumes(flounder, monkeypatch):
    monkeypatch.setattr(workers, "core_count", lambda: 1)
    seen = []

    def interrupt(task, done, total):
        if task == "MSE" and done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        reportgen.assess(flounder, progress=interrupt)
    resumed = reportgen.assess(flounder, progress=lambda task, done, total: task == "MSE" and seen.append(done))
    assert seen == [2, 3] and resumed.to_json() == reportgen.assess(flounder, cache=False).to_json()


def test_the_recommendation_follows_the_criteria(flounder):
    results = reportgen.assess(flounder)
    beta, goal = results.values["recommended_beta"], results.years["goal"]

    def meets(beta):
        at_goal = [results.tables[f"projection.above_{level}"][goal][f"{beta:.1f}"] for level in ("target", "limit")]
        return at_goal[0] >= 50 and at_goal[1] >= 90 and results.tables["projection.risk"]["limit"][f"{beta:.1f}"] < 30

    assert goal == 2033 and meets(beta) and not meets(beta + 0.1)
    assert "ABC" not in prose(document(flounder, "en", results))
    edit(flounder / "stock.toml", "[mse]", "[mse]\nbetas = [1.5, 1.4]")
    results = reportgen.assess(flounder)
    assert "abc" not in results
    assert "none is recommended" in prose(document(flounder, "en", results, "reference-points"))
    assert "推奨する β は示さない" in prose(document(flounder, "ja", results, "reference-points"))


def test_an_adopted_beta_gives_the_assessment_an_abc(flounder):
    append(flounder / "stock.toml", "[reference_points]\nbeta = 0.7\n")
    assert "the ABC for the 2023 fishing year is" in prose(document(flounder, "en"))


@pytest.mark.parametrize(
    ("file", "old", "new", "expected"),
    [
        ("data/indices.csv", "122.1", "0", "zero in 2021"),
        ("stock.toml", "q.surviving =", "q.survivng =", 'Did you mean "surviving"'),
        ("stock.toml", 'id = "model2"', 'id = "model1"', "id of its own"),
    ],
)
def test_faults_are_named(flounder, file, old, new, expected):
    edit(flounder / file, old, new)
    with pytest.raises(reportgen.UserError, match=expected):
        reportgen.load(flounder)


def test_a_last_year_without_fishing_is_reported_as_such(flounder):
    last_row = (flounder / "data/catch.csv").read_text(encoding="utf-8").splitlines()[-1]
    edit(flounder / "data/catch.csv", last_row, "2021,0,0,0")
    results = reportgen.assess(flounder)
    assert results.latest("f") == 0 and "fitted as no fishing" in results.warnings[0]
    for name in ("assessment", "reference-points"):
        assert "without fishing (F = 0)" in prose(document(flounder, "en", results, name))


def test_an_unknown_catch_a_month_and_the_year_after_reach_the_advice(flounder):
    usual = reportgen.assess(flounder, quick=True)
    edit(flounder / "data/catch.csv", ",1506", ",")
    append(flounder / "data/indices.csv", "2022,,40\n")
    edit(flounder / "stock.toml", 'column = "standardised_cpue"', 'column = "standardised_cpue"\nmonth = 6')
    edit(flounder / "stock.toml", 'kind = "production"', 'kind = "production"\nyear_after = true')
    results = reportgen.assess(flounder, quick=True)
    edit(flounder / "data/indices.csv", "2022,,40", "2022,,200")
    higher = reportgen.assess(flounder, quick=True)
    assert len(results.warnings) == 1 and "fitted as unknown" in results.warnings[0]
    assert results.series["biomass"].index[-1] == 2021 and results.series["model1.index.cpue.fitted"].index[-1] == 2022
    assert results.series["f"][2011] == pytest.approx(usual.series["f"][2011], rel=0.4)
    assert results.tables["abc_by_beta"].iloc[0, 0] < higher.tables["abc_by_beta"].iloc[0, 0]
    assert results.values["mse.failed_percent"] < 5
    assert "observed at month 6" in reads_in_both_languages(flounder, results)[1]


def test_a_fit_without_process_error_says_that_its_intervals_are_too_narrow(tmp_path):
    folder, (model, _) = reportgen.new(tmp_path / "stock", model="production"), simulate(30)
    pd.DataFrame({"catch_t": model.catch, "cpue": model.indices["cpue"]}, range(1995, 2025)).to_csv(
        folder / "data/series.csv"
    )
    edit(folder / "stock.toml", "priors.sigma_biomass", "# ")
    results = reportgen.assess(folder)
    assert "next to 0" in results.warnings[0] and "probably too narrow" in prose(document(folder, "en", results))


def test_a_vpa_never_loads_the_compiler(small):
    script = f"import sys, reportgen; reportgen.assess({str(small)!r}); print('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.strip() == "False"
