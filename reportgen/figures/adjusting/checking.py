"""Finding which figure each [report.figures.<name>] is for, and all that is wrong with it, before any is saved."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from reportgen.errors import Problem, Problems, UserError, mistake, suggest
from reportgen.figures.adjusting.applying import AdjustedFigure, has_no_axes, printed_size
from reportgen.figures.kit.style import FIGURES
from reportgen.language.edition import Edition
from reportgen.results import PROPOSAL, Results
from reportgen.runtime.messages import Message, listing
from reportgen.stock.authored import BUILT_IN, IMAGE_TYPES, Image, read_image
from reportgen.stock.files import inside, read_text
from reportgen.stock.schema import Definition
from reportgen.stock.schema.figures import FigureSettings

DIAGRAMS = ("flow_chart", "mse_flow", "life_cycle")
IN_THE_SUMMARY = ("catch", "biomass", "ssb", "recruitment", "kobe")  # what the panels of `summary` may show
_OWN_PLOT = re.compile(r"""add_plot\(\s*(?:name\s*=\s*)?["']([\w-]+)["']""")


def own_plot_names(folder: Path) -> set[str]:
    """Return the names that the author's text and templates give to `add_plot`."""
    names = set()
    for part in ("text", "templates"):
        for path in sorted((folder / part).rglob("*.md")):
            is_hidden = any(name.startswith(".") for name in path.relative_to(folder).parts)
            if path.is_file() and not is_hidden:
                names.update(_OWN_PLOT.findall(read_text(path)))
    return names


def settings_of_ours(definition: Definition, folder: Path) -> dict[str, FigureSettings]:
    """Return the settings that are for our figures, by the name of the figure's file."""
    figures = definition.report.figures
    if not figures:
        return {}
    own_plots = own_plot_names(folder)
    return {name.removesuffix(BUILT_IN): settings for name, settings in figures.items() if name not in own_plots}


def adjusted(edition: Edition, name: str, settings: FigureSettings, file: str | Path = "") -> AdjustedFigure:
    """Return the function that draws one of our figures with these settings."""
    other = edition.in_language("en" if edition.language == "ja" else "ja")

    def in_other_language() -> Any:
        return FIGURES.available(other)[name]()

    return AdjustedFigure(name, settings, edition, FIGURES.available(edition)[name], in_other_language, file)


def stand_in(folder: Path, settings: FigureSettings, language: str) -> Image | None:
    """Return the author's image that is printed in place of a figure, if they have set one."""
    if not settings.image:
        return None
    name = settings.image[language]
    path = inside(folder, name)
    if not path.is_file():
        present = [*(folder / "images").glob("*"), *path.parent.glob("*")]
        names = {Path(name).parent / other.name for other in present if other.parent == path.parent}
        names |= {other.relative_to(folder) for other in present if other.parent == folder / "images"}
        images = [other.as_posix() for other in names if other.suffix.lower() in IMAGE_TYPES]
        cure = suggest(name, images) if images else Message("Put the file there, or correct its path.")
        raise mistake(Message('The image "{name}" is not in the stock\'s folder.', name=name), cure)
    image = read_image(folder, name)
    return replace(image, size_mm=printed_size(settings.size_mm)) if settings.size_mm else image


def check_figure_settings(
    definition: Definition, path: Path, results: Results | None, languages: Sequence[str], errors: Problems
) -> list[Problem]:
    """Add what is wrong with the settings to `errors`, and return the warnings. `path` is the stock's stock.toml.

    Without `results` nothing can be drawn, so only names, images and sizes are checked.
    """
    if not definition.report.figures:
        return []
    own_plots = own_plot_names(path.parent)
    available: Mapping[str, Callable[[], Any]] = {}
    if results:
        available = FIGURES.available(Edition(results, definition, "en"))
    warnings = []
    for key, settings in definition.report.figures.items():
        place = f"report.figures.{key}"
        name = key.removesuffix(BUILT_IN)
        is_ours = key not in own_plots
        try:
            if is_ours:
                _require_known(name, settings, [*(available or _fixed_names()), *own_plots])
            for language in languages:
                stand_in(path.parent, settings, language)
            if is_ours and results and name not in available:
                lacking = Message('This stock has no figure "{name}", so its settings are not used.', name=name)
                warnings.append(Problem(lacking, suggest(name, available), path, place))
                continue
            warnings += [Problem(message, cure, path, place) for message, cure in _remarks(settings, languages)]
            if is_ours and settings.image:
                warnings += _still_computed(name, available, definition, path, place)
            if is_ours and results and not settings.image:
                for language in languages:
                    warnings += adjusted(Edition(results, definition, language), name, settings, path).rehearse()
        except UserError as error:
            for problem in error.problems:
                errors.append(problem if problem.file else replace(problem, file=path, place=place))
    return list(dict.fromkeys(warnings))


def _still_computed(
    name: str, available: Collection[str], definition: Definition, path: Path, place: str
) -> list[Problem]:
    """Warn where the figure that an image stands in for is also in another figure, which is still drawn from data."""
    others = [f"{PROPOSAL}_{name}"]
    if name in IN_THE_SUMMARY:
        others.append("summary")
    others = [other for other in others if other in available and other not in definition.report.figures]
    if not others:
        return []
    message = Message("The same is also shown by {others}, which the image does not replace.", others=listing(others))
    return [Problem(message, Message("Check that they agree, or give those an image too."), path, place)]


def _fixed_names() -> list[str]:
    """Return the names that do not depend on a stock's own ids. One such as projection{} needs no ending."""
    names = [re.sub(r"(?<=[a-z])\{\}$", "", name) for name in FIGURES.names]
    return [name for name in names if "{}" not in name]


def _could_be_ours(name: str) -> bool:
    """Say whether any stock could have a figure of this name."""
    for registered in FIGURES.names:
        # An ending that follows a word at once is a number or starts with "_", so "projections" is a slip.
        pattern = re.sub(r"(?<=[a-z])\{\}$", "([0-9_].*)?", registered).replace("{}", ".+")
        if re.fullmatch(pattern, name):
            return True
    return False


def _require_known(name: str, settings: FigureSettings, likely_names: Iterable[str]) -> None:
    """Refuse a name that no stock's figure has, and settings that a diagram cannot follow."""
    plain_name = name.removeprefix(f"{PROPOSAL}_")
    if not _could_be_ours(plain_name):
        raise mistake(Message('There is no figure "{name}".', name=name), suggest(name, set(likely_names)))
    if plain_name in DIAGRAMS and not settings.image and (settings.changes_drawing or settings.size_mm):
        raise has_no_axes()


def _remarks(settings: FigureSettings, languages: Sequence[str]) -> list[tuple[Message, Message]]:
    """Return what is said at every build of an image that stands in, and of a size that no page has room for."""
    remarks = []
    if settings.image:
        files = dict.fromkeys(settings.image[language] for language in languages)
        message = Message(
            "The image {image} is printed in place of this figure, and does not follow the data.",
            image=", ".join(files),
        )
        remarks.append((message, Message("Check that it shows this assessment's results.")))
    if settings.size_mm and printed_size(settings.size_mm) != settings.size_mm:
        width, height = printed_size(settings.size_mm)
        message = Message(
            "The page has no room for this size, so the figure is {width:.0f} by {height:.0f} mm.",
            width=width,
            height=height,
        )
        remarks.append((message, Message("Make it at most 150 mm wide and 205 mm high.")))
    return remarks
