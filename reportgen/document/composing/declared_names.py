"""Finding the names in a template or an author's text that no stock could have, without running it.

A misspelt name in a condition would be silently false, and one under an `if` would fail only in some later year. So
each is held against the catalogue of results, the years of `when`, and the groups of facts, wherever it stands.
"""

from collections.abc import Callable, Collection, Iterator
from pathlib import Path

from jinja2 import BaseLoader, Environment, nodes

from reportgen.catalogue.declaring import VERDICT
from reportgen.catalogue.lookup import find, fits_some_name, is_declared, names_for
from reportgen.catalogue.years import YEARS
from reportgen.document.composing.fact_groups import fact_names
from reportgen.errors import Problem, Problems, suggest
from reportgen.language.facts import fact_groups
from reportgen.language.own_ids import own_ids
from reportgen.results import Results
from reportgen.runtime.messages import Message, listing
from reportgen.runtime.shipped import TEMPLATES
from reportgen.stock.schema import Definition

# The placeholders whose first argument names a result that the stock must have.
NEEDING_A_RESULT = (
    "value", "interval", "span", "between", "mean", "cell", "unit", "verdict", "value_of", "assessed_value", "story",
    "course", "stages", "is_longest", "lowest", "peak", "since", "first_year", "last_year", "leading",
    "leading_columns", "spells", "above", "years_of", "furthest", "has_zeros", "has_gaps", "highest", "rows",
)  # fmt: skip
ASKING_FOR_A_RESULT = ("has", "assessed_has", "has_interval")
# Those that take a pattern, with * or {} for what varies, and the position of that argument.
TAKING_A_PATTERN = {"all_pass": 0, "any_fail": 0, "recorded": 0, "variants_by": 0, "failing": 1}
VERDICT_TABLES = ("verdicts", "assessed_verdicts")
# A condition on these alone cannot be there to ask whether the stock has an id.
BLIND_TO_IDS = {"verdicts", "when", "value_of"}
ANYTHING = "*"
WILDCARDS = "*?["

Fault = tuple[str, str]  # a message and its cure


