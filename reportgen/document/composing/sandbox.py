"""What a template may not do: fill the memory, or run without end."""

import time
from collections.abc import Callable, Generator, Iterable, Iterator
from functools import wraps
from typing import Any

from jinja2 import nodes
from jinja2.compiler import CodeGenerator, Frame
from jinja2.runtime import markup_join
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from reportgen.document.composing import sizes, tracing
from reportgen.document.composing.arithmetic import Quantity, text_in_arithmetic
from reportgen.errors import UserError, mistake
from reportgen.language.basis import calculated_from, with_basis
from reportgen.runtime.messages import Message

# A template is stopped once it is past both. Steps alone would stop a long table, and time alone a slow machine.
MAX_STEPS, MAX_SECONDS = 10_000, 5.0
# In characters: one value of Markdown, one of HTML, the pictures of a page, and all the values of a document together.
MAX_TEXT, MAX_PAGE, MAX_EMBEDDED, MAX_MADE = 2_000_000, 20_000_000, 300_000_000, 100_000_000
COPIES_OF_A_PICTURE = 5  # each macro that a picture passes through makes one


def too_large() -> UserError:
    return mistake(Message("This value is too large."), Message("Correct the placeholder."))


def _refuse_printed_numbers(operator: str, left: Any, right: Any) -> None:
    """Refuse arithmetic on a number that is already text. Twice "4,818 t" would be that text, printed twice."""
    joins_texts = operator == "+" and isinstance(left, str) and isinstance(right, str)
    if joins_texts or operator == "%":
        return
    for side in (left, right):
        if isinstance(side, tracing.TracedText):
            raise text_in_arithmetic(side)


class CountingCode(CodeGenerator):
    """Compiles a template so that its loops are counted, and what it puts together is measured."""

    def visit_List(self, node: nodes.List, frame: Frame) -> None:
        self._measure(super().visit_List, node, frame)

    def visit_Dict(self, node: nodes.Dict, frame: Frame) -> None:
        self._measure(super().visit_Dict, node, frame)

    def visit_Tuple(self, node: nodes.Tuple, frame: Frame) -> None:
        if node.ctx == "load":
            self._measure(super().visit_Tuple, node, frame)
        else:  # the names on the left of an assignment
            super().visit_Tuple(node, frame)

    def visit_Getitem(self, node: nodes.Getitem, frame: Frame) -> None:
        if isinstance(node.arg, nodes.Slice):  # which makes a copy
            self._measure(super().visit_Getitem, node, frame)
        else:
            super().visit_Getitem(node, frame)

    def _measure(self, visit: Callable[..., None], node: nodes.Expr, frame: Frame) -> None:
        self.write("environment.measured(")
        visit(node, frame)
        self.write(")")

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


class _Filters(dict[str, Any]):
    """Hands out every filter with the sandbox's limits on it, whenever it was added."""

    def __init__(self, sandbox: "Sandbox") -> None:
        super().__init__(sandbox.filters)
        self._sandbox = sandbox

    def __getitem__(self, name: str) -> Any:
        return self._sandbox.limited(name, super().__getitem__(name))

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self else default  # noqa: SIM401


