"""What is said of the runs beside the base case."""

from reportgen.language.facts.runs import Runs, Step
from tests.language.facts.advice_editions import edition


def runs(**parts):
    return Runs(edition(**parts))


def with_percents(percents):
    table = {run: {"ssb_percent": percent} for run, percent in percents.items()}
    fitted = {f"{run}.ssb": 1 for run, percent in percents.items() if percent is not None}
    return runs(values=fitted, tables={"alternatives": table})


def test_a_run_that_gave_no_estimate_is_told():
    facts = with_percents({"alternative.a": 90, "alternative.b": None})
    assert facts.some_failed and facts.was_fitted("alternative.a") and not facts.was_fitted("alternative.b")
    assert not with_percents({"alternative.a": 90}).some_failed


def test_the_most_influential_index_moves_the_stock_furthest_either_way():
    facts = with_percents({"alternative.a": 300, "without.up": 110, "without.down": 80, "without.failed": None})
    assert [name for name in ("up", "down", "failed") if facts.is_most_influential(name)] == ["down"]


def test_each_step_is_compared_with_the_one_that_it_builds_on():
    chain = [{"id": "a"}, {"id": "b", "builds_on": "a"}, {"id": "c"}, {"id": "d", "builds_on": "c"}]
    model = {"kind": "vpa", "alternative": [step | {"model": {"plus_group": False}} for step in chain]}
    values = dict.fromkeys(["abc", "alternative.a.abc", "alternative.b.abc", "alternative.d.abc"], 1)
    assert runs(values=values, model=model).steps == [
        Step("alternative.a", "alternative.a.abc", before="abc"),
        Step("alternative.b", "alternative.b.abc", before="alternative.a.abc"),
        Step("alternative.d", "alternative.d.abc", before=""),
    ]
    assert runs().bridged_result == "target"


def test_what_the_table_of_runs_holds():
    assert runs(values={"bridging": 1}).are_bridging and not runs().are_bridging
    assert runs(values={"f_at_age": 1}).f_is_mean_over_ages and not runs().f_is_mean_over_ages
