"""A stock from a report that has no catch at age: a production model, or the type 2 or type 3 rule."""

import pandas as pd

from reportgen.runtime.messages import Message, about
from reportgen.stock.printed.advice_kind import Advice, Evidence, find_evidence
from reportgen.stock.printed.index_rule import find_advice
from reportgen.stock.printed.report import Report
from reportgen.stock.printed.wording import sentences_of
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.report_by_age import latest_run
from reportgen.tasks.importing.report_rule import add_rule, add_rule_indices
from reportgen.tasks.importing.report_series import add_indices, keep_indices_unused

USUAL_PRIORS = {"n": (2, 0.5), "r": (0.5, 0.5), "sigma_biomass": (0.1, 0.7), "sigma_index": (0.15, 0.5)}


def add_without_ages(draft: Draft, report: Report, catch: pd.DataFrame) -> None:
    """Give the draft its catch, its indices, and the kind of model by which the report gives its advice."""
    draft.set("data", catch=draft.table("catch", latest_run(draft, catch), "t"))
    sentences = sentences_of(report.pages)
    evidence = find_evidence(sentences)
    likeliest = evidence.ways[0] if evidence.ways else None
    doubt = _doubt(evidence)
    kind = "index"
    if likeliest == Advice.TYPE_2:
        advice = find_advice(sentences, report.year + 1)
        if index := add_rule_indices(draft, report, advice):
            add_rule(draft, report, advice, index)
            _tell_of_a_modelled_index(draft, evidence)
        else:
            doubt = Message("The report applies the type 2 rule, but no index was read. Add one under [[data.index]].")
    elif likeliest == Advice.TYPE_3:
        keep_indices_unused(draft, report)
        draft.set("model", Message("CHECK: This is the usual value, and was not read."), catch_years=3, beta=1.0)
    elif likeliest == Advice.PRODUCTION or evidence.mentions_production_model:
        if add_indices(draft, report, None, every=True):
            kind = "production"
            _add_variant(draft)
        else:
            doubt = Message("The report has a production model, but no index was read. Add one under [[data.index]].")
    elif add_indices(draft, report, None):
        draft.notes.append(
            Message("There is no catch at age, so the stock starts with the rule for catch and an index.")
        )
    else:
        draft.notes.append(Message("There is no catch at age, so the stock starts with the rule for catch alone."))
    draft.set("model", about("CHECK", doubt) if doubt else "", kind=kind)
    if doubt:
        draft.notes.append(about("model.kind", doubt))


def _doubt(evidence: Evidence) -> str:
    """Return why the kind of model has to be confirmed, or "" where the report leaves no doubt."""
    if not evidence.ways:
        return Message("It was not found how the report gives its advice. Choose the kind that it used.")
    if len(evidence.ways) > 1:
        return Message("The report speaks of more than one way to give advice. Choose the kind that it used.")
    return ""


def _add_variant(draft: Draft) -> None:
    priors = {name: {"median": median, "sd": sd} for name, (median, sd) in USUAL_PRIORS.items()}
    draft.set("model.variant#1", id="model1")
    draft.set("model.variant#1", Message("CHECK: This only stands in for it."), priors=priors)


def _tell_of_a_modelled_index(draft: Draft, evidence: Evidence) -> None:
    """Say that an index from a model cannot be carried on by adding a year, and what to do instead."""
    if evidence.index_is_modelled:
        warning = Message(
            "The rule's index is a production model's relative biomass, so all of its years change with each fit. "
            "Each year, replace its whole column in data/indices.csv: adding one row is not enough."
        )
    elif evidence.mentions_production_model:
        warning = Message(
            "If the rule's index comes from the report's production model, all of its years change with each fit. "
            "Then replace its whole column in data/indices.csv each year."
        )
    else:
        return
    other_way = Message(
        'To fit that model here instead, follow "Fitting the index after an import" in docs/methods/index-rule.md.'
    )
    draft.notes += [warning, other_way]
    draft.remarks += [warning, other_way]
