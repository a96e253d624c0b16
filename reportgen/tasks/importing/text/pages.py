"""The text files in the making: blocks of Markdown, each of which knows the section that it came from."""

from dataclasses import dataclass, field, replace

from reportgen.stock.reading.word_prose import Part, Piece
from reportgen.stock.schema.sections import is_own_section
from reportgen.tasks.importing.text.homes import Home
from reportgen.tasks.importing.text.markdown import is_item, markdown_of
from reportgen.tasks.importing.text.outline import Section


@dataclass(eq=False)
class Block:
    """`words` is Markdown whose mentions, citations and numbers are yet to become placeholders.

    `before` and `after` are written round it as they are. A block with none of the three only holds a place.
    """

    section: Section
    source: Part
    words: str = ""
    before: str = ""
    after: str = ""

    @property
    def markdown(self) -> str:
        return self.before + self.words + self.after


def path_of(name: str) -> str:
    return f"text/ja/{name}.md"


@dataclass
class Pages:
    homes: dict[Section, Home]
    blocks: list[Block] = field(default_factory=list)

    def add(self, block: Block) -> Block:
        self.blocks.append(block)
        return block

    def file_of(self, section: Section) -> str:
        return path_of(self.homes[section].file)

    @property
    def written(self) -> list[Block]:
        return [block for block in self.blocks if block.markdown]

    @property
    def names(self) -> set[str]:
        """The names of the files that have something in them."""
        return {self.homes[block.section].file for block in self.written}

    def headings_over(self, section: Section) -> list[Section]:
        """Return the sections whose headings stand over this one's text in its file."""
        file = self.homes[section].file
        return [above for above in section.line if self.homes[above].file == file and self.homes[above].depth]

    def text_of(self, name: str) -> str:
        """Return one file. A heading is written only where something stands under it."""
        blocks = [block for block in self.written if self.homes[block.section].file == name]
        if not is_own_section(name) and name != "methods":
            # Text from several sections may share a file, and none of it may fall under another's heading.
            blocks.sort(key=lambda block: bool(self.headings_over(block.section)))
        lines: list[str] = []
        headed: set[Section] = set()
        for block in blocks:
            for section in self.headings_over(block.section):
                if section not in headed:
                    headed.add(section)
                    title = markdown_of([_unemphasised(piece) for piece in section.title]) or "補足"
                    lines += ["", "#" * self.homes[section].depth + f" {title}"]
            continues_a_list = bool(lines) and is_item(lines[-1]) and is_item(block.markdown)
            lines += [block.markdown] if continues_a_list else ["", block.markdown]
        return "\n".join(lines).lstrip() + "\n"


def _unemphasised(piece: Piece) -> Piece:
    """A heading is bold by our style, so the bold that made it one in Word is dropped."""
    return replace(piece, bold=False)
