"""The yearly cycle, on red seabream cut at 2023 and then completed."""

import json
import shutil

import pytest

import reportgen
from reportgen.runtime.shipped import EXAMPLES
from tests.support import append, command, contents, copy_example, document, edit, prose


@pytest.fixture(scope="module")
def cycle(tmp_path_factory):
    home = tmp_path_factory.mktemp("cycle")
    old, new = copy_example("madai", home / "2024"), home / "2025"
    for name in ("catch", "catch_at_age_thousands", "cpue", "hatchery"):
        path = old / f"data/{name}.csv"
        path.write_text("".join(path.read_text().splitlines(keepends=True)[:-1]))
    edit(old / "stock.toml", "year = 2025", "year = 2024")
    edit(old / "data/catch_at_age_thousands.csv", "2023,2711,3511", "2023,2711,3900")
    (old / "stock.toml").write_text((old / "stock.toml").read_text("utf-8"), "utf-8", newline="\r\n")  # as Notepad does
    before = contents(old)
    done = command("next-year", old, new)
    assert done.returncode == 0 and contents(old) == before
    shutil.copytree(EXAMPLES / "madai/data", new / "data", dirs_exist_ok=True)
    return old, new, done


def test_next_year_keeps_comments_and_text_and_lists_the_rows(cycle):
    old, new, done = cycle
    assert (new / "stock.toml").read_bytes() == (old / "stock.toml").read_bytes().replace(b"= 2024", b"= 2025")
    assert contents(new / "text") == contents(old / "text")
    rows = [line.split() for line in done.stdout.splitlines()]
    assert ["data/catch_at_age_thousands.csv", "2024", "catch_at_age"] in rows
    assert ["data/hatchery.csv", "2023", "releases"] in rows and "biology" not in done.stdout
    assert "goal_year" in done.stderr and "provisional" in done.stderr
    assert not reportgen.diff(new / "history/2024.json", old).different


def test_next_year_never_writes_over_a_folder(cycle):
    old, new, _ = cycle
    before = contents(new)
    assert command("next-year", old, new).returncode == 2 and contents(new) == before


def test_the_completed_year_equals_the_example_and_gains_the_appendix(cycle, madai):
    old, new, _ = cycle
    results = reportgen.assess(new)
    assert not reportgen.diff(madai, results).different
    assert results.tables["history.ssb"].loc[2024, 2023] == reportgen.assess(old).series["ssb"][2023]
    assert results.tables["history.advice"].loc[2025, "abc"] == madai.values["abc"]
    assert "過年度の資源評価との比較" in prose(document(new, "ja", results))
    assert "Spawning biomass in 2023 was" in prose(document(new, "en", results))


def test_the_diff_tells_revisions_from_the_new_year_and_checks_the_forecast(cycle, madai):
    old, new, _ = cycle
    done = command("diff", old, new, "--json")
    found = json.loads(done.stdout)
    assert done.returncode == 1 and found["different"]
    series = {change["name"]: change for change in found["series"]}
    assert series["catch"]["added"] == [2024] and not series["catch"]["revised"]
    assert series["ssb"]["added"] == [2024] and series["ssb"]["revised"][-1]["at"] == 2023
    abc = found["headline"][0]
    assert (abc["name"], abc["old_at"], abc["at"]) == ("abc", 2025, 2026)
    assert abc["percent"] == pytest.approx(100 * (madai.values["abc"] / abc["old"] - 1))
    forecast = found["forecasts"][0]["change"]
    assert forecast["old"] == reportgen.assess(old).series["projection.rule.ssb"][2024]
    assert forecast["new"] == madai.series["ssb"][2024]
    assert [(c["row"], c["column"], c["old"], c["new"]) for c in found["causes"]["cells"]] == [(2023, 2, 3900, 3511)]


def test_each_explained_step_is_a_real_refit(cycle, tmp_path, madai):
    old, new, _ = cycle
    lowered, revised = shutil.copytree(new, tmp_path / "lowered"), shutil.copytree(old, tmp_path / "revised")
    edit(lowered / "stock.toml", "beta = 1.0", "beta = 0.7")
    edit(revised / "data/catch_at_age_thousands.csv", "2023,2711,3900", "2023,2711,3511")
    comparison = reportgen.diff(new / "history/2024.json", lowered, explain=True)
    steps = comparison.explanation.steps
    assert [step.causes for step in steps] == [("revised data",), ("new years",), ("new years",), ("[projection]",)]
    expected = [reportgen.assess(revised).values["abc"], madai.values["abc"], comparison.new.values["abc"]]
    assert [steps[n].value for n in (0, 2, 3)] == pytest.approx(expected, rel=1e-12)
    assert sum(step.change for step in steps) == pytest.approx(expected[-1] - comparison.old.values["abc"])
    written = reportgen.write_comparison(comparison, tmp_path / "out")
    assert len(written) == 5 and (tmp_path / "out/comparison.ja.pdf").read_bytes().startswith(b"%PDF")
    page = (tmp_path / "out/comparison.ja.html").read_text(encoding="utf-8")
    assert all(part in page for part in ("ABC の変化の要因", "figure-waterfall", "figure-overlay", "将来予測・β"))


def test_a_typed_table_serves_as_history(small):
    append(small / "history/2023.csv", "年,資源量（トン）\n2021,300\n2022,310\n")
    table = reportgen.assess(small).tables["history.biomass"]
    assert table.index.tolist() == [2023, 2025] and table.loc[2023, 2022] == 310
