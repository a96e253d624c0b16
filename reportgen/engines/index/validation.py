"""What the type 2 and type 3 rules ask of a stock's tables and settings, and what looks wrong in them."""

from collections.abc import Iterator

from reportgen.engines.index.inputs import index_of, place_of, reading_of, recent_catch, settings_of
from reportgen.engines.index.reading import MIN_VALUES
from reportgen.engines.shared.closed_years import listed, zero_catch_doubts
from reportgen.errors import Problem
from reportgen.runtime.messages import Message
from reportgen.stock.folder import Stock
from reportgen.stock.schema.index import IndexModel

TYPE_3_SETTINGS = ("kind", "beta", "catch_years", "cap_percent")  # the others need an index


def validate(stock: Stock) -> list[Problem]:
    """Checks that the index, or else the catch, is enough for the rule, and that the recent catch is whole."""
    if stock.definition.data.index:
        problems = [*_index_problems(stock), *past_problems(stock, index_of(stock).index[-1])]
    else:
        problems = list(_catch_only_problems(stock))
    return [*problems, *recent_catch_problems(stock)]


def recent_catch_problems(stock: Stock) -> Iterator[Problem]:
    """Checks that every catch which the rule averages is known."""
    recent = recent_catch(stock, stock.inputs["catch"].series.index[-1])
    missing = ", ".join(map(str, recent.index[recent.isna()]))
    if missing:
        yield stock.problem("catch", Message("There is no catch for {missing}.", missing=missing), Message("Add it."))


def past_problems(stock: Stock, last_of_index: int) -> Iterator[Problem]:
    """Checks that the rule's past course does not start after the index or the catch has ended."""
    first = settings_of(stock).past_from
    last = min(last_of_index, stock.inputs["catch"].series.index[-1])
    if first and first > last:
        yield stock.problem(
            place_of(stock, "past_from"),
            Message("The past course starts in {first}, but the data end in {last}.", first=first, last=last),
            Message("Choose an earlier year."),
        )


def _index_problems(stock: Stock) -> Iterator[Problem]:
    """Checks that the index has enough values, that it changes, and that its last year can be judged."""
    name = f"index.{stock.definition.rule_index_id}"
    index = index_of(stock)
    reading = reading_of(stock)
    reference = reading.reference(index)
    if not reading.has_enough_values(index):
        cure = Message("Give at least {min_values}, some of them in successive years.", min_values=MIN_VALUES)
        yield stock.problem(name, Message("The index has {count} values.", count=reference.count()), cure)
    elif reference.nunique() == 1:
        yield stock.problem(name, Message("The index never changes, so it has no level."), Message("Check the column."))
    elif reading.smoothed(index).index[-1] < index.index[-1]:
        yield stock.problem(
            name,
            Message("A gap leaves the last year without a running mean."),
            Message("Use level_years in its place."),
        )


def _catch_only_problems(stock: Stock) -> Iterator[Problem]:
    """Checks that the catch has a history, and that no setting of the type 2 rule is given."""
    catch = stock.inputs["catch"].series
    if catch.count() < MIN_VALUES or not catch.any():
        yield stock.problem(
            "catch",
            Message("The catch alone needs a longer history."),
            Message("Give at least {min_values}.", min_values=MIN_VALUES),
        )
    for key, setting in stock.definition.model:
        is_changed = setting != IndexModel.model_fields[key].default
        if is_changed and key not in TYPE_3_SETTINGS:
            yield stock.problem(
                f"model.{key}", Message("This setting needs an index to fit."), Message("Add [[data.index]].")
            )


def doubts(stock: Stock) -> list[Problem]:
    """Finds zeros and closed years in the catch, and an index that ends before the catch does."""
    years = stock.inputs["catch"].series.index
    found = [*zero_catch_doubts(stock, "catch", years), *closure_doubts(stock)]
    last = years[-1]
    if stock.definition.rule_index:
        name = f"index.{stock.definition.rule_index_id}"
        ends = index_of(stock).index[-1]
        if ends < last:
            message = Message("The index ends in {ends}, but the catch runs to {last}.", ends=ends, last=last)
            found.append(stock.problem(name, message, Message("Are rows missing?")))
    return found


def closure_doubts(stock: Stock) -> Iterator[Problem]:
    """Finds recent closures. The rules scale the catch as it was, so these pull the ABC down."""
    settings = settings_of(stock)
    years = stock.inputs["catch"].series.index
    closed = [year for year in years[-settings.catch_years :] if year in stock.definition.data.closed_years]
    if closed:
        message = Message(
            "The mean catch behind the ABC counts {listed} as 0, since the fishery was closed.", listed=listed(closed)
        )
        cure = Message("Check that {key} is as it should be.", key=place_of(stock, "catch_years"))
        yield stock.problem("data.closed_years", message, cure)
    if years[-1] not in closed:
        return
    if settings.cap_percent:
        message = Message(
            "The ABC is held near the catch of {last_year}, a closed year, and so is 0.", last_year=years[-1]
        )
        yield stock.problem(place_of(stock, "cap_percent"), message, Message("Remove it if fishing is to start again."))
    if settings.second_rule and settings.second_rule.cap_percent:
        message = Message(
            "The second rule is held near the catch of {last_year}, a closed year, and so gives 0.", last_year=years[-1]
        )
        cure = Message("Set its cap_percent to false if fishing is to start again.")
        yield stock.problem(place_of(stock, "second_rule"), message, cure)
