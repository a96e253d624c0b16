"""Why the ABC moved, on a simulated stock whose changes are known."""

import copy
import json
import shutil
from dataclasses import replace

import pandas as pd
import pytest

import reportgen
from reportgen.compare.changes import Explanation, Step, compare
from reportgen.compare.explain import explain
from reportgen.compare.stages import stages
from reportgen.errors import mistake
from reportgen.results import Results
from reportgen.runtime.program import identity_of, program_id
from tests.support import INDEX, append, edit, write_small_stock

ADVICE = "\n[recruitment]\nbootstrap = 0\n[reference_points]\nsimulations = 10\n[projection]\nsimulations = 20\n"
TUNED = "retrospective_years = 0\nbootstrap = 0\nm_sensitivity_percent = 0\n" + INDEX + ADVICE


def change_table(path, change):
    change(pd.read_csv(path, index_col=0)).to_csv(path)


@pytest.fixture(scope="module")
def years(tmp_path_factory):
    """Last year's results, this year's, and this year's without the index's new value, which is too high by half."""
    root = tmp_path_factory.mktemp("explain")
    new = write_small_stock(root / "new", extra=TUNED, years=15)
    old = shutil.copytree(new, root / "old")
    edit(old / "stock.toml", "year = 2025", "year = 2024")
    for name in ("caa", "waa", "maa"):
        change_table(old / f"data/{name}.csv", lambda table: table.iloc[:, :-1])
    change_table(old / "data/index.csv", lambda table: table.iloc[:-1])
    change_table(old / "data/waa.csv", lambda table: table / 1.1)
    without = shutil.copytree(new, root / "without")
    shutil.copy(old / "data/index.csv", without / "data")
    change_table(new / "data/index.csv", lambda table: table.mul([1] * 14 + [1.5], axis=0))
    append(new / "stock.toml", "beta = 0.5\n")
    return [reportgen.assess(folder) for folder in (old, new, without)]


def test_each_known_cause_has_its_own_step_and_they_add_up(years):
    old, new, without_the_new_value = years
    comparison = reportgen.diff(old, new, explain=True)
    weights, catch, index, beta = steps = comparison.explanation.steps
    assert weights.value == pytest.approx(1.1 * old.values["abc"], rel=1e-3)  # heavier fish, and the same numbers
    assert catch.value == pytest.approx(without_the_new_value.values["abc"])
    assert index.change > 0 > beta.change
    assert [step.year for step in steps] == [2025, 2026, 2026, 2026]
    assert sum(step.change for step in steps) == pytest.approx(new.values["abc"] - old.values["abc"], rel=1e-12)
    printed = json.loads(json.dumps(comparison.to_dict()))["printed"]["tables"]["steps"]
    assert [row[0] for row in printed["rows"][1:-1]] == [
        "Revised: weight at age",
        "New catch of 2024",
        "New value of 2024: index, survey",
        "Settings: projection, β",
    ]


def test_a_step_that_cannot_be_fitted_joins_the_next_and_says_so(years):
    old, new, _ = years

    def refit(number, provenance):
        if number == 0:
            return old
        raise mistake("It cannot be fitted.")

    comparison = compare(old, new)
    explanation = explain(comparison, refit)
    (step,) = explanation.steps
    assert len(step.parts) == 4 and step.value == new.values["abc"]
    explained = replace(comparison, explanation=explanation)
    notes = explained.to_dict()["printed"]["tables"]["steps"]["notes"]
    assert 'The step "New catch of 2024" could not be fitted alone, so it is joined to the next.' in notes


def test_going_back_a_year_is_no_revision(years):
    _, new, _ = years
    old = years[0].provenance
    causes = [cause for cause, _ in stages(new.provenance, old)]
    assert [cause.input for cause in causes if cause.kind == "revised data"] == ["weight_at_age"]
    assert [cause.removed for cause in causes if cause.kind == "new years"] == [(2024,), (2024,)]


def test_steps_that_cancel_have_no_shares():
    assert Explanation("abc", 100, [Step(("a",), 150, 50), Step(("b",), 101, -49)]).shares is None
    assert Explanation("abc", 100, [Step(("a",), 150, 50), Step(("b",), 140, -10)]).shares == [125, -25]


@pytest.mark.parametrize("program", ["another", None])
def test_another_build_is_a_cause_only_when_numbers_moved(years, program):
    new = years[0]
    assert new.provenance["program"] == program_id()
    old = copy.deepcopy(new)
    del old.provenance["program"]
    if program:
        old.provenance["program"] = program
    del old.values["msy"], old.units["msy"]  # a later build may record more
    same = reportgen.diff(old, new, explain=True)
    assert not same.different and not same.causes.program and not same.explanation.steps
    old.values["abc"] -= 5
    moved = reportgen.diff(old, new, explain=True)
    assert moved.causes.program.old == program and not moved.causes.version
    assert [(step.causes, step.change) for step in moved.explanation.steps] == [(("version",), pytest.approx(5))]


def test_the_program_is_the_same_in_a_wheel_and_with_the_line_endings_of_windows(tmp_path):
    for name, ending in (("checkout", b"\r\n"), ("wheel", b"\n")):
        (tmp_path / name).mkdir()
        (tmp_path / name / "model.py").write_bytes(b"m = 0.4" + ending)
    append(tmp_path / "wheel/_shipped/stocks/catch.csv", "2024,1\n")
    assert identity_of(tmp_path / "checkout") == identity_of(tmp_path / "wheel")
    edit(tmp_path / "wheel/model.py", "0.4", "0.5")
    assert identity_of(tmp_path / "checkout") != identity_of(tmp_path / "wheel")


def test_the_sides_are_named_the_numbers_rounded_and_the_cells_counted(madai, tmp_path):
    old = copy.deepcopy(madai)
    old.tables["f_at_age"].iloc[:2, :3] *= 2
    old.values["abc"] = 5737.4
    (tmp_path / "old.json").write_bytes(old.to_json())
    found = reportgen.diff(tmp_path / "old.json", madai).to_dict()
    assert found["old"]["source"] == str(tmp_path / "old.json") and found["cells"]["changed"] == 7
    assert (found["tables"][0]["cells"], found["tables"][0]["compared"]) == (6, 273)
    printed = found["printed"]
    assert all(part in printed["sides"][0] for part in ("Red seabream", "2025", "old.json"))
    assert printed["tables"]["headline"]["rows"][0][1] == "5,740 t (2026)"
    assert printed["tables"]["others"]["rows"] == [["F at age", "6 of 273 changed"]]


def test_the_biologists_view_is_in_the_json_and_alone_explains_a_printed_report(years):
    old, new, _ = years
    found = reportgen.diff(old, new).to_dict()
    change = new.values["abc"] - old.values["abc"]
    assert sum(part["tonnes"] for part in found["biology"]["parts"]) == pytest.approx(change)
    assert found["printed"]["tables"]["biology"]["notes"][0] == found["biology"]["sentences"]
    report = Results("", 2024, {"last": 2023, "abc": 2025})
    for name in ("abc", "ssb"):
        report.units[name] = "t"
    report.values["abc"] = old.values["abc"]
    report.series["ssb"] = old.series["ssb"]
    comparison = reportgen.diff(report, new, explain=True)
    assert comparison.explanation is None and sum(comparison.biology.parts.values()) == pytest.approx(change)
    del report.values["abc"]
    with pytest.raises(reportgen.UserError, match="No ABC was read"):
        reportgen.diff(report, new, explain=True)