class NameCheck:
    """Holds the names in a stock's files against the catalogue.

    `results`, where there are any, may come from an older release or hold a user's own names, which then count too.
    """

    def __init__(self, definition: Definition, results: Results | None = None) -> None:
        self._own_ids = own_ids(definition)
        self._results = results or Results(definition.id, definition.year)
        self._facts = {name: fact_names(group) for name, group in fact_groups().items()}

    def problems(self, tree: nodes.Template, file: str | Path, set_elsewhere: Collection[str] = ()) -> list[Problem]:
        """Return a problem for each unknown name. `set_elsewhere` are variables that another file may give it."""
        hidden = {*set_elsewhere, *_variables(tree)}  # a file's own `when` is not ours
        found = []
        for node in tree.find_all(nodes.Expr):
            for message, cure in self._faults(node, hidden):
                found.append(Problem(message, cure, file, Message("line {line}", line=node.lineno)))
        return list(dict.fromkeys(found))

    def foreign_ids(self, tree: nodes.Template, file: str | Path) -> Iterator[Problem]:
        """Find the results that a text quotes by an id which the stock lacks, where no condition asks for that id."""
        hidden = _variables(tree)
        for call, conditions in _calls_and_conditions(tree, ()):
            name = _text(call.args[0]) if call.args and _called(call, hidden) in NEEDING_A_RESULT else None
            if name is None or name in self._results or not is_declared(name, self._own_ids):
                continue
            found = find(name)
            foreign = found.foreign_ids(self._own_ids).values() if found else ()
            if any(not _may_ask_for(own_id, conditions) for own_id in foreign):
                message, cure = self._unknown(name)
                yield Problem(message, cure, file, Message("line {line}", line=call.lineno))

    def require_declared(self, name: str) -> list[Fault]:
        """Return what is wrong with the name of a result, which is nothing if some stock could have it."""
        if name in self._results or is_declared(name, self._own_ids):
            return []
        return [self._unknown(name)]

    def _faults(self, node: nodes.Expr, hidden: set[str]) -> Iterator[Fault]:
        owner, key = _entry(node, hidden)
        if key is not None:
            yield from self._faults_of_entry(owner, key)
        if isinstance(node, nodes.Call):
            yield from self._faults_of_call(node, _called(node, hidden))
        if isinstance(node, nodes.Compare):
            yield from self._faults_of_comparison(node, hidden)

    def _faults_of_entry(self, owner: str, key: str) -> Iterator[Fault]:
        """Of `verdicts.trend`, `when.last` and `standing.differs_from_msy`, however they are written."""
        dotted = f"{owner}.{key}"
        if owner in VERDICT_TABLES and ANYTHING in key:
            yield from self._faults_of_pattern(key)
        elif owner in VERDICT_TABLES and not self._is_verdict(key):
            verdicts = [name for name in names_for(self._own_ids) if self._is_verdict(name)]
            yield Message('"{dotted}" is not in the results.', dotted=dotted), suggest(key, verdicts)
        elif owner == "when" and ANYTHING not in key and key not in YEARS and key not in self._results.years:
            yield Message('"{dotted}" is not in the results.', dotted=dotted), suggest(key, YEARS)
        elif owner in self._facts and ANYTHING not in key and key not in self._facts[owner]:
            yield Message('"{source}" is not a placeholder.', source=dotted), suggest(key, self._facts[owner])

    def _faults_of_call(self, call: nodes.Call, function: str) -> Iterator[Fault]:
        if function in TAKING_A_PATTERN and len(call.args) > TAKING_A_PATTERN[function]:
            yield from self._faults_of_pattern(_pattern(call.args[TAKING_A_PATTERN[function]]).replace("{}", ANYTHING))
        if not call.args:
            return
        # With a row and a column, `number` may name a table of the author's.
        names_a_number = function == "number" and _text(call.args[0]) and len(call.args) + len(call.kwargs) < 3
        if names_a_number or function in (*NEEDING_A_RESULT, *ASKING_FOR_A_RESULT):
            yield from self._faults_of_pattern(_pattern(call.args[0]))
        if function == "verdict" and call.kwargs:
            yield from self._faults_of_words(call)

    def _faults_of_pattern(self, pattern: str) -> Iterator[Fault]:
        if not any(wildcard in pattern for wildcard in WILDCARDS):
            yield from self.require_declared(pattern)
        elif not fits_some_name(pattern, self._own_ids):
            yield self._unknown(pattern)

    def _faults_of_words(self, call: nodes.Call) -> Iterator[Fault]:
        """A sentence needs words for every value of its verdict, since next year's may be any of them."""
        name = _pattern(call.args[0])
        given = [keyword.key for keyword in call.kwargs]
        misspelt = list(self._faults_of_values(name, given))
        yield from misspelt
        missing = [value for value in self._values(name) if value not in given]
        if missing and not misspelt and call.dyn_kwargs is None:
            message = Message('The verdict "{name}" has no words for {values}.', name=name, values=listing(missing))
            yield message, Message("Add them.")

    def _faults_of_comparison(self, comparison: nodes.Compare, hidden: set[str]) -> Iterator[Fault]:
        """Of `verdicts.trend == "stable"`, either way round, and `verdicts.trend in ("stable", "increasing")`."""
        left = comparison.expr
        for operand in comparison.ops:
            right = operand.expr
            for one, other in ((left, right), (right, left)):
                owner, key = _entry(one, hidden)
                if owner in VERDICT_TABLES and key is not None:
                    yield from self._faults_of_values(key, _texts(other))
            asked = _text(left)
            if operand.op in ("in", "notin") and asked is not None and _name(right, hidden):
                yield from self._faults_of_entry(_name(right, hidden), asked)
            left = right

    def _faults_of_values(self, name: str, used: list[str]) -> Iterator[Fault]:
        possible = self._values(name)
        for value in used:
            # An author may overrule a verdict with a word that no engine gives it.
            if possible and value not in possible and value != self._results.verdicts.get(name):
                message = Message('The verdict "{name}" is never "{value}".', name=name, value=value)
                yield message, suggest(value, possible)

    def _values(self, name: str) -> tuple[str, ...]:
        """The possible values of a verdict, or none if it is not known which verdict is meant."""
        found = None if ANYTHING in name else find(name)
        return found.result.values if found else ()

    def _is_verdict(self, name: str) -> bool:
        if name in self._results.verdicts:
            return True
        found = find(name)
        return found is not None and found.result.kind is VERDICT and is_declared(name, self._own_ids)

    def _unknown(self, name: str) -> Fault:
        known = [each for each in names_for(self._own_ids) if "{" not in each]
        return Message('"{name}" is not in the results.', name=name), suggest(name, known)


