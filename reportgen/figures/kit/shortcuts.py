"""Remembering what matplotlib works out again for every label of every figure. No byte of a figure changes.

This reaches into matplotlib, so it is used only with the releases in `runtime/releases.py`.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Any

_known: dict[Hashable, Any] = {}
MAX_KNOWN = 20_000


def _remembering(method: Any, key_of: Callable[..., Hashable]) -> Any:
    def remembered(*arguments: Any, **options: Any) -> Any:
        key = (method, key_of(*arguments, **options))
        if key not in _known:
            _known[key] = method(*arguments, **options)
        return _known[key]

    return remembered


def _text_key(text: Any, _renderer: Any) -> Hashable:
    alignment = (text.get_horizontalalignment(), text.get_verticalalignment(), text._multialignment, text._linespacing)
    turn = (text.get_rotation(), text.get_rotation_mode())
    return text._get_wrapped_text(), hash(text.get_fontproperties()), text.get_parse_math(), alignment, turn


def _shaping_once(method: Any) -> Any:
    shaped = _remembering(method, lambda _, font, text, **options: (font.fname, text, *options.values()))

    def glyphs(
        self: Any, font: Any, text: str, glyph_map: Any = None, return_new_glyphs_only: bool = False, **options: Any
    ) -> Any:
        if not return_new_glyphs_only:
            return method(self, font, text, glyph_map, **options)
        places, outlines, rectangles = shaped(self, font, text, **options)
        return places, {name: outline for name, outline in outlines.items() if name not in glyph_map}, rectangles

    return glyphs


@contextmanager
def remembered_text() -> Iterator[None]:
    """For SVG in the house style alone, since other formats and styles measure text otherwise."""
    from matplotlib.font_manager import FontManager
    from matplotlib.text import Text
    from matplotlib.textpath import TextToPath

    wrappers: dict[tuple[type, str], Callable[[Any], Any]] = {
        (Text, "_get_layout"): lambda method: _remembering(method, _text_key),
        (FontManager, "_find_fonts_by_props"): lambda method: _remembering(method, lambda _, font: hash(font)),
        (TextToPath, "get_glyphs_with_font"): _shaping_once,
    }
    usual = {place: getattr(*place) for place in wrappers if hasattr(*place)}
    if len(_known) > MAX_KNOWN:
        _known.clear()
    try:
        for (owner, name), method in usual.items():
            setattr(owner, name, wrappers[owner, name](method))
        yield
    finally:
        for (owner, name), method in usual.items():
            setattr(owner, name, method)
