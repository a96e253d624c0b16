"""The facts about proposed reference points."""

import pytest

from reportgen.language.facts.proposals import Proposals
from tests.language.facts.advice_editions import SOURCE, edition, production_engine


def proposals(**parts):
    return Proposals(edition(**parts))


@pytest.mark.parametrize(
    ("fact", "result"),
    [("compares_target_f_with_current", "target.f_over_latest"), ("recommends_beta", "recommended_beta")],
)
def test_a_fact_holds_only_with_its_result(fact, result):
    assert getattr(proposals(values={result: 0}), fact)
    assert not getattr(proposals(), fact)


def test_a_level_of_zero_is_quoted_without_its_interval():
    made = edition(values={"target": 100, "limit": 50, "ban": 0})
    made.results.bounds |= {"target": (80, 120), "ban": (0, 0)}
    facts, levels = Proposals(made), ["target", "limit", "ban"]
    assert [level for level in levels if facts.is_zero(level)] == ["ban"]
    assert [level for level in levels if facts.shows_interval(level)] == ["target"]


def test_how_each_level_is_defined():
    lowest = proposals(reference_points={"limit": "lowest"})
    assert [lowest.basis_of(level) for level in ("target", "limit", "ban")] == ["target", "lowest", "share_of_msy"]
    by_share = proposals(reference_points={"limit": "msy_fraction", "limit_msy_fraction": 0.7, "ban_msy_fraction": 0.2})
    assert by_share.basis_of("limit") == "share_of_msy"
    assert (by_share.share_of_msy("limit"), by_share.share_of_msy("ban")) == (0.7, 0.2)
    adopted = {"adopted": {"source": SOURCE, "msy": 30, "b_msy": 100, "limit": 50}}
    assert proposals(engine=production_engine(), reference_points=adopted).basis_of("limit") == "lowest_when_set"


def test_a_limit_above_the_target():
    assert proposals(verdicts={"limit_vs_target": "above"}).limit_exceeds_target
    assert not proposals().limit_exceeds_target
