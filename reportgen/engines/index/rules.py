"""The type 2 rules that a stock asks for: the first, which gives the ABC, and any second that is shown beside it."""

from dataclasses import dataclass, replace

from reportgen.advice.index.index_rule import IndexRule
from reportgen.engines.index.inputs import settings_of
from reportgen.stock.folder import Stock


@dataclass(frozen=True)
class ShownRule:
    """A rule with its cap on the change from the last catch, and what the names of its results start with."""

    prefix: str
    rule: IndexRule
    cap_percent: float | None


def rules_of(stock: Stock) -> list[ShownRule]:
    """Gives the first rule, and then any second. They share their levels and β."""
    settings = settings_of(stock)
    limit = settings.target * settings.limit_share
    ban = settings.target * settings.ban_share
    first = IndexRule(settings.target, limit, ban, settings.deltas, settings.beta)
    rules = [ShownRule("", first, settings.cap_percent)]
    second = settings.second_rule
    if second:
        rules.append(ShownRule("second_rule.", replace(first, deltas=second.deltas), second.cap_percent))
    return rules
