"""What the stage model asks of a stock's tables and settings, and what looks wrong in them."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from reportgen.engines.shared.closed_years import how_to_close, unexplained_zeros, zero_catch_doubts
from reportgen.engines.shared.observations import catch_mismatch, column_problems
from reportgen.engines.shared.projection_checks import projection_problems
from reportgen.engines.stage.inputs import MIN_VALUES, MIN_YEARS, StageData
from reportgen.errors import Problem, suggest
from reportgen.runtime.messages import Message
from reportgen.stock.folder import Stock


def validate(stock: Stock) -> list[Problem]:
    """Checks the names and columns first, then the life cycle and the tables, and then the projection."""
    data = StageData(stock)
    problems = [*_name_problems(data)]
    problems += column_problems(stock, "survey", data.ids["survey_group"])
    problems += column_problems(stock, "catch_by_grade", data.ids["grade"])
    problems = problems or [*_cycle_problems(data), *_table_problems(data)]
    lead = 0 if problems else min(data.cycle.years_to(data.ids["stage"].index(data.model.recruit_stage)))
    return [*problems, *projection_problems(stock, data.years, lead)]


def _name_problems(data: StageData) -> Iterator[Problem]:
    """Checks that the stages and grades named exist and are not repeated, and that no setting asks for ages."""
    model = data.model
    problem = data.stock.problem
    named = [
        ("model.reference_grade", "grade", [model.reference_grade]),
        ("model.recruit_stage", "stage", [model.recruit_stage]),
    ]
    named.append(("model.coming_stages", "stage", [*model.coming_stages]))
    for number, stage in enumerate(model.stage, 1):
        named.append((f"model.stage[{number}].becomes", "stage", [move.stage for move in stage.becomes]))
        if stage.discarded_with != "all":
            named.append((f"model.stage[{number}].discarded_with", "grade", [*stage.discarded_with]))
    for kind in ("survey_group", "grade"):
        named += [(f"model.{kind}[{n}].stages", "stage", part.stages) for n, part in enumerate(getattr(model, kind), 1)]
    for place, kind, names in named:
        for name in names:
            if name not in data.ids[kind]:
                message = Message('"{name}" is not the id of a [[model.{kind}]].', name=name, kind=kind)
                yield problem(place, message, suggest(name, data.ids[kind]))
    landed = [stage for grade in model.grade for stage in grade.stages]
    for kind, ids in (*data.ids.items(), ("grade", landed)):
        for name in sorted({name for name in ids if ids.count(name) > 1}):
            yield problem(f"model.{kind}", Message('"{name}" is repeated.', name=name), Message("Keep one."))
    if data.definition.data.survey.is_raw and any(i.id == "survey" for i in data.definition.data.index):
        yield problem(
            "data.index", Message('The id "survey" is taken by the survey table.'), Message("Choose another.")
        )
    points = data.definition.reference_points
    if points and points.target == "catch_of_ages":
        yield problem("reference_points.target", Message("This model has no ages."), Message("Choose another target."))
    if points and points.adopted and points.adopted.fmsy_at_age:
        yield problem("reference_points.adopted.fmsy_at_age", Message("This model has no ages."), Message("Remove it."))
    for key in ("period", "current_f_at_age", "density_weight", "tables_by_age"):
        if getattr(data.definition.projection, key, None):
            yield problem(f"projection.{key}", Message("This model has no ages."), Message("Remove it."))


def _cycle_problems(data: StageData) -> Iterator[Problem]:
    """Checks that the life cycle has a start, spawners and a way to each stage, and that recruits are one cohort."""
    model = data.model
    problem = data.stock.problem
    if not any(stage.becomes for stage in model.stage) or not data.cycle.entries:
        cure = Message("Give stages their `becomes`, and leave the youngest with nothing moving into it.")
        yield problem("model.stage", Message("The life cycle has no start."), cure)
        return
    if not data.spawning_kg.any():
        yield problem("model.stage", Message("No stage spawns."), Message("Give the mature ones a spawning_weight_g."))
    for position, stage in enumerate(data.ids["stage"]):
        if not data.cycle.years_to(position):
            yield problem(
                "model.stage", Message('No cohort reaches "{stage}".', stage=stage), Message("Add the move into it.")
            )
    lead = data.cycle.years_to(data.ids["stage"].index(model.recruit_stage))
    if len(lead) > 1:
        yield problem(
            "model.recruit_stage", Message("This stage holds several cohorts."), Message("Choose a younger one.")
        )
    elif lead and model.recruit_age <= min(lead):
        yield problem(
            "model.recruit_age",
            Message("Recruits would enter before they are spawned."),
            Message("Give more than {lowest}.", lowest=min(lead)),
        )


def _table_problems(data: StageData) -> Iterator[Problem]:
    """Checks that the survey, the catch by grade and the catch have the values that the model needs."""
    stock = data.stock
    years = np.array(data.years)
    if len(years) < MIN_YEARS:
        yield stock.problem(
            "survey",
            Message("The table has {count} years.", count=len(years)),
            Message("Give at least {min_years}.", min_years=MIN_YEARS),
        )
    for group, values in zip(data.ids["survey_group"], data.survey.T, strict=True):
        zeros = ", ".join(map(str, years[values == 0]))
        if zeros:
            message = Message("{group} is zero in {zeros}, and the model fits its logarithm.", group=group, zeros=zeros)
            yield stock.problem("survey", message, Message("Leave those cells empty, or enter a small positive value."))
        elif np.isfinite(values).sum() < MIN_VALUES:
            yield stock.problem(
                "survey",
                Message("{group} has fewer than {min_values} values.", group=group, min_values=MIN_VALUES),
                Message("Add years, or remove the group."),
            )
    closed = data.definition.data.closed_years
    recent = np.isin(years, data.definition.status.years_of_current_f(data.years, closed))
    for grade, values in zip(data.model.grade, data.caught.T, strict=True):
        needed = recent | grade.subtracted | (grade.id == data.model.reference_grade)
        missing = ", ".join(map(str, years[np.isnan(values) & needed]))
        if missing:
            yield stock.problem(
                "catch_by_grade",
                Message("{grade} has no catch for {missing}.", grade=grade.id, missing=missing),
                Message("Add it."),
            )
        elif grade.id == data.model.reference_grade and not values[recent].any():
            zero_years = unexplained_zeros(stock, "catch_by_grade", data.years)
            cure = (
                Message("Choose another. {how_to_close}", how_to_close=how_to_close(stock, zero_years))
                if zero_years
                else Message("Choose another.")
            )
            yield stock.problem("model.reference_grade", Message("This grade has not been caught of late."), cure)
    catch = stock.inputs["catch"].series
    missing = ", ".join(map(str, years[catch.reindex(years).isna()]))
    if missing:
        yield stock.problem("catch", Message("There is no catch for {missing}.", missing=missing), Message("Add it."))
    elif catch.index[-1] > years[-1]:
        message = Message(
            "The table ends in {last_year}, but the catch runs to {last_catch_year}.",
            last_year=years[-1],
            last_catch_year=catch.index[-1],
        )
        yield stock.problem("survey", message, Message("Make both end in the same year."))


def doubts(stock: Stock) -> list[Problem]:
    data = StageData(stock)
    landed = pd.Series(data.caught @ data.grade_kg, list(data.years))
    return [*catch_mismatch(stock, landed), *zero_catch_doubts(stock, "catch_by_grade", data.years)]
