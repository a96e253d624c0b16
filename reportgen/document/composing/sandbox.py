"""What a template may not do: fill the memory, or run without end."""

import time
from collections.abc import Iterable, Iterator
from typing import Any

from jinja2 import nodes
from jinja2.compiler import CodeGenerator, Frame
from jinja2.sandbox import ImmutableSandboxedEnvironment

from reportgen.errors import mistake

# A template is stopped once it is past both. Steps alone would stop a long table, and time alone a slow machine.
MAX_STEPS, MAX_SECONDS = 10_000, 5.0


class _CountingLoops(CodeGenerator):
    def visit_For(self, node: nodes.For, frame: Frame) -> None:
        node.iter = nodes.Call(nodes.EnvironmentAttribute("counted"), [node.iter], [], None, None).set_lineno(
            node.lineno
        )
        super().visit_For(node, frame)


class Sandbox(ImmutableSandboxedEnvironment):
    """Jinja's own limits one range. Here each turn of a loop, each call and each inclusion counts as a step."""

    code_generator_class = _CountingLoops
    intercepted_binops = frozenset(["*", "**"])

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._restart()

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        sizes = [abs(side) if isinstance(side, int | float) else len(side) for side in (left, right)]
        repeats = not all(isinstance(side, int | float) for side in (left, right))
        if (operator == "**" and (sizes[1] > 100 or sizes[0] > 1e12)) or (repeats and sizes[0] * sizes[1] > 1e6):
            raise mistake("This value is too large.", "Correct the placeholder.")
        return super().call_binop(context, operator, left, right)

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
