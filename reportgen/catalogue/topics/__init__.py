"""The declarations of all results, one file for each topic, in the order of the manual."""

from functools import cache
from itertools import product

from reportgen.catalogue.declaring import Topic
from reportgen.catalogue.forms import AS_COMPUTED, OF_THE_PROPOSAL, RESULT
from reportgen.catalogue.topics import (
    candidate_curves,
    cohort_analysis,
    diagnostics,
    estimates,
    implications,
    index_rules,
    lengths,
    observations,
    other_runs,
    production,
    projections,
    records,
    recruitment,
    reference_points,
    stages,
    state_space,
    status,
)

TOPICS = (
    observations.TOPIC,
    records.TOPIC,
    estimates.TOPIC,
    status.TOPIC,
    recruitment.TOPIC,
    candidate_curves.TOPIC,
    reference_points.TOPIC,
    projections.TOPIC,
    diagnostics.TOPIC,
    implications.TOPIC,
    other_runs.TOPIC,
    cohort_analysis.TOPIC,
    state_space.TOPIC,
    production.TOPIC,
    stages.TOPIC,
    lengths.TOPIC,
    index_rules.TOPIC,
)


def topic_of(declared_name: str) -> Topic:
    """Return the topic of a declaration, given its name or pattern. One that none declares is among the other runs."""
    topics = _topics_by_name()
    for form in (OF_THE_PROPOSAL, AS_COMPUTED):
        if declared_name not in topics:
            declared_name = declared_name.removeprefix(form.name.removesuffix(RESULT))
    return topics.get(declared_name, other_runs.TOPIC)


@cache
def _topics_by_name() -> dict[str, Topic]:
    topics = {}
    for topic in TOPICS:
        for result in topic.results:
            topics[result.name] = topic
        for family in topic.families:
            members = [*family.repeats, *(result.name for result in family.results)]
            for form, member in product(family.forms, members):
                topics[form.name.replace(RESULT, member)] = topic
    return topics
