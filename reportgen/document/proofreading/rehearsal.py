"""Taking an author's files through the steps of a build, without results, to find what would stop it.

The pictures, tables, plots and formulas go through the build's own readers and writers, those of Word and Excel too.
"""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from html import unescape
from pathlib import Path
from typing import Any

from jinja2 import nodes
from markupsafe import Markup

from reportgen.catalogue.lookup import is_declared
from reportgen.document.composing.assembly import shared_name
from reportgen.document.composing.author_text import untitled_section
from reportgen.document.composing.compose import PROPOSAL_TEXTS, front_matter, title
from reportgen.document.composing.markdown import Parser
from reportgen.document.composing.markup import Declaration, Slots
from reportgen.document.composing.numbers import Numbers
from reportgen.document.composing.own_numbers import OwnTables
from reportgen.document.composing.paragraphs import named
from reportgen.document.composing.placeholders import FILTERS, LOCALE_FUNCTIONS, placeholders
from reportgen.document.composing.templating import BREAK, Origin, located, markdown_environment, origin, tidy
from reportgen.document.html.equations import typeset
from reportgen.document.model import Block, Equation, Exhibit, Heading, kind_name
from reportgen.document.proofreading.unfitted import UNKNOWN, NeedsResults, UnfittedSandbox, stand_in_for
from reportgen.document.tables import TABLES
from reportgen.errors import Problem, Problems, UserError
from reportgen.figures import FIGURES
from reportgen.language.edition import Edition
from reportgen.language.own_ids import own_ids
from reportgen.results import Results
from reportgen.runtime.cache import Cache
from reportgen.runtime.messages import Message
from reportgen.stock.schema import Definition
from reportgen.stock.schema.sections import is_own_section

# The placeholders that follow from the settings alone. Every other one needs results.
WITHOUT_RESULTS = (*LOCALE_FUNCTIONS, "percent", "capitalised", "uncapitalised", "language", "name", "area", "settings")
# Those that `compose` adds, which depend on the document that is being written.
OF_THE_DOCUMENT = (
    "text", "has_text", "own_appendices", "sections_in_order", "is_own_section", "own_section", "document",
    "english_title", "say", "has_figure", "mentioned",
)  # fmt: skip
DECLARING = ("add_figure", "add_plot", "add_table")
_INLINE_FORMULA = re.compile(r'<tex class="inline">(.*?)</tex>', re.S)


def figures_not_asked_for(definition: Definition) -> set[str]:
    """The built-in figures that only a setting brings, where this stock lacks that setting."""
    settings = {"distribution": definition.report.map, "life_history": definition.report.biology}
    return {name for name, setting in settings.items() if not setting}