class NameCheckingLoader(BaseLoader):
    """Loads templates as another loader does, but refuses a file of the stock's own that has an unknown name."""

    def __init__(self, loader: BaseLoader, check: NameCheck) -> None:
        self._loader = loader
        self._check = check

    def get_source(self, environment: Environment, template: str) -> tuple[str, str | None, Callable[[], bool] | None]:
        source, file, is_up_to_date = self._loader.get_source(environment, template)
        if file and not Path(file).is_relative_to(TEMPLATES):
            tree = environment.parse(source, template, file)
            # A copy of an older template may be handed a variable that has the name of a group of facts.
            set_elsewhere = () if template.startswith("text/") else fact_groups()
            Problems(self._check.problems(tree, file, set_elsewhere)).raise_any()
        return source, file, is_up_to_date


def _variables(tree: nodes.Template) -> set[str]:
    """The variables, arguments, macros and imports that a file names for itself."""
    names = {node.name for node in tree.find_all(nodes.Name) if node.ctx != "load"}
    names |= {macro.name for macro in tree.find_all(nodes.Macro)}
    names |= {statement.target for statement in tree.find_all(nodes.Import)}
    for statement in tree.find_all(nodes.FromImport):
        names |= {name if isinstance(name, str) else name[1] for name in statement.names}
    return names


def _name(node: nodes.Node, hidden: set[str]) -> str:
    """The placeholder that an expression is, or "" if it is anything else."""
    return node.name if isinstance(node, nodes.Name) and node.name not in hidden else ""


def _called(call: nodes.Call, hidden: set[str]) -> str:
    return _name(call.node, hidden)


def _entry(node: nodes.Node, hidden: set[str]) -> tuple[str, str | None]:
    """The owner and the key in `owner.key`, `owner["key"]` or `owner.get("key")`. Anything else has no key."""
    if isinstance(node, nodes.Getattr) and not hasattr(dict, node.attr):
        return _name(node.node, hidden), node.attr
    if isinstance(node, nodes.Getitem):
        return _name(node.node, hidden), _pattern(node.arg)
    if isinstance(node, nodes.Call) and isinstance(node.node, nodes.Getattr) and node.node.attr == "get" and node.args:
        return _name(node.node.node, hidden), _pattern(node.args[0])
    return "", None


def _text(node: nodes.Node) -> str | None:
    """The text of a string that is typed out, and otherwise None."""
    return node.value if isinstance(node, nodes.Const) and isinstance(node.value, str) else None


def _texts(node: nodes.Node) -> list[str]:
    """The strings that are typed out in an expression which is one, or a list of them."""
    items = node.items if isinstance(node, nodes.List | nodes.Tuple) else [node]
    return [text for text in map(_text, items) if text is not None]


def _pattern(node: nodes.Node) -> str:
    """A name as far as it is typed out: `"index." ~ id ~ ".fitted"` gives "index.*.fitted"."""
    if isinstance(node, nodes.Concat):
        return "".join(_pattern(part) for part in node.nodes)
    text = _text(node)
    return ANYTHING if text is None else text


def _calls_and_conditions(
    node: nodes.Node, conditions: tuple[nodes.Node, ...]
) -> Iterator[tuple[nodes.Call, tuple[nodes.Node, ...]]]:
    """Each call below a node, with the conditions that decide whether it is run."""
    if isinstance(node, nodes.Call):
        yield node, conditions
    if isinstance(node, nodes.If):
        conditions += (node.test, *(branch.test for branch in node.elif_))
    elif isinstance(node, nodes.CondExpr):
        conditions += (node.test,)
    elif isinstance(node, nodes.And | nodes.Or):
        conditions += (node.left,)
    elif isinstance(node, nodes.For | nodes.Macro):  # which may never be run
        conditions += (node,)
    for child in node.iter_child_nodes():
        yield from _calls_and_conditions(child, conditions)


def _may_ask_for(own_id: str, conditions: tuple[nodes.Node, ...]) -> bool:
    """Whether any of these conditions may be there to keep a stock without this id from going further."""
    for condition in conditions:
        if isinstance(condition, nodes.For | nodes.Macro):
            return True
        for part in (condition, *condition.find_all(nodes.Expr)):
            if isinstance(part, nodes.Name) and part.name not in BLIND_TO_IDS:
                return True
            if own_id in (_text(part) or "").split("."):
                return True
    return False
