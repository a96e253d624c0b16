"""Running the Jinja templates and the author's text, in a sandbox, to Markdown."""

import json
import re
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from traceback import walk_tb
from types import CodeType, FrameType
from typing import Any, ClassVar

import jinja2
from jinja2 import BytecodeCache, FunctionLoader, StrictUndefined, TemplateNotFound, TemplateSyntaxError, Undefined
from jinja2.bccache import Bucket
from jinja2.ext import Extension
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from reportgen.document.composing import tracing
from reportgen.document.composing.sandbox import MAX_PAGE, MAX_TEXT, Sandbox
from reportgen.errors import Problem, UserError, mistake, suggest
from reportgen.language.basis import basis_of
from reportgen.runtime.cache import Cache
from reportgen.runtime.messages import Message
from reportgen.runtime.shipped import TEMPLATES
from reportgen.stock.authored import read_template

# Private-use characters that carry structure through Jinja and Markdown.
SLOT = re.compile("\ue000(\\d+)\ue001")
TAG_LINE, BREAK = "\ue002", "\ue003"
_RESERVED = re.compile("[\ue000-\ue003]")
NONCHARACTERS = re.compile("[\ufdd0-\ufdef]")  # and these the spans, the names of paragraphs and the styles
STYLE_MARKS = {"bold": "\ufdd4\ufdd5", "italic": "\ufdd6\ufdd7", "sub": "\ufdd8\ufdd9", "sup": "\ufdda\ufddb"}
_STRING = r""""(?:\\.|[^"\\])*+"|'(?:\\.|[^'\\])*+'"""
PLACEHOLDER = rf"""\{{\{{(?:{_STRING}|\{{(?:{_STRING}|[^{{}}"'])*+\}}|[^{{}}"'])*+\}}\}}"""
TAG = rf"\{{%[-+]?\s*raw\b.*?endraw\s*[-+]?%\}}|\{{#.*?#\}}|\{{%(?:{_STRING}|.)*?%\}}"
_TAG_OR_PLACEHOLDER = re.compile(f"{TAG}|({PLACEHOLDER})", re.S)
_ACTIVE = re.compile(r"[\\`*_\[\]<>&$|#!]|^[-+=](?=\s|$)|(?<=\d)[.)](?=\s)")
_IMAGE_LINE = re.compile(r"^!\[(.*)\]\(([^\"()]+)\)[ \t]*$", re.MULTILINE)
OTHER_PATHS = {
    "phrases/common.md": "phrases.md",
    **{f"projection-{end}.md": f"vpa/projection-{end}.md" for end in ("by-age", "wild")},
    **{f"from-records{end}.md": f"made{end}.md" for end in ("", "/hauls", "/logbook", "/widths")},
    **{f"{kind}/from-records.md": f"{kind}/made.md" for kind in ("vpa", "production", "stage", "length", "index")},
}
SHIPPED = "shipped:"  # before a template's name, passes over the stock's own
Origin = tuple[str, str]


class Lines(Extension):
    """Lets templates be laid out in lines: a line left empty by its tags does not end the paragraph."""

    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        source = NONCHARACTERS.sub("", _RESERVED.sub("", source))
        source = re.sub(r"<!--(.*?)-->", lambda match: "{#" + "\n" * match[1].count("\n") + " #}", source, flags=re.S)
        source = _IMAGE_LINE.sub(_image_as_figure, source)
        if name and name.startswith("text/"):
            source = _TAG_OR_PLACEHOLDER.sub(_remembered, source)
        return re.sub(r"(?<!-)([%#}]\})[ \t]*$", rf"\1{TAG_LINE}", source, flags=re.MULTILINE)


def expression_in(placeholder: str) -> str:
    return " ".join(re.sub(r"^\{\{[-+]?|-?\}\}$", "", placeholder).split())