class Rehearsal:
    """Runs the files of one language. What would stop a build goes into `errors`, and the rest into `warnings`."""

    def __init__(self, folder: Path, definition: Definition, language: str, errors: Problems) -> None:
        self._folder, self._errors = folder, errors
        self._edition = Edition(Results(definition.id, definition.year), definition, language)
        self._slots = Slots(self._edition, folder)
        self._names_in_assessment: set[tuple[str, str]] = set()
        self._blocks: list[Block] = []
        self.warnings: list[Problem] = self._slots.warnings
        jinja = markdown_environment(folder, Cache(), UnfittedSandbox)
        assert isinstance(jinja, UnfittedSandbox)
        self._own_tables = OwnTables(folder, self._edition.locale, jinja)
        self._numbers = Numbers(self._edition, self._own_tables)
        jinja.globals |= self._placeholders()
        jinja.filters |= {name: jinja.globals[name] for name in FILTERS}
        self._jinja = jinja

    def run(self, path: Path, source: str, unknown_names: Iterable[str]) -> None:
        """Runs one file. `unknown_names` are those that a template which includes it may have set."""
        name = path.relative_to(self._folder).as_posix().removeprefix("templates/")
        first_slot = len(self._slots.filled)
        markdown = None
        with self._errors.collect(), located([*self._jinja.globals]):
            markdown = tidy(self._jinja.rehearse(source, name, str(path), unknown_names))
        if markdown is None:
            return
        is_section = path.parent == self._folder / "text" / self._edition.language
        has_title = re.match("#+ ", markdown) or source.lstrip().startswith("{")  # which may give it with results
        if is_section and is_own_section(path.stem) and markdown and not has_title:
            self._errors.append(untitled_section(path))
        parser = Parser(self._edition.language, self._slots.filled)
        blocks = parser.blocks([(markdown.replace(BREAK, "\n\n"), None)])
        seen = self._names_in_assessment if is_section and path.stem not in PROPOSAL_TEXTS else set()
        for block in blocks:
            where = parser.origins.get(id(block), (str(path), ""))
            self._require_new_name(block, seen, where)
            self._typeset(block, path, source)
        self._blocks += blocks
        self._try_files_passed_over(path)
        for slot in self._slots.filled[first_slot:]:
            if isinstance(slot, Declaration):
                self._write_office_files(slot.exhibit, slot.origin)
                self._warn_of_shared_name(slot.exhibit, slot.origin)

    def write_page(self) -> None:
        """Sets all that was run in the stock's own HTML templates, if it has any."""
        from reportgen.document.html.page import to_html

        if (self._folder / "templates" / "html").is_dir() and not self._errors:
            document = replace(front_matter(self._edition, title(self._edition, "assessment")), blocks=self._blocks)
            with self._errors.collect():
                to_html(document, self._folder, Cache())

    def _placeholders(self) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name, item in placeholders(self._edition).items():
            if name in WITHOUT_RESULTS:
                found[name] = item
            else:
                found[name] = stand_in_for(item) if callable(item) else UNKNOWN
        found |= {"number": self._number, "percent": self._numbers.percent}
        functions = self._slots.functions()
        found |= functions | {name: self._declaring(name, functions[name]) for name in DECLARING}
        return found | dict.fromkeys(OF_THE_DOCUMENT, UNKNOWN) | {"paragraph": named}

    def _number(self, value: Any, *place: Any, **options: Any) -> Any:
        """The placeholder `number`. The author's own tables can be read now, but any other name needs results."""
        if isinstance(value, str):
            is_own = value in self._own_tables.declared
            if not is_own and is_declared(value, own_ids(self._edition.definition)):
                raise NeedsResults
            if not is_own and value not in self._own_tables.files and len(place) < 2:
                raise NeedsResults  # an unknown result is named by the check of names
        return self._numbers.number(value, *place, **options)

    def _declaring(self, name: str, declare: Callable[..., Markup]) -> Callable[..., Markup]:
        """A placeholder that notes what is wrong with the author's file and goes on, so that all are found at once."""

        def placeholder(*args: Any, **options: Any) -> Markup:
            has_file = args[1] if len(args) > 1 else options.get("file")
            if args and not has_file and name != "add_plot":  # one of ours, which is made from the results
                raise NeedsResults
            try:
                return declare(*args, **options)
            except UserError as error:
                self._note(error, origin())
                return Markup()

        return placeholder

    def _try_files_passed_over(self, path: Path) -> None:
        """Tries the files that are named under a condition on the results, since a build may well meet it."""
        functions = self._slots.functions()
        for call in (call for statement in self._jinja.passed_over for call in statement.find_all(nodes.Call)):
            if not isinstance(call.node, nodes.Name) or call.node.name not in DECLARING:
                continue
            typed = [argument.value for argument in call.args if isinstance(argument, nodes.Const)]
            options = {each.key: each.value.value for each in call.kwargs if isinstance(each.value, nodes.Const)}
            all_are_typed = len(typed) + len(options) == len(call.args) + len(call.kwargs)
            if all_are_typed and (len(typed) > 1 or "file" in options):
                where = (str(path), Message("line {line}", line=call.lineno))
                try:
                    with suppress(TypeError):  # arguments that do not fit are named when the call is run
                        functions[call.node.name](*typed, **options)
                        if isinstance(declared := self._slots.filled[-1], Declaration):
                            self._slots.filled[-1] = replace(declared, origin=where)
                except UserError as error:
                    self._note(error, where)

    def _require_new_name(self, block: Block, seen: set[tuple[str, str]], where: Origin) -> None:
        if not isinstance(block, Heading | Equation | Exhibit) or not block.name:
            return
        kind = "section" if isinstance(block, Heading) else block.kind
        if (kind, block.name) in seen:
            self._errors.append(
                Problem(
                    Message('There are two of {kind} "{name}".', kind=kind_name(kind), name=block.name),
                    Message("Rename one."),
                    *where,
                )
            )
        seen.add((kind, block.name))

    def _typeset(self, block: Block, path: Path, source: str) -> None:
        """Sets each formula of a block, for the page and for Word."""
        if isinstance(block, Equation):
            formulas = [block.tex]
        else:
            html = "".join([block.text, *getattr(block, "notes", [])])
            formulas = [unescape(tex) for tex in _INLINE_FORMULA.findall(html)]
        for tex in formulas:
            from reportgen.document.office.word_math import to_omml

            try:
                typeset(tex, display=isinstance(block, Equation))
                to_omml(tex)
            except UserError as error:
                before, found, _ = source.partition(tex)
                line = before.count("\n") + 1
                self._note(error, (str(path), Message("line {line}", line=line) if found else ""))

    def _write_office_files(self, exhibit: Exhibit, where: Origin) -> None:
        from reportgen.document.office.word import to_docx
        from reportgen.document.office.workbook import to_xlsx

        bare = replace(exhibit, text="", notes=[], note_passages=[])  # the formulas of its caption are tried apart
        document = replace(front_matter(self._edition, title(self._edition, "assessment")), blocks=[bare])
        try:
            to_docx(document, {})
            to_xlsx(document)
        except UserError as error:
            self._note(error, where)
        except Exception:  # python-docx fails in many ways on the notes that a camera or a scanner puts in a picture
            if not exhibit.image:
                raise
            message = Message('The image "{name}" cannot be put into Word.', name=exhibit.name)
            self._errors.append(Problem(message, Message("Save it as PNG."), *where))

    def _warn_of_shared_name(self, exhibit: Exhibit, where: Origin) -> None:
        """Without results it is not known which built-in items the stock has, except where a setting decides."""
        registry = FIGURES if exhibit.kind == "figure" else TABLES
        if exhibit.name in registry.names and exhibit.name not in figures_not_asked_for(self._edition.definition):
            self.warnings.append(shared_name(exhibit.kind, exhibit.name, where))

    def _note(self, error: UserError, where: Origin) -> None:
        for problem in error.problems:
            self._errors.append(problem if problem.file else Problem(problem.message, problem.cure, *where))
