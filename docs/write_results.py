"""Writes docs/results.md from the catalogue: python docs/write_results.py"""

from pathlib import Path

from reportgen.catalogue import depends, pages
from reportgen.catalogue.declaring import UNITS, VERDICT, Family, Form, Result
from reportgen.catalogue.forms import AS_COMPUTED, OF_THE_PROPOSAL
from reportgen.catalogue.lookup import SLOT, declared
from reportgen.catalogue.slots import SLOTS
from reportgen.catalogue.topics import TOPICS
from reportgen.catalogue.words import capitalised, uncapitalised
from reportgen.catalogue.years import YEARS

PAGE = Path(__file__).with_name("results.md")
INTRODUCTION = """\
# Results

<!-- Made from reportgen/catalogue/ by docs/write_results.py. -->

These are all the names that [`results.json`](output.md#resultsjson) can hold and that [a text](writing.md#placeholders)
can ask for. A stock has those that its engine and its settings give. A series is by year, and a table has rows and
columns.

Units are those of `results.json`: `t` is tonnes, `thousand` is thousands of individuals, and `level` and `probability`
are in percent. An `index` is in its own unit. A report chooses its units from the size of the stock.
"""
# From the last step of an assessment to the first, so that a result is given the latest one that it depends on.
STEPS = {
    "the projection": depends.FUTURE,
    "the reference points": depends.POINTS,
    "the curve": depends.CURVE,
    "the fit": depends.FIT,
    "the catch": depends.CATCH,
}


def page() -> str:
    """Return the whole page."""
    lines = [INTRODUCTION, *_how_to_read()]
    for topic in TOPICS:
        lines += [f"## {topic.title.en}", "", *_table_of_results(topic.results)]
        for family in topic.families:
            lines += _family(family)
    lines += ["## Forms of any result", "", *_table_of_forms((OF_THE_PROPOSAL, AS_COMPUTED))]
    lines += ["## Years", "", "A text writes these as `when.last`. A stock has those that its results need.", ""]
    lines += _table(["Name", "Meaning"], [[f"`{name}`", meaning.en] for name, meaning in YEARS.items()])
    return "\n".join(lines)


def _how_to_read() -> list[str]:
    lines = ["A part of a name in braces varies.", ""]
    lines += _table(["Part", "Stands for"], [[f"`{{{name}}}`", slot.meaning] for name, slot in SLOTS.items()])
    lines += ["A result depends on keys of [`stock.toml`](stock-toml.md), and on every key within a section.", ""]
    rows = []
    earlier: dict[str, tuple[str, ...]] = {}
    for step, keys in reversed(STEPS.items()):
        rows.append([capitalised(step), _dependencies(keys, earlier)])
        earlier = {step: keys}
    lines += _table(["Step", "Depends on"], rows)
    models = ", ".join(f"[`{kind}`](methods/{file})" for kind, file in pages.OF_MODELS.items())
    return [*lines, f'The method "own model" is on the page of the stock\'s engine: {models}.', ""]


def _family(family: Family) -> list[str]:
    first = family.forms[0].name
    others = " and the like" if len(family.forms) > 1 else ""
    lines = [f"### `{first}`{others}", "", *_table_of_forms(family.forms)]
    if family.repeats:
        lines += [f"Here `{{result}}` is any of {_codes(family.repeats)}.", ""]
    if family.results:
        lines += ["It is also any of these." if family.repeats else "Here `{result}` is any of these.", ""]
        lines += _table_of_results(family.results)
    return lines


def _table_of_results(results: tuple[Result, ...]) -> list[str]:
    rows = []
    for result in results:
        label = f"{_label(result, 'en')}<br>{_label(result, 'ja')}"
        basis = [_dependencies(result.depends_on, STEPS), _method(result.page)]
        rows.append([f"`{result.name}`", label, result.meaning.en, _holds(result), _prints(result), *basis])
    return _table(["Name", "Label", "Meaning", "Holds", "Prints", "Depends on", "Method"], rows)


def _table_of_forms(forms: tuple[Form, ...]) -> list[str]:
    rows = [
        [f"`{form.name}`", form.meaning.en, _holds_in(form), _dependencies(form.depends_on, STEPS)] for form in forms
    ]
    return _table(["Name", "Meaning", "Holds", "Also depends on"], rows)


def _label(result: Result, language: str) -> str:
    """With the usual label of any result that it quotes, and … for an id."""
    label = result.label[language]
    for slot in SLOT.findall(label):
        is_quoted = slot in declared() and slot not in SLOTS
        words = uncapitalised(declared()[slot].label[language]) if is_quoted else "…"
        label = label.replace("{" + slot + "}", words)
    return capitalised(label)


def _holds(result: Result) -> str:
    if result.kind is VERDICT:
        return f"verdict: {_codes(result.values)}"
    kind = result.kind.name.lower()
    units = " or ".join(f"`{unit}`" if unit else "no unit" for unit in result.units)
    return f"{kind}, {units}"


def _holds_in(form: Form) -> str:
    if form.kind is None:
        return "as the result"
    if form.kind is VERDICT:
        return f"verdict: {_codes(form.values)}"
    kind = form.kind.name.lower()
    if form.unit is None:
        return f"{kind}, in the result's unit"
    return f"{kind}, `{form.unit}`" if form.unit else f"{kind}, no unit"


def _prints(result: Result) -> str:
    if result.kind is VERDICT:
        return "as a word"
    if result.prints:
        return result.prints.value
    return ", or ".join(UNITS[unit].value for unit in result.units)


def _dependencies(keys: tuple[str, ...], steps: dict[str, tuple[str, ...]]) -> str:
    """The first of the steps whose keys are all among these, and then the other keys."""
    for step, of_step in steps.items():
        if set(of_step) <= set(keys):
            return ", ".join([step, *(f"`{key}`" for key in keys if key not in of_step)])
    return _codes(keys)


def _method(file: str) -> str:
    return file if file == pages.OWN_MODEL else f"[{file.removesuffix('.md')}](methods/{file})"


def _codes(names: tuple[str, ...]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _table(header: list[str], rows: list[list[str]]) -> list[str]:
    lines = [f"| {' | '.join(header)} |", "|---" * len(header) + "|"]
    return [*lines, *(f"| {' | '.join(row)} |" for row in rows), ""]


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