def _remembered(match: re.Match[str]) -> str:
    """In the author's text, every placeholder is a span of its own, as it was typed."""
    parts = re.fullmatch(r"(\{\{[-+]?)(.*?)(-?\}\})", match[1] or "", re.S)
    if not parts or expression_in(match[1]) in ("", "generated"):
        return match[0]
    return f"{parts[1]} ({parts[2]}) | _typed_as({json.dumps(expression_in(match[1]))}) {parts[3]}"


def _typed_as(value: Any, source: str) -> Any:
    text = _finalize(value)
    if not isinstance(text, Markup) or BREAK in text:
        return text
    return Markup(tracing.span(source, tracing.with_basis_marked(text, basis_of(value))))


def _styled(marks: str, text: Any) -> Markup:
    return Markup(marks[0] + str(text if isinstance(text, Markup) else _finalize(text)) + marks[1])


def _image_as_figure(match: re.Match[str]) -> str:
    file = match[2].replace("\\", "/")
    return f'{{% call add_figure("{Path(file).stem}", file="{file}") %}}{match[1]}{{% endcall %}}'


def tidy(markdown: str) -> str:
    kept = (line for line in markdown.split("\n") if TAG_LINE not in line or line.replace(TAG_LINE, "").strip())
    return "\n".join(kept).replace(TAG_LINE, "").strip()


def _finalize(value: Any) -> Any:
    """Values are text: nothing in a name or a cell can act as Markdown or HTML."""
    if isinstance(value, Undefined):
        return value
    if isinstance(value, Markup):
        return Markup(tidy(value))
    if callable(value):
        raise mistake(
            Message("This placeholder is a function."), Message('Call it with its arguments, as in value("abc").')
        )
    if value is None:
        raise mistake(Message("This placeholder has no value for this stock."), Message("Remove it."))
    return Markup(escape_markdown(" ".join(_RESERVED.sub("", tracing.marked(value)).split("\n"))))


def escape_markdown(text: str) -> str:
    return _ACTIVE.sub(r"\\\g<0>", text)


class CompiledTemplates(BytecodeCache):
    """Compiling the templates takes longer than running them. Jinja itself checks each against its source."""

    # A process composes many documents, some with no cache on disk. It compiles each shipped template only once.
    _shipped_code: ClassVar[dict[tuple[str, str], CodeType | None]] = {}

    def __init__(self, cache: Cache) -> None:
        self._cache = cache

    def get_cache_key(self, name: str, filename: str | None = None) -> str:
        shipped = Path(filename or "").is_relative_to(TEMPLATES)
        return f"{'shipped' if shipped else 'template'}.{super().get_cache_key(name, filename)}"

    def _cache_of(self, bucket: Bucket) -> Cache:
        return self._cache.common() if bucket.key.startswith("shipped") else self._cache

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = self._shipped_code.get((bucket.key, bucket.checksum))
        if bucket.code is None:
            bucket.bytecode_from_string(self._cache_of(bucket).get(bucket.key, jinja2.__version__) or b"")
            self._remember(bucket)

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._cache_of(bucket).put(bucket.key, jinja2.__version__, bucket.bytecode_to_string())
        self._remember(bucket)

    def _remember(self, bucket: Bucket) -> None:
        if bucket.key.startswith("shipped"):
            self._shipped_code[bucket.key, bucket.checksum] = bucket.code


def paths_of(name: str) -> list[str]:
    """A template's path among the shipped ones, and then any other that a stock may know it by."""
    language, _, rest = name.partition("/")
    for pair in OTHER_PATHS.items():
        if rest in pair:
            return [f"{language}/{path}" for path in pair]
    return [name]


def phrases(jinja: ImmutableSandboxedEnvironment, language: str) -> Any:
    """A stock's own file may be a copy from an earlier release, so the shipped one supplies what it lacks."""
    template = jinja.get_template(name := f"{language}/phrases/common.md")
    if not Path(template.filename or "").is_relative_to(TEMPLATES / language):
        shipped = vars(jinja.get_template(SHIPPED + name).module)
        vars(template.module).update(shipped | vars(template.module))
    return template.module


