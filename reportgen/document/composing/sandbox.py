"""What a template may not do: fill the memory, or run without end."""

import time
from collections.abc import Iterable, Iterator
from typing import Any

from jinja2 import nodes
from jinja2.compiler import CodeGenerator, Frame
from jinja2.runtime import markup_join
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from reportgen.document.composing import tracing
from reportgen.errors import mistake

# A template is stopped once it is past both. Steps alone would stop a long table, and time alone a slow machine.
MAX_STEPS, MAX_SECONDS = 10_000, 5.0


class _CountingLoops(CodeGenerator):
    def visit_For(self, node: nodes.For, frame: Frame) -> None:
        node.iter = nodes.Call(nodes.EnvironmentAttribute("counted"), [node.iter], [], None, None).set_lineno(
            node.lineno
        )
        super().visit_For(node, frame)

    def visit_Concat(self, node: nodes.Concat, frame: Frame) -> None:
        self.write("environment.concatenated(")
        for part in node.nodes:
            self.visit(part, frame)
            self.write(", ")
        self.write(")")


class Sandbox(ImmutableSandboxedEnvironment):
    """Jinja's own limits one range. Here each turn of a loop, each call and each inclusion counts as a step."""

    code_generator_class = _CountingLoops
    intercepted_binops = frozenset(["*", "**", "+", "-"])

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._restart()

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        if operator in ("*", "**"):
            self._limit_size(operator, left, right)
        result = super().call_binop(context, operator, left, right)
        if isinstance(result, int | float) and any(isinstance(side, tracing.Traced) for side in (left, right)):
            return tracing.traced(result, tracing.arithmetic(left, operator, right))
        return result

    def concatenated(self, *parts: Any) -> str:
        """Jinja's ~, which here keeps the sources of the numbers."""
        if any(isinstance(part, Markup) for part in parts):
            return markup_join(parts)
        return tracing.composed("".join(map(str, parts)), "".join(map(tracing.marked, parts)))

    @staticmethod
    def _limit_size(operator: str, left: Any, right: Any) -> None:
        sizes = [abs(side) if isinstance(side, int | float) else len(side) for side in (left, right)]
        repeats = not all(isinstance(side, int | float) for side in (left, right))
        if (operator == "**" and (sizes[1] > 100 or sizes[0] > 1e12)) or (repeats and sizes[0] * sizes[1] > 1e6):
            raise mistake("This value is too large.", "Correct the placeholder.")

    def call(self, context: Any, function: Any, /, *args: Any, **kwargs: Any) -> Any:
        self._step()
        return super().call(context, function, *args, **kwargs)

    def get_template(self, *args: Any, **kwargs: Any) -> Any:
        self._step()
        return super().get_template(*args, **kwargs)

    def select_template(self, *args: Any, **kwargs: Any) -> Any:
        self._step()
        return super().select_template(*args, **kwargs)

    def counted(self, items: Iterable[Any]) -> Iterator[Any]:
        for item in items:
            self._step()
            yield item

    def _restart(self) -> None:
        self._steps, self._started = 0, time.thread_time()

    def _step(self) -> None:
        self._steps += 1
        if self._steps > MAX_STEPS and not self._steps % 64 and time.thread_time() - self._started > MAX_SECONDS:
            self._restart()  # the files after this one are not to blame
            raise mistake("This template runs on without end.", "Shorten its loops, and check that its macros stop.")
