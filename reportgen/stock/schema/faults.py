"""Pydantic's findings as messages, chosen by the type that it gives to each."""

import re
from typing import Any

from reportgen.runtime.messages import Message

_INTEGER = Message("It should be a valid integer.")
_NUMBER = Message("It should be a valid number.")
_BOOLEAN = Message("It should be a valid boolean.")
_LIST = Message("It should be a valid list.")
_CURES = {
    "int_type": _INTEGER,
    "int_parsing": _INTEGER,
    "int_from_float": _INTEGER,
    "float_type": _NUMBER,
    "float_parsing": _NUMBER,
    "finite_number": Message("It should be a finite number."),
    "bool_type": _BOOLEAN,
    "bool_parsing": _BOOLEAN,
    "string_type": Message("It should be a valid string."),
    "list_type": _LIST,
    "tuple_type": _LIST,
    "dict_type": Message("It should be a valid dictionary."),
}


def fault_of(detail: Any) -> str:
    """Says what is wrong, from one entry of a `ValidationError`: in a validator's own message, or in pydantic's."""
    if detail["type"] != "value_error":
        return f"{detail['msg']}."
    raised = str(detail["ctx"]["error"])
    return raised if isinstance(raised, Message) else f"{raised}."


def cure_of(detail: Any) -> str:
    """Says what the value should be, from one entry of a `ValidationError`."""
    context = detail.get("ctx", {})
    match detail["type"]:
        case known if known in _CURES:
            return _CURES[known]
        case "greater_than":
            return Message("It should be greater than {limit:.15g}.", limit=context["gt"])
        case "greater_than_equal":
            return Message("It should be greater than or equal to {limit:.15g}.", limit=context["ge"])
        case "less_than":
            return Message("It should be less than {limit:.15g}.", limit=context["lt"])
        case "less_than_equal":
            return Message("It should be less than or equal to {limit:.15g}.", limit=context["le"])
        case "string_pattern_mismatch":
            return Message("String should match pattern '{pattern}'.", pattern=context["pattern"])
        case "literal_error":
            choices, _, last_choice = context["expected"].rpartition(" or ")
            if not choices:
                return Message("It should be {choice}.", choice=last_choice)
            return Message("It should be {choices} or {last_choice}.", choices=choices, last_choice=last_choice)
    wanted = re.sub(r",? (unable to|got a) .*", "", detail["msg"])
    return wanted.replace("Input should", "It should") + "."
