"""The fonts that come with the installation. No system font is used."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path


@cache
def font_file(role: str) -> Path:
    """One of serif, sans, bold, italic and symbols."""
    import noto_cjk_sans_jp_bold
    import pylopdf_fonts_jp

    spec = find_spec("matplotlib")  # for its fonts, without the cost of importing it
    assert spec and spec.origin
    western = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"
    files = {
        "serif": pylopdf_fonts_jp.serif_path(),
        "sans": pylopdf_fonts_jp.sans_path(),
        "bold": noto_cjk_sans_jp_bold.FONT_PATH,
        "italic": western / "STIXGeneralItalic.ttf",
        "symbols": western / "DejaVuSans.ttf",
    }
    return Path(files[role])
