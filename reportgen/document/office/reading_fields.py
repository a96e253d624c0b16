"""A Word paragraph in, the links and the fields that its runs stand in out."""

import re
from dataclasses import dataclass
from typing import Any

from reportgen.stock.reading.word_runs import standing_runs
from reportgen.stock.reading.word_xml import W

R = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
_WORD_OF_INSTRUCTION = re.compile(r'"([^"]*)"|(\S+)')
_SWITCHES_WITH_A_VALUE = ("\\l", "\\o", "\\t", "\\*")


@dataclass(frozen=True)
class Role:
    """What some characters are: a "link" to an address, a "reference" to a bookmark, or a number.

    The number is a "count", that of a "page", or that of the "note" at a bookmark.
    """

    kind: str = ""
    target: str = ""


def roles_of_runs(paragraph: Any, part: Any) -> dict[Any, Role]:
    """Return the role of each run that has one. `part` is the part of the file that holds the links' addresses."""
    roles: dict[Any, Role] = {}
    if next(paragraph.iter(f"{W}fldChar", f"{W}fldSimple", f"{W}hyperlink"), None) is None:
        return roles
    instructions: list[str] = []  # of the fields that have begun, the outermost first
    for run in standing_runs(paragraph):
        around = []
        for child in run:
            step = child.get(f"{W}fldCharType")
            if step == "begin":
                instructions.append("")
            elif step == "end" and instructions:
                instructions.pop()
            elif child.tag == f"{W}instrText" and instructions:
                instructions[-1] += child.text or ""
            elif child.tag != f"{W}rPr":
                around = [_role_of_field(instruction) for instruction in instructions]
        for holder in run.iterancestors(f"{W}hyperlink", f"{W}fldSimple"):
            around.insert(0, _role_of_holder(holder, part))
        known = [role for role in around if role.kind]
        if known:
            roles[run] = known[0]
    return roles


def _role_of_holder(holder: Any, part: Any) -> Role:
    if holder.tag == f"{W}fldSimple":
        return _role_of_field(holder.get(f"{W}instr", ""))
    relation = part.rels.get(holder.get(f"{R}id"))
    address = "" if relation is None else relation.target_ref
    return _link(address, holder.get(f"{W}anchor", ""))


def _role_of_field(instruction: str) -> Role:
    words = [quoted or bare for quoted, bare in _WORD_OF_INSTRUCTION.findall(instruction)]
    if not words:
        return Role()
    name = words.pop(0).upper()
    switches = {}
    arguments = []
    while words:
        word = words.pop(0)
        if word in _SWITCHES_WITH_A_VALUE and words:
            switches[word] = words.pop(0)
        elif not word.startswith("\\"):
            arguments.append(word)
    target = arguments[0] if arguments else ""
    if name == "HYPERLINK":
        return _link(target, switches.get("\\l", ""))
    kinds = {"REF": "reference", "PAGEREF": "reference", "SEQ": "count", "PAGE": "page", "NUMPAGES": "page"}
    kinds["NOTEREF"] = "note"
    return Role(kinds.get(name, ""), target)


def _link(address: str, anchor: str) -> Role:
    """Word keeps what follows the # of an address apart from it. With no address, that is a place in the document."""
    if not address or address.startswith("#"):
        return Role("reference", anchor or address.removeprefix("#"))
    if anchor:
        address += f"#{anchor}"
    # A word processor ends the bare name of a site with a slash when it saves the file.
    return Role("link", re.sub(r"^(https?://[^/?#]+)/$", r"\1", address))