def environment(
    folder: Path,
    cache: Cache,
    max_size: int = MAX_PAGE,
    kind: type[Sandbox] = Sandbox,
    released: Mapping[str, str] | None = None,
) -> Sandbox:
    """Names under text/ are the author's. Others come from the stock's templates/, or else the shipped ones.

    `released` has the templates of an earlier release, by their path, to use in place of the shipped ones.
    """

    def load(name: str) -> tuple[str, str, Callable[[], bool]] | None:
        paths = paths_of(name.removeprefix(SHIPPED))
        own = [(folder, f"templates/{path}") for path in paths]
        places = [(folder, name)] if name.startswith("text/") else [*own, (TEMPLATES, paths[0])]
        for root, relative in places[-1:] if name.startswith(SHIPPED) else places:
            source = released.get(relative) if released and root == TEMPLATES else read_template(root, relative)
            if source is not None:
                return source, str(root / relative), lambda: True
        return None

    return kind(
        max_size,
        loader=FunctionLoader(load),
        bytecode_cache=CompiledTemplates(cache),
        autoescape=True,
        undefined=StrictUndefined,
    )


def markdown_environment(
    folder: Path, cache: Cache, kind: type[Sandbox] = Sandbox, released: Mapping[str, str] | None = None
) -> Sandbox:
    jinja = environment(folder, cache, MAX_TEXT, kind, released)
    jinja.add_extension(Lines)
    jinja.finalize = lambda value: jinja.measured(_finalize(value))
    jinja.filters |= {"is_said": lambda text: bool(tidy(text)), "_typed_as": _typed_as}
    jinja.filters |= {name: partial(_styled, marks) for name, marks in STYLE_MARKS.items()}
    return jinja


def _calling_frame() -> FrameType | None:
    frame: FrameType | None = sys._getframe()
    while frame and "__jinja_template__" not in frame.f_globals:
        frame = frame.f_back
    return frame


def calling_template() -> jinja2.Template | None:
    """The template that is calling, if one is."""
    frame = _calling_frame()
    return frame.f_globals["__jinja_template__"] if frame else None


def origin() -> Origin:
    """The file and line of the template that is calling."""
    frame = _calling_frame()
    if frame is None:
        return "", ""
    template = frame.f_globals["__jinja_template__"]
    return template.filename, Message("line {line}", line=template.get_corresponding_lineno(frame.f_lineno))


@contextmanager
def located(known_names: list[str]) -> Iterator[None]:
    """Turns whatever goes wrong inside a template into a problem at its file and line."""
    try:
        yield
    except TemplateSyntaxError as error:
        cure = Message("Check that each {{{{ has its }}}}, each {{% its %}}, and each quotation mark its pair.")
        raise mistake(
            Message("{reason}.", reason=error.message),
            cure,
            error.filename or "",
            Message("line {line}", line=error.lineno),
        ) from error
    except Exception as error:
        frames = [(frame.f_code.co_filename, line) for frame, line in walk_tb(error.__traceback__)]
        frames = [(file, line) for file, line in frames if file.endswith((".md", ".html", ".css"))]
        if not frames:
            raise
        # A shipped macro fails through what the stock's own file asked of it.
        frames = [frame for frame in frames if not Path(frame[0]).is_relative_to(TEMPLATES)] or frames
        file, place = frames[-1][0], Message("line {line}", line=frames[-1][1])
        if isinstance(error, UserError):
            problems = (p if p.file else Problem(p.message, p.cure, file, place) for p in error.problems)
            raise UserError(*problems) from error
        if isinstance(error, TemplateNotFound):
            raise mistake(
                Message("There is no template {name}.", name=error.name), Message("Check its name."), file, place
            ) from error
        if unknown := re.fullmatch(r"'(\w+)' is undefined", str(error)):
            message = Message('"{unknown}" is not a placeholder.', unknown=unknown[1])
            raise mistake(message, suggest(unknown[1], known_names), file, place) from error
        raise mistake(
            Message("{reason}.", reason=str(error).rstrip(".")), Message("Correct the placeholder."), file, place
        ) from error
