"""Running a template before there are results: each statement that needs them is passed over, and the rest runs."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from jinja2 import Template, Undefined, nodes
from jinja2.compiler import Frame

from reportgen.document.composing.sandbox import CountingCode, Sandbox

UNKNOWN = object()  # the value of a name that only the results could give
STAND_IN = "0"  # is printed for a placeholder that is passed over, so that a formula around it stays whole


class NeedsResults(Exception):
    """Ends the statement that raised it, and is no fault of the template."""


def stand_in_for(function: Callable[..., Any]) -> Callable[..., Any]:
    """A placeholder that checks its arguments against those of `function`, and then asks for results."""

    def placeholder(*args: Any, **options: Any) -> Any:
        for argument in (*args, *options.values()):
            if isinstance(argument, Undefined):
                str(argument)  # raises the error that names it
        inspect.signature(function).bind(*args, **options)
        raise NeedsResults

    return placeholder


def names_set_in(node: nodes.Node) -> set[str]:
    """The variables, macros and imports to which a statement or a whole template gives a value."""
    names = set()
    for each in (node, *node.find_all(nodes.Node)):
        if isinstance(each, nodes.NSRef | nodes.Macro) or (isinstance(each, nodes.Name) and each.ctx == "store"):
            names.add(each.name)
        elif isinstance(each, nodes.Import):
            names.add(each.target)
        elif isinstance(each, nodes.FromImport):
            names.update(name if isinstance(name, str) else name[1] for name in each.names)
    return names


def _one_by_one(statements: Iterable[nodes.Node]) -> Iterator[nodes.Node]:
    """Jinja holds a run of text and placeholders as one statement. Here each placeholder is one."""
    for statement in statements:
        if isinstance(statement, nodes.Output):
            yield from (nodes.Output([part], lineno=part.lineno) for part in statement.nodes)
        else:
            yield statement


class _ForgivingCode(CountingCode):
    """Compiles each statement inside a `try`. Whatever a statement that is passed over would have set is unknown."""

    environment: "UnfittedSandbox"
    _making_a_value = 0  # inside a macro or a block that is assigned, where a part is no use without the rest

    def blockvisit(self, statements: Iterable[nodes.Node], frame: Frame) -> None:
        if self._making_a_value or not self.environment.forgiving:
            super().blockvisit(statements, frame)
            return
        self.writeline("pass")
        for statement in _one_by_one(statements):
            self.writeline("try:")
            self.indent()
            super().blockvisit([statement], frame)
            self.outdent()
            self.writeline("except environment.needs_results:")
            self.indent()
            self._pass_over(statement, frame)
            self.outdent()

    def _pass_over(self, statement: nodes.Node, frame: Frame) -> None:
        self.environment.statements.append(statement)
        self.writeline(f"environment.pass_over({len(self.environment.statements) - 1})")
        for name in sorted(names_set_in(statement)):
            if variable := frame.symbols.find_ref(name):
                self.writeline(f"{variable} = environment.unknown")
            if frame.toplevel:  # for the templates that it includes
                self.writeline(f"context.vars[{name!r}] = environment.unknown")
        if isinstance(statement, nodes.Output):
            self.simple_write(repr(STAND_IN), frame)

    def visit_Macro(self, node: nodes.Macro, frame: Frame) -> None:
        self._making_a_value += 1
        super().visit_Macro(node, frame)
        self._making_a_value -= 1

    def visit_AssignBlock(self, node: nodes.AssignBlock, frame: Frame) -> None:
        self._making_a_value += 1
        super().visit_AssignBlock(node, frame)
        self._making_a_value -= 1

    def visit_Name(self, node: nodes.Name, frame: Frame) -> None:
        if node.ctx != "load":
            super().visit_Name(node, frame)
            return
        self.write("environment.known(")
        super().visit_Name(node, frame)
        self.write(")")


class UnfittedSandbox(Sandbox):
    """The build's sandbox. After `rehearse`, `passed_over` has the statements that needed results."""

    code_generator_class = _ForgivingCode
    needs_results, unknown = NeedsResults, UNKNOWN

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.bytecode_cache = None  # this code is of no use to a build
        self.forgiving = False
        self.statements: list[nodes.Node] = []
        self.passed_over: list[nodes.Node] = []

    def rehearse(self, source: str, name: str, file: str, unknown_names: Iterable[str]) -> str:
        """The Markdown of one file, as far as it can be had. What it includes or imports runs whole or not at all."""
        self.forgiving, self.passed_over = True, []
        try:
            code = self.compile(source, name, file)
        finally:
            self.forgiving = False
        usual = dict(self.globals)
        self.globals.update(dict.fromkeys(unknown_names, UNKNOWN))  # so that they are unknown to what it imports too
        try:
            return Template.from_code(self, code, self.make_globals(None)).render()
        finally:
            self.globals.clear()
            self.globals.update(usual)

    def known(self, value: Any) -> Any:
        if value is UNKNOWN:
            raise NeedsResults
        return value

    def pass_over(self, number: int) -> None:
        self.passed_over.append(self.statements[number])
