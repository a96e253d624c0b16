"""The declarations of all results, one file for each topic, in the order of the manual."""

from reportgen.catalogue.topics import (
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