class Sandbox(ImmutableSandboxedEnvironment):
    """Jinja's own limits one range. Here each turn of a loop, each call and each inclusion counts as a step.

    Every value is measured as it is made. An operation that could make a huge one at a stroke is refused beforehand.
    """

    code_generator_class = CountingCode
    intercepted_binops = frozenset(["*", "**", "+", "-", "/", "%"])

    def __init__(self, max_size: int = MAX_PAGE, **options: Any) -> None:
        super().__init__(**options)
        self._max_size, self._made = max_size, 0
        self._embedded: dict[int, int] = {}  # the size of each picture, by its hash
        self.filters = _Filters(self)
        self.concat = self._joined  # type: ignore[method-assign]
        self._restart()

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        self._require_room(sizes.size_after_operator(operator, left, right, self._limit))
        _refuse_printed_numbers(operator, left, right)
        result = self.measured(super().call_binop(context, operator, left, right))
        if isinstance(result, float):
            result = with_basis(result, calculated_from(result, left, right))
        is_traced = operator not in ("%", "/") and any(isinstance(side, tracing.Traced) for side in (left, right))
        if isinstance(result, Quantity) or (isinstance(result, int | float) and is_traced):
            return tracing.traced(result, tracing.arithmetic(left, operator, right))
        return result

    def concatenated(self, *parts: Any) -> str:
        """Jinja's ~, which here keeps the sources of the numbers."""
        self.measured([getattr(part, "marked", part) if isinstance(part, str) else part for part in parts])
        if any(isinstance(part, Markup) for part in parts):
            return markup_join(parts)
        return tracing.composed("".join(map(str, parts)), "".join(map(tracing.marked, parts)))

    def call(self, context: Any, function: Any, /, *args: Any, **kwargs: Any) -> Any:
        self._step()
        name = getattr(function, "__name__", "")
        subject = getattr(getattr(function, "__wrapped__", function), "__self__", None)  # Jinja wraps str.format
        # Jinja passes the variables of a loop or a block along with the arguments.
        arguments = [*args, *(value for key, value in kwargs.items() if key not in ("_loop_vars", "_block_vars"))]
        if name == "join" and isinstance(subject, str | bytes) and args:
            args = (list(args[0]), *args[1:])
            subject, arguments = args[0], [subject]
        elif name == "join":  # ours, which puts in only commas
            name = ""
        elif name == "number":  # only its decimals make it longer
            arguments = [*args[1:], kwargs.get("decimals")]
        self._require_room(sizes.size_after_call(name, subject, arguments, self._limit))
        return self.measured(super().call(context, function, *args, **kwargs))

    def limited(self, name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        """A filter that does as `function` does, unless its result would be too large."""
        # Jinja gives some filters its context ahead of the value that they work on.
        at = 1 if hasattr(function, "jinja_pass_arg") else 0

        @wraps(function)
        def limited_filter(*args: Any, **kwargs: Any) -> Any:
            subject, arguments = args[at], [*args[at + 1 :], *kwargs.values()]
            if name in ("join", "sum"):
                subject = self.measured(list(subject))
            self._require_room(sizes.size_after_call(name, subject, arguments, self._limit))
            result = function(*args[:at], subject, *args[at + 1 :], **kwargs)
            if name == "data_uri":
                self._embedded[hash(result)] = len(result)
            return self.measured(result)

        return limited_filter

    def measured(self, value: Any) -> Any:
        """Gives back a value that a template has made, once it is known that there is room for it."""
        size = sizes.size_of(value, self._limit)
        self._made += size
        self._require_room(size)
        return value

    def _joined(self, pieces: Iterable[str]) -> str:
        """The output of a template or a macro, which is refused as soon as its pieces come to too much."""
        kept, size = [], 0
        for piece in pieces:
            size += len(piece)
            if size > self._max_size and size > self._limit:
                self._refuse_inside(pieces)
            kept.append(piece)
        return "".join(kept)

    def _refuse_inside(self, pieces: Iterable[str]) -> None:
        """Raises the error within the template that is running, if one is, so that it names its file and line."""
        if isinstance(pieces, Generator):
            pieces.throw(too_large())
        raise too_large()

    @property
    def _limit(self) -> int:
        """A page has room for its pictures on top of its text."""
        return self._max_size + min(2 * sum(self._embedded.values()), MAX_EMBEDDED)

    def _require_room(self, size: float) -> None:
        pictures = self._limit - self._max_size
        if size > self._limit or self._made > MAX_MADE + COPIES_OF_A_PICTURE * pictures:
            self._made = 0  # the files after this one are not to blame
            raise too_large()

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

    def start_afresh(self) -> None:
        """Forget what earlier templates have used, before one that is no part of the same document."""
        self._made = 0
        self._restart()

    def _restart(self) -> None:
        self._steps, self._started = 0, time.thread_time()

    def _step(self) -> None:
        self._steps += 1
        if self._steps > MAX_STEPS and not self._steps % 64 and time.thread_time() - self._started > MAX_SECONDS:
            self._restart()  # the files after this one are not to blame
            raise mistake(
                Message("This template runs on without end."),
                Message("Shorten its loops, and check that its macros stop."),
            )
