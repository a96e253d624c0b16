"""What stands beside any engine's base case: other runs, past assessments, levels and adopted points."""

import numpy as np
import pytest

import reportgen
from reportgen import UserError
from reportgen.figures import FIGURES
from reportgen.language.edition import Edition
from tests.support import append, cells, copy_example, document, edit, prose, reads_in_both_languages, write_small_stock

STEPS = """
[projection]
[[model.alternative]]
id = "m"
data.natural_mortality = 0.3
[[model.alternative]]
id = "beta"
builds_on = "m"
projection.beta = 0.5
recruitment.method = "least_absolute"
"""


def test_a_chain_of_steps_ends_where_all_its_changes_together_do(tmp_path):
    results = reportgen.assess(write_small_stock(tmp_path / "a", extra=STEPS), quick=True)
    direct = write_small_stock(
        tmp_path / "b", extra='[projection]\nbeta = 0.5\n[recruitment]\nmethod = "least_absolute"\n'
    )
    path = direct / "stock.toml"
    lines = [line for line in path.read_text(encoding="utf-8").splitlines() if line.startswith("natural_mortality")]
    edit(path, lines[0], "natural_mortality = 0.3")
    expected = reportgen.assess(direct, quick=True).values
    for name in ("abc", "target", "limit"):
        assert results.tables["bridging"][name]["alternative.beta"] == pytest.approx(expected[name])
    reads_in_both_languages(tmp_path / "a", results)
    assert "Β = 0.5" not in str(cells(document(tmp_path / "a", "en", results)))


@pytest.mark.parametrize(
    ("example", "change", "name"),
    [("souhachi-index", "model.catch_years = 3", "index_level"), ("souhachi", "model.catch_sd = 0.2", "biomass")],
)
def test_other_engines_have_alternatives(tmp_path, example, change, name):
    folder = copy_example(example, tmp_path / "stock")
    append(folder / "stock.toml", f'\n[[model.alternative]]\nid = "other"\n{change}\n')
    results = reportgen.assess(folder, documents="assessment")
    assert results.tables["alternatives"][name]["alternative.other"] == results.latest(f"alternative.other.{name}")
    reads_in_both_languages(folder, results)


def test_a_step_must_build_on_an_earlier_one(tmp_path):
    with pytest.raises(UserError, match='builds on "none"'):
        reportgen.load(write_small_stock(tmp_path, extra=STEPS.replace('builds_on = "m"', 'builds_on = "none"')))


def test_a_typed_table_sets_forecasts_apart_from_estimates(tmp_path):
    (write_small_stock(tmp_path) / "history").mkdir()
    path = tmp_path / "history/assessments.csv"
    path.write_text("評価年度,年,親魚量（千トン）\n2023,2022,0.2\n2023,2023,0.3\n2024,2023,0.25\n", encoding="utf-8")
    results = reportgen.assess(tmp_path)
    assert results.tables["history.forecast.ssb"].to_dict() == {2023: {2023: 300}}
    assert results.tables["history.ssb"][2023].dropna()[2024] == 250
    assert "(300)" in str(cells(document(tmp_path, "ja", results)))
    append(path, "2024,2023,0.4\n")
    with pytest.raises(UserError, match=r"row 5.*repeated"):
        reportgen.load(tmp_path)


@pytest.mark.parametrize(("factors", "level"), [((0.5, 0.9), "high"), ((0.9, 1.1), "medium"), ((1.1, 2), "low")])
def test_the_level_follows_the_boundaries(tmp_path, factors, level):
    before = reportgen.assess(write_small_stock(tmp_path, extra="[status.levels]\n"))
    ssb = before.series["ssb"]
    assert before.values["level_boundary.upper"] == pytest.approx((ssb.min() + 2 * ssb.max()) / 3)
    append(tmp_path / "stock.toml", f"boundaries = {[float(f * ssb.iloc[-1]) for f in factors]}\n")
    results = reportgen.assess(tmp_path, documents="assessment,digest")
    assert results.verdicts["level"] == level
    for name in ("assessment", "digest"):
        assert f"level of the stock is {level}." in prose(document(tmp_path, "en", results, name))
    assert any(flip.name == "level" for flip in reportgen.diff(before, results).verdicts) == (
        before.verdicts["level"] != level
    )


def test_an_index_has_levels_too(tmp_path):
    append(copy_example("souhachi-index", tmp_path / "stock") / "stock.toml", "\n[status.levels]\n")
    reads_in_both_languages(tmp_path / "stock", results := reportgen.assess(tmp_path / "stock"))
    assert results.verdicts["level"] in ("high", "medium", "low")


def test_a_production_model_is_judged_against_adopted_points(tmp_path):
    folder = reportgen.new(tmp_path / "stock", model="production")
    edit(folder / "stock.toml", "# [reference_points]\n# beta", "[reference_points]\nbeta")
    own = reportgen.assess(folder)
    b_msy, fmsy = 3 * own.latest("biomass"), own.values["fmsy"] / 2
    adopted = f'source = "a meeting"\nmsy = {b_msy * fmsy}\nb_msy = {b_msy}\nlimit = {own.values["limit"] / 10}\n'
    append(folder / "stock.toml", f"\n[reference_points.adopted]\n{adopted}")
    results = reportgen.assess(folder)
    assert (
        results.latest("biomass_over_msy") == pytest.approx(1 / 3) and results.verdicts["biomass_vs_target"] == "below"
    )
    np.testing.assert_allclose(results.series["f_over_fmsy"], own.series["f"] / fmsy)
    assert results.values["abc"] == pytest.approx(own.values["abc"] / 2, rel=0.01)
    assert results.values["recomputed.msy"] == own.values["msy"]
    reads_in_both_languages(folder, results)


def test_a_production_model_with_adopted_points_still_proposes_its_own(tmp_path):
    folder = copy_example("magarei-simulated", tmp_path / "stock")
    adopted = 'source = "a meeting"\nmsy = 2700\nb_msy = 5300\nlimit = 3800\n'
    append(folder / "stock.toml", f"\n[reference_points.adopted]\n{adopted}")
    results = reportgen.assess(folder, quick=True)
    assert results.values["target"] == 5300 != results.values["proposal.target"]
    assert FIGURES.available(Edition.of(results, "en"))["levels"]()
    for language in ("ja", "en"):
        assert "proposal_production_curve" in {
            each.source for each in document(folder, language, results, "reference-points").exhibits
        }
