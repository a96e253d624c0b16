"""The commands' help in the user's language."""

from typing import Any

from reportgen.runtime.shipped import TRANSLATIONS


def translate_help(group: Any, language: str) -> None:
    """`group` is the Click group of all the commands."""
    from babel.messages.pofile import read_po

    with (TRANSLATIONS / language / "help.po").open("rb") as file:
        words = {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id}
    for command in (group, *group.commands.values()):
        for part in (command, *command.params):
            part.help = words.get(part.help, part.help)
        command.short_help = command.help.partition("。")[0]
        command.get_help = _with_headings(command.get_help, words)


def _with_headings(get_help: Any, words: dict[str, str]) -> Any:
    """What Click itself writes is replaced in the finished text."""

    def translated(context: Any) -> str:
        text = str(get_help(context))
        for english, own in words.items():
            text = text.replace(english, own)
        return text

    return translated
