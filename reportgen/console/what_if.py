"""What `run` prints of other cases than the base case: a what-if beside it, and the alternative runs."""

import math

from reportgen.console.terminal import print_table, worded
from reportgen.language.edition import Edition
from reportgen.language.headline import named_headline
from reportgen.language.locale import MISSING
from reportgen.language.what_if import what_if_mark
from reportgen.results import Results
from reportgen.runtime.messages import Message, user_language


def print_beside_base(results: Results, base: Results) -> None:
    """Print the status, the reference points and the ABC of a what-if beside the base case's, with the change."""
    changed = Edition.of(results, user_language())
    unchanged = Edition.of(base, user_language())
    title = f"{results.stock_id} {results.year}"
    if results.provenance["quick"]:
        title += " " + worded(Message("(quick draft)"))
    print(title)
    print(what_if_mark(changed))
    before = {name: (label, shown) for name, label, shown in named_headline(unchanged)}
    after = {name: (label, shown) for name, label, shown in named_headline(changed)}
    rows = [["", worded(Message("base case")), worded(Message("what-if")), worded(Message("change"))]]
    for name in before | after:
        # A row that only one of the two cases has takes its label from that one.
        if name in before:
            label, old = before[name]
        else:
            label, old = after[name][0], MISSING
        new_label, new = after.get(name, (label, MISSING))
        if new_label != label:  # such as another year, or an ABC that has become indicative
            new = f"{new} ({new_label})"
        if name in results.verdicts:
            change = "" if old == new else worded(Message("changed"))
        else:
            change = _percent_change(_number(base, name), _number(results, name))
        rows.append([label, old, new, change])
    print_table(rows)


def print_alternatives(results: Results) -> None:
    """Print each [[model.alternative]] under the base case, with its stock in the last year and its ABC."""
    edition = Edition.of(results, user_language())
    alternatives = edition.definition.model.alternative
    if not alternatives:
        return
    runs = {f"alternative.{each.id}.": each for each in alternatives}
    names = []
    for name in ("biomass", "ssb", "index_level", "target", "abc"):
        if name in results and any(prefix + name in results for prefix in runs):
            names.append(name)
    labels = {name: label for name, label, _ in named_headline(edition)}
    change_heading = worded(Message("change")) if "abc" in names else ""
    rows = [["", *(labels[name] for name in names), change_heading]]
    rows.append([worded(Message("base case")), *(edition.show(name) for name in names), ""])
    for prefix, alternative in runs.items():
        title = alternative.id
        if alternative.name:
            title += f" ({alternative.name[edition.language]})"
        cells = [edition.show(prefix + name) if prefix + name in results else MISSING for name in names]
        change = _percent_change(_number(results, "abc"), _number(results, f"{prefix}abc"))
        rows.append([title, *cells, change])
    print(worded(Message("Alternative runs")))
    print_table(rows)


def _number(results: Results, name: str) -> float:
    """Return a value, or the last one of a series. It is NaN where the results have neither."""
    if name in results.series:
        return float(results.series[name].iloc[-1])
    return results.values.get(name, math.nan)


def _percent_change(old: float, new: float) -> str:
    """Return a change such as +12.3%. It is empty where a value is missing, or where the old one is zero."""
    if math.isnan(old) or math.isnan(new):
        return ""
    if new == old:
        return "0%"
    return f"{new / old - 1:+.1%}" if old else ""
