"""The author's ecology and fishery text, its figures and the references, from a Word report into a stock folder."""

import json
import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path

from reportgen.document.composing.templating import escape_markdown
from reportgen.results import Results
from reportgen.runtime.messages import Message
from reportgen.stock.authored import IMAGE_TYPES, REFERENCES
from reportgen.stock.cells import normalise
from reportgen.stock.reading.word_prose import FIGURE, Paragraph, Prose, figure_number, read_prose
from reportgen.stock.reading.word_symbols import NOT_UNDERSTOOD
from reportgen.tasks.importing.draft import Draft

SECTIONS = {"ecology": "生態", "fishery": "漁業の概要"}
WORDS_AROUND = 15  # characters on each side
_ENTRY = re.compile(r"(.{2,}?)\s*[(（]((?:18|19|20)\d\d)([a-z]?)[)）][.．]?\s*(.+?)(?:[.．。]\s+|[．。]|[.]$|$)(.*)")
_CITED = re.compile(r"(\D+?)[\s,，]*((?:18|19|20)\d\d[a-z]?)")


@dataclass
class _Writer:
    draft: Draft
    prose: Prose
    references: dict[str, dict[str, str | int]]
    placed: set[str] = field(default_factory=set)

    def markdown(self, paragraphs: list[Paragraph]) -> str:
        parts = []
        for paragraph in paragraphs:
            if paragraph.level:
                parts.append(f"# {_escaped(paragraph.text)}")
                continue
            text = _escaped(paragraph.text)
            for words in dict.fromkeys(map(_escaped, paragraph.italics)):
                text = text.replace(words, f"*{words}*", 1) if re.fullmatch("[A-Za-z][A-Za-z .]+[a-z]", words) else text
            text = re.sub(r"[(（]([^()（）]+)[)）]", self._citation, text)
            before = set(self.placed)
            parts.append(re.sub(FIGURE, self._mention, text))
            if left := re.findall(r"(?:補足)?[図表]\s*\d+(?:-\d+)?", parts[-1]):
                parts.append(f"<!-- CHECK: {'、'.join(left)} -->")
            parts += [self._figure(number) for number in self.prose.figures if number in self.placed - before]
        return "\n\n".join(parts) + "\n"

    def _citation(self, bracket: re.Match[str]) -> str:
        """Only where all that is in the brackets is found among the references."""
        keys = []
        for part in re.split("[、;；]|(?<=[0-9a-z])[,，] ?(?=\\D)", bracket[1]):
            cited = _CITED.fullmatch(unicodedata.normalize("NFKC", part).strip())
            surname = normalise(re.split("ほか|ら$|・| et al| and |&", cited[1])[0]) if cited else ""
            found = [
                key
                for key, entry in self.references.items()
                if cited
                and key.split("-")[0] == f"ref{cited[2]}"
                and normalise(str(entry["authors"])).startswith(surname)
            ]
            if len(found) != 1 or not cited:
                return bracket[0]
            self.references[found[0]]["author"] = cited[1].strip()
            keys.append(f'"{found[0]}"')
        return f"{{{{ cite({', '.join(keys)}) }}}}"

    def _mention(self, mention: re.Match[str]) -> str:
        figure = self.prose.figures.get(number := figure_number(mention[1]))
        usable = figure and len(figure.images) == 1 and f".{figure.images[0][0]}" in IMAGE_TYPES
        if not usable or mention.string[: mention.start()].endswith("補足"):
            return mention[0]
        self.placed.add(number)
        return f'{{{{ figure("figure{number}") }}}}'

    def _figure(self, number: str) -> str:
        figure = self.prose.figures[number]
        self.draft.files[file := f"images/figure{number}.{figure.images[0][0]}"] = figure.images[0][1]
        return f"![{_escaped(figure.caption)}]({file})"


def carry_text(draft: Draft, content: bytes, path: Path, results: Results | None = None) -> None:
    prose = read_prose(content, path)
    writer = _Writer(draft, prose, _references(prose.section("引用文献"), draft))
    for name, heading in SECTIONS.items():
        if paragraphs := prose.section(heading):
            draft.files[file := f"text/ja/{name}.md"] = (text := writer.markdown(paragraphs)).encode()
            draft.notes.append(Message("{file}: Copied from the report, with last year's numbers in it.", file=file))
            if "<!-- CHECK" in text:
                draft.notes.append(
                    Message("{file}: It refers to figures or tables that could not be copied, marked CHECK.", file=file)
                )
            _name_unknown_signs(draft, file, text)
    entries = (
        f"[{key}]\n" + "".join(f"{name} = {json.dumps(value, ensure_ascii=False)}\n" for name, value in entry.items())
        for key, entry in writer.references.items()
    )
    if writer.references:
        draft.files[REFERENCES] = "\n".join(entries).encode()
        _name_unknown_signs(draft, REFERENCES, draft.files[REFERENCES].decode())


def _name_unknown_signs(draft: Draft, file: str, text: str) -> None:
    """Tells the user of each line of a copied text with a sign that was not understood, and quotes its words."""
    for line in text.splitlines():
        if sign := NOT_UNDERSTOOD.search(line):
            words = line[max(0, sign.start() - WORDS_AROUND) : sign.end() + WORDS_AROUND]
            draft.notes.append(
                Message(
                    '{file}: A symbol or an equation could not be copied, so type it again in "{words}".',
                    file=file,
                    words=words,
                )
            )


def _references(paragraphs: list[Paragraph], draft: Draft) -> dict[str, dict[str, str | int]]:
    found: dict[str, dict[str, str | int]] = {}
    for paragraph in paragraphs:
        if entry := _ENTRY.fullmatch(paragraph.text):
            authors, year, letter, title, source = (part.strip() for part in entry.groups())
            first = re.split("[・,，]", authors)[0].strip()
            found[f"ref{year}{letter}-{len(found) + 1}"] = {
                "author": first,
                "authors": authors,
                "year": int(year),
                "title": title,
                "source": source,
            }
        elif found and len(paragraph.text) > 20 and not re.match("[図表補]", paragraph.text):
            draft.notes.append(Message("Not understood: {text}.", text=paragraph.text[:40]))
    return found


def _escaped(text: str) -> str:
    """So that it acts neither as Markdown nor as a placeholder."""
    return escape_markdown(text).replace("{", "&#123;").replace("}", "&#125;")
