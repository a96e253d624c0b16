"""The lines that say what the stock has, what failed a check, which unread tables matter, and what to confirm."""

from collections import Counter
from collections.abc import Iterator

from reportgen.runtime.messages import Message, about, sentences, translate, user_language
from reportgen.tasks.importing.account.bearings import JudgedTable
from reportgen.tasks.importing.account.subjects import Weight
from reportgen.tasks.importing.draft import Draft

PAGE = "imported.html"
MOST_LINES = 24  # the command adds one
LONGEST_LINE = 220
HAS = Message("The stock has these.")
FAILED = Message("These failed a check.")
UNREAD = Message("These tables were not read in full, and matter.")
CONFIRM = Message("Confirm these.")


def sections(draft: Draft, tables: dict[str, list[JudgedTable]]) -> dict[str, list[str]]:
    """Return the lines under each heading that has any. `tables` are those of each source, by the name of its file."""
    confirm = [*draft.notes]
    if draft.unconfirmed:
        confirm.append(Message("In stock.toml, CHECK marks {unconfirmed}.", unconfirmed=", ".join(draft.unconfirmed)))
    lists = {
        HAS: [*_contents(draft), *draft.has, *(_count(name, own) for name, own in tables.items())],
        FAILED: draft.failed,
        UNREAD: [_why_it_matters(each) for own in tables.values() for each in own if each.weight == Weight.MATTERS],
        CONFIRM: confirm,
    }
    return {heading: [*dict.fromkeys(lines)] for heading, lines in lists.items() if lines}


def _contents(draft: Draft) -> Iterator[str]:
    kind = draft.get("model", "kind")
    yield Message("Model: {kind}, for the assessment of {year}.", kind=kind, year=draft.get("", "year"))
    keys = [*draft.sections.get("data", {})]
    keys += [section.removeprefix("data.") for section in draft.within("data.catch_by_fishery")]
    catch = draft.frame("data", "catch_at_age")
    if catch is None:
        catch = draft.frame("data", "catch")
    span = "" if catch is None else f" ({catch.index[0]}-{catch.index[-1]})"
    yield Message("Its data{span} are {keys}.", span=span, keys=", ".join(keys))
    if advice := [name for name in ("recruitment", "reference_points", "projection") if draft.within(name)]:
        yield Message("Settings for advice: {advice}.", advice=", ".join(advice))


def _count(name: str, tables: list[JudgedTable]) -> str:
    count = Counter(table.weight for table in tables)
    return Message(
        "Of the tables in {name}, {read} were read in full. The others matter ({matter}), do not ({do_not}), "
        "are the author's own ({own}), or could not be judged ({unknown}): see {page}.",
        name=name,
        read=count[Weight.READ],
        matter=count[Weight.MATTERS],
        do_not=count[Weight.DOES_NOT_MATTER],
        own=count[Weight.AUTHORS_OWN],
        unknown=count[Weight.CANNOT_TELL],
        page=PAGE,
    )


def _why_it_matters(judged: JudgedTable) -> str:
    advice = [bearing.advice for bearing in judged.bearings if bearing.weight == Weight.MATTERS]
    return about(judged.table.name, sentences(*advice))


def summary(told: dict[str, list[str]]) -> Iterator[str]:
    """Yield the lines for the terminal. The longest list gives way first, and the page has them all."""
    shown = {heading: len(lines) for heading, lines in told.items()}
    while len(told) + sum(shown.values()) > MOST_LINES:
        longest = max(shown, key=lambda heading: shown[heading])
        shown[longest] -= 1
    for heading, lines in told.items():
        yield heading
        if shown[heading] < len(lines):
            kept = lines[: shown[heading] - 1]
            lines = [*kept, Message("There are {count} more in {page}.", count=len(lines) - len(kept), page=PAGE)]
        for line in lines:
            words = translate(line, user_language())
            if len(words) > LONGEST_LINE:
                words = words[: LONGEST_LINE - 1] + "…"
            yield "  " + words
